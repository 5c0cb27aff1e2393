// Decides what each sampler of a program is given: a file, a model's image, or an image that a pass draws.
#pragma once

#include "load/binding/scene_textures.hpp"
#include "load/fetcher.hpp"
#include "load/graph/pass_images.hpp"

namespace diorama {

class TextureBinder {
public:
    TextureBinder(const Stage& stage, Fetcher& fetcher, PassImages& images, SceneTextures& ofScene,
                  Diagnostics& diagnostics)
        : stage_(stage), fetcher_(fetcher), images_(images), ofScene_(ofScene), diagnostics_(diagnostics) {}

    /// Fills surface.samplers for a user's shaders. `ofOurs` is asked first, about those that Diorama
    /// declares.
    void bind(Surface& surface, const SurfaceRequest& request,
              const std::function<TextureBinding(const Sampler&)>& ofOurs);

    /// `srgb` and `flipY` are the defaults. Not fed after a problem, which has been reported.
    TextureBinding bind(const TextureSource& source, const Sampler& sampler, bool srgb, bool flipY,
                        const SurfaceRequest& request = {});

    /// For a material whose shaders have failed, so that the same run reports its images' problems too.
    void check(const Material& material);

    /// Whether a sampler of this name is given a cube map. This and the next need no image to be declared
    /// yet.
    bool isCube(MaterialId material, const std::string& sampler) const;

    /// Whether a compute pass's storage image is one of that pass's own.
    bool isOwnImage(MaterialId pass, const Sampler& sampler) const;

private:
    std::optional<std::size_t> passNamedFor(MaterialId material, const std::string& sampler) const;
    TextureBinding bindByName(const Surface& surface, const Sampler& sampler, bool flipY);
    TextureBinding bindDrawn(ImageId image, const TextureSource& source, const Sampler& sampler, bool flipY,
                             const Location& place);
    TextureBinding bindUnnamed(const Sampler& sampler, bool flipY, const SurfaceRequest& request,
                               bool takesTexture);
    TextureBinding bindNothing(const Surface& surface, const Sampler& sampler, bool reports);
    bool fits(const TextureSource& source, const Sampler& sampler);

    const Stage& stage_;
    Fetcher& fetcher_;
    PassImages& images_;
    SceneTextures& ofScene_;
    Diagnostics& diagnostics_;
};

} // namespace diorama
