// STL, as text or binary.

#include "assets/formats/classic.hpp"
#include "assets/formats/scanner.hpp"
#include "base/parallel.hpp"

#include <cstring>
#include <glm/packing.hpp>

#include <fmt/format.h>

namespace diorama {
namespace {

constexpr std::size_t stlHeaderBytes = 84;
constexpr std::size_t facetBytes = 50;

template <class T>
T stlValueAt(std::string_view bytes, std::size_t place) {
    T value{};
    std::memcpy(&value, &bytes[place], sizeof value);
    return value;
}

struct Facet {
    glm::vec3 normal;
    std::array<glm::vec3, 3> corners;
};

/// Many writers leave the normal at zero.
void addNormalsOf(const Facet& facet, std::vector<glm::vec3>& normals) {
    const auto& [a, b, c] = facet.corners;
    const glm::vec3 normal = std::isnormal(glm::dot(facet.normal, facet.normal))
                                 ? facet.normal
                                 : glm::vec3(unitOr(glm::cross(Vec3(b - a), Vec3(c - a)), {0, 0, 1}));
    for (int corner = 0; corner < 3; ++corner)
        normals.push_back(normal);
}

void addCornersOf(const Facet& facet, std::vector<glm::vec3>& positions) {
    for (const glm::vec3& corner : facet.corners)
        positions.push_back(corner);
}

/// VisCAM and SolidView set the top bit where a facet has a colour, and put blue lowest. Magics, which says
/// so in the header, clears it, and puts red lowest.
std::vector<glm::vec4> facetColors(std::string_view bytes, std::size_t count) {
    const std::size_t tag = bytes.substr(0, 76).find("COLOR=");
    const bool isMagics = tag != std::string_view::npos;
    const glm::vec4 usual =
        isMagics ? glm::vec4(glm::vec3(glm::unpackUnorm4x8(stlValueAt<std::uint32_t>(bytes, tag + 6))), 1)
                 : glm::vec4(linearToSrgb(Vec3(plainMaterial().color)), 1);
    const auto bitsOf = [&](std::size_t facet) {
        return stlValueAt<std::uint16_t>(bytes, stlHeaderBytes + facet * facetBytes + 48);
    };
    const auto hasColor = [&](unsigned bits) { return (bits >> 15 == 0) == isMagics; };
    bool hasAny = false;
    for (std::size_t facet = 0; facet < count; ++facet) // Zero throughout is a writer that fills nothing in.
        hasAny = hasAny || (bitsOf(facet) != 0 && hasColor(bitsOf(facet)));

    std::vector<glm::vec4> colors;
    for (std::size_t facet = 0; facet < count && (hasAny || isMagics); ++facet) {
        const unsigned bits = bitsOf(facet);
        const glm::vec3 own =
            glm::vec3(bits >> (isMagics ? 0 : 10) & 31, bits >> 5 & 31, bits >> (isMagics ? 10 : 0) & 31) /
            31.0F;
        colors.insert(colors.end(), 3, hasAny && hasColor(bits) ? glm::vec4(own, 1) : usual);
    }
    return colors;
}

Mesh readBinaryStl(std::string_view bytes, std::size_t count) {
    Mesh mesh{.colors = facetColors(bytes, count)};
    const auto listOf = [&](const auto& add) {
        std::vector<glm::vec3> list;
        list.reserve(count * 3);
        for (std::size_t i = 0; i < count; ++i)
            add(stlValueAt<Facet>(bytes, stlHeaderBytes + i * facetBytes), list);
        return list;
    };
    sideBySide(
        count, [&] { mesh.vertices.positions = listOf(addCornersOf); },
        [&] { mesh.vertices.normals = listOf(addNormalsOf); });
    return mesh;
}

Mesh readTextStl(const Import& import, std::string_view text) {
    Mesh mesh;
    Vec3 normal(0);
    std::vector<Vec3> loop;
    std::optional<Vec3> origin;
    for (Scanner scanner(text); !scanner.atEnd();) {
        const std::string_view word = scanner.word();
        if (equalIgnoringCase(word, "vertex")) {
            if (scanner.numbers({&loop.emplace_back().x, 3}) < 3)
                import.fail(fmt::format("triangle {}", mesh.vertices.positions.size() / 3),
                            "a vertex lacks a number");
            if (loop.size() < 3)
                continue;
            if (!origin) // Floats would make steps of a survey's coordinates.
                origin = glm::length(loop[0]) > 1e5 * glm::distance(loop[0], loop[1]) ? loop[0] : Vec3(0);
            const Facet facet{normal,
                              {loop[0] - *origin, loop[loop.size() - 2] - *origin, loop.back() - *origin}};
            addCornersOf(facet, mesh.vertices.positions);
            addNormalsOf(facet, mesh.vertices.normals);
        } else if (equalIgnoringCase(word, "facet")) {
            loop.clear();
            normal = Vec3(0);
        } else if (equalIgnoringCase(word, "normal")) {
            scanner.numbers({&normal.x, 3});
        } else if (equalIgnoringCase(word, "endsolid") ||
                   (equalIgnoringCase(word, "solid") && contains(scanner.rest().substr(0, 200), "\n"))) {
            scanner.line(); // Its name could be any of these words.
        }
    }
    mesh.origin = origin.value_or(Vec3(0));
    return mesh;
}

} // namespace

Model importStl(const Import& import, std::string_view bytes) {
    const std::size_t count = bytes.size() < stlHeaderBytes ? 0 : stlValueAt<std::uint32_t>(bytes, 80);
    const std::size_t needed = stlHeaderBytes + count * facetBytes;
    std::string storage;
    // A binary file may start with "solid" too.
    const std::string_view text = bytes.size() == needed ? "" : narrowText(bytes, storage);
    const bool isText = lowerCase(Scanner(text).word()).starts_with("solid") &&
                        text.substr(0, 512).find('\0') == std::string_view::npos;
    if (!isText && bytes.size() < needed)
        import.fail("the file", fmt::format("its {} triangles need {} bytes, and it has {}", count, needed,
                                            bytes.size()));
    Mesh mesh = isText ? readTextStl(import, text) : readBinaryStl(bytes, count);
    mesh.indices = countingOrder(mesh.vertices.positions.size());
    Model model{.materials = {plainMaterial()}, .nodes = {Node{}}};
    model.parts.push_back(addClassicMesh(import, model, std::move(mesh), 0));
    return model;
}

} // namespace diorama
