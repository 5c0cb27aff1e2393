// What the probe's trace buffer says of one pixel.
#pragma once

#include "frame/frame.hpp"

namespace diorama {

struct TracedValue {
    std::string name;
    Location location;
    std::vector<double> numbers;
    std::size_t site = 0;

    bool isFinite() const;
};

struct Fragment {
    /// With `edge`, it has some of the pixel's samples, and another has more.
    enum class Fate : std::uint8_t { shows, edge, blended, hidden, overdrawn, discarded };

    const Surface* surface = nullptr;
    const Object* object = nullptr; ///< Null for a pass's own shader, and for the sky.
    Fate fate = Fate::shows;
    double depth = 0;
    std::vector<double> value;
    std::vector<TracedValue> inputs;
    std::vector<TracedValue> trace;
    std::vector<TracedValue> reports; ///< From the built-in shading.
    std::vector<std::string> printed;
    std::optional<std::size_t> firstNan; ///< In the trace; an infinity counts too.
    bool isTruncated = false;
};

/// It points into the stage.
struct ProbeResult {
    glm::ivec2 pixel{0};
    const GraphPass* pass = nullptr;
    std::optional<Fragment> shown; ///< None on the background.
    std::vector<Fragment> others;  ///< In the order drawn.
    bool hasMore = false;          ///< Than the limit of fragments.
};

/// The last run of the debugged pass, on its first layer.
bool isProbed(const Frame& frame, const Pass& pass);

/// Where it lies in this pass's image. Nothing if the pass is not the one probed.
std::optional<glm::ivec2> probedPixel(const Frame& frame, const Pass& pass);

/// Has the probed pass first draw its tracers, on the probed pixel alone.
void addTraceBatches(Frame& frame);

/// In pixels or invocations. Nothing if the frame does not run that pass.
std::optional<Size> probedSize(const Frame& frame);

/// `output` chooses among several by name; empty for the first.
ProbeResult readProbe(const Frame& frame, std::string_view bytes, std::string_view output = "");

std::string_view describe(Fragment::Fate fate);

/// Its name, or where it is written.
std::string materialLabelOf(const Scene& scene, const Surface& surface);

/// As in "0.25" or "(1, 0, nan)".
std::string spellNumbers(std::span<const double> numbers);

} // namespace diorama
