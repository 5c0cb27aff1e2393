// What the elements of a PLY file mean, as Blender, MeshLab, CloudCompare, PCL and Gaussian splatting write
// them.

#include "assets/formats/classic.hpp"
#include "assets/formats/mesher.hpp"
#include "assets/formats/ply_file.hpp"

#include <algorithm>
#include <bit>
#include <fmt/format.h>

namespace diorama {
namespace {

using PlyElement = PlyFile::Element;
using PlyProperty = PlyFile::Property;

/// Up to four properties that make one vector.
class PlyVector {
public:
    PlyVector(const PlyElement& element, std::initializer_list<std::string_view> names) {
        std::ranges::transform(names, parts_.begin(),
                               [&](std::string_view name) { return element.find(name); });
    }

    explicit operator bool() const { return parts_[0] != nullptr; }

    Vec4 value() const {
        const auto part = [&](int i, double usual) { return parts_[i] ? parts_[i]->value : usual; };
        return {part(0, 0), part(1, 0), part(2, 0), part(3, 1)};
    }

    bool isOfBytes() const { return parts_[0]->type == PlyFile::Type::uint8; }

private:
    std::array<const PlyProperty*, 4> parts_{};
};

/// An element's colour, in whichever way it has one.
class PlyColor {
public:
    explicit PlyColor(const PlyElement& element)
        : channels_(element, {"red r diffuse_red", "green g diffuse_green", "blue b diffuse_blue"}),
          harmonics_(element, {"f_dc_0", "f_dc_1", "f_dc_2"}), packed_(element.find("rgb rgba")) {}

    explicit operator bool() const { return channels_ || harmonics_ || packed_ != nullptr; }

    glm::vec4 value() const {
        constexpr double firstHarmonic = 0.28209479177387814;
        if (channels_)
            return {Vec3(channels_.value()) / (channels_.isOfBytes() ? 255.0 : 1.0), 1};
        if (harmonics_)
            return {glm::clamp(0.5 + firstHarmonic * Vec3(harmonics_.value()), 0.0, 1.0), 1};
        const auto bits = packed_->type == PlyFile::Type::float32
                              ? std::bit_cast<std::uint32_t>(static_cast<float>(packed_->value))
                              : static_cast<std::uint32_t>(std::llround(packed_->value));
        return glm::vec4(bits >> 16 & 255, bits >> 8 & 255, bits & 255, 255) / 255.0F;
    }

private:
    PlyVector channels_;
    PlyVector harmonics_;
    const PlyProperty* packed_;
};

class PlyImporter {
public:
    PlyImporter(const Import& import, std::string_view bytes) : import_(import), bytes_(bytes) {}

    Model run() {
        PlyFile file(import_, bytes_);
        for (const std::string_view texture : file.textures) {
            ModelMaterial& material = model_.materials.emplace_back(plainMaterial());
            addMap(import_, model_, material, MapKind::color, {import_.findTexture(texture)});
            applyPhong({}, material);
        }
        model_.materials.push_back(plainMaterial());

        // Faces are read in a second pass where they come before what they refer to.
        const auto shapes = std::ranges::find_if(file.elements, joinsVertices);
        const bool needsTwo = std::any_of(shapes, file.elements.end(), [](const PlyElement& e) {
            return isOneOf(e.name, "vertex material");
        });
        readElements(file, true, !needsTwo);
        if (needsTwo) {
            PlyFile again(import_, bytes_);
            readElements(again, false, true);
        }
        if (!hasShapes_)
            mesher_.addCloud(0);
        mesher_.finish(import_, model_);
        return std::move(model_);
    }

private:
    static bool joinsVertices(const PlyElement& element) {
        return isOneOf(element.name, "face tristrips edge");
    }

    void readElements(PlyFile& file, bool takesVertices, bool takesShapes) {
        for (PlyElement& element : file.elements) {
            const auto forEach = [&](const auto& visit) {
                std::size_t done = 0;
                for (; done < element.count && file.read(element); ++done)
                    visit();
                if (done < element.count)
                    import_.diagnostics.warning(
                        Code::badModel, wholeFile(import_.path),
                        fmt::format("element {}: the file ends after {} of its records", element.name, done),
                        "if a part is missing, export it again");
            };
            if (takesVertices && element.name == "vertex" && mesher_.positions.empty())
                readVertices(element, forEach);
            else if (const PlyColor color(element); takesVertices && element.name == "material" && color)
                forEach([&] { materialColors_.push_back(color.value()); });
            else if (takesShapes && joinsVertices(element))
                readShapes(element, forEach);
            else
                forEach([] {});
        }
    }

    void readVertices(const PlyElement& element, const auto& forEach) {
        const PlyVector position(element, {"x", "y", "z"});
        const PlyVector normal(element, {"nx normal_x", "ny normal_y", "nz normal_z"});
        const PlyVector uv(element, {"s u texture_u texture_s tx", "t v texture_v texture_t ty"});
        const PlyColor color(element);
        const PlyProperty* alpha = element.find("alpha diffuse_alpha");
        if (!position && element.count > 0)
            import_.fail("element vertex", "it has no x, y and z");
        Box alphas;
        bool hasNormals = false;
        mesher_.positions.reserve(std::min(element.count, bytes_.size() / 12));
        forEach([&] {
            mesher_.positions.emplace_back(position.value());
            if (normal)
                hasNormals = mesher_.normals.emplace_back(normal.value()) != glm::vec3(0) || hasNormals;
            if (uv)
                mesher_.uvs.emplace_back(uv.value());
            if (color)
                mesher_.colors.push_back(color.value());
            if (alpha)
                alphas.add(Vec3(alpha->value));
        });
        if (!hasNormals)
            mesher_.normals.clear();
        normalizeColors(mesher_.colors);
        own_ = {!mesher_.uvs.empty(), hasNormals, !mesher_.colors.empty()};

        if (alphas.min.x < alphas.max.x)
            import_.ignore("the alpha of its vertices", "export it as glTF with a material that blends");
        if (element.find("f_dc_0"))
            import_.ignore("the size and opacity of its splats, as points",
                           "use a viewer for Gaussian splats to see the rest");
        else if (!color && std::ranges::any_of(element.properties, [](const PlyProperty& p) {
                     return p.name.starts_with("scalar_");
                 }))
            import_.ignore("its scalar fields", "convert one to RGB colours before exporting");
    }

    Corner cornerAt(double index) const {
        if (std::isnan(index) || index < 0 || index >= static_cast<double>(mesher_.positions.size()))
            import_.fail("a face", fmt::format("index {} is out of range for {} vertices", index,
                                               mesher_.positions.size()));
        const auto vertex = static_cast<std::uint32_t>(index);
        return {vertex, own_.uvs ? vertex : Corner::absent, own_.normals ? vertex : Corner::absent,
                own_.colors ? vertex : Corner::absent};
    }

    void addStrips(std::span<const double> indices) {
        hasShapes_ = true;
        for (std::size_t i = 0, start = 0; i < indices.size(); ++i)
            if (indices[i] < 0)
                start = i + 1;
            else if (const std::size_t odd = (i - start) % 2; i >= start + 2)
                mesher_.add(Primitive::triangles, 0,
                            std::array{cornerAt(indices[i - 2 + odd]), cornerAt(indices[i - 1 - odd]),
                                       cornerAt(indices[i])});
    }

    void readShapes(const PlyElement& element, const auto& forEach) {
        const PlyProperty* indices = element.find("vertex_indices vertex_index");
        const PlyProperty* uvs = element.find("texcoord");
        const PlyProperty* texture = element.find("texnumber");
        const PlyProperty* material = element.find("material_index");
        const PlyVector ends(element, {"vertex1", "vertex2"});
        const PlyColor color(element);
        if (!indices && !ends && element.count > 0)
            import_.ignore(fmt::format("its element {}, which lists no vertices", element.name),
                           "call that list vertex_indices");
        // MeshLab writes both, and leaves white whichever was never painted.
        const bool takesColor =
            std::ranges::count(mesher_.colors, glm::vec4(1)) == std::ssize(mesher_.colors) || ends;
        const bool isStrip = element.name == "tristrips";
        const std::size_t firstColor = mesher_.colors.size();
        std::vector<Corner> corners;
        forEach([&] {
            corners.clear();
            if (indices && isStrip)
                return addStrips(indices->list);
            if (ends)
                corners = {cornerAt(ends.value().x), cornerAt(ends.value().y)};
            for (std::size_t i = 0; indices && i < indices->list.size(); ++i)
                corners.push_back(cornerAt(indices->list[i]));
            const bool hasMaterial = material && material->value >= 0 &&
                                     material->value < static_cast<double>(materialColors_.size());
            if (takesColor && (color || hasMaterial)) {
                for (Corner& corner : corners)
                    corner.color = static_cast<std::uint32_t>(mesher_.colors.size());
                mesher_.colors.push_back(color ? color.value()
                                               : materialColors_[static_cast<std::size_t>(material->value)]);
            }
            for (std::size_t i = 0; uvs && i < std::min(corners.size(), uvs->list.size() / 2); ++i) {
                corners[i].uv = static_cast<std::uint32_t>(mesher_.uvs.size());
                mesher_.uvs.emplace_back(uvs->list[2 * i], uvs->list[2 * i + 1]);
            }
            const double plain = static_cast<double>(model_.materials.size() - 1);
            const double number = !texture              ? 0
                                  : texture->value >= 0 ? std::min(texture->value, plain)
                                                        : plain;
            mesher_.add(Primitive::triangles, static_cast<int>(number), corners);
            hasShapes_ = hasShapes_ || !corners.empty();
        });
        normalizeColors(std::span(mesher_.colors).subspan(firstColor));
    }

    /// What each vertex has.
    struct Attributes {
        bool uvs = false;
        bool normals = false;
        bool colors = false;
    };

    const Import& import_;
    std::string_view bytes_;
    Model model_;
    Mesher mesher_;
    Attributes own_;
    std::vector<glm::vec4> materialColors_;
    bool hasShapes_ = false;
};

} // namespace

Model importPly(const Import& import, std::string_view bytes) {
    return PlyImporter(import, bytes).run();
}

} // namespace diorama
