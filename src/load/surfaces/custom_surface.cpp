// Surfaces drawn by the user's own shaders.
#include "base/text.hpp"
#include "load/binding/input_binding.hpp"
#include "load/binding/uniform_binding.hpp"
#include "load/surfaces/surface_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// The material's values for those of the program's specialization constants that it names.
std::vector<SpecializationConstant> constantsFor(const Material& material, const LinkedProgram& program) {
    std::vector<SpecializationConstant> constants;
    for (const std::string& name : program.constants)
        for (const Named<UniformValue>& entry : material.uniforms.entries)
            if (equalIgnoringCase(entry.name, name) && entry.value.numbers.list.size() == 1)
                constants.push_back({name, entry.value.numbers.list[0]});
    return constants;
}

Primitive withoutAdjacency(Primitive primitive) {
    return primitive == Primitive::linesAdjacency       ? Primitive::lines
           : primitive == Primitive::trianglesAdjacency ? Primitive::triangles
                                                        : primitive;
}

void reportIgnoredKeys(const Surface& surface, const Material& material, Diagnostics& diagnostics) {
    using enum Quantity;
    const auto report = [&](std::string_view key, std::initializer_list<Quantity> quantities,
                            std::string_view sampler) {
        const bool isTaken =
            std::ranges::any_of(surface.uniforms,
                                [&](const UniformBinding& binding) {
                                    return binding.term &&
                                           std::ranges::count(quantities, binding.term->quantity) > 0;
                                }) ||
            std::ranges::any_of(surface.program->linked->samplers,
                                [&](const Sampler& own) { return contains(lowerCase(own.name), sampler); });
        if (has(material.json, key) && !isTaken && !material.isCustomAndLit())
            diagnostics.warning(
                Code::ignoredKey, material.json->find(key)->keyLocation(),
                fmt::format("\"{}\" has no effect on a material whose own shaders do not take it", key),
                key == "normalTexture"
                    ? "remove it, or call the sampler normalMap"
                    : fmt::format(
                          R"(remove it, or feed a uniform with it, as in "uniforms": {{"NAME": "$surface.{}"}})",
                          key));
    };
    if (material.fragment)
        report("color", {color, ambient, opacity}, " ");
    report("metallic", {metallic, specular}, "metal");
    report("roughness", {roughness, shininess}, "rough");
    report("emissive", {emissive}, " ");
    if (std::ranges::none_of(material.textures, [](const auto& entry) {
            return contains(lowerCase(entry.value.source), "surface.normal");
        }))
        report("normalTexture", {}, "normal");
}

} // namespace

std::shared_ptr<const Program> SurfaceBuilder::customProgram(const SurfaceRequest& request) {
    Surface surface = startSurface(request);
    Maps maps;
    return customProgram(request, surface, maps);
}

std::shared_ptr<const Program> SurfaceBuilder::customProgram(const SurfaceRequest& request, Surface& surface,
                                                             Maps& maps) {
    const Material& material = stage_.scene.material(request.material);
    ProgramRequest wanted{.use = {surface.fillsPicture, surface.state.primitive == Primitive::points,
                                  request.material.isPass()},
                          .color = request.material.isPass() ? ColorOutput::asWritten
                                                             : surface.state.colorOutput(),
                          .everyOutput = keepsEveryOutput_,
                          .fades = surface.state.fades,
                          .debug = debugOptionsFor(surface)};
    const PerStage<const FileName*> files{{&material.vertex, &material.tessControl, &material.tessEvaluation,
                                           &material.geometry, &material.fragment, &material.compute}};
    for (const ShaderStage stage : shaderStages) {
        wanted.files[stage] = files[stage]->path;
        wanted.namedAt[stage] = locate(files[stage]->json);
    }
    if (static_cast<bool>(material.tessControl) != static_cast<bool>(material.tessEvaluation))
        return nullptr; // Reported when the scene was read.
    wanted.defines = lightingDefines(request.toneMapping);
    if (material.isCustomAndLit())
        wanted.litDefines = litDefines(request, surface, maps);
    for (const Named<Word>& define : material.defines)
        wanted.defines.emplace_back(define.name, define.value.text);
    for (std::size_t i = 0; i < wanted.use.cubeChannels.size(); ++i)
        wanted.use.cubeChannels[i] = textures_.isCube(request.material, fmt::format("iChannel{}", i));
    wanted.textured = !material.fragment &&
                      (material.texture || sceneTextures_.ofModel(request, MapKind::color, false).image);

    const std::shared_ptr<const Program> plain = program(wanted);
    if (!plain)
        return nullptr;
    wanted.constants = constantsFor(material, *plain->linked);
    return program(wanted);
}

bool SurfaceBuilder::choosePrimitive(Surface& surface, const Material& material) {
    const std::optional<Primitive> wanted = surface.program->linked->geometryInput;
    const auto called = [](Primitive primitive) {
        return wordAt("triangles lines points", static_cast<std::size_t>(withoutAdjacency(primitive)));
    };
    if (material.tessControl) {
        surface.state.primitive = Primitive::patches;
        surface.state.patch = static_cast<std::uint8_t>(material.patch);
    } else if (wanted &&
               (*wanted == Primitive::points || withoutAdjacency(*wanted) == surface.state.primitive)) {
        surface.state.primitive = *wanted;
    } else if (wanted) {
        context_.diagnostics.error(
            Code::badMesh, locate(material.geometry.json),
            fmt::format("this geometry shader takes {}, and the model is made of {}", called(*wanted),
                        called(surface.state.primitive)),
            fmt::format(R"(declare "layout({}) in;", or give the model another "topology")",
                        called(surface.state.primitive)));
        return false;
    }
    return true;
}

std::optional<Surface> SurfaceBuilder::custom(const SurfaceRequest& request) {
    Material& material = stage_.scene.material(request.material);
    Surface surface = startSurface(request);
    Maps maps;
    surface.program = customProgram(request, surface, maps);
    if (!surface.program) {
        textures_.check(material);
        return std::nullopt;
    }
    if (!request.onlyChecked && !choosePrimitive(surface, material))
        return std::nullopt;

    textures_.bind(surface, request,
                   [&](const Sampler& sampler) { return privateTexture(sampler, maps, request); });
    bindUniforms(surface, stage_, tracks_, context_.diagnostics);
    reportIgnoredKeys(surface, material, context_.diagnostics);
    bindInputs(surface, &material, context_.diagnostics);
    if (!buffers_.bind(surface))
        return std::nullopt;
    return surface;
}

} // namespace diorama
