// What built-in and custom surfaces share. The rest is in built_in_surface.cpp and custom_surface.cpp.
#include "load/surface_builder.hpp"

#include "base/archive.hpp"
#include "base/text.hpp"

namespace diorama {

MeshTraits traitsOf(const Mesh& mesh, bool fillsPicture) {
    return {mesh.primitive,
            !mesh.vertices.normals.empty(),
            !mesh.vertices.tangents.empty(),
            !mesh.colors.empty(),
            mesh.linearColors,
            fillsPicture};
}

SurfaceBuilder::SurfaceBuilder(Stage& stage, Fetcher& fetcher, ProgramBuilder& programs,
                               const IncludeContext& context)
    : stage_(stage), fetcher_(fetcher), programs_(programs), context_(context) {
    for (const Track& track : stage.scene.animation.tracks)
        if (std::string target = lowerCase(track.target); contains(target, "uniforms."))
            trackedUniforms_.push_back(std::move(target));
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
    const bool isCustom = request.material >= 0 && stage_.scene.materials[request.material].value.isCustom();
    std::optional<Surface> surface = isCustom ? custom(request) : builtIn(request);

    const bool castsShadow = surface && stage_.shadowCount > 0 && !request.depthOnly &&
                             surface->followsCamera && !surface->fillsPicture && surface->state.depthWrite &&
                             surface->state.blend == Blend::opaque && surface->state.coversOnlyItsTriangles();
    if (castsShadow) {
        SurfaceRequest shadow = request;
        shadow.depthOnly = true;
        surface->caster = surfaceFor(shadow);
    }
    return surfaces_[request] = add(std::move(surface));
}

Surface SurfaceBuilder::startSurface(const SurfaceRequest& request) const {
    Surface surface{.material = request.material, .fillsPicture = request.mesh.fillsPicture};
    DrawState& state = surface.state;
    if (request.material >= 0) {
        const Material& material = stage_.scene.materials[request.material].value;
        state = {{},
                 material.blend,
                 material.cull,
                 material.depthTest,
                 material.depthWrite.orElse(material.blend == Blend::opaque),
                 material.wireframe};
    } else if (request.model) {
        surface.factors = request.model->materials[request.modelMaterial];
        state.cull = surface.factors.doubleSided ? Cull::none : Cull::back;
        state.depthWrite = surface.factors.alphaMode != AlphaMode::blend;
        state.blend = state.depthWrite ? Blend::opaque : Blend::alpha;
    } else if (request.mesh.colors) {
        surface.factors.color = Vec4(1);
    }
    state.primitive = request.mesh.primitive;
    state.depthOnly = request.depthOnly;
    // A shader that passes the screen's corners straight through may turn it over.
    if (request.mesh.fillsPicture || request.depthOnly)
        state.cull = Cull::none;
    return surface;
}

TextureBinding SurfaceBuilder::sceneTexture(const TextureSource& source, bool srgb, bool flipY) {
    const Wrap wrap = source.wrap.value;
    return {fetcher_.texture(source, source.flipY.orElse(flipY && source.file)),
            {source.filter, source.filter, wrap, wrap, source.mipmaps},
            source.srgb.orElse(srgb),
            source.file ? source.file.path.string() : "a cube map"};
}

TextureBinding SurfaceBuilder::modelTexture(const SurfaceRequest& request, MapKind kind, bool srgb) {
    if (request.model == nullptr)
        return {};
    const TextureMap& map =
        request.model->materials[request.modelMaterial].maps[static_cast<std::size_t>(kind)];
    if (map.image < 0)
        return {};
    const ModelImage& image = request.model->images[map.image];
    return {fetcher_.modelImage(image, *request.modelPath), map.sampling, srgb,
            image.path.empty() ? "the model's embedded image" : image.path};
}

std::shared_ptr<const Program> SurfaceBuilder::program(const ProgramRequest& request) {
    std::string defines;
    for (const auto& [name, value] : request.defines)
        defines += toBytes(name, value);
    const auto [known, isNew] =
        built_.try_emplace(hashOf(request.files[0].string(), request.files[1].string(), defines, request.use,
                                  request.color, request.textured, request.constants));
    if (isNew)
        if (std::optional<Program> built = programs_.build(request, context_))
            known->second = std::make_shared<const Program>(std::move(*built));
    return known->second;
}

} // namespace diorama
