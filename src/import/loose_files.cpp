#include "base/text.hpp"
#include "import/importers.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Those that the command line's images can go to, in order.
std::vector<std::string> openSamplersOf(const ShaderOutline& shader, const SceneJson& material) {
    std::vector<std::string> names;
    for (int channel = 0; channel < 10; ++channel)
        for (const char* stem : {"iChannel", "u_tex"})
            if (const std::string name = fmt::format("{}{}", stem, channel); mentions(shader.text, name))
                names.push_back(name);
    for (const ShaderOutline::Declared& uniform : shader.uniforms)
        if (uniform.type == "sampler2D" && std::ranges::count(names, uniform.name.text) == 0 &&
            !material.value("textures", SceneJson()).contains(uniform.name.text))
            names.push_back(uniform.name.text);
    return names;
}

/// A vertex shader that takes no matrix is one that fills the picture.
bool wantsSolid(const OpenedFiles& opened, Project& project) {
    const auto vertex = opened.otherStages.find("vertex");
    if (vertex == opened.otherStages.end())
        return opened.fragment.empty() && opened.images.empty();
    const std::optional<ShaderOutline> outline = project.outline(vertex->second);
    return !outline || std::ranges::any_of(outline->text.tokens, [](const Token& token) {
        return isOneOf(token.text, "mat4 ftransform") || token.text.ends_with("Matrix");
    });
}

void placeImages(std::span<const fs::path> images, std::span<const std::string> samplers, bool isPass,
                 SceneJson& material, Project& project) {
    for (std::size_t i = 0; i < images.size(); ++i) {
        // One image is the material's texture, which finds the colour's sampler by itself.
        if (!isPass && i == 0 &&
            (samplers.empty() || (images.size() == 1 && !samplers[0].starts_with("iChannel") &&
                                  !samplers[0].starts_with("u_tex"))))
            material["texture"] = project.refer(images[i]);
        else if (i < samplers.size())
            material["textures"][samplers[i]] = project.refer(images[i]);
        else
            project.diagnostics().warning(Code::unknownUniform, wholeFile(images[i]),
                                          "no sampler is left for this image",
                                          "declare another sampler2D, or leave the image out");
    }
}

} // namespace

void importLooseFiles(const ShaderOutline& shader, const OpenedFiles& opened, Project& project) {
    SceneJson& scene = project.scene;
    SceneJson material = SceneJson::object();
    if (!opened.fragment.empty())
        material["fragment"] = project.refer(opened.fragment);
    for (const auto& [key, file] : opened.otherStages)
        material[key] = project.refer(file);
    const bool isSolid = !opened.model.empty() || wantsSolid(opened, project);
    if (isSolid)
        scene["projection"]["fov"] = 30;
    else
        scene["window"]["samples"] = 1;
    if (!isSolid && material.empty())
        material["shading"] = "unlit";

    std::vector<fs::path> images = opened.images;
    if (const auto sky = std::ranges::find_if(
            images, [](const fs::path& image) { return isOneOf(extensionOf(image), ".hdr .exr"); });
        isSolid && sky != images.end()) {
        scene["environment"]["file"] = project.refer(*sky);
        images.erase(sky);
    }
    const std::string lastFrame =
        isSolid || !shader.source ? "" : applyLiveCodingNames(shader, material, project);
    addGlslViewerPasses(shader, isSolid, material, project);
    const std::vector<std::string> samplers = openSamplersOf(shader, material);
    placeImages(images, samplers, !lastFrame.empty() || scene.contains("passes"), material, project);

    if (!lastFrame.empty()) {
        material.update(
            {{"name", "shader"}, {"format", lastFrame == "texPreviousFrame" ? "rgba16f" : "rgba8"}});
        scene["passes"].push_back(material);
        project.aliases = {
            {"materials.shader.texture=",
             fmt::format("passes.shader.textures.{}=", samplers.empty() ? lastFrame : samplers[0])},
            {"materials.shader.", "passes.shader."}};
        return;
    }
    // Whatever else is made of the same shader has the same textures.
    const auto share = [&](SceneJson& other) {
        if (other.contains("fragment") && material.contains("textures"))
            other["textures"] = material["textures"];
    };
    if (scene.contains("passes"))
        std::ranges::for_each(scene["passes"], share);
    if (scene.contains("objects"))
        share(scene["objects"][0]["material"]);
    SceneJson object{{"name", isSolid ? "model" : "screen"}, {"model", isSolid ? "sphere" : "screen"}};
    if (!opened.model.empty())
        object["model"] = {{"file", project.refer(opened.model)}};
    if (!material.empty()) {
        scene["materials"]["shader"] = material;
        object["material"] = "shader";
    }
    scene["objects"].push_back(object);
}

} // namespace diorama
