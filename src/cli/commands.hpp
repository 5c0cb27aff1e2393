// The commands, each in the file of its name. They return an exit status, or throw one of the errors in
// base/diagnostic.hpp.
#pragma once

#include "load/loader.hpp"
#include "render/render_context.hpp"

namespace diorama {

/// The command line, checked for form but not yet for sense.
struct Arguments {
    fs::path file;
    std::vector<fs::path> files;
    ImportOptions import;
    std::optional<Size> size;
    std::optional<int> samples;
    std::vector<std::string> settings;
    std::vector<fs::path> includeFolders;
    DeviceChoice device;
    std::optional<double> time;
    std::optional<double> duration;
    std::string pass;
    DebugOptions debug;
    glm::ivec2 pixel{0};
    std::string buffer;
    bool json = false;
    bool strict = false;

    bool paused = false;
    bool noUi = false;
    bool fullscreen = false;
    bool poll = false;
    bool control = false;
    bool headless = false;
    std::optional<double> uiScale;

    fs::path output;
    double framesPerSecond = 60;
    std::optional<std::pair<std::size_t, std::size_t>> frames;
    bool turntable = false;
    bool resume = false;
    fs::path reference;
    fs::path difference;
    double tolerance = 2;
    double outlierPercent = 0;

    /// With --size and --samples as the settings that they stand for.
    LoadRequest loadRequest(const fs::path& scene) const;
};

int viewCommand(const Arguments& arguments);
int renderCommand(const Arguments& arguments);
int checkCommand(const Arguments& arguments);
int inspectCommand(const Arguments& arguments);
int inspectBufferCommand(const Arguments& arguments);
int probeCommand(const Arguments& arguments);
int importCommand(const Arguments& arguments);
int newCommand(const Arguments& arguments);
int schemaCommand(const Arguments& arguments);
int devicesCommand(const Arguments& arguments);

/// Parses the command line and runs its command.
int runCommandLine(int argc, const char* const* argv);

} // namespace diorama
