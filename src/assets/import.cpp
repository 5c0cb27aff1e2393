#include "assets/import.hpp"

#include "platform/charsets.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

void Import::fail(std::string_view part, std::string_view cause) const {
    throw InputError(Code::badModel, wholeFile(path), fmt::format("{}: {}", part, cause),
                     "the file is damaged or incomplete; export it again");
}

void Import::refuseVersion(std::string_view version, std::string remedy) const {
    throw InputError(Code::badModel, wholeFile(path),
                     fmt::format("this file is {}, a version that Diorama does not read", version),
                     std::move(remedy));
}

void Import::ignore(std::string_view what, std::string remedy) const {
    diagnostics.warning(Code::ignoredFeature, wholeFile(path),
                        fmt::format("the model is drawn without {}", what), std::move(remedy));
}

fs::path Import::findTexture(std::string_view written) const {
    // Bytes that are not UTF-8 are in the code page of whoever saved the file.
    std::vector<std::string> spellings{std::string(written)};
    if (!platform::decodeAs("UTF-8", written))
        for (const char* charset :
             {"CP1251", "CP1250", "CP932", "GBK", "CP949", "BIG5", "CP1253", "CP1254", "MACINTOSH"})
            if (std::optional<std::string> text = platform::decodeAs(charset, written))
                spellings.push_back(std::move(*text));
    const fs::path folder = path.parent_path();
    for (const std::string& spelling : spellings) {
        const fs::path named = resolvePath(folder, spelling);
        for (const fs::path& candidate :
             {named, folder / named.filename(), folder / "textures" / named.filename()})
            if (files.exists(candidate))
                return candidate;
    }
    return resolvePath(folder, written);
}

void Import::checkMesh(const Mesh& mesh, std::string_view part) const {
    const std::vector<glm::vec3>& positions = mesh.vertices.positions;
    const auto checkCount = [&](std::string_view what, const auto& values) {
        if (!values.empty() && values.size() != positions.size())
            fail(part, fmt::format("it has {} {} for {} positions", values.size(), what, positions.size()));
    };
    const auto checkVertices = [&](const Vertices& vertices) {
        checkCount("morph offsets", vertices.positions);
        checkCount("normals", vertices.normals);
        checkCount("tangents", vertices.tangents);
        for (std::size_t i = 0; i < vertices.positions.size(); ++i)
            if (const Vec3 position(vertices.positions[i]);
                !std::isfinite(position.x + position.y + position.z))
                fail(part, fmt::format("position {} is not a finite number", i));
    };
    checkVertices(mesh.vertices);
    std::ranges::for_each(mesh.morphTargets, checkVertices);
    checkCount("texture coordinates", mesh.uvs);
    checkCount("texture coordinates", mesh.uvs1);
    checkCount("colours", mesh.colors);
    for (const std::vector<Influence>& set : mesh.influences)
        checkCount("joint weights", set);
    for (const std::uint32_t index : mesh.indices)
        if (index >= positions.size())
            fail(part, fmt::format("index {} is out of range for {} positions", index, positions.size()));
}

} // namespace diorama
