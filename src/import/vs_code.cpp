// The #iChannel lines of VS Code's Shader Toy extension. Its other directives are the preprocessor's.
#include "assets/media.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/importers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

struct ToyChannel {
    Token directive;
    std::string address;
    std::map<std::string, std::string> settings; ///< In lower case.
};

std::map<std::string, ToyChannel> channelsIn(const ShaderText& text) {
    std::map<std::string, ToyChannel> channels;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != "#" || !text[at].startsLine || !text[at + 1].text.starts_with("iChannel"))
            continue;
        const bool isSetting = text[at + 2] == ":";
        const Token& value = text[at + (isSetting ? 5 : 2)];
        if (value.kind != Token::Kind::string || text[at + 1].text.size() != 9 ||
            !isDigit(text[at + 1].text.back()))
            failAt(text[at + 1], "this directive needs a channel from 0 to 9, and a value in quotes",
                   R"(write it like #iChannel0 "file://image.png")", Code::badProject);
        ToyChannel& channel = channels[text[at + 1].text];
        const std::string inner = value.text.substr(1, value.text.size() - 2);
        if (isSetting)
            channel.settings[lowerCase(text[at + 4].text)] = lowerCase(inner);
        else
            channel = {text[at + 1], inner, channel.settings};
    }
    std::erase_if(channels, [](const auto& entry) { return entry.second.address.empty(); });
    return channels;
}

class ChannelImporter {
public:
    explicit ChannelImporter(Project& project) : project_(project) {}

    /// After the shaders that it reads. Returns the pass's name.
    std::string addPass(const ShaderOutline& shader) {
        const auto [known, isNew] =
            names_.try_emplace(shader.source->path().lexically_normal(),
                               fmt::format("{}{}", names_.empty() ? "image" : "buffer",
                                           names_.empty() ? "" : std::to_string(names_.size())));
        if (!isNew)
            return known->second;
        SceneJson pass{{"name", known->second}, {"fragment", project_.refer(shader.source->path())}};
        for (const auto& [name, channel] : channelsIn(shader.text))
            pass["textures"][name] = withSettings(textureFor(channel, shader), channel);
        project_.scene["passes"].push_back(pass);
        return known->second;
    }

private:
    static SceneJson withSettings(SceneJson texture, ToyChannel channel) {
        const std::string& minify = channel.settings["minfilter"];
        if (channel.settings["magfilter"] == "nearest" ||
            (channel.settings["magfilter"].empty() && minify.starts_with("nearest")))
            texture["filter"] = "nearest";
        texture["mipmaps"] = contains(minify, "mipmap");
        texture["wrap"] =
            isOneOf(channel.settings["wrapmode"], "clamp mirror") ? channel.settings["wrapmode"] : "repeat";
        return texture;
    }

    SceneJson cubeFor(const ToyChannel& channel, const fs::path& pattern) {
        const std::string text = pattern.string();
        for (const std::string_view names : {"e w u d n s", "east west up down north south",
                                             "px nx py ny pz nz", "posx negx posy negy posz negz"}) {
            std::vector<std::string> files;
            for (const std::string_view name : split(names, ' '))
                if (const fs::path face = std::string(text).replace(text.rfind("{}"), 2, name);
                    project_.exists(face))
                    files.push_back(project_.refer(face));
            if (files.size() == 6)
                return {{"files", files}};
        }
        failAt(channel.directive, fmt::format("no six faces match \"{}\"", text),
               "name them with e, w, u, d, n and s, or with px, nx, py, ny, pz and nz, in place of the {}",
               Code::missingFile);
    }

    SceneJson textureFor(const ToyChannel& channel, const ShaderOutline& shader) {
        std::string_view address = channel.address;
        if (isOneOf(address, "self file://self"))
            return {{"source", '$' + addPass(shader)}};
        if (contains(address, "://") && !address.starts_with("file://"))
            return project_.standIn(
                "picture", channel.address,
                "nothing is downloaded: save it beside the shader, and name it with file://");
        address.remove_prefix(address.starts_with("file://") ? 7 : 0);
        const fs::path path = resolvePath(shader.source->path().parent_path(), address);
        if (contains(address, "{}"))
            return cubeFor(channel, path);
        if (!project_.exists(path))
            failAt(channel.directive, fmt::format("cannot find \"{}\"", path.string()),
                   "a path starts from the folder of this shader", Code::missingFile);
        if (isSoundFile(path)) {
            project_.scene["audio"] = project_.refer(path);
            return {{"source", "$audio"}};
        }
        if (!isShaderFile(path))
            return {{"file", project_.refer(path)}};
        if (names_.size() >= limits::passes)
            failAt(channel.directive,
                   fmt::format("these shaders make more than the limit of {} passes", limits::passes),
                   "use fewer", Code::limit);
        const std::optional<ShaderOutline> other = project_.outline(path);
        return {{"source", '$' + addPass(other.value_or(ShaderOutline{makeSource(path, "")}))}};
    }

    Project& project_;
    std::map<fs::path, std::string> names_;
};

} // namespace

bool importVsCode(const ShaderOutline& shader, const OpenedFiles& opened, Project& project) {
    if (channelsIn(shader.text).empty())
        return false;
    if (!opened.model.empty() || !opened.images.empty() || !opened.otherStages.empty())
        throw InputError(Code::conflictingKeys, {shader.source},
                         "a shader with #iChannel lines names its own files, and takes only a sound",
                         "open it alone, or remove those lines");
    ChannelImporter(project).addPass(shader);
    return true;
}

} // namespace diorama
