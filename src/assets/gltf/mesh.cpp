#include "assets/gltf/mesh.hpp"

#include <draco/compression/decode.h>

#include <algorithm>
#include <cstring>

namespace diorama {
namespace {

struct Strided {
    int view = -1;
    std::size_t offset = 0;
    std::size_t count = 0;
    std::size_t width = 1;
    int componentType = 0;
    bool normalized = false;
};

template <class Stored>
std::vector<double> unpackAs(GltfFile& file, const Strided& layout, std::string_view part) {
    const std::string_view bytes = file.viewBytes(layout.view, part);
    const std::size_t element = layout.width * sizeof(Stored);
    const std::size_t stride = std::max(file.gltf.bufferViews[layout.view].byteStride, element);
    if (layout.count > 0 && (layout.offset > bytes.size() ||
                             (layout.count - 1) * stride + element > bytes.size() - layout.offset))
        file.import.fail(part, fmt::format("its {} elements run past the end of buffer view {}", layout.count,
                                           layout.view));

    const bool scaled = layout.normalized && std::is_integral_v<Stored>;
    std::vector<double> numbers;
    numbers.reserve(layout.count * layout.width);
    for (std::size_t i = 0; i < layout.count; ++i)
        for (std::size_t k = 0; k < layout.width; ++k) {
            Stored stored{};
            std::memcpy(&stored, bytes.data() + layout.offset + i * stride + k * sizeof stored,
                        sizeof stored);
            const auto number = static_cast<double>(stored);
            numbers.push_back(scaled ? std::max(number / std::numeric_limits<Stored>::max(), -1.0) : number);
        }
    return numbers;
}

std::vector<double> unpack(GltfFile& file, const Strided& layout, std::string_view part) {
    switch (layout.componentType) {
    case TINYGLTF_COMPONENT_TYPE_BYTE: return unpackAs<std::int8_t>(file, layout, part);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: return unpackAs<std::uint8_t>(file, layout, part);
    case TINYGLTF_COMPONENT_TYPE_SHORT: return unpackAs<std::int16_t>(file, layout, part);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: return unpackAs<std::uint16_t>(file, layout, part);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT: return unpackAs<std::uint32_t>(file, layout, part);
    case TINYGLTF_COMPONENT_TYPE_FLOAT: return unpackAs<float>(file, layout, part);
    default: file.import.fail(part, fmt::format("{} is not a component type", layout.componentType));
    }
}

void applySparse(GltfFile& file, const tinygltf::Accessor& accessor, AccessorData& data,
                 std::string_view part) {
    const auto& sparse = accessor.sparse;
    const auto count = static_cast<std::size_t>(sparse.count);
    if (count > accessor.count)
        file.import.fail(part, "it has more sparse entries than elements");
    const std::vector<double> places =
        unpack(file,
               {sparse.indices.bufferView, static_cast<std::size_t>(sparse.indices.byteOffset), count, 1,
                sparse.indices.componentType},
               part);
    const std::vector<double> values =
        unpack(file,
               {sparse.values.bufferView, static_cast<std::size_t>(sparse.values.byteOffset), count,
                data.width, accessor.componentType, accessor.normalized},
               part);
    for (std::size_t i = 0; i < count; ++i) {
        if (std::isnan(places[i]) || places[i] < 0 || places[i] >= static_cast<double>(accessor.count))
            file.import.fail(part, fmt::format("sparse index {} is out of range", places[i]));
        std::copy_n(&values[i * data.width], data.width,
                    &data.numbers[static_cast<std::size_t>(places[i]) * data.width]);
    }
}

/// Components that the data lacks keep their value in `fill`.
template <class Vector>
std::vector<Vector> toVectors(const AccessorData& data, Vector fill = Vector(0)) {
    std::vector<Vector> vectors(data.count(), fill);
    const std::size_t width = std::min<std::size_t>(data.width, Vector::length());
    for (std::size_t i = 0; i < vectors.size(); ++i)
        for (std::size_t k = 0; k < width; ++k)
            vectors[i][static_cast<int>(k)] = static_cast<float>(data.numbers[i * data.width + k]);
    return vectors;
}

std::uint32_t toIndex(double number) {
    return number >= 0 && number < UINT32_MAX ? static_cast<std::uint32_t>(number) : UINT32_MAX;
}

/// A primitive's attributes and indices, from its accessors or from its Draco stream.
class PrimitiveReader {
public:
    PrimitiveReader(GltfFile& file, const tinygltf::Primitive& primitive, const std::string& part)
        : file_(file), primitive_(primitive), part_(part),
          dracoExtension_(extensionOf(primitive.extensions, "KHR_draco_mesh_compression")) {
        if (!dracoExtension_.IsObject())
            return;
        const std::string_view bytes = file.viewBytes(indexOf(memberOf(dracoExtension_, "bufferView")), part);
        draco::DecoderBuffer buffer;
        buffer.Init(bytes.data(), bytes.size());
        auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
        if (!decoded.ok())
            file.import.fail(part,
                             "its Draco data cannot be decoded: " + decoded.status().error_msg_string());
        draco_ = std::move(decoded).value();
    }

    AccessorData attribute(const std::string& name, std::size_t width) {
        const int dracoId = indexOf(memberOf(memberOf(dracoExtension_, "attributes"), name.c_str()));
        return draco_ && dracoId >= 0 ? dracoAttribute(dracoId, name)
                                      : attributeOf(primitive_.attributes, name, width);
    }

    AccessorData attributeOf(const std::map<std::string, int>& accessors, const std::string& name,
                             std::size_t width) {
        const auto found = accessors.find(name);
        if (found == accessors.end())
            return {};
        return readAccessor(file_, found->second, width, fmt::format("{} of {}", name, part_),
                            name == "NORMAL");
    }

    std::vector<std::uint32_t> order(std::size_t vertexCount) {
        std::vector<std::uint32_t> indices;
        if (draco_) {
            for (draco::FaceIndex face(0); face < draco_->num_faces(); ++face)
                for (const draco::PointIndex& corner : draco_->face(face))
                    indices.push_back(corner.value());
        } else if (primitive_.indices >= 0) {
            const AccessorData data = readAccessor(file_, primitive_.indices, 1, "the indices of " + part_);
            std::ranges::transform(data.numbers, std::back_inserter(indices), toIndex);
        } else {
            indices = countingOrder(vertexCount);
        }
        return indices;
    }

    Topology topology() const {
        constexpr std::array modes{Topology::points,     Topology::lines,     Topology::lineStrip,
                                   Topology::lineStrip,  Topology::triangles, Topology::triangleStrip,
                                   Topology::triangleFan};
        if (primitive_.mode < 0 || static_cast<std::size_t>(primitive_.mode) >= modes.size())
            file_.import.fail(part_, fmt::format("{} is not a primitive mode", primitive_.mode));
        return draco_ ? Topology::triangles : modes[primitive_.mode];
    }

private:
    AccessorData dracoAttribute(int id, const std::string& name) {
        const draco::PointAttribute* source = draco_->GetAttributeByUniqueId(static_cast<std::uint32_t>(id));
        if (source == nullptr || source->num_components() == 0)
            file_.import.fail(part_, fmt::format("its Draco data has no {}", name));
        AccessorData data{{}, source->num_components()};
        file_.spend(draco_->num_points() * data.width, part_);
        data.numbers.resize(draco_->num_points() * data.width);
        for (draco::PointIndex point(0); point < draco_->num_points(); ++point)
            source->ConvertValue(source->mapped_index(point), &data.numbers[point.value() * data.width]);

        // Whether integers stand for fractions is the accessor's to say, and encoders may not repeat it.
        const auto accessor = primitive_.attributes.find(name);
        if (accessor != primitive_.attributes.end() && !source->normalized() &&
            file_.at(file_.gltf.accessors, accessor->second, "accessor", part_).normalized) {
            const bool isSigned =
                source->data_type() == draco::DT_INT8 || source->data_type() == draco::DT_INT16;
            const double largest =
                std::exp2(8 * draco::DataTypeLength(source->data_type()) - (isSigned ? 1 : 0)) - 1;
            for (double& number : data.numbers)
                number = source->data_type() == draco::DT_FLOAT32 ? number : std::max(number / largest, -1.0);
        }
        return data;
    }

    GltfFile& file_;
    const tinygltf::Primitive& primitive_;
    const std::string& part_;
    const tinygltf::Value& dracoExtension_;
    std::unique_ptr<draco::Mesh> draco_;
};

std::vector<Influence> readInfluences(PrimitiveReader& reader, std::size_t set) {
    const auto joints = toVectors<glm::vec4>(reader.attribute(fmt::format("JOINTS_{}", set), 4));
    const auto weights = toVectors<glm::vec4>(reader.attribute(fmt::format("WEIGHTS_{}", set), 4));
    std::vector<Influence> influences(std::min(joints.size(), weights.size()));
    for (std::size_t i = 0; i < influences.size(); ++i)
        influences[i] = {glm::uvec4(glm::clamp(joints[i], 0.0F, 1e9F)), weights[i]};
    return influences;
}

} // namespace

AccessorData readAccessor(GltfFile& file, int accessor, std::size_t width, std::string_view user,
                          bool allowNaN) {
    const tinygltf::Accessor& source = file.at(file.gltf.accessors, accessor, "accessor", user);
    const std::string part = fmt::format("accessor {} ({})", accessor, user);
    AccessorData data{{}, static_cast<std::size_t>(tinygltf::GetNumComponentsInType(source.type))};
    if (data.width > 16 || (width != 0 && data.width != width))
        file.import.fail(part, fmt::format("it has {} components where {} are needed", data.width, width));
    file.spend(std::min(source.count, SIZE_MAX / 16) * data.width, part);

    if (source.bufferView >= 0)
        data.numbers = unpack(file,
                              {source.bufferView, source.byteOffset, source.count, data.width,
                               source.componentType, source.normalized},
                              part);
    else
        data.numbers.assign(source.count * data.width, 0);
    if (source.sparse.isSparse)
        applySparse(file, source, data, part);
    if (!allowNaN && !std::ranges::all_of(data.numbers, [](double number) { return std::isfinite(number); }))
        file.import.fail(part, "it holds a value that is not a finite number");
    return data;
}

Mesh readPrimitive(GltfFile& file, const tinygltf::Primitive& primitive, const UvChoice& uvs,
                   const std::string& part) {
    PrimitiveReader reader(file, primitive, part);
    Mesh mesh;
    mesh.vertices.positions = toVectors<glm::vec3>(reader.attribute("POSITION", 3));
    if (mesh.vertices.positions.empty())
        return mesh;
    mesh.vertices.normals = toVectors<glm::vec3>(reader.attribute("NORMAL", 3));
    if (!mesh.vertices.normals.empty())
        mesh.vertices.tangents = toVectors<glm::vec4>(reader.attribute("TANGENT", 4));
    mesh.uvs = toVectors<glm::vec2>(reader.attribute(fmt::format("TEXCOORD_{}", uvs.sets[0]), 2));
    mesh.uvs1 = toVectors<glm::vec2>(reader.attribute(fmt::format("TEXCOORD_{}", uvs.sets[1]), 2));
    mesh.tangentsFollowUvs1 = uvs.tangentsFollowSecond && !mesh.uvs1.empty();
    mesh.colors = toVectors(reader.attribute("COLOR_0", 0), glm::vec4(1));
    mesh.linearColors = true;
    for (auto set = readInfluences(reader, 0); !set.empty();
         set = readInfluences(reader, mesh.influences.size()))
        mesh.influences.push_back(set);
    for (const std::map<std::string, int>& target : primitive.targets)
        mesh.morphTargets.push_back({toVectors<glm::vec3>(reader.attributeOf(target, "POSITION", 3)),
                                     toVectors<glm::vec3>(reader.attributeOf(target, "NORMAL", 3)),
                                     toVectors<glm::vec4>(reader.attributeOf(target, "TANGENT", 3))});

    if (std::ranges::any_of(primitive.targets, [](const auto& target) {
            return target.contains("COLOR_0") || target.contains("TEXCOORD_0");
        }))
        file.import.ignore("the morphing of its colours and UVs",
                           "morph only positions, normals and tangents");

    std::vector<std::uint32_t> order = reader.order(mesh.vertices.positions.size());
    if (primitive.mode == TINYGLTF_MODE_LINE_LOOP && !order.empty())
        order.push_back(order.front());
    setTopology(mesh, reader.topology(), order);
    file.import.checkMesh(mesh, part);
    if (mesh.vertices.normals.empty()) // Flat normals copy every morph target once for each corner.
        file.spend(mesh.indices.size() * 3 * mesh.morphTargets.size(), part);
    finishMesh(mesh);
    return mesh;
}

} // namespace diorama
