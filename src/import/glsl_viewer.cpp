// Each macro that the shader tests makes the same file one more pass, compiled with that macro defined.
#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/importers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

std::set<std::string> macrosTestedIn(const ShaderText& text) {
    std::set<std::string> macros;
    for (std::size_t at = 0; at < text.size(); ++at)
        if (isOneOf(text[at].text, "ifdef defined"))
            macros.insert(text[at + (text[at + 1] == "(" ? 2 : 1)].text);
    return macros;
}

/// From a comment after the sampler: "512x512", or a scale.
void sizeFromComment(const ShaderOutline& shader, const std::string& sampler, SceneJson& pass) {
    for (const ShaderOutline::Declared& uniform : shader.uniforms) {
        const std::string_view line = shader.source->line(uniform.name.line);
        if (uniform.name != sampler || !contains(line, "//"))
            continue;
        const std::string comment = lowerCase(trimmed(line.substr(line.find("//") + 2)));
        const std::vector<std::string_view> sides = split(comment, 'x');
        const std::optional<double> first = parseNumber(sides.front());
        const std::optional<double> second = parseNumber(sides.back());
        if (first && second && sides.size() == 2)
            pass["size"] = {*first, *second};
        else if (first && sides.size() == 1)
            pass["scale"] = *first;
    }
}

} // namespace

void addGlslViewerPasses(const ShaderOutline& shader, bool hasModel, SceneJson& material, Project& project) {
    const std::set<std::string> macros = macrosTestedIn(shader.text);
    std::vector<SceneJson> passes;
    const auto variant = [&](const std::string& macro) {
        return SceneJson{{"fragment", material["fragment"]}, {"defines", {{macro, 1}}}};
    };
    for (const auto& [stem, samplerStem] :
         {std::pair("BUFFER_", "buffer"), std::pair("DOUBLE_BUFFER_", "doubleBuffer")})
        for (std::size_t number = 0; number < limits::passes; ++number) {
            const std::string name = fmt::format("{}{}", samplerStem, number);
            if (!macros.contains(stem + std::to_string(number)) || !shader.declares("u_" + name))
                continue;
            passes.push_back(variant(stem + std::to_string(number)));
            passes.back()["name"] = name;
            sizeFromComment(shader, "u_" + name, passes.back());
            material["textures"]["u_" + name] = {{"source", '$' + name},
                                                 {"wrap", name.starts_with("double") ? "repeat" : "clamp"}};
        }
    const bool hasPostEffect = macros.contains("POSTPROCESSING") && shader.declares("u_scene");
    if (!passes.empty() || hasPostEffect)
        passes.push_back({{"name", "scene"}, {"objects", true}});
    if (hasPostEffect) {
        passes.push_back(variant("POSTPROCESSING"));
        material["textures"]["u_scene"] = "$scene";
        if (shader.declares("u_sceneDepth"))
            material["textures"]["u_sceneDepth"] = "$scene.depth";
    }
    if (hasModel && macros.contains("BACKGROUND"))
        project.scene["objects"].push_back(
            {{"name", "background"}, {"model", "screen"}, {"material", variant("BACKGROUND")}});
    for (const SceneJson& pass : passes)
        project.scene["passes"].push_back(pass);
}

} // namespace diorama
