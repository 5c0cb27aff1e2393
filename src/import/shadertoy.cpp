// Shadertoy's JSON, as the site exports it and as its API gives it.
#include "base/text.hpp"
#include "import/importers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr std::string_view mediaRemedy =
    "put the site's files beside this one, or in a folder that --media names";

/// The site's export and the API have different ids for the same five.
std::string imageWithId(const std::string& id) {
    for (const auto& [ids, name] : {std::pair("4dXGR8 257", "bufferA"), std::pair("XsXGR8 258", "bufferB"),
                                    std::pair("4sXGR8 259", "bufferC"), std::pair("XdfGR8 260", "bufferD"),
                                    std::pair("4dX3Rr 41", "cubeA")})
        if (isOneOf(id, ids))
            return name;
    return "";
}

/// By the start of the stock file's name, now or under the site's old names.
std::string_view sampleFor(std::string_view kind, const std::string& file) {
    if (kind == "volume")
        return file.starts_with("aea6b99d") ? "noise" : "greyNoise";
    for (const auto& [starts, sample] :
         {std::pair("0a405623 tex10", "smallGreyNoise"), std::pair("0c7bf5fe tex12", "greyNoise"),
          std::pair("3083c722 tex11", "smallNoise"), std::pair("f735bee5 tex16", "noise"),
          std::pair("85a6d686 tex15", "bayer"), std::pair("08b42b43", "font"),
          std::pair("cb49c003", "blueNoise"), std::pair("8de3a392 tex04 cbcbb5a6 tex14", "picture"),
          std::pair("1f7dca9c tex05 fb918796 tex06", "wood")})
        if (isOneOf(file.substr(0, std::min<std::size_t>(file.find('.'), 8)), starts) && kind == "texture")
            return sample;
    return kind != "texture" ? "picture" : !file.empty() && file[0] % 2 == 0 ? "stone" : "rust";
}

std::string either(const Json& object, std::string_view key, std::string_view other) {
    return has(&object, key) ? textIn(object, key) : textIn(object, other);
}

/// Null if it is some other JSON.
const Json* shaderIn(const Json& root, Diagnostics& diagnostics) {
    const Json* list = root.isArray() ? &root : root.find("shaders");
    const Json* shader = list && !list->items.empty() ? list->items.data() : &root;
    shader = has(shader, "Shader") ? shader->find("Shader") : shader;
    if (!shader->isObject() || !has(shader, "renderpass"))
        return nullptr;
    if (list && list->items.size() > 1)
        diagnostics.warning(
            Code::badProject, list->items[1].location(),
            fmt::format("this file holds {} shaders, and only the first is shown", list->items.size()),
            "export each one alone");
    return shader;
}

class ToyImporter {
public:
    ToyImporter(const Json& shader, Project& project) : shader_(shader), project_(project) {}

    void run() {
        readTabs();
        if (const Json* info = shader_.find("info"))
            for (const auto& [label, key] :
                 {std::pair("", "name"), std::pair("By ", "username"), std::pair("Shadertoy id: ", "id"),
                  std::pair("", "description"), std::pair("Licence: ", "license")})
                project_.note(label, textIn(*info, key));
        project_.note(
            "",
            "Any terms in its shaders' comments hold. Without them, the site's default is CC BY-NC-SA 3.0.");
        std::set<std::string> needed;
        need("image", needed);
        for (const std::string_view kind : {"buffer", "cubemap", "image", "sound"})
            for (const Tab& tab : tabs_)
                if (tab.kind == kind && kind == "sound")
                    project_.scene["audio"] = addShader(tab, "");
                else if (tab.kind == kind && needed.contains(tab.name))
                    addPass(tab);
    }

private:
    struct Tab {
        const Json* json = nullptr;
        std::string kind;
        std::string name;
        std::string id;
        Source code;
    };

    void readTabs() {
        for (const Json& json : itemsIn(shader_, "renderpass")) {
            const std::span<const Json> outputs = itemsIn(json, "outputs");
            Tab tab{&json, lowerCase(textIn(json, "type")), "",
                    outputs.empty() ? "" : textIn(outputs[0], "id")};
            if (!isOneOf(tab.kind, "image buffer common cubemap sound") || !has(&json, "code"))
                throw InputError(
                    Code::badProject, locate(&json, "type"),
                    R"(a tab needs "code", and a "type" of image, buffer, common, cubemap or sound)",
                    "export the shader again");
            tab.name = isOneOf(tab.kind, "buffer cubemap") ? imageWithId(tab.id) : tab.kind;
            if (tab.name.empty() || tabCalled(tab.name))
                tab.name = fmt::format("{}{}", tab.kind, tabs_.size());
            tab.code = project_.tab(textIn(json, "name").empty() ? tab.name : textIn(json, "name"),
                                    textIn(json, "code"));
            if (tab.name == "common")
                common_ = fmt::format("#include \"{}\"\n", project_.addShader("common.glsl", "", tab.code));
            tabs_.push_back(std::move(tab));
            if (tabs_.size() > mostTabs)
                throw InputError(Code::limit, json.location(),
                                 fmt::format("this is past the limit of {} tabs", mostTabs),
                                 "export the shader again");
        }
        if (!tabCalled("image"))
            throw InputError(Code::badProject, locate(&shader_, "renderpass"), "this shader has no Image tab",
                             "export it again");
    }

    const Tab* tabCalled(std::string_view name) const {
        const auto found = std::ranges::find(tabs_, name, &Tab::name);
        return found == tabs_.end() ? nullptr : &*found;
    }

    /// Null if the input is not a tab, or is one that the shader does not have.
    const Tab* tabFor(const Json& input) const {
        const std::string kind = lowerCase(either(input, "ctype", "type"));
        const auto found = std::ranges::find_if(tabs_, [&](const Tab& tab) {
            return tab.kind == kind &&
                   (tab.id == textIn(input, "id") || tab.name == imageWithId(textIn(input, "id")));
        });
        return found == tabs_.end() || !isOneOf(kind, "buffer cubemap") ? nullptr : &*found;
    }

    void need(const std::string& name, std::set<std::string>& needed) const {
        if (needed.insert(name).second)
            for (const Json& input : itemsIn(*tabCalled(name)->json, "inputs"))
                if (const Tab* tab = tabFor(input))
                    need(tab->name, needed);
    }

    SceneJson cubeFiles(const std::string& address) {
        std::vector<std::string> files;
        const fs::path name = fs::path(address).filename();
        for (int face = 0; face < 6; ++face)
            if (const auto found =
                    project_.findMedia(face == 0 ? name.string()
                                                 : fmt::format("{}_{}{}", name.stem().string(), face,
                                                               name.extension().string())))
                files.push_back(project_.refer(*found));
        return files.size() == 6 ? SceneJson{{"files", files}} : SceneJson();
    }

    SceneJson sourceOf(const Json& input, const std::string& kind) {
        if (const Tab* tab = tabFor(input))
            return {{"source", '$' + tab->name}};
        if (kind == "buffer" || (kind == "cubemap" && imageWithId(textIn(input, "id")) == "cubeA"))
            return {{"source", "$sample.black"}};
        if (kind == "keyboard")
            return {{"source", "$keyboard"}};
        const std::string address = either(input, "src", "filepath");
        const bool isLive = isOneOf(kind, "webcam mic musicstream");
        const std::optional<fs::path> found = isLive ? std::nullopt : project_.findMedia(address);
        const bool isSound = isOneOf(kind, "music musicstream mic");
        if (found && isSound) {
            project_.scene["audio"] = project_.refer(*found);
            return {{"source", "$audio"}};
        }
        if (SceneJson files = !found              ? SceneJson()
                              : kind == "cubemap" ? cubeFiles(address)
                                                  : SceneJson{{"file", project_.refer(*found)}};
            !files.is_null())
            return files;
        const std::string name = fs::path(address).filename();
        return project_.standIn(isSound ? "audio" : sampleFor(kind, name), isLive ? "the " + kind : name,
                                std::string(mediaRemedy));
    }

    SceneJson textureFor(const Json& input, const std::string& kind) {
        SceneJson texture = sourceOf(input, kind);
        const Json& sampler = has(&input, "sampler") ? *input.find("sampler") : input;
        const std::string filter = lowerCase(textIn(sampler, "filter"));
        texture.update({{"filter", filter == "nearest" ? "nearest" : "linear"},
                        {"mipmaps", filter == "mipmap"},
                        {"wrap", lowerCase(textIn(sampler, "wrap")) == "repeat" ? "repeat" : "clamp"}});
        if (isOneOf(kind, "texture video webcam cubemap volume") && !tabFor(input))
            texture["flipY"] = kind != "volume" && flagIn(sampler, "vflip");
        if (isOneOf(kind, "texture cubemap") && !tabFor(input) && flagIn(sampler, "srgb"))
            texture["srgb"] = true;
        return texture;
    }

    std::string addShader(const Tab& tab, const std::string& declarations) {
        return project_.addShader(tab.name + ".frag",
                                  fmt::format("#pragma diorama shadertoy_{}\n{}{}",
                                              tab.kind == "buffer" ? "image" : tab.kind, declarations,
                                              common_),
                                  tab.code);
    }

    void addPass(const Tab& tab) {
        SceneJson pass{{"name", tab.name}, {"fragment", ""}};
        std::string declarations;
        for (int channel = 0; channel < 4; ++channel) {
            const std::span<const Json> inputs = itemsIn(*tab.json, "inputs");
            const auto input = std::ranges::find(inputs, std::to_string(channel),
                                                 [](const Json& each) { return textIn(each, "channel"); });
            const std::string kind = input == inputs.end() ? "" : lowerCase(either(*input, "ctype", "type"));
            pass["textures"][fmt::format("iChannel{}", channel)] =
                kind.empty() ? SceneJson("$sample.black") : textureFor(*input, kind);
            declarations += fmt::format("uniform sampler{} iChannel{};\n",
                                        kind == "cubemap"  ? "Cube"
                                        : kind == "volume" ? "3D"
                                                           : "2D",
                                        channel);
        }
        pass["fragment"] = addShader(tab, declarations);
        if (tab.kind == "cubemap")
            pass.update({{"cube", true}, {"size", {1024, 1024}}, {"format", "rgba16f"}});
        project_.scene["passes"].push_back(pass);
    }

    static constexpr std::size_t mostTabs = 32;

    const Json& shader_;
    Project& project_;
    std::vector<Tab> tabs_;
    std::string common_; ///< The line that includes it.
};

} // namespace

bool importShadertoy(const Source& source, Project& project) {
    // Looking for the word first spares a large scene being parsed twice.
    constexpr std::string_view word = "\"renderpass\"";
    if (std::ranges::search(source->text(), word, {}, [](char c) { return lowerCase(c); }).empty())
        return false;
    const Json root = parseJson(*source, false);
    const Json* shader = shaderIn(root, project.diagnostics());
    if (shader)
        ToyImporter(*shader, project).run();
    return shader != nullptr;
}

} // namespace diorama
