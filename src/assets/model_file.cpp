#include "assets/model_file.hpp"

#include "assets/import.hpp"
#include "assets/pose.hpp"
#include "base/archive.hpp"
#include "base/isolate.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

using Importer = Model (*)(const Import&, std::string_view);

/// What comes back from an isolated import.
struct ImportReport {
    struct File {
        std::string path;
        FileRecord record;

        auto fields() { return std::tie(path, record); }
    };
    struct Problem {
        Severity severity = Severity::error;
        Code code = Code::badModel;
        std::string message;
        std::string remedy;

        auto fields() { return std::tie(severity, code, message, remedy); }
    };

    Model model;
    std::vector<File> files;
    std::vector<Problem> problems;

    auto fields() { return std::tie(model, files, problems); }
};

ImportReport importForReport(Importer importer, const Import& import, std::string_view bytes) {
    ImportReport report;
    Diagnostics diagnostics;
    try {
        report.model = importer({import.path, import.files, diagnostics}, bytes);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
    }
    for (const auto& [path, record] : import.files.records())
        report.files.push_back({path, record});
    for (const Diagnostic& problem : diagnostics.all())
        report.problems.push_back({problem.severity, problem.code, problem.message, problem.remedy});
    return report;
}

Model importIsolated(Importer importer, const Import& import, std::string_view bytes) {
    // A .gltf keeps its bulk in other files, so its own size says little.
    const std::size_t mebibytes = bytes.size() / limits::mebibyte + (importer == importGltf ? 50 : 0);
    const Allowance allowance{(512 + 64 * mebibytes) * limits::mebibyte,
                              std::chrono::seconds(10 + 2 * mebibytes)};
    const auto answer =
        runIsolated(allowance, [&] { return toBytes(importForReport(importer, import, bytes)); });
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

Model importModel(const Import& import, std::string_view bytes) {
    if (bytes.empty())
        import.fail("the file", "it is empty");
    const std::string extension = extensionOf(import.path);
    const bool isGltf = isOneOf(extension, ".gltf .glb .vrm");
    const Importer importer = isGltf                ? importGltf
                              : extension == ".obj" ? importObj
                              : extension == ".ply" ? importPly
                              : extension == ".stl" ? importStl
                                                    : importWithAssimp;
    // Assimp and Draco believe the counts in a file, and a damaged one can crash them or exhaust memory.
    const bool isRisky = isGltf ? mayUseDraco(bytes) : importer == importWithAssimp;
    Model model = isRisky ? importIsolated(importer, import, bytes) : importer(import, bytes);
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
