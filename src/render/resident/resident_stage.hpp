// A stage's meshes, textures and pipelines on the device.
#pragma once

#include "render/resident/geometry.hpp"
#include "render/resident/pipeline.hpp"
#include "render/resident/textures.hpp"

namespace diorama {

struct ResidentSampler {
    std::shared_ptr<const UploadedTexture> texture; ///< Null for an image that a step draws.
    std::shared_ptr<const vk::raii::Sampler> sampler;
};

struct ResidentStep {
    TargetFormats formats;
    std::map<int, std::shared_ptr<const Pipeline>> pipelines; ///< By surface.
};

/// Never changed once built. A frame in flight holds the one that it draws, which is all that keeps a
/// replaced object alive until the GPU is done with it.
struct ResidentStage {
    std::shared_ptr<const Stage> stage;
    std::shared_ptr<const ConstantInputs> constants;
    std::map<const Step*, ResidentStep> steps;

    // These are in step with the stage's meshes, surfaces and buffers.
    std::vector<std::shared_ptr<const Geometry>> meshes;
    std::vector<std::vector<ResidentSampler>> samplers;
    IdList<BufferId, std::shared_ptr<const gpu::Buffer>> initialBytes;

    bool isWhole = true; ///< Otherwise some deferred images are still their stand-ins.
};

/// How many of the deferred images that are not yet on the device to wait for.
enum class Patience : std::uint8_t { none, some, all };

/// Shares with the last stage that it prepared whatever the two have in common.
/// For one thread at a time, which need not be the one that draws.
class StagePreparer {
public:
    StagePreparer(const gpu::Device& device, DiskCache cache)
        : device_(device), pipelineCache_(device, std::move(cache)),
          uploader_(std::make_unique<gpu::Uploader>(device)) {}

    /// Null if the device cannot run one of the programs.
    std::shared_ptr<const ResidentStage> prepare(const std::shared_ptr<const Stage>& stage, bool wireframe,
                                                 Diagnostics& diagnostics, Patience patience = Patience::all);

    void savePipelineCache() { pipelineCache_.save(); }

    /// How many meshes, textures, samplers and pipelines it holds.
    std::size_t objectCount() const {
        return meshes_.size() + textures_.size() + decoded_.size() + samplers_.size() + pipelines_.size();
    }

private:
    /// Holds the source too, so that its address cannot come to mean something else.
    template <class Source, class Result>
    using Uploaded = std::pair<std::shared_ptr<const Source>, std::shared_ptr<const Result>>;

    using DecodedKey = std::pair<const DeferredImage*, TextureRecipe>;
    struct Decoded {
        std::shared_ptr<const DeferredImage> source;
        std::shared_ptr<const UploadedTexture> texture;
        Diagnostics problems;
    };

    void readDeferred(ResidentStage& resident, Patience patience);
    void buildPipelines(ResidentStage& resident, bool wireframe);
    void upload(ResidentStage& resident, Diagnostics& diagnostics);
    ResidentSampler samplerFor(const Graph& graph, const TextureBinding& binding, const Sampler& sampler,
                               Diagnostics& diagnostics);

    const gpu::Device& device_;
    gpu::PipelineCache pipelineCache_;
    std::unique_ptr<gpu::Uploader> uploader_;
    std::shared_ptr<const ConstantInputs> constants_;
    Memo<const Mesh*, Uploaded<Mesh, Geometry>> meshes_;
    Memo<const std::string*, Uploaded<std::string, gpu::Buffer>> buffers_;
    Memo<std::pair<const Image*, TextureRecipe>, Uploaded<Image, UploadedTexture>> textures_;
    Memo<DecodedKey, Decoded> decoded_;
    Memo<std::pair<Sampling, std::optional<vk::Format>>, std::shared_ptr<const vk::raii::Sampler>> samplers_;
    Memo<Hash, std::shared_ptr<const Pipeline>> pipelines_;
};

} // namespace diorama
