// glTF's node tree, skins, lights and animations, put together into a Model.
#include "assets/gltf/material.hpp"
#include "assets/gltf/mesh.hpp"
#include "base/limits.hpp"

#include <algorithm>

namespace diorama {
namespace {

Quat quaternionAt(const double* xyzw) {
    return glm::normalize(Quat(xyzw[3], glm::make_vec3(xyzw)));
}

class GltfImporter {
public:
    GltfImporter(const Import& import, std::string_view bytes) : file_(import, bytes), gltf_(file_.gltf) {}

    Model run() {
        for (const tinygltf::Material& source : gltf_.materials) {
            const auto [material, uvs] =
                readMaterial(file_, source, fmt::format("material {}", model_.materials.size()));
            model_.materials.push_back(material);
            model_.nameMaterial(source.name);
            uvChoices_.push_back(uvs);
        }
        for (const tinygltf::Value& variant :
             elementsOf(memberOf(extensionOf(gltf_.extensions, "KHR_materials_variants"), "variants")))
            model_.variants.push_back({memberOf(variant, "name").Get<std::string>()});
        addNodes();
        for (const tinygltf::Skin& skin : gltf_.skins)
            addSkin(skin);
        firstMesh_.assign(gltf_.meshes.size(), -1);
        for (const int node : nodesInScene()) {
            addParts(node);
            addLight(node);
            addCamera(node);
        }
        for (const tinygltf::Animation& animation : gltf_.animations)
            addClip(animation);
        model_.images = std::move(file_.images);
        return std::move(model_);
    }

private:
    /// Renumbers the nodes so that parents come first. Not recursive, because a chain can be any length.
    void addNodes() {
        std::vector<int> parents(gltf_.nodes.size(), -1);
        for (int node = 0; node < std::ssize(gltf_.nodes); ++node)
            for (const int child : gltf_.nodes[node].children) {
                if (file_.at(parents, child, "node", fmt::format("node {}", node)) >= 0)
                    file_.import.fail(fmt::format("node {}", child),
                                      "it has two parents, so the nodes are not a tree");
                parents[child] = node;
            }
        for (int node = 0; node < std::ssize(parents); ++node)
            if (parents[node] < 0)
                order_.push_back(node);
        renumbered_.assign(parents.size(), -1);
        for (std::size_t next = 0; next < order_.size(); ++next) {
            const int node = order_[next];
            renumbered_[node] = static_cast<int>(next);
            model_.nodes.push_back(
                readNode(gltf_.nodes[node], parents[node] < 0 ? -1 : renumbered_[parents[node]]));
            model_.nodeNames.push_back(nameOfNode(gltf_.nodes[node]));
            order_.insert(order_.end(), gltf_.nodes[node].children.begin(), gltf_.nodes[node].children.end());
        }
        if (const auto lost = std::ranges::find(renumbered_, -1); lost != renumbered_.end())
            file_.import.fail(fmt::format("node {}", lost - renumbered_.begin()), "its parents form a cycle");
    }

    /// Some exporters name only the mesh.
    std::string nameOfNode(const tinygltf::Node& node) const {
        const bool hasMesh = node.mesh >= 0 && node.mesh < std::ssize(gltf_.meshes);
        return node.name.empty() && hasMesh ? gltf_.meshes[node.mesh].name : node.name;
    }

    static Node readNode(const tinygltf::Node& source, int parent) {
        Node node{parent, {}, {}, source.weights};
        if (source.matrix.size() == 16)
            node.matrix = glm::make_mat4(source.matrix.data());
        if (source.translation.size() == 3)
            node.placement.translation = glm::make_vec3(source.translation.data());
        if (source.rotation.size() == 4)
            node.placement.rotation = quaternionAt(source.rotation.data());
        if (source.scale.size() == 3)
            node.placement.scale = glm::make_vec3(source.scale.data());
        return node;
    }

    /// By the file's numbers. A file with no scenes shows all its nodes.
    std::vector<int> nodesInScene() const {
        if (gltf_.scenes.empty() && gltf_.defaultScene < 0)
            return order_;
        std::vector<bool> shown(order_.size());
        for (const int root :
             file_.at(gltf_.scenes, std::max(gltf_.defaultScene, 0), "scene", "the default scene").nodes)
            shown[file_.at(renumbered_, root, "node", "the scene")] = true;
        std::vector<int> nodes;
        for (std::size_t i = 0; i < order_.size(); ++i) {
            shown[i] = shown[i] || (model_.nodes[i].parent >= 0 && shown[model_.nodes[i].parent]);
            if (shown[i])
                nodes.push_back(order_[i]);
        }
        return nodes;
    }

    void addSkin(const tinygltf::Skin& source) {
        const std::string part = fmt::format("skin {}", model_.skins.size());
        Skin& skin = model_.skins.emplace_back();
        for (const int joint : source.joints)
            skin.joints.push_back(file_.at(renumbered_, joint, "node", part));
        skin.inverseBind.assign(skin.joints.size(), Mat4(1));
        if (source.inverseBindMatrices < 0)
            return;
        const AccessorData matrices = readAccessor(file_, source.inverseBindMatrices, 16, part);
        if (matrices.count() < skin.joints.size())
            file_.import.fail(part, "it has fewer inverse bind matrices than joints");
        for (std::size_t i = 0; i < skin.joints.size(); ++i)
            skin.inverseBind[i] = glm::make_mat4(&matrices.numbers[i * 16]);
    }

    void addPrimitive(const tinygltf::Primitive& primitive, const std::string& part) {
        const UvChoice uvs =
            primitive.material < 0 ? UvChoice() : file_.at(uvChoices_, primitive.material, "material", part);
        for (const tinygltf::Value& mapping :
             elementsOf(memberOf(extensionOf(primitive.extensions, "KHR_materials_variants"), "mappings"))) {
            const int material = indexOf(memberOf(mapping, "material"));
            if (file_.at(uvChoices_, material, "material", part).sets != uvs.sets)
                file_.import.ignore("the further UV sets of its variants", "use TEXCOORD_0 and TEXCOORD_1");
            for (const tinygltf::Value& variant : elementsOf(memberOf(mapping, "variants"))) {
                file_.at(model_.variants, indexOf(variant), "variant", part);
                model_.variants[indexOf(variant)].changes.push_back(
                    {static_cast<int>(model_.meshes.size()), material});
            }
        }
        model_.meshes.push_back(readPrimitive(file_, primitive, uvs, part));
    }

    /// Reads a mesh's primitives when it is first used, and returns where they start.
    int meshesOf(int mesh) {
        if (firstMesh_[mesh] < 0) {
            firstMesh_[mesh] = static_cast<int>(model_.meshes.size());
            const std::vector<tinygltf::Primitive>& primitives = gltf_.meshes[mesh].primitives;
            for (std::size_t i = 0; i < primitives.size(); ++i)
                addPrimitive(primitives[i], fmt::format("mesh {} primitive {}", mesh, i));
        }
        return firstMesh_[mesh];
    }

    void addParts(int index) {
        const tinygltf::Node& source = gltf_.nodes[index];
        if (source.mesh < 0)
            return;
        const std::string user = fmt::format("node {}", index);
        const tinygltf::Mesh& mesh = file_.at(gltf_.meshes, source.mesh, "mesh", user);
        if (source.weights.empty())
            model_.nodes[renumbered_[index]].morphWeights = mesh.weights;

        const std::vector<int> nodes = instancesOf(index, user);
        if (model_.parts.size() + nodes.size() * mesh.primitives.size() > limits::drawnParts)
            throw InputError(
                Code::limit, wholeFile(file_.import.path),
                fmt::format("{}: the model draws more than the limit of {} parts", user, limits::drawnParts),
                "merge its meshes");
        int next = meshesOf(source.mesh);
        for (const tinygltf::Primitive& primitive : mesh.primitives) {
            const Part part{0, next, materialOf(primitive, user), skinOf(source, model_.meshes[next], user),
                            renumbered_[index]};
            ++next;
            for (const int node : nodes) {
                model_.parts.push_back(part);
                model_.parts.back().node = node;
            }
        }
    }

    int materialOf(const tinygltf::Primitive& primitive, std::string_view user) {
        if (primitive.material >= 0) {
            file_.at(gltf_.materials, primitive.material, "material", user);
            return primitive.material;
        }
        if (model_.materials.size() == gltf_.materials.size())
            model_.materials.push_back({.color = Vec4(1), .metallic = 1, .roughness = 1}); // glTF's default.
        return static_cast<int>(gltf_.materials.size());
    }

    int skinOf(const tinygltf::Node& node, const Mesh& mesh, std::string_view user) const {
        if (node.skin < 0 || mesh.influences.empty())
            return -1;
        const std::size_t joints = file_.at(model_.skins, node.skin, "skin", user).joints.size();
        for (const std::vector<Influence>& set : mesh.influences)
            for (const Influence& influence : set)
                for (int k = 0; k < 4; ++k)
                    if (influence.weights[k] != 0 && influence.joints[k] >= joints)
                        file_.import.fail(user, fmt::format("its mesh uses joint {}, and skin {} has {}",
                                                            influence.joints[k], node.skin, joints));
        return node.skin;
    }

    /// The node itself, or a new child for each of its GPU instances.
    std::vector<int> instancesOf(int index, const std::string& user) {
        const int parent = renumbered_[index];
        const tinygltf::Value& attributes =
            memberOf(extensionOf(gltf_.nodes[index].extensions, "EXT_mesh_gpu_instancing"), "attributes");
        const auto read = [&](const char* name, std::size_t width) {
            const int accessor = indexOf(memberOf(attributes, name));
            return accessor < 0 ? AccessorData{} : readAccessor(file_, accessor, width, user);
        };
        const AccessorData translations = read("TRANSLATION", 3);
        const AccessorData rotations = read("ROTATION", 4);
        const AccessorData scales = read("SCALE", 3);
        const std::size_t count = std::max({translations.count(), rotations.count(), scales.count()});
        if (count == 0)
            return {parent};

        file_.spend(count * (sizeof(Node) / sizeof(double)), user);
        std::vector<int> nodes;
        for (std::size_t i = 0; i < count; ++i) {
            Node node{parent};
            if (i < translations.count())
                node.placement.translation = glm::make_vec3(&translations.numbers[i * 3]);
            if (i < rotations.count())
                node.placement.rotation = quaternionAt(&rotations.numbers[i * 4]);
            if (i < scales.count())
                node.placement.scale = glm::make_vec3(&scales.numbers[i * 3]);
            nodes.push_back(static_cast<int>(model_.nodes.size()));
            model_.nodes.push_back(std::move(node));
        }
        return nodes;
    }

    void addLight(int index) {
        const int light =
            indexOf(memberOf(extensionOf(gltf_.nodes[index].extensions, "KHR_lights_punctual"), "light"));
        if (light < 0)
            return;
        const tinygltf::Light& source = file_.at(gltf_.lights, light, "light", fmt::format("node {}", index));
        const LightType type = source.type == "directional" ? LightType::directional
                               : source.type == "spot"      ? LightType::spot
                                                            : LightType::point;
        const Vec3 color = source.color.size() == 3 ? glm::make_vec3(source.color.data()) : Vec3(1);
        model_.lights.push_back({renumbered_[index], type, color * source.intensity, source.range,
                                 source.spot.innerConeAngle, source.spot.outerConeAngle});
    }

    void addCamera(int index) {
        const tinygltf::Node& node = gltf_.nodes[index];
        if (node.camera < 0 || node.camera >= std::ssize(gltf_.cameras))
            return;
        const tinygltf::Camera& source = gltf_.cameras[node.camera];
        const bool isFlat = source.type == "orthographic";
        double extent =
            isFlat ? 2 * std::abs(source.orthographic.ymag) : glm::degrees(source.perspective.yfov);
        if (extent <= 0 || (!isFlat && extent >= 180)) {
            file_.import.ignore(fmt::format("the lens of camera {}, which is out of range", node.camera),
                                "give its yfov in radians, or its ymag, above 0");
            extent = isFlat ? 2 : 45;
        }
        model_.cameras.push_back({source.name.empty() ? node.name : source.name, renumbered_[index],
                                  isFlat ? ProjectionType::orthographic : ProjectionType::perspective,
                                  extent});
    }

    void addClip(const tinygltf::Animation& animation) {
        constexpr std::array<std::string_view, 4> properties{"translation", "rotation", "scale", "weights"};
        constexpr std::array<std::size_t, 4> widths{3, 4, 3, 1};
        const std::string part = fmt::format("animation {}", model_.clips.size());
        Clip& clip = model_.clips.emplace_back(Clip{animation.name});
        for (const tinygltf::AnimationChannel& source : animation.channels) {
            const auto property = static_cast<std::size_t>(std::ranges::find(properties, source.target_path) -
                                                           properties.begin());
            if (source.target_node < 0 || property == properties.size())
                continue;
            const tinygltf::AnimationSampler& sampler =
                file_.at(animation.samplers, source.sampler, "sampler", part);
            const AccessorData times = readAccessor(file_, sampler.input, 1, part);
            const AccessorData values = readAccessor(file_, sampler.output, widths[property], part);
            const Channel channel{file_.at(renumbered_, source.target_node, "node", part),
                                  static_cast<Channel::Property>(property),
                                  sampler.interpolation == "STEP"          ? Channel::Curve::step
                                  : sampler.interpolation == "CUBICSPLINE" ? Channel::Curve::cubicSpline
                                                                           : Channel::Curve::linear,
                                  {times.numbers.begin(), times.numbers.end()},
                                  {values.numbers.begin(), values.numbers.end()}};
            const std::size_t entries =
                times.count() * (channel.curve == Channel::Curve::cubicSpline ? 3 : 1);
            const bool isWeights = channel.property == Channel::Property::weights;
            if (entries == 0 || (isWeights ? values.count() % entries != 0 : values.count() != entries))
                file_.import.fail(
                    part, fmt::format("it has {} values for {} times", values.count(), times.count()));
            if (!std::ranges::is_sorted(channel.times))
                file_.import.fail(part, "its times are not in order");
            clip.duration = std::max(clip.duration, times.numbers.back());
            clip.channels.push_back(channel);
        }
    }

    GltfFile file_;
    const tinygltf::Model& gltf_;
    Model model_;
    std::vector<int> order_;      ///< The file's number for each of the model's nodes.
    std::vector<int> renumbered_; ///< The other way round.
    std::vector<int> firstMesh_;
    std::vector<UvChoice> uvChoices_; ///< By material.
};

} // namespace

Model importGltf(const Import& import, std::string_view bytes) {
    return GltfImporter(import, bytes).run();
}

} // namespace diorama
