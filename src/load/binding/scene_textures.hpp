// The images that the scene itself has to give: a part's maps, the environment and the shadow maps.
#pragma once

#include "load/fetcher.hpp"
#include "load/surfaces/surface_request.hpp"
#include "stage/stage.hpp"

namespace diorama {

class SceneTextures {
public:
    /// What a sampler is for, going by its name.
    enum class Use : std::uint8_t {
        normal,
        metallicRoughness,
        metallic,
        roughness,
        occlusion,
        emissive,
        height,
        shadow,
        environment,
        lookup,
        keyboard
    };

    SceneTextures(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics)
        : stage_(stage), fetcher_(fetcher), diagnostics_(diagnostics) {}

    /// Nothing for a colour texture, or a name that says nothing.
    static std::optional<Use> useOf(const Sampler& sampler);

    /// Not fed if the model has no such map.
    TextureBinding ofModel(const SurfaceRequest& request, MapKind kind, bool srgb, bool defers = false);

    /// Where the scene has nothing for that use, an image that has no effect.
    TextureBinding forUse(Use use, const Sampler& sampler, const SurfaceRequest& request);

    /// For a path such as "environment" or "surface.texture". Nothing if it does not start like one of
    /// these; not fed after a problem, which has been reported.
    std::optional<TextureBinding> forPath(std::string_view path, const Sampler& sampler,
                                          const SurfaceRequest& request, const Location& place);

    /// For $keyboard, $audio, $noise, $sample.NAME and video files; otherwise as forPath().
    std::optional<TextureBinding> forInput(const TextureSource& source, const Sampler& sampler, bool srgb,
                                           bool flipY);

    TextureBinding environmentLight();

    /// One of them, or with -1 all. A surface that is drawing into them gets a blank one.
    TextureBinding shadowMaps(int layer, bool isDrawingShadows);

    /// The graph is about to be wired, so whatever asks for shadow maps after this is never drawn.
    void close() { isClosed_ = true; }

private:
    TextureBinding fed(const Feed& feed, const TextureSource& source, bool flipY);
    TextureBinding sample(std::string_view name, const TextureSource& source, const Sampler& sampler,
                          bool flipY);
    TextureBinding solid(const glm::vec4& color, const Sampler& sampler);
    TextureBinding ofSurface(MapKind kind, const Sampler& sampler, const SurfaceRequest& request);
    TextureBinding channelOf(bool isMetallic, const Sampler& sampler, const SurfaceRequest& request);
    TextureBinding environment(const Sampler& sampler);

    Stage& stage_;
    Fetcher& fetcher_;
    Diagnostics& diagnostics_;
    std::shared_ptr<const Image> environmentLight_;
    bool isClosed_ = false;
};

/// Which shadow map the light at the front of `path` has, taking its name off. Throws InputError.
int takeShadowLight(std::string_view& path, const Scene& scene, const Location& place);

} // namespace diorama
