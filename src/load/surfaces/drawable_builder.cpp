#include "load/surfaces/drawable_builder.hpp"

#include "assets/shapes.hpp"

#include <algorithm>

namespace diorama {

int DrawableBuilder::add(const std::shared_ptr<const Mesh>& mesh, const SurfaceRequest& request) {
    const int drawable = add(mesh, surfaces_.surfaceFor(request));
    origins_.try_emplace(drawable, Origin{mesh, request});
    return drawable;
}

int DrawableBuilder::add(const std::shared_ptr<const Mesh>& mesh, int surface) {
    const DrawState state = surface >= 0 ? stage_.surfaces[surface].state : DrawState{mesh->primitive};
    const auto takes = [&](Attribute attribute) {
        return surface >= 0 && stage_.surfaces[surface].uses(attribute);
    };
    const bool takesBitangents = takes(Attribute::bitangent);
    stage_.needsBitangents = stage_.needsBitangents || takesBitangents;
    std::shared_ptr<const Mesh> drawn =
        takes(Attribute::tangent) || takesBitangents ? fetcher_.withTangents(mesh, takesBitangents) : mesh;
    if (state.primitive != mesh->primitive)
        drawn = fetcher_.regrouped(drawn, state.primitive, state.patch);
    const auto [known, isNewMesh] = meshes_.emplace(drawn.get(), stage_.meshes.size());
    if (isNewMesh)
        stage_.meshes.push_back(drawn);
    const auto [drawable, isNew] =
        drawables_.emplace(std::pair(known->second, surface), stage_.drawables.size());
    if (isNew)
        stage_.drawables.push_back({known->second, surface});
    return drawable->second;
}

int DrawableBuilder::addScreen(int surface) {
    const std::shared_ptr<const Model> screen =
        fetcher_.model({.shape = std::string(screenShape)}, stage_.scene);
    return add({screen, screen->meshes.data()}, surface);
}

int DrawableBuilder::variantOf(int drawable, MaterialId material, ToneMapping toneMapping) {
    Origin origin = origins_.at(drawable);
    origin.request.toneMapping = toneMapping;
    if (material && !stage_.scene.material(material).isCustom())
        origin.request = {
            .mesh = origin.request.mesh, .toneMapping = toneMapping, .fades = origin.request.fades};
    if (material)
        origin.request.material = material;
    origin.request.isCrowd = isCrowd(drawable);
    return add(origin.mesh, origin.request);
}

int DrawableBuilder::withBackdrop(int drawable, ImageId backdrop) {
    Origin origin = origins_.at(drawable);
    origin.request.backdrop = backdrop;
    return add(origin.mesh, origin.request);
}

std::optional<int> DrawableBuilder::casterOf(int drawable) {
    const Drawable own = stage_.drawables[drawable];
    if (own.surface < 0 || !stage_.surfaces[own.surface].castsShadow())
        return std::nullopt;
    Origin origin = origins_.at(drawable);
    origin.request.depthOnly = true;
    origin.request.isCrowd = isCrowd(drawable);
    return add(origin.mesh, origin.request);
}

} // namespace diorama
