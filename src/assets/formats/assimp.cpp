// FBX, COLLADA and whatever else Assimp reads. Runs isolated: see model_file.cpp.
#include "assets/formats/assimp_material.hpp"
#include "assets/formats/classic.hpp"
#include "assets/formats/scanner.hpp"
#include "assets/formats/xml.hpp"
#include "base/bytes.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <list>

namespace diorama {
namespace {

/// Sends Assimp's reads through the FileSet, so that a file that the model names is watched and found in any
/// letter case.
class RecordedFiles final : public Assimp::IOSystem {
public:
    RecordedFiles(const Import& import, std::string_view mainBytes)
        : import_(import), mainBytes_(mainBytes) {}

    bool Exists(const char* path) const override { return import_.files.exists(resolvePath({}, path)); }
    char getOsSeparator() const override { return '/'; }

    Assimp::IOStream* Open(const char* path, const char* /*mode*/) override {
        try {
            const std::string_view bytes =
                path == import_.path
                    ? mainBytes_
                    : others_.emplace_back(import_.files.read(resolvePath({}, path), limits::assetBytes));
            return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                                              bytes.size());
        } catch (const InputError&) {
            return nullptr;
        }
    }

    void Close(Assimp::IOStream* stream) override { delete stream; }

private:
    const Import& import_;
    std::string_view mainBytes_;
    std::list<std::string> others_;
};

glm::vec3 toVector(const aiVector3D& vector) {
    return {vector.x, vector.y, vector.z};
}

Mat4 toMatrix(const aiMatrix4x4& rowMajor) {
    return glm::transpose(glm::make_mat4(&rowMajor.a1));
}

double valueOnCurve(const std::map<double, double>& curve, double time) {
    const auto next = curve.upper_bound(time);
    if (next == curve.begin() || next == curve.end())
        return next == curve.begin() ? next->second : curve.rbegin()->second;
    const auto last = std::prev(next);
    return std::lerp(last->second, next->second, (time - last->first) / (next->first - last->first));
}

/// As in 7400, from the header of a binary file or of a text.
std::optional<double> fbxVersionOf(std::string_view bytes) {
    if (bytes.starts_with("Kaydara FBX Binary") && bytes.size() > 24)
        return littleEndianAt(bytes, 23, 2);
    constexpr std::string_view key = "FBXVersion:";
    const std::size_t at = bytes.substr(0, 4096).find(key);
    return at == std::string_view::npos ? std::nullopt : Scanner(bytes.substr(at + key.size())).number();
}

class AssimpImporter {
public:
    AssimpImporter(const Import& import, const aiScene& scene) : import_(import), scene_(scene) {}

    Model run() {
        for (const aiMaterial* material : std::span(scene_.mMaterials, scene_.mNumMaterials)) {
            model_.materials.push_back(readAssimpMaterial(import_, scene_, *material, model_));
            model_.nameMaterial(material->GetName().C_Str());
        }
        addNodes();
        for (const aiMesh* mesh : std::span(scene_.mMeshes, scene_.mNumMeshes))
            addMesh(*mesh);
        for (std::size_t node = 0; node < nodes_.size(); ++node)
            for (const unsigned mesh : std::span(nodes_[node]->mMeshes, nodes_[node]->mNumMeshes)) {
                model_.parts.push_back(partOfMesh_.at(mesh));
                model_.parts.back().node = static_cast<int>(node);
                model_.nodes[node].morphWeights = restWeightsOf(*scene_.mMeshes[mesh]);
            }
        for (const aiAnimation* animation : std::span(scene_.mAnimations, scene_.mNumAnimations))
            addClip(*animation);
        if (scene_.HasLights())
            import_.ignore("its lights", "add \"lights\" to the scene, or export the model as glTF");
        if (int axis = 1; scene_.mMetaData && scene_.mMetaData->Get("UpAxis", axis) && axis == 2 &&
                          scene_.mRootNode->mTransformation.IsIdentity())
            import_.ignore("being turned from Z up to Y up", "give its object \"rotation\": [-90, 0, 0]");
        return std::move(model_);
    }

private:
    void addNodes() {
        nodes_ = {scene_.mRootNode};
        model_.nodes.emplace_back();
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            const aiNode& source = *nodes_[i];
            aiVector3D scale;
            aiQuaternion rotation;
            aiVector3D translation;
            source.mTransformation.Decompose(scale, rotation, translation);
            model_.nodes[i].matrix = toMatrix(source.mTransformation);
            model_.nodes[i].placement = {
                toVector(translation), {rotation.w, rotation.x, rotation.y, rotation.z}, toVector(scale)};
            nodeByName_.emplace(source.mName.C_Str(), i);
            // Assimp adds a node for each of an FBX node's pivots.
            model_.nodeNames.emplace_back(
                contains(source.mName.C_Str(), "$AssimpFbx$") ? "" : source.mName.C_Str());
            nodes_.insert(nodes_.end(), source.mChildren, source.mChildren + source.mNumChildren);
            model_.nodes.resize(nodes_.size(), Node{static_cast<int>(i)});
        }
    }

    static void readFaces(const aiMesh& source, Mesh& mesh) {
        const std::span faces(source.mFaces, source.mFaces ? source.mNumFaces : 0);
        unsigned corners = 0;
        for (const aiFace& face : faces)
            corners = std::max(corners, std::min(face.mNumIndices, 3U));
        mesh.primitive = corners == 3   ? Primitive::triangles
                         : corners == 2 ? Primitive::lines
                                        : Primitive::points;
        if (corners == 0)
            mesh.indices = countingOrder(source.mNumVertices);
        for (const aiFace& face : faces)
            if (face.mNumIndices == corners)
                mesh.indices.insert(mesh.indices.end(), face.mIndices, face.mIndices + corners);
    }

    int addSkin(const aiMesh& source, Mesh& mesh) {
        Skin skin;
        std::vector<std::size_t> used(source.mNumVertices);
        for (const aiBone* bone : std::span(source.mBones, source.mNumBones)) {
            const auto node = nodeByName_.find(bone->mName.C_Str());
            if (node == nodeByName_.end())
                continue;
            for (const aiVertexWeight& weight : std::span(bone->mWeights, bone->mNumWeights)) {
                const std::size_t place = used.at(weight.mVertexId)++;
                if (place / 4 == mesh.influences.size())
                    mesh.influences.emplace_back(source.mNumVertices);
                Influence& influence = mesh.influences[place / 4][weight.mVertexId];
                influence.joints[static_cast<int>(place % 4)] = static_cast<unsigned>(skin.joints.size());
                influence.weights[static_cast<int>(place % 4)] = weight.mWeight;
            }
            skin.joints.push_back(node->second);
            skin.inverseBind.push_back(toMatrix(bone->mOffsetMatrix));
        }
        if (mesh.influences.empty())
            return -1;
        model_.skins.push_back(std::move(skin));
        return static_cast<int>(model_.skins.size()) - 1;
    }

    static std::vector<Vertices> morphTargetsOf(const aiMesh& source) {
        std::vector<Vertices> targets;
        const bool isRelative = source.mMethod == aiMorphingMethod_MORPH_RELATIVE;
        const auto offsets = [&](const aiVector3D* moved, const aiVector3D* rest, unsigned count) {
            std::vector<glm::vec3> list;
            for (unsigned i = 0; moved && rest && count == source.mNumVertices && i < count; ++i)
                list.push_back(toVector(isRelative ? moved[i] : moved[i] - rest[i]));
            return list;
        };
        for (const aiAnimMesh* shape : std::span(source.mAnimMeshes, source.mNumAnimMeshes))
            targets.push_back({offsets(shape->mVertices, source.mVertices, shape->mNumVertices),
                               offsets(shape->mNormals, source.mNormals, shape->mNumVertices)});
        return targets;
    }

    /// Of an FBX's blend shape, Assimp gives 1 whatever the file says.
    std::vector<double> restWeightsOf(const aiMesh& source) const {
        std::vector<double> weights;
        for (const aiAnimMesh* shape : std::span(source.mAnimMeshes, source.mNumAnimMeshes))
            weights.push_back(extensionOf(import_.path) == ".fbx" && shape->mWeight == 1 ? 0
                                                                                         : shape->mWeight);
        return weights;
    }

    void addMesh(const aiMesh& source) {
        Mesh mesh{.morphTargets = morphTargetsOf(source)};
        for (unsigned i = 0; i < source.mNumVertices; ++i) {
            mesh.vertices.positions.push_back(toVector(source.mVertices[i]));
            if (source.HasNormals())
                mesh.vertices.normals.push_back(toVector(source.mNormals[i]));
            if (source.HasTextureCoords(0))
                mesh.uvs.emplace_back(source.mTextureCoords[0][i].x, 1 - source.mTextureCoords[0][i].y);
            if (source.HasTextureCoords(1))
                mesh.uvs1.emplace_back(source.mTextureCoords[1][i].x, 1 - source.mTextureCoords[1][i].y);
            if (source.HasVertexColors(0))
                mesh.colors.push_back(glm::make_vec4(&source.mColors[0][i].r));
        }
        readFaces(source, mesh);
        const int skin = addSkin(source, mesh);
        partOfMesh_.push_back(
            addClassicMesh(import_, model_, std::move(mesh), static_cast<int>(source.mMaterialIndex)));
        partOfMesh_.back().skin = skin;
    }

    /// A key lists only the targets that have a value at its time.
    void addMorphChannel(const aiMeshMorphAnim& source, double ticksPerSecond, Clip& clip) {
        const std::string name = source.mName.C_Str();
        const auto node =
            nodeByName_.find(nodeByName_.contains(name) ? name : name.substr(0, name.rfind('*')));
        if (node == nodeByName_.end() || source.mNumKeys == 0)
            return;
        const std::vector<double>& rest = model_.nodes[node->second].morphWeights;
        std::vector<std::map<double, double>> curves(rest.size());
        const std::span keys(source.mKeys, source.mNumKeys);
        for (const aiMeshMorphKey& key : keys)
            for (unsigned i = 0; i < key.mNumValuesAndWeights; ++i)
                if (key.mValues[i] < curves.size())
                    curves[key.mValues[i]][key.mTime] = key.mWeights[i];
        Channel channel{node->second, Channel::Property::weights};
        for (const aiMeshMorphKey& key : keys) {
            channel.times.push_back(static_cast<float>(key.mTime / ticksPerSecond));
            for (std::size_t target = 0; target < curves.size(); ++target)
                channel.values.push_back(static_cast<float>(
                    curves[target].empty() ? rest[target] : valueOnCurve(curves[target], key.mTime)));
        }
        addChannel(std::move(channel), clip);
    }

    void addChannel(Channel channel, Clip& clip) const {
        const auto isFinite = [](float number) { return std::isfinite(number); };
        if (!std::ranges::all_of(channel.values, isFinite) || !std::ranges::all_of(channel.times, isFinite))
            import_.fail("animation " + clip.name, "it holds a value that is not a finite number");
        clip.duration = std::max<double>(clip.duration, channel.times.back());
        clip.channels.push_back(std::move(channel));
    }

    void addClip(const aiAnimation& animation) {
        const double ticksPerSecond = animation.mTicksPerSecond > 0 ? animation.mTicksPerSecond : 25;
        Clip& clip = model_.clips.emplace_back(Clip{animation.mName.C_Str()});
        for (const aiMeshMorphAnim* source :
             std::span(animation.mMorphMeshChannels, animation.mNumMorphMeshChannels))
            addMorphChannel(*source, ticksPerSecond, clip);
        for (const aiNodeAnim* source : std::span(animation.mChannels, animation.mNumChannels)) {
            const auto node = nodeByName_.find(source->mNodeName.C_Str());
            const auto add = [&](Channel::Property property, const auto* keys, unsigned count) {
                if (count == 0 || node == nodeByName_.end())
                    return;
                Channel channel{node->second, property};
                for (const auto& key : std::span(keys, count)) {
                    channel.times.push_back(static_cast<float>(key.mTime / ticksPerSecond));
                    channel.values.insert(channel.values.end(), {key.mValue.x, key.mValue.y, key.mValue.z});
                    if constexpr (requires { key.mValue.w; })
                        channel.values.push_back(key.mValue.w);
                }
                addChannel(std::move(channel), clip);
            };
            add(Channel::Property::translation, source->mPositionKeys, source->mNumPositionKeys);
            add(Channel::Property::rotation, source->mRotationKeys, source->mNumRotationKeys);
            add(Channel::Property::scale, source->mScalingKeys, source->mNumScalingKeys);
        }
    }

    const Import& import_;
    const aiScene& scene_;
    Model model_;
    std::vector<const aiNode*> nodes_;
    std::map<std::string, int> nodeByName_;
    std::vector<Part> partOfMesh_;
};

} // namespace

Model importWithAssimp(const Import& import, std::string_view bytes) {
    Assimp::Importer importer;
    if (!importer.IsExtensionSupported(extensionOf(import.path)))
        throw InputError(
            Code::unknownFormat, wholeFile(import.path),
            fmt::format("\"{}\" is not a kind of file that Diorama knows", import.path.filename().string()),
            "models end in .glb, .gltf, .obj, .ply, .stl, .fbx, .dae, .3mf or .3ds, scenes in .json, "
            "and fragment shaders in .frag or .glsl");
    const bool isXml = extensionOf(import.path) == ".dae";
    const std::string text = isXml ? plainXml(bytes) : std::string();
    importer.SetIOHandler(new RecordedFiles(import, isXml ? text : bytes)); // The importer takes ownership.

    // Folding pivots into their nodes loses animation, and moves children by a geometric transform.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, true);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);

    const aiScene* scene = importer.ReadFile(import.path, 0);
    const std::span meshes(scene ? scene->mMeshes : nullptr, scene ? scene->mNumMeshes : 0);
    // Post-processing refuses a point cloud, which has no faces, and sorting refuses an empty mesh.
    const bool isMixed = std::ranges::any_of(
        meshes, [](const aiMesh* mesh) { return std::popcount(mesh->mPrimitiveTypes) > 1; });
    if (std::ranges::any_of(meshes, &aiMesh::HasFaces))
        scene = importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_JoinIdenticalVertices |
                                             (isMixed ? unsigned{aiProcess_SortByPType} : 0));
    if (scene == nullptr && bytes.starts_with("Kaydara FBX Binary") && littleEndianAt(bytes, 22, 1) != 0)
        import.refuseVersion("a big-endian FBX", "export it again on any current computer");
    if (const double version = fbxVersionOf(bytes).value_or(7100); scene == nullptr && version < 7100)
        import.refuseVersion(fmt::format("FBX {}", version / 1000),
                             "export it as FBX 2011 or later, or as glTF");
    if (scene == nullptr && bytes.starts_with("BLENDER"))
        import.refuseVersion(fmt::format("from Blender {}.{}",
                                         bytes.substr(std::min<std::size_t>(9, bytes.size()), 1),
                                         bytes.substr(std::min<std::size_t>(10, bytes.size()), 2)),
                             "export it from Blender as glTF");
    if (scene == nullptr || scene->mRootNode == nullptr)
        import.fail("the file", contains(importer.GetErrorString(), "bad_alloc")
                                    ? "it asks for far more memory than a file of its size can need"
                                    : trimmed(importer.GetErrorString()));
    return AssimpImporter(import, *scene).run();
}

} // namespace diorama
