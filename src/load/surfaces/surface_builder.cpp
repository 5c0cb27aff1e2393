// What built-in and custom surfaces share. The rest is in built_in_, custom_ and crowd_surface.cpp.
#include "load/surfaces/surface_builder.hpp"

#include "assets/tangents.hpp"
#include "base/archive.hpp"
#include "base/text.hpp"

#include <algorithm>

#include <utility>

namespace diorama {

MeshTraits traitsOf(const Mesh& mesh, bool fillsPicture) {
    return {mesh.primitive,        !mesh.vertices.normals.empty(),
            canHaveTangents(mesh), !mesh.colors.empty(),
            mesh.linearColors,     fillsPicture,
            mesh.bestPrimitive()};
}

SurfaceBuilder::SurfaceBuilder(Stage& stage, Fetcher& fetcher, ProgramBuilder& programs, PassImages& images,
                               const TrackTargets& tracks, const IncludeContext& context,
                               const Purpose& purpose)
    : stage_(stage), fetcher_(fetcher), programs_(programs), tracks_(tracks), context_(context),
      purpose_(purpose), keepsEveryOutput_(images.areNamed()),
      sceneTextures_(stage, fetcher, context.diagnostics),
      textures_(stage, fetcher, images, sceneTextures_, context.diagnostics),
      buffers_(stage, fetcher, context.diagnostics) {}

DebugOptions SurfaceBuilder::debugOptionsFor(const Surface& surface) const {
    const std::optional<std::size_t> pass = stage_.debugging.pass;
    if (!pass || surface.state.depthOnly)
        return {};
    const bool isInPass = surface.material.isPass() ? std::cmp_equal(surface.material.index, *pass)
                                                    : static_cast<bool>(stage_.scene.passes[*pass].objects);
    return isInPass ? purpose_.debug : DebugOptions{.shown = purpose_.debug.shown};
}

int SurfaceBuilder::add(std::optional<Surface> surface) {
    if (!surface)
        return -1;
    stage_.surfaces.push_back(std::move(*surface));
    return static_cast<int>(stage_.surfaces.size()) - 1;
}

int SurfaceBuilder::surfaceFor(const SurfaceRequest& request) {
    if (const auto known = surfaces_.find(request); known != surfaces_.end())
        return known->second;
    if (SurfaceRequest alone = request; std::exchange(alone.isCrowd, false)) {
        const int plain = surfaceFor(alone);
        std::optional<Surface> shared = plain < 0 ? std::nullopt : forCrowd(stage_.surfaces[plain]);
        return surfaces_[request] = shared ? add(std::move(shared)) : plain;
    }
    const bool isCustom = request.material && stage_.scene.material(request.material).isCustom();
    return surfaces_[request] = add(isCustom ? custom(request) : builtIn(request));
}

Surface SurfaceBuilder::startSurface(const SurfaceRequest& request) const {
    Surface surface{.material = request.material, .fillsPicture = request.mesh.fillsPicture};
    DrawState& state = surface.state;
    if (request.model) {
        surface.factors = request.model->materials[request.modelMaterial];
        state.cull = surface.factors.doubleSided ? Cull::none : Cull::back;
        state.blend = surface.factors.alphaMode == AlphaMode::blend ? Blend::alpha : Blend::opaque;
    } else if (!request.material && (request.mesh.colors || request.prefersUnlit ||
                                     request.mesh.bestPrimitive == Primitive::ribbons)) {
        surface.factors.color = Vec4(1);
    }
    const Material* material = request.material ? &stage_.scene.material(request.material) : nullptr;
    const bool isCustom = material != nullptr && material->isCustom();
    // A glyph's outline needs blending. Text that is not to blend is drawn as its triangles.
    const bool isSolidText = request.mesh.bestPrimitive == Primitive::outlines && material != nullptr &&
                             material->gives("blend") && material->blend == Blend::opaque;
    state.primitive = isCustom || isSolidText || request.mesh.bestPrimitive < Primitive::ribbons
                          ? request.mesh.primitive
                          : request.mesh.bestPrimitive;
    if (material) {
        const auto keepsModels = [&](std::string_view key) {
            return request.model && !isCustom && !material->gives(key);
        };
        state.cull = keepsModels("cull") ? state.cull : material->cull;
        state.blend = keepsModels("blend") ? state.blend : material->blend;
        state.depthTest = material->depthTest;
        state.wireframe = material->wireframe;
        const auto inherits = [&](const auto& member) {
            return request.model && !tracks_.isGiven(*material, &member);
        };
        surface.inherits = {inherits(material->color), inherits(material->metallic),
                            inherits(material->roughness), inherits(material->emissive)};
    }
    if (isCustom)
        surface.shaders = UserShaders{material->vertex || material->geometry};
    if (state.primitive == Primitive::outlines && state.blend == Blend::opaque)
        state.blend = Blend::alpha;
    state.depthWrite =
        material ? material->depthWrite.orElse(state.blend == Blend::opaque) : state.blend == Blend::opaque;
    state.fades = request.fades;
    state.depthOnly = request.depthOnly;
    // A shader that passes the screen's corners straight through may turn it over.
    if (request.mesh.fillsPicture || request.depthOnly || state.primitive == Primitive::ribbons)
        state.cull = Cull::none;
    return surface;
}

std::shared_ptr<const Program> SurfaceBuilder::program(const ProgramRequest& request) {
    const auto [known, isNew] = built_.try_emplace(
        hashWith([](std::string& /*out*/, const Location& /*onlyForMessages*/) {}, request));
    if (isNew)
        if (std::optional<Program> built = programs_.build(request, context_)) {
            known->second = std::make_shared<const Program>(std::move(*built));
            requests_[known->second.get()] = request;
        }
    return known->second;
}

} // namespace diorama
