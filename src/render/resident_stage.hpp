// A stage's meshes, textures and pipelines on the device.
#pragma once

#include "render/geometry.hpp"
#include "render/pipeline.hpp"
#include "stage/stage.hpp"

namespace diorama {

struct ResidentSurface {
    struct Descriptor {
        std::shared_ptr<const gpu::Texture> texture; ///< Null for the shadow maps.
        std::shared_ptr<const vk::raii::Sampler> sampler;
    };

    std::shared_ptr<const Pipeline> pipeline; ///< Null if nothing is drawn with it.
    std::vector<Descriptor> samplers;
};

/// Never changed once built. A frame in flight holds the one that it draws, which is all that keeps a
/// replaced object alive until the GPU is done with it.
struct ResidentStage {
    std::shared_ptr<const Stage> stage;
    TargetFormats formats;
    std::shared_ptr<const ConstantInputs> constants;
    std::vector<std::shared_ptr<const Geometry>> meshes; ///< These two are in step with the stage's.
    std::vector<ResidentSurface> surfaces;
};

/// Shares with the last stage that it prepared whatever the two have in common.
/// For one thread at a time, which need not be the one that draws.
class StagePreparer {
public:
    StagePreparer(const gpu::Device& device, DiskCache cache)
        : device_(device), pipelineCache_(device, std::move(cache)),
          uploader_(std::make_unique<gpu::Uploader>(device)) {}

    /// Null if the device cannot run one of the programs.
    std::shared_ptr<const ResidentStage> prepare(const std::shared_ptr<const Stage>& stage, bool wireframe,
                                                 Diagnostics& diagnostics);

    void savePipelineCache() { pipelineCache_.save(); }

    /// How many meshes, textures, samplers and pipelines it holds.
    std::size_t objectCount() const {
        return meshes_.size() + textures_.size() + samplers_.size() + pipelines_.size();
    }

private:
    /// Holds the source too, so that its address cannot come to mean something else.
    template <class Source, class Result>
    using Uploaded = std::pair<std::shared_ptr<const Source>, std::shared_ptr<const Result>>;

    void upload(ResidentStage& resident, Diagnostics& diagnostics);
    ResidentSurface::Descriptor descriptorFor(const TextureBinding& binding, const TargetFormats& formats,
                                              gpu::Uploader& uploader);

    const gpu::Device& device_;
    gpu::PipelineCache pipelineCache_;
    std::unique_ptr<gpu::Uploader> uploader_;
    std::shared_ptr<const ConstantInputs> constants_;
    Memo<const Mesh*, Uploaded<Mesh, Geometry>> meshes_;
    Memo<std::tuple<const Image*, bool, bool>, Uploaded<Image, gpu::Texture>> textures_;
    Memo<std::optional<Sampling>, std::shared_ptr<const vk::raii::Sampler>>
        samplers_; ///< No key for shadows.
    Memo<Hash, std::shared_ptr<const Pipeline>> pipelines_;
};

} // namespace diorama
