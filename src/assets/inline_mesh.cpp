#include "assets/inline_mesh.hpp"

#include "base/text.hpp"
#include "scene/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

void checkVertexCount(const ModelSource& source, Diagnostics& diagnostics) {
    struct Rule {
        std::size_t fewest;
        std::size_t multiple;
    };
    constexpr std::array<Rule, 7> rules{{{3, 3}, {3, 1}, {3, 1}, {2, 2}, {2, 1}, {1, 1}, {1, 1}}};
    const auto topology = static_cast<std::size_t>(source.topology);
    const Rule rule = rules[topology];
    const std::string_view key = source.indices.empty() ? "positions" : "indices";
    const std::size_t count = source.indices.empty() ? source.positions.size() : source.indices.size();
    if (count < rule.fewest || count % rule.multiple != 0)
        diagnostics.error(Code::badMesh, locate(source.json, key),
                          fmt::format("topology \"{}\" needs {} {} {}, not {}", keywordOf(source.topology),
                                      count < rule.fewest ? "at least" : "a multiple of", rule.fewest, key,
                                      count),
                          fmt::format("add or remove {}, or choose another \"topology\"", key));
}

void checkLists(const ModelSource& source, Diagnostics& diagnostics) {
    const std::size_t count = source.positions.size();
    for (const auto& [key, size] :
         {std::pair("normals", source.normals.size()), std::pair("uvs", source.uvs.size()),
          std::pair("colors", source.colors.size())})
        if (size != 0 && size != count)
            diagnostics.error(Code::badMesh, locate(source.json, key),
                              fmt::format("there are {} {} for {} positions", size, key, count),
                              "give exactly one for each position");

    const auto stray =
        std::ranges::find_if(source.indices, [&](std::size_t index) { return index >= count; });
    if (stray != source.indices.end())
        diagnostics.error(
            Code::badMesh, source.json->find("indices")->items[stray - source.indices.begin()].location(),
            fmt::format("index {} is past the last of {} positions", *stray, count), "indices count from 0");
}

} // namespace

bool checkInlineMesh(const ModelSource& source, Diagnostics& diagnostics) {
    const std::size_t errors = diagnostics.errorCount();
    checkVertexCount(source, diagnostics);
    checkLists(source, diagnostics);
    return diagnostics.errorCount() == errors;
}

Mesh makeInlineMesh(const ModelSource& source) {

    Mesh mesh;
    Box bounds;
    for (const Vec3& position : source.positions)
        bounds.add(position);
    mesh.origin = originFor(bounds); // Taken off while the positions are still doubles.
    for (const Vec3& position : source.positions)
        mesh.vertices.positions.emplace_back(position - mesh.origin);
    mesh.vertices.normals.assign(source.normals.begin(), source.normals.end());
    mesh.uvs.assign(source.uvs.begin(), source.uvs.end());
    for (const Color& color : source.colors)
        mesh.colors.emplace_back(color.rgba);

    setTopology(mesh, source.topology,
                source.indices.empty()
                    ? countingOrder(source.positions.size())
                    : std::vector<std::uint32_t>(source.indices.begin(), source.indices.end()));
    if (source.winding == Winding::cw)
        reverseWinding(mesh);
    finishMesh(mesh);
    return mesh;
}

Mesh makeBareMesh(const ModelSource& source) {
    // The box is a guess, for the camera to frame.
    Mesh mesh{.bounds = {Vec3(-1), Vec3(1)}};
    std::vector<std::uint32_t> order = countingOrder(source.vertices);
    if (source.topology == Topology::triangles) // All are kept, since they may turn out to be patches.
        mesh.indices = std::move(order);
    else
        setTopology(mesh, source.topology, order);
    return mesh;
}

} // namespace diorama
