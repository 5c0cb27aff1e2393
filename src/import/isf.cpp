// The Interactive Shader Format, versions 1 and 2: GLSL under a comment that holds JSON.
#include "base/limits.hpp"
#include "base/text.hpp"
#include "formula/parser.hpp"
#include "import/importers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// The JSON alone, where it stands in the file, so that its places are the file's. Null if there is none.
Source headerOf(const SourceFile& file) {
    const std::string_view text = file.text();
    const std::size_t begin = text.find("/*");
    const std::size_t end = text.find("*/", std::min(begin, text.size()) + 2);
    if (end == std::string_view::npos || !trimmed(text.substr(begin + 2)).starts_with('{'))
        return nullptr;
    const std::string plain = lowerCase(text.substr(begin, end - begin));
    if (std::ranges::none_of(split("isfvsn inputs passes categories credit", ' '), [&](std::string_view key) {
            return contains(plain, fmt::format("\"{}\"", key));
        }))
        return nullptr;
    std::string json(text.substr(0, end));
    std::replace_if(json.begin(), json.begin() + static_cast<std::ptrdiff_t>(begin) + 2,
                    std::not_fn(isLineEnd), ' ');
    return makeSource(file.path(), std::move(json));
}

std::optional<double> numberIn(const Json& object, std::string_view key) {
    const std::string text = textIn(object, key);
    return isOneOf(lowerCase(text), "true false") ? std::optional(flagIn(object, key) ? 1.0 : 0.0)
                                                  : parseNumber(text);
}

class IsfImporter {
public:
    IsfImporter(const Json& header, const ShaderOutline& shader, const OpenedFiles& opened, Project& project)
        : header_(header), shader_(shader), opened_(opened), project_(project) {}

    void run() {
        project_.note("", textIn(header_, "DESCRIPTION"));
        project_.note("Credit: ", textIn(header_, "CREDIT"));
        for (const Json& input : itemsIn(header_, "INPUTS"))
            addInput(input);
        for (const Json& image : itemsIn(header_, "IMPORTED"))
            addImage(nameIn(image, "NAME"), project_.refer(resolvePath(folder(), textIn(image, "PATH"))));
        for (const Json& pass : itemsIn(header_, "PASSES"))
            passes_.push_back(&pass);
        if (passes_.size() > limits::passes)
            throw InputError(Code::limit, locate(&header_, "PASSES"),
                             fmt::format("there are more than the limit of {} passes", limits::passes),
                             "use fewer");
        for (const Json* pass : passes_)
            if (!textIn(*pass, "TARGET").empty() && !textures_.contains(nameIn(*pass, "TARGET")))
                addImage(nameIn(*pass, "TARGET"), "$sample.black");
        if (passes_.empty())
            passes_.push_back(&none_);

        const std::string head = "#include <diorama/isf.glsl>\n" + declarations_;
        const std::optional<ShaderOutline> vertex = project_.outline(vertexPath());
        const SceneJson shaders{
            {"vertex",
             project_.addShader("isf.vert", "#define ISF_VERTEX\n" + head, vertex ? vertex->source : nullptr,
                                vertex ? "" : "void main() { isf_vertShaderInit(); }\n")},
            {"fragment", project_.addShader("isf.frag", head, shader_.source)}};
        const std::size_t first = project_.scene["passes"].size();
        for (std::size_t index = 0; index < passes_.size(); ++index)
            addPass(index, first, shaders);
    }

private:
    fs::path folder() const { return shader_.source->path().parent_path(); }

    fs::path vertexPath() const {
        if (const auto given = opened_.otherStages.find("vertex"); given != opened_.otherStages.end())
            return given->second;
        for (const char* ending : {".vs", ".vert"})
            if (const fs::path path = fs::path(shader_.source->path()).replace_extension(ending);
                project_.exists(path))
                return path;
        return {};
    }

    static std::string nameIn(const Json& entry, std::string_view key) {
        std::string name = has(&entry, key) ? textIn(entry, key) : entry.key;
        if (name.empty() || isDigit(name[0]) || !std::ranges::all_of(name, isWordCharacter))
            throw InputError(Code::badProject, locate(&entry, key),
                             fmt::format("this needs a \"{}\" that GLSL can use", key),
                             "use letters, digits and underscores");
        return name;
    }

    void declare(std::string_view type, const std::string& name, std::string_view comment = "") {
        if (!shader_.declares(name))
            declarations_ += fmt::format("uniform {} {};{}\n", type, name, comment);
    }

    void addImage(const std::string& name, SceneJson texture) {
        declare("sampler2D", name);
        declarations_ += fmt::format("#define _{0}_imgSize IMG_SIZE({0})\n#define _{0}_imgRect vec4(0, 0, "
                                     "IMG_SIZE({0}))\n#define _{0}_flip false\n",
                                     name);
        if (texture.is_string() && !texture.get<std::string>().starts_with('$'))
            texture = {{"file", texture}};
        if (texture.is_object())
            texture.update({{"wrap", "clamp"}, {"mipmaps", false}});
        textures_[name] = texture;
    }

    /// $audio has a row for each kind, and a small pass picks one out.
    void addAudio(const std::string& name, bool isSpectrum) {
        const SceneJson sound = opened_.sound.empty() ? project_.standIn("audio", name, std::string(remedy))
                                                      : SceneJson("$audio");
        project_.scene["passes"].push_back(
            {{"name", name},
             {"size", {512, 1}},
             {"defines", {{"ROW", isSpectrum ? 0 : 1}}},
             {"textures", {{"sound", sound}}},
             {"fragment", project_.addShader("sound-row.frag",
                                             "uniform sampler2D sound;\nvoid main() { gl_FragColor = "
                                             "texelFetch(sound, ivec2(gl_FragCoord.x, ROW), 0).rrra; }\n",
                                             nullptr)}});
        addImage(name, '$' + name);
    }

    void addNumber(const Json& input, const std::string& name, const std::string& type) {
        std::optional<double> low = numberIn(input, "MIN");
        std::optional<double> high = numberIn(input, "MAX");
        for (const Json& choice : itemsIn(input, "VALUES")) {
            low = std::min(low.value_or(choice.number), choice.number);
            high = std::max(high.value_or(choice.number), choice.number);
        }
        const double given =
            numberIn(input, "DEFAULT")
                .value_or(type == "float" ? (low.value_or(0) + high.value_or(1)) / 2 : low.value_or(0));
        const double value = type == "float"                ? given
                             : type == "long"               ? std::trunc(given)
                             : given != 0 && type == "bool" ? 1
                                                            : 0;
        declare(type == "float"  ? "float"
                : type == "long" ? "int"
                                 : "bool",
                name, low && high ? fmt::format(" // [{}, {}]", *low, *high) : "");
        uniforms_[name] = variables_[name] = value;
    }

    void addInput(const Json& input) {
        const std::string name = nameIn(input, "NAME");
        const std::string type = lowerCase(textIn(input, "TYPE"));
        if (isOneOf(type, "float long bool event")) {
            addNumber(input, name, type);
        } else if (isOneOf(type, "color point2d")) {
            std::vector<double> numbers =
                type == "color" ? std::vector<double>{0, 0, 0, 1} : std::vector<double>{0, 0};
            const std::span<const Json> given = itemsIn(input, "DEFAULT");
            for (std::size_t i = 0; i < std::min(numbers.size(), given.size()); ++i)
                numbers[i] = given[i].isString() ? parseNumber(given[i].string).value_or(0) : given[i].number;
            declare(type == "color" ? "vec4" : "vec2", name, type == "color" ? " // color" : "");
            uniforms_[name] = numbers;
        } else if (isOneOf(type, "audio audiofft")) {
            addAudio(name, type == "audiofft");
        } else if (type == "image") {
            const std::size_t index = imageCount_++;
            addImage(name, index < opened_.images.size() ? SceneJson(project_.refer(opened_.images[index]))
                                                         : project_.standIn(index == 0 ? "picture" : "wood",
                                                                            name, std::string(remedy)));
        } else {
            throw InputError(Code::badProject, locate(&input, "TYPE"),
                             fmt::format("the input \"{}\" has no type that ISF knows", name),
                             "use one of: event, bool, long, float, point2D, color, image, audio, audioFFT");
        }
    }

    /// As a formula of the picture's size. Inputs count with their defaults.
    SceneJson sideOf(const Json& pass, const char* key) const {
        const std::string written = textIn(pass, key);
        if (written.empty() || trimmed(written) == fmt::format("${}", key))
            return "100%";
        std::string text;
        for (std::size_t at = 0; at < written.size();) {
            const std::size_t end =
                written[at] != '$' ? at + 1
                                   : std::find_if_not(written.begin() + static_cast<std::ptrdiff_t>(at) + 1,
                                                      written.end(), isWordCharacter) -
                                         written.begin();
            const std::string name = written.substr(at + 1, end - at - 1);
            text += isOneOf(name, "WIDTH HEIGHT") ? lowerCase(name)
                    : variables_.contains(name)   ? fmt::format("({})", variables_.at(name))
                                                  : written.substr(at, end - at);
            at = end;
        }
        try {
            const formula::Program program =
                formula::compile(text, [](std::span<const formula::NameStep> name) {
                    if (!isOneOf(name[0].text, "width height"))
                        throw formula::Mistake(fmt::format("there is no value called \"{}\"", name[0].text),
                                               "");
                    return formula::Variable();
                });
            const double side = formula::evaluate(program, [](std::size_t /*input*/) { return 1024.0; })[0];
            if (program.type != formula::Type() || !std::isfinite(side))
                throw formula::Mistake("it gives no number", "");
            return program.inputs.empty() ? SceneJson(std::max(std::floor(side), 1.0))
                                          : SceneJson('=' + text);
        } catch (const formula::Mistake& mistake) {
            throw InputError(Code::badProject, locate(&pass, key),
                             fmt::format("this {} cannot be worked out: {}", key, mistake.what()),
                             "use numbers, $WIDTH, $HEIGHT, the inputs, + - * /, floor, min and max");
        }
    }

    /// Version 1 lists the images that last apart, and may give their settings there.
    const Json* keptEntryFor(const Json& pass) const {
        const std::span<const Json> kept = itemsIn(header_, "PERSISTENT_BUFFERS");
        const auto found = std::ranges::find(kept, textIn(pass, "TARGET"), [](const Json& entry) {
            return entry.isString() ? entry.string : entry.key;
        });
        return found == kept.end() ? nullptr : &*found;
    }

    std::string nameOfPass(std::size_t index) const {
        return fmt::format(
            "{}{}",
            textIn(*passes_[index], "TARGET").empty() ? "pass" : textIn(*passes_[index], "TARGET") + '-',
            index);
    }

    void addPass(std::size_t index, std::size_t first, SceneJson pass) {
        const Json& own = *passes_[index];
        const Json* kept = keptEntryFor(own);
        const Json& settings = kept && kept->isObject() ? *kept : own;
        pass.update({{"name", nameOfPass(index)},
                     {"defines", {{"PASSINDEX", index}}},
                     {"uniforms", uniforms_},
                     {"textures", textures_}});
        if (has(&settings, "WIDTH") || has(&settings, "HEIGHT"))
            pass["size"] = SceneJson::array({sideOf(settings, "WIDTH"), sideOf(settings, "HEIGHT")});
        if (has(&own, "TARGET"))
            pass["format"] = flagIn(settings, "FLOAT") ? "rgba32f" : "rgba8";
        // One widget serves every pass.
        for (const auto& uniform : uniforms_.items())
            if (index > 0)
                pass["uniforms"][uniform.key()] =
                    fmt::format("$passes[{}].uniforms.{}", first, uniform.key());
        // From the oldest write to the newest. Only an image that lasts has one from the frame before.
        for (std::size_t age = 0; age < passes_.size(); ++age) {
            const std::size_t writer = (index + age) % passes_.size();
            const Json& other = *passes_[writer];
            if (!textIn(other, "TARGET").empty() &&
                (writer < index || flagIn(other, "PERSISTENT") || keptEntryFor(other)))
                pass["textures"][textIn(other, "TARGET")] = '$' + nameOfPass(writer);
        }
        project_.scene["passes"].push_back(pass);
    }

    static constexpr std::string_view remedy =
        "name images, videos or a sound after the shader, as in diorama effect.fs photo.jpg";

    const Json& header_;
    const ShaderOutline& shader_;
    const OpenedFiles& opened_;
    Project& project_;
    Json none_;
    std::vector<const Json*> passes_;
    std::string declarations_;
    SceneJson uniforms_ = SceneJson::object();
    SceneJson textures_ = SceneJson::object();
    std::map<std::string, double> variables_;
    std::size_t imageCount_ = 0;
};

} // namespace

bool importIsf(const ShaderOutline& shader, const OpenedFiles& opened, Project& project) {
    const Source header = headerOf(*shader.source);
    if (!header)
        return false;
    if (!opened.model.empty())
        throw InputError(Code::conflictingKeys, wholeFile(opened.model),
                         "an ISF shader fills the picture, and takes no model", "leave the model out");
    IsfImporter(parseJson(*header), shader, opened, project).run();
    return true;
}

} // namespace diorama
