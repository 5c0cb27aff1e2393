// Makes the Surface for a material on a mesh: picks or compiles its program and binds what that takes.
#pragma once

#include "load/binding/buffer_binding.hpp"
#include "load/binding/texture_binding.hpp"
#include "load/binding/uniform_binding.hpp"
#include "load/purpose.hpp"

namespace diorama {

class SurfaceBuilder {
public:
    enum class Showing : std::uint8_t { asPicture, asThumbnail, asLight };

    /// The stage's lights must be counted, and it must know what is debugged, before any surface is
    /// made.
    SurfaceBuilder(Stage& stage, Fetcher& fetcher, ProgramBuilder& programs, PassImages& images,
                   const TrackTargets& tracks, const IncludeContext& context, const Purpose& purpose);

    // Each returns an index into the stage's surfaces, or -1 after reporting why there is none.
    int surfaceFor(const SurfaceRequest& request);
    int skySurface(ToneMapping toneMapping);
    int guideSurface();

    /// Shows one of the graph's images. `gain` scales its values.
    int previewSurface(ImageId image, double gain, Showing showing);

    /// What surfaceFor() will build for a user's shaders, without binding anything. Null if they fail.
    std::shared_ptr<const Program> customProgram(const SurfaceRequest& request);

    SceneTextures& sceneTextures() { return sceneTextures_; }
    const TextureBinder& textures() const { return textures_; }
    const BufferBinder& buffers() const { return buffers_; }

private:
    using Maps = std::array<TextureBinding, mapCount>;

    std::optional<Surface> builtIn(const SurfaceRequest& request);
    std::optional<Surface> custom(const SurfaceRequest& request);
    std::optional<Surface> forCrowd(Surface surface);
    Surface startSurface(const SurfaceRequest& request) const;
    Maps mapsFor(const SurfaceRequest& request, bool isLinear, Surface& surface);
    std::optional<Surface> finishBuiltIn(Surface surface, std::string_view fragment, Defines defines,
                                         const Maps& maps, const SurfaceRequest& request = {});
    bool choosePrimitive(Surface& surface, const Material& material);
    Defines lightingDefines(ToneMapping toneMapping) const;
    Defines litDefines(const SurfaceRequest& request, Surface& surface, Maps& maps);
    void defineLayers(const Surface& surface, const Maps& maps, Defines& defines) const;
    void defineMaps(const Surface& surface, const Maps& maps, Defines& defines) const;
    TextureBinding privateTexture(const Sampler& sampler, const Maps& maps, const SurfaceRequest& request);
    std::shared_ptr<const Program> customProgram(const SurfaceRequest& request, Surface& surface, Maps& maps);
    DebugOptions debugOptionsFor(const Surface& surface) const;
    std::shared_ptr<const Program> program(const ProgramRequest& request);
    int add(std::optional<Surface> surface);

    Stage& stage_;
    Fetcher& fetcher_;
    ProgramBuilder& programs_;
    const TrackTargets& tracks_;
    const IncludeContext& context_;
    const Purpose& purpose_;
    bool keepsEveryOutput_;
    SceneTextures sceneTextures_;
    TextureBinder textures_;
    BufferBinder buffers_;

    std::map<SurfaceRequest, int> surfaces_;
    std::map<Hash, std::shared_ptr<const Program>> built_;
    std::map<const Program*, ProgramRequest> requests_;
};

} // namespace diorama
