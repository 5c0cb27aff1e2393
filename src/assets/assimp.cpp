// OBJ, PLY, STL, FBX, COLLADA and whatever else Assimp reads. Runs isolated: see model_file.cpp.
#include "assets/import.hpp"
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

/// Sends Assimp's reads through the FileSet, so that an OBJ's MTL is watched and found in any letter case.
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
        } catch (const InputError& error) {
            if (extensionOf(path) == ".mtl" && import_.diagnostics.all().empty())
                import_.diagnostics.warning(Code::missingFile, wholeFile(import_.path),
                                            fmt::format("its materials are left out: {}", error.what()),
                                            error.diagnostic.remedy);
            return nullptr;
        }
    }

    void Close(Assimp::IOStream* stream) override { delete stream; }

private:
    const Import& import_;
    std::string_view mainBytes_;
    std::list<std::string> others_;
};

/// Assimp reads neither UTF-16 nor a last line without its end, and silently drops a vertex with ".5" in it.
std::string tidyObj(std::string_view bytes) {
    std::string text;
    char previous = '\n';
    bool inVertex = false;
    for (const char c : decodeText(bytes).text) {
        inVertex = isLineEnd(previous) ? c == 'v' : inVertex;
        if (inVertex && c == '.' && !isDigit(previous))
            text += '0';
        text += previous = c;
    }
    return text + '\n';
}

glm::vec3 toVector(const aiVector3D& vector) {
    return {vector.x, vector.y, vector.z};
}

Mat4 toMatrix(const aiMatrix4x4& rowMajor) {
    return glm::transpose(glm::make_mat4(&rowMajor.a1));
}

class AssimpImporter {
public:
    AssimpImporter(const Import& import, const aiScene& scene) : import_(import), scene_(scene) {}

    Model run() {
        for (const aiMaterial* material : std::span(scene_.mMaterials, scene_.mNumMaterials))
            model_.materials.push_back(readMaterial(*material));
        addNodes();
        for (const aiMesh* mesh : std::span(scene_.mMeshes, scene_.mNumMeshes))
            addMesh(*mesh);
        for (std::size_t node = 0; node < nodes_.size(); ++node)
            for (const unsigned mesh : std::span(nodes_[node]->mMeshes, nodes_[node]->mNumMeshes)) {
                model_.parts.push_back(partOfMesh_.at(mesh));
                model_.parts.back().node = static_cast<int>(node);
            }
        for (const aiAnimation* animation : std::span(scene_.mAnimations, scene_.mNumAnimations))
            addClip(*animation);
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
            nodes_.insert(nodes_.end(), source.mChildren, source.mChildren + source.mNumChildren);
            model_.nodes.resize(nodes_.size(), Node{static_cast<int>(i)});
        }
    }

    TextureMap readMap(const aiMaterial& material, std::initializer_list<aiTextureType> types) {
        TextureMap map;
        aiString name;
        const auto has = [&](aiTextureType type) {
            return material.GetTexture(type, 0, &name) == aiReturn_SUCCESS;
        };
        if (std::ranges::none_of(types, has) || name.length == 0)
            return map;
        map.image = static_cast<int>(model_.images.size());
        ModelImage& image = model_.images.emplace_back();
        const aiTexture* embedded = scene_.GetEmbeddedTexture(name.C_Str());
        if (embedded != nullptr && embedded->mHeight == 0)
            image.bytes.assign(reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth);
        else
            image.path = import_.findTexture(trimmed(name.C_Str()));
        return map;
    }

    ModelMaterial readMaterial(const aiMaterial& source) {
        // These formats promise no winding, and their colours are meant as they look on a screen.
        ModelMaterial material{.doubleSided = true};
        material.map(MapKind::color) = readMap(source, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE});
        material.map(MapKind::normal) = readMap(source, {aiTextureType_NORMALS});
        material.map(MapKind::emissive) = readMap(source, {aiTextureType_EMISSIVE});
        // Assimp makes up a material for a file that has none.
        if (const aiString name = source.GetName();
            material.map(MapKind::color).image < 0 &&
            (name == aiString(AI_DEFAULT_MATERIAL_NAME) || extensionOf(import_.path) == ".ply"))
            return material;

        aiColor3D color(1, 1, 1);
        aiColor3D glow;
        float opacity = 1;
        float shininess = 0;
        if (material.map(MapKind::color).image < 0)
            source.Get(AI_MATKEY_COLOR_DIFFUSE, color);
        source.Get(AI_MATKEY_COLOR_EMISSIVE, glow);
        source.Get(AI_MATKEY_OPACITY, opacity);
        source.Get(AI_MATKEY_SHININESS, shininess);
        // Exporters disagree on whether 0 means opaque or clear, and nobody models what cannot be seen.
        material.color =
            Vec4(srgbToLinear({color.r, color.g, color.b}), opacity > 0 ? std::min(opacity, 1.0F) : 1);
        material.emissive =
            material.map(MapKind::emissive).image >= 0 ? Vec3(1) : srgbToLinear({glow.r, glow.g, glow.b});
        material.roughness = std::clamp(std::pow(2 / (std::max(shininess, 0.0F) + 2.0), 0.25), 0.2, 0.8);
        if (float factor = 0; source.Get(AI_MATKEY_METALLIC_FACTOR, factor) == aiReturn_SUCCESS)
            material.metallic = factor;
        material.alphaMode = material.color.a < 1                                ? AlphaMode::blend
                             : source.GetTextureCount(aiTextureType_OPACITY) > 0 ? AlphaMode::mask
                                                                                 : AlphaMode::opaque;
        return material;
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

    void addMesh(const aiMesh& source) {
        Mesh mesh;
        for (unsigned i = 0; i < source.mNumVertices; ++i) {
            mesh.vertices.positions.push_back(toVector(source.mVertices[i]));
            if (source.HasNormals())
                mesh.vertices.normals.push_back(toVector(source.mNormals[i]));
            if (source.HasTextureCoords(0))
                mesh.uvs.emplace_back(source.mTextureCoords[0][i].x, 1 - source.mTextureCoords[0][i].y);
            if (source.HasVertexColors(0))
                mesh.colors.push_back(glm::make_vec4(&source.mColors[0][i].r));
        }
        readFaces(source, mesh);
        Part part{0, static_cast<int>(model_.meshes.size()), static_cast<int>(source.mMaterialIndex),
                  addSkin(source, mesh)};
        ModelMaterial material = model_.materials.at(source.mMaterialIndex);
        if (!mesh.colors.empty()) { // In these formats vertex colours stand in for the material's.
            material.color = Vec4(1, 1, 1, material.color.a);
            part.material = static_cast<int>(model_.materials.size());
            model_.materials.push_back(material);
        }
        import_.checkMesh(mesh, fmt::format("mesh {}", part.mesh));
        if (mesh.triangleCount() > 0 && mesh.vertices.normals.empty())
            generateCreasedNormals(mesh);
        finishMesh(mesh);
        model_.meshes.push_back(std::move(mesh));
        partOfMesh_.push_back(part);
    }

    void addClip(const aiAnimation& animation) {
        const double ticksPerSecond = animation.mTicksPerSecond > 0 ? animation.mTicksPerSecond : 25;
        Clip& clip = model_.clips.emplace_back(Clip{animation.mName.C_Str()});
        for (const aiNodeAnim* source : std::span(animation.mChannels, animation.mNumChannels)) {
            const auto node = nodeByName_.find(source->mNodeName.C_Str());
            const auto add = [&](Channel::Property property, const auto* keys, unsigned count) {
                if (count == 0 || node == nodeByName_.end())
                    return;
                Channel& channel = clip.channels.emplace_back(Channel{node->second, property});
                for (const auto& key : std::span(keys, count)) {
                    channel.times.push_back(static_cast<float>(key.mTime / ticksPerSecond));
                    channel.values.insert(channel.values.end(), {key.mValue.x, key.mValue.y, key.mValue.z});
                    if constexpr (requires { key.mValue.w; })
                        channel.values.push_back(key.mValue.w);
                }
                const auto isFinite = [](float number) { return std::isfinite(number); };
                if (!std::ranges::all_of(channel.values, isFinite) ||
                    !std::ranges::all_of(channel.times, isFinite))
                    import_.fail("animation " + clip.name, "it holds a value that is not a finite number");
                clip.duration = std::max<double>(clip.duration, channel.times.back());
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
            "models end in .glb, .gltf, .obj, .ply, .stl, .fbx or .dae, scenes in .json, "
            "and fragment shaders in .frag or .glsl");
    const bool isText = extensionOf(import.path) == ".obj";
    const std::string text = isText ? tidyObj(bytes) : std::string();
    importer.SetIOHandler(new RecordedFiles(import, isText ? text : bytes)); // The importer takes ownership.

    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);

    const aiScene* scene = importer.ReadFile(import.path, 0);
    const std::span meshes(scene ? scene->mMeshes : nullptr, scene ? scene->mNumMeshes : 0);
    // Post-processing refuses a point cloud, which has no faces, and sorting refuses an empty mesh.
    const bool isMixed = std::ranges::any_of(
        meshes, [](const aiMesh* mesh) { return std::popcount(mesh->mPrimitiveTypes) > 1; });
    if (std::ranges::any_of(meshes, &aiMesh::HasFaces))
        scene = importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_JoinIdenticalVertices |
                                             (isMixed ? unsigned{aiProcess_SortByPType} : 0));
    if (scene == nullptr || scene->mRootNode == nullptr)
        import.fail("the file", contains(importer.GetErrorString(), "bad_alloc")
                                    ? "it asks for far more memory than a file of its size can need"
                                    : trimmed(importer.GetErrorString()));
    return AssimpImporter(import, *scene).run();
}

} // namespace diorama
