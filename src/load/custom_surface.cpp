// Surfaces drawn by the user's own shaders.
#include "base/text.hpp"
#include "load/input_binding.hpp"
#include "load/surface_builder.hpp"
#include "load/uniform_binding.hpp"
#include "shader/names.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

const Named<TextureSource>* textureCalled(const Material& material, const std::string& name) {
    const auto& textures = material.textures;
    auto found = std::ranges::find(textures, name, &Named<TextureSource>::name);
    if (found == textures.end())
        found =
            std::ranges::find_if(textures, [&](const auto& entry) { return namesMatch(entry.name, name); });
    return found == textures.end() ? nullptr : &*found;
}

const TextureSource* textureFor(const Material& material, const std::string& name) {
    const Named<TextureSource>* entry = textureCalled(material, name);
    return entry ? &entry->value : material.texture ? &*material.texture : nullptr;
}

ProgramRequest programRequestFor(const Material& material, const Surface& surface) {
    ProgramRequest request{.files = {material.vertex.path, material.fragment.path},
                           .namedAt = {locate(material.vertex.json), locate(material.fragment.json)},
                           .use = {surface.fillsPicture, surface.state.primitive == Primitive::points},
                           .color = surface.state.colorOutput()};
    for (const Named<Word>& define : material.defines)
        request.defines.emplace_back(define.name, define.value.text);
    for (std::size_t i = 0; i < request.use.cubeChannels.size(); ++i) {
        const TextureSource* source = textureFor(material, fmt::format("iChannel{}", i));
        request.use.cubeChannels[i] = source != nullptr && !source->files.empty();
    }
    return request;
}

/// The material's values for those of the program's specialization constants that it names.
std::vector<SpecializationConstant> constantsFor(const Material& material, const LinkedProgram& program) {
    std::vector<SpecializationConstant> constants;
    for (const std::string& name : program.constants)
        for (const Named<UniformValue>& entry : material.uniforms.entries)
            if (equalIgnoringCase(entry.name, name) && entry.value.numbers.list.size() == 1)
                constants.push_back({name, entry.value.numbers.list[0]});
    return constants;
}

void reportUnusedTextures(const Material& material, const std::vector<Sampler>& samplers,
                          Diagnostics& diagnostics) {
    std::vector<std::string> names;
    for (const Sampler& sampler : samplers)
        if (!sampler.name.starts_with(privatePrefix))
            names.push_back(sampler.name);
    for (const Named<TextureSource>& entry : material.textures)
        if (std::ranges::none_of(
                names, [&](const std::string& name) { return textureCalled(material, name) == &entry; }))
            diagnostics.warning(Code::unknownUniform, entry.json->keyLocation(),
                                fmt::format("the shaders have no sampler \"{}\"", entry.name),
                                suggestName(entry.name, names));
}

} // namespace

void SurfaceBuilder::bindSamplers(Surface& surface, const SurfaceRequest& request) {
    const Material& material = stage_.scene.materials[request.material].value;
    const Program& program = *surface.program;
    const std::vector<Sampler>& samplers = program.linked->samplers;
    const Dialect dialect = program.dialectOf(ShaderStage::fragment);
    // These shaders count rows from the bottom, so their images are stored that way up.
    const bool flipY = dialect == Dialect::shadertoy || (dialect != Dialect::vulkan && surface.fillsPicture);

    for (const Sampler& sampler : samplers) {
        const TextureSource* source = textureFor(material, sampler.name);
        if (sampler.kind == Sampler::Kind::sampler && !textureCalled(material, sampler.name))
            if (const auto image = std::ranges::find(samplers, Sampler::Kind::image, &Sampler::kind);
                image != samplers.end())
                source = textureFor(material, image->name); // A lone sampler filters as its image asks.

        const bool wantsCube = sampler.shape == Sampler::Shape::cube;
        TextureBinding& binding =
            surface.samplers.emplace_back(source      ? sceneTexture(*source, false, flipY)
                                          : wantsCube ? TextureBinding{}
                                                      : modelTexture(request, MapKind::color, false));
        const bool needsImage = sampler.used && sampler.kind != Sampler::Kind::sampler;
        if (needsImage && binding.image && (binding.image->layers == 6) != wantsCube)
            context_.diagnostics.error(Code::uniformType, locate(source->json),
                                       fmt::format("\"{}\" is a {} in the shader, and this is {}",
                                                   sampler.name, wantsCube ? "samplerCube" : "sampler2D",
                                                   wantsCube ? "one image" : "a cube map"),
                                       R"(a cube map is "files" with six paths; one image is "file")");
        if (binding.image)
            continue;
        const bool isBlack = dialect == Dialect::shadertoy;
        binding = {fetcher_.solid(isBlack ? glm::vec4(0, 0, 0, 1) : glm::vec4(1), wantsCube ? 6 : 1),
                   {},
                   false,
                   "nothing"};
        if (needsImage && source == nullptr && !request.onlyChecked)
            context_.diagnostics.warning(
                Code::unfedSampler, program.declarationOf(sampler.stage, sampler.name).location,
                fmt::format("nothing feeds the sampler \"{}\", so it is {}", sampler.name,
                            isBlack ? "black" : "white"),
                fmt::format(R"(give the material a "texture", or "textures": {{"{}": "image.png"}})",
                            sampler.name));
        if (sampler.shape == Sampler::Shape::shadowArray)
            context_.diagnostics.error(
                Code::unsupportedShader, program.declarationOf(sampler.stage, sampler.name).location,
                "names that start with diorama_ are kept for the built-in shaders", "rename it");
    }
    reportUnusedTextures(material, samplers, context_.diagnostics);
}

std::optional<Surface> SurfaceBuilder::custom(const SurfaceRequest& request) {
    Material& material = stage_.scene.materials[request.material].value;
    Surface surface = startSurface(request);
    ProgramRequest wanted = programRequestFor(material, surface);
    wanted.textured =
        !material.fragment && (material.texture || modelTexture(request, MapKind::color, false).image);
    surface.program = program(wanted);
    if (surface.program) {
        wanted.constants = constantsFor(material, *surface.program->linked);
        surface.program = program(wanted);
    }
    if (!surface.program) {
        // Its images may have problems of their own, which the same run should report.
        for (const Named<TextureSource>& entry : material.textures)
            sceneTexture(entry.value, false, false);
        if (material.texture)
            sceneTexture(*material.texture, false, false);
        return std::nullopt;
    }
    surface.staysInBounds =
        !material.vertex && !surface.fillsPicture && surface.state.coversOnlyItsTriangles();
    bindSamplers(surface, request);
    bindUniforms(surface, &material, trackedUniforms_, context_.diagnostics);
    bindInputs(surface, &material, context_.diagnostics);
    return surface;
}

} // namespace diorama
