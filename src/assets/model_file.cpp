#include "assets/model_file.hpp"

#include "assets/import.hpp"
#include "assets/isolated_jobs.hpp"
#include "assets/pose.hpp"
#include "base/archive.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

struct ModelFormat {
    std::string_view endings;
    Model (*read)(const Import&, std::string_view bytes);
    /// Assimp and Draco believe the counts in a file, and a damaged file can crash them or exhaust memory.
    bool (*isRisky)(std::string_view bytes) = [](std::string_view /*bytes*/) { return false; };
    /// Allowed for the files that it names, whose sizes are not yet known.
    std::size_t mebibytesElsewhere = 0;
};

/// The last is for every other ending.
const std::array<ModelFormat, 5> modelFormats{{
    {".gltf .glb .vrm", importGltf, mayUseDraco, 50},
    {".obj", importObj},
    {".ply", importPly},
    {".stl", importStl},
    {"", importWithAssimp, [](std::string_view /*bytes*/) { return true; }},
}};

const ModelFormat& formatOfModel(const fs::path& path) {
    return *std::find_if(modelFormats.begin(), modelFormats.end() - 1, [&](const ModelFormat& format) {
        return isOneOf(extensionOf(path), format.endings);
    });
}

/// What comes back from an isolated import.
struct ImportReport {
    struct File {
        std::string path;
        FileRecord record;
    };
    struct Problem {
        Severity severity = Severity::error;
        Code code = Code::badModel;
        std::string message;
        std::string remedy;
    };

    Model model;
    std::vector<File> files;
    std::vector<Problem> problems;
};

/// The input is the model's path, followed by its bytes.
std::string importForReport(std::string_view input) {
    std::string name;
    archive::read(input, name);
    ImportReport report;
    FileSet files;
    Diagnostics diagnostics;
    try {
        report.model = formatOfModel(name).read({name, files, diagnostics}, input);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
    }
    for (const auto& [path, record] : files.records())
        report.files.push_back({path, record});
    for (const Diagnostic& problem : diagnostics.all())
        report.problems.push_back({problem.severity, problem.code, problem.message, problem.remedy});
    return toBytes(report);
}

Model importIsolated(const ModelFormat& format, const Import& import, std::string_view bytes) {
    const std::size_t mebibytes = bytes.size() / limits::mebibyte + format.mebibytesElsewhere;
    const Allowance allowance{(512 + 64 * mebibytes) * limits::mebibyte,
                              std::chrono::seconds(10 + 2 * mebibytes)};
    const auto answer = runIsolated(modelJob, toBytes(import.path.string()).append(bytes), allowance);
    if (!answer)
        import.fail("the file",
                    "reading it failed, or took far more memory or time than a file of its size can need");

    auto report = fromBytes<ImportReport>(*answer);
    for (const ImportReport::File& file : report.files)
        import.files.add(file.path, file.record);
    for (const ImportReport::Problem& problem : report.problems) {
        if (problem.severity == Severity::error)
            throw InputError(problem.code, wholeFile(import.path), problem.message, problem.remedy);
        import.diagnostics.warning(problem.code, wholeFile(import.path), problem.message, problem.remedy);
    }
    return std::move(report.model);
}

void checkPlacements(const Import& import, const Model& model) {
    Pose pose;
    poseModel(model, -1, 0, pose);
    for (const Mat4& matrix : pose.matrices)
        if (!(glm::length(glm::abs(matrix[0]) + glm::abs(matrix[1]) + glm::abs(matrix[2]) +
                          glm::abs(matrix[3])) < 1e30))
            import.fail("a node", "its transform is not finite");
}

} // namespace

const IsolatedJob modelJob{"model", importForReport};

Model importModel(const Import& import, std::string_view bytes) {
    if (bytes.empty())
        import.fail("the file", "it is empty");
    const ModelFormat& format = formatOfModel(import.path);
    Model model = format.isRisky(bytes) ? importIsolated(format, import, bytes) : format.read(import, bytes);
    std::erase_if(model.parts, [&](const Part& part) { return model.meshes[part.mesh].indices.empty(); });
    for (ModelImage& image : model.images)
        if (image.length == 0)
            image.content = hashBytes(image.bytes);
    checkPlacements(import, model);
    return model;
}

Model loadModelFile(const fs::path& path, FileSet& files, Diagnostics& diagnostics) {
    return importModel({path, files, diagnostics}, files.read(path, limits::assetBytes));
}

} // namespace diorama
