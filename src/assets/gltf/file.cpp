#include "assets/gltf/file.hpp"

#include "assets/uri.hpp"
#include "base/bytes.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/json_syntax.hpp"

#include <meshoptimizer.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstring>
#include <utility>

namespace diorama {
namespace {

constexpr std::string_view supportedExtensions =
    "KHR_materials_unlit KHR_texture_transform KHR_materials_emissive_strength KHR_lights_punctual "
    "KHR_mesh_quantization EXT_mesh_gpu_instancing KHR_draco_mesh_compression EXT_meshopt_compression "
    "EXT_texture_webp KHR_materials_transmission KHR_materials_volume KHR_materials_ior "
    "KHR_materials_specular "
    "KHR_materials_clearcoat KHR_materials_sheen KHR_materials_iridescence KHR_materials_anisotropy "
    "KHR_materials_dispersion "
    "KHR_materials_variants KHR_materials_pbrSpecularGlossiness KHR_xmp KHR_xmp_json_ld";

constexpr const char* exportAsGltf2 = "convert it to glTF 2.0, or export it again as that";

struct Chunks {
    std::string_view json;
    std::string_view binary;
};

Chunks splitContainer(const Import& import, std::string_view bytes) {
    if (!bytes.starts_with("glTF"))
        return {bytes};
    const auto word = [&](std::size_t at) {
        if (at + 4 > bytes.size())
            import.fail("the GLB container", "it is cut short");
        return littleEndianAt(bytes, at, 4);
    };
    const auto chunk = [&](std::size_t at) {
        if (at + 8 + word(at) > bytes.size())
            import.fail("the GLB container", "a chunk runs past the end of the file");
        return bytes.substr(at + 8, word(at));
    };
    if (word(4) != 2)
        import.refuseVersion(fmt::format("GLB {}", word(4)), exportAsGltf2);
    const std::string_view json = chunk(12);
    const std::size_t next = 20 + json.size();
    return {json, next + 8 <= bytes.size() ? chunk(next) : std::string_view()};
}

/// The libraries recurse over the tree, so its depth is bounded first.
void checkDepth(const Import& import, std::string_view json) {
    std::ptrdiff_t depth = 0;
    for (std::size_t at = 0; at < json.size(); ++at) {
        if (json[at] == '"')
            at = endOfJsonString(json, at) - 1;
        else if (json[at] == ']' || json[at] == '}')
            --depth;
        else if ((json[at] == '[' || json[at] == '{') && std::cmp_greater(++depth, limits::nesting))
            import.fail("the JSON", "it nests too deeply");
    }
}

void checkVersion(const Import& import, const nlohmann::json& json) {
    const nlohmann::json asset = json.value("asset", nlohmann::json::object());
    const auto spelt = [&](const char* key, const char* usual) {
        return !asset.contains(key)     ? usual
               : asset[key].is_string() ? asset[key].get<std::string>()
                                        : asset[key].dump();
    };
    // In 1.0 the version was optional, and lists were objects.
    const std::string version =
        spelt("version", json.value("meshes", nlohmann::json()).is_object() ? "1.0" : "");
    if (version.empty())
        import.fail("asset.version", "it is missing");
    if (!version.starts_with('2'))
        import.refuseVersion("glTF " + version, exportAsGltf2);
    if (const std::string least = spelt("minVersion", "2.0"); parseNumber(least).value_or(2) > 2)
        import.refuseVersion(fmt::format("glTF {} by its minVersion", least), exportAsGltf2);
}

/// An integer may be written as 1.0 or 1e2, which tinygltf takes for no integer at all.
void restoreIntegers(nlohmann::json& json) {
    if (json.is_structured())
        std::ranges::for_each(json, restoreIntegers);
    if (const double number = json.is_number_float() ? json.get<double>() : -1;
        number >= 0 && number < 2e9 && number == std::trunc(number))
        json = static_cast<std::uint64_t>(number);
}

void checkExtensions(const Import& import, const nlohmann::json& json) {
    for (const std::string name : json.value("extensionsRequired", nlohmann::json::array()))
        if (!isOneOf(name, supportedExtensions))
            throw InputError(Code::unsupportedExtension, wholeFile(import.path),
                             fmt::format("this model requires {}, which Diorama does not support", name),
                             "export it again without that extension");
    for (const std::string name : json.value("extensionsUsed", nlohmann::json::array()))
        if (!isOneOf(name, supportedExtensions))
            import.diagnostics.warning(Code::unsupportedExtension, wholeFile(import.path),
                                       fmt::format("the extension {} is not supported and is ignored", name),
                                       "the model is drawn without it; export it without to silence this");
}

/// One that lies in the file itself stays there until it is wanted.
ModelImage heldImage(std::string_view image, std::string_view file) {
    if (std::less()(image.begin(), file.begin()) || std::less()(file.end(), image.end()))
        return {.bytes = std::string(image)};
    return {.content = hashBytes(image),
            .offset = static_cast<std::size_t>(image.begin() - file.begin()),
            .length = image.size()};
}

nlohmann::json takeList(nlohmann::json& json, const char* key) {
    nlohmann::json list = json.value(key, nlohmann::json::array());
    json.erase(key);
    return list;
}

/// tinygltf refuses indices that have no buffer view, as Draco's and sparse ones do not. They are lent an
/// extra view for the parse; the result lists them so that it can be taken back.
std::vector<std::size_t> lendViews(nlohmann::json& json) {
    std::vector<std::size_t> lent;
    nlohmann::json& accessors = json.emplace("accessors", nlohmann::json::array()).first.value();
    nlohmann::json& views = json.emplace("bufferViews", nlohmann::json::array()).first.value();
    for (std::size_t i = 0; i < accessors.size(); ++i)
        if (accessors.at(i).emplace("bufferView", views.size()).second)
            lent.push_back(i);
    views.push_back({{"buffer", 0}, {"byteLength", 1}});
    return lent;
}

/// tinygltf also insists on these two, which the specification makes optional.
void fillOptionalIndices(nlohmann::json& json) {
    for (nlohmann::json& skin : json.emplace("skins", nlohmann::json::array()).first.value())
        skin.emplace("inverseBindMatrices", -1);
    for (nlohmann::json& animation : json.emplace("animations", nlohmann::json::array()).first.value())
        for (nlohmann::json& channel : animation["channels"])
            channel["target"].emplace("node", -1);
}

void parseStructure(const Import& import, nlohmann::json& json, tinygltf::Model& gltf) {
    fillOptionalIndices(json);
    const std::vector<std::size_t> lent = lendViews(json);
    const std::string text = json.dump();
    std::string error;
    std::string warning;
    if (!tinygltf::TinyGLTF().LoadASCIIFromString(&gltf, &error, &warning, text.data(),
                                                  static_cast<unsigned>(text.size()), "") ||
        !error.empty())
        import.fail("the JSON", trimmed(split(error, '\n').front()));
    gltf.bufferViews.pop_back();
    for (const std::size_t accessor : lent)
        gltf.accessors[accessor].bufferView = -1;
}

} // namespace

bool mayUseDraco(std::string_view gltf) {
    const std::string_view json =
        gltf.starts_with("glTF") ? gltf.substr(0, 20 + littleEndianAt(gltf, 12, 4)) : gltf;
    return contains(json, "KHR_draco_mesh_compression");
}

GltfFile::GltfFile(const Import& source, std::string_view bytes) : import(source), inputBytes_(bytes.size()) {
    const Chunks chunks = splitContainer(import, bytes);
    const std::string text = decodeText(chunks.json).text;
    checkDepth(import, text);
    try {
        nlohmann::json json = nlohmann::json::parse(text);
        checkVersion(import, json);
        restoreIntegers(json);
        checkExtensions(import, json);
        const nlohmann::json buffers = takeList(json, "buffers");
        const nlohmann::json pictures = takeList(json, "images");
        parseStructure(import, json, gltf);

        for (const nlohmann::json& buffer : buffers) {
            const std::string part = fmt::format("buffer {}", buffers_.size());
            // Meshopt's fallback buffer stands for data that is never read.
            const bool unused =
                buffer.value("/extensions/EXT_meshopt_compression/fallback"_json_pointer, false);
            buffers_.push_back(unused                   ? std::string_view()
                               : buffer.contains("uri") ? fetchBuffer(buffer["uri"], part)
                               : buffers_.empty()       ? chunks.binary
                                                        : std::string_view());
        }
        resolveViews();
        for (const nlohmann::json& picture : pictures) {
            const std::string uri = picture.value("uri", "");
            const std::string part = fmt::format("image {}", images.size());
            ModelImage& image = images.emplace_back();
            if (uri.empty())
                image = heldImage(viewBytes(picture.value("bufferView", -1), part), bytes);
            else if (uri.starts_with("data:"))
                image.bytes = dataUriBytes(uri);
            else
                image.path = import.findTexture(percentDecoded(uri));
            spend(image.bytes.size() + image.length, part);
        }
    } catch (const nlohmann::json::exception& error) {
        const std::string_view message = error.what();
        import.fail("the JSON", message.substr(message.find(' ') + 1, 200));
    }
}

std::string_view GltfFile::keep(std::string bytes) {
    return *storage_.emplace_back(std::make_unique<std::string>(std::move(bytes)));
}

std::string_view GltfFile::fetchBuffer(const std::string& uri, std::string_view part) {
    if (uri.starts_with("data:"))
        return keep(dataUriBytes(uri));
    if (contains(uri, "://"))
        throw InputError(
            Code::badModel, wholeFile(import.path),
            fmt::format("{}: \"{}\" is a web address, and Diorama opens only local files", part, uri),
            "download it beside the model and name it by a relative path");
    try {
        const std::size_t room = limits::assetBytes * 2 - inputBytes_;
        const std::string_view bytes = keep(import.files.read(
            resolvePath(import.path.parent_path(), percentDecoded(uri)), std::min(room, limits::assetBytes)));
        inputBytes_ += bytes.size();
        return bytes;
    } catch (const InputError& error) {
        throw InputError(error.diagnostic.code, wholeFile(import.path),
                         fmt::format("{}: {}", part, error.what()), error.diagnostic.remedy);
    }
}

std::string_view GltfFile::slice(int buffer, double offset, double length, std::string_view part) const {
    const std::string_view bytes = at(buffers_, buffer, "buffer", part);
    if (offset < 0 || length < 0 || offset + length > static_cast<double>(bytes.size()))
        import.fail(part, fmt::format("it ends at byte {}, and buffer {} has {}", offset + length, buffer,
                                      bytes.size()));
    return bytes.substr(static_cast<std::size_t>(offset), static_cast<std::size_t>(length));
}

void GltfFile::resolveViews() {
    for (const tinygltf::BufferView& view : gltf.bufferViews) {
        const std::string part = fmt::format("buffer view {}", views_.size());
        const tinygltf::Value& meshopt = extensionOf(view.extensions, "EXT_meshopt_compression");
        views_.push_back(meshopt.IsObject() ? decodeMeshopt(meshopt, part)
                                            : slice(view.buffer, static_cast<double>(view.byteOffset),
                                                    static_cast<double>(view.byteLength), part));
    }
}

std::string_view GltfFile::decodeMeshopt(const tinygltf::Value& extension, std::string_view part) {
    const auto field = [&](const char* key) { return numberOf(memberOf(extension, key), 0); };
    const std::string_view packed =
        slice(indexOf(memberOf(extension, "buffer")), field("byteOffset"), field("byteLength"), part);
    const auto count = static_cast<std::size_t>(std::clamp(field("count"), 0.0, 1e12));
    const auto stride = static_cast<std::size_t>(std::clamp(field("byteStride"), 0.0, 1e3));
    const auto& mode = memberOf(extension, "mode").Get<std::string>();
    const auto& filter = memberOf(extension, "filter").Get<std::string>();

    // The library asserts these rather than checking them.
    const bool attributes = mode == "ATTRIBUTES";
    const bool strideFits =
        attributes ? stride > 0 && stride <= 256 && stride % 4 == 0 : stride == 2 || stride == 4;
    if (!strideFits || (mode == "TRIANGLES" && count % 3 != 0) || (filter == "QUATERNION" && stride != 8) ||
        (filter == "OCTAHEDRAL" && stride != 4 && stride != 8) ||
        (filter == "EXPONENTIAL" && stride % 4 != 0))
        import.fail(part, "its meshopt stride or count does not suit its mode");
    spend(count * stride / 4, part);

    std::string bytes(count * stride, '\0');
    using Decode = decltype(&meshopt_decodeVertexBuffer);
    const auto decode = attributes            ? meshopt_decodeVertexBuffer
                        : mode == "TRIANGLES" ? Decode{meshopt_decodeIndexBuffer}
                                              : Decode{meshopt_decodeIndexSequence};
    if (decode(bytes.data(), count, stride, reinterpret_cast<const unsigned char*>(packed.data()),
               packed.size()) != 0)
        import.fail(part, "its meshopt data cannot be decoded");
    if (filter == "OCTAHEDRAL")
        meshopt_decodeFilterOct(bytes.data(), count, stride);
    else if (filter == "QUATERNION")
        meshopt_decodeFilterQuat(bytes.data(), count, stride);
    else if (filter == "EXPONENTIAL")
        meshopt_decodeFilterExp(bytes.data(), count, stride);
    return keep(std::move(bytes));
}

std::string_view GltfFile::viewBytes(int view, std::string_view user) const {
    return at(views_, view, "buffer view", user);
}

void GltfFile::spend(std::size_t numbers, std::string_view user) {
    const std::size_t allowed = std::min(16'000'000 + 64 * inputBytes_, limits::modelElements);
    if (numbers > allowed - spent_)
        throw InputError(
            Code::limit, wholeFile(import.path),
            fmt::format("{}: it takes the model past {} numbers, the limit for a file of this size", user,
                        allowed),
            "check its count; if that is right, simplify or split the model");
    spent_ += numbers;
}

const tinygltf::Value& memberOf(const tinygltf::Value& object, const char* key) {
    static const tinygltf::Value nothing;
    return object.Has(key) ? object.Get(key) : nothing;
}

const tinygltf::Value& extensionOf(const tinygltf::ExtensionMap& extensions, const char* name) {
    static const tinygltf::Value nothing;
    const auto found = extensions.find(name);
    return found == extensions.end() ? nothing : found->second;
}

std::span<const tinygltf::Value> elementsOf(const tinygltf::Value& value) {
    return value.Get<tinygltf::Value::Array>();
}

double numberOf(const tinygltf::Value& value, double fallback) {
    return value.IsNumber() ? value.GetNumberAsDouble() : fallback;
}

int indexOf(const tinygltf::Value& value) {
    return static_cast<int>(std::clamp(numberOf(value, -1), -1.0, 2e9));
}

} // namespace diorama
