#include "assets/import.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

void Import::fail(std::string_view part, std::string_view cause) const {
    throw InputError(Code::badModel, wholeFile(path), fmt::format("{}: {}", part, cause),
                     "the file is damaged or incomplete; export it again");
}

fs::path Import::findTexture(std::string_view written) const {
    const fs::path folder = path.parent_path();
    fs::path named = resolvePath(folder, written);
    for (const fs::path& candidate :
         {named, folder / named.filename(), folder / "textures" / named.filename()})
        if (files.exists(candidate))
            return candidate;
    return named;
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
            if (!std::isfinite(glm::length(Vec3(vertices.positions[i]))))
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
