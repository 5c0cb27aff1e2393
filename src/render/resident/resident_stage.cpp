#include "render/resident/resident_stage.hpp"

#include "base/parallel.hpp"
#include "render/resident/device_check.hpp"

#include <fmt/format.h>

#include <atomic>

namespace diorama {

ResidentSampler StagePreparer::samplerFor(const Graph& graph, const TextureBinding& binding,
                                          const Sampler& sampler, Diagnostics& diagnostics) {
    std::optional<vk::Format> compared;
    if (sampler.type.compares)
        compared = binding.drawn ? formatOf(device_, graph.images[*binding.drawn]) : vk::Format::eD16Unorm;
    ResidentSampler result{nullptr, samplers_.get({binding.sampling, compared}, [&] {
                               return std::make_shared<const vk::raii::Sampler>(
                                   createSampler(device_, binding.sampling, compared));
                           })};
    if (binding.drawn || sampler.kind == Sampler::Kind::sampler)
        return result;

    const TextureRecipe recipe{sampler.type, binding.srgb, binding.sampling.mipmaps};
    if (const Decoded* decoded =
            binding.deferred ? decoded_.find({binding.deferred.get(), recipe}) : nullptr) {
        result.texture = decoded->texture;
        diagnostics.add(decoded->problems);
    } else {
        result.texture = textures_
                             .get({binding.image.get(), recipe},
                                  [&] {
                                      return std::pair(binding.image,
                                                       std::make_shared<const UploadedTexture>(uploadTexture(
                                                           device_, *uploader_, *binding.image, recipe)));
                                  })
                             .second;
    }
    if (const vk::Extent2D extent = result.texture->texture.shape().extent; result.texture->scaledToFit)
        diagnostics.warning(
            Code::imageScaled, wholeFile(binding.origin),
            fmt::format("the image is {}x{}, more than this device allows, so it was scaled to {}x{}",
                        result.texture->given.width, result.texture->given.height, extent.width,
                        extent.height),
            fmt::format("save it at most {} pixels a side", *result.texture->scaledToFit));
    return result;
}

void StagePreparer::readDeferred(ResidentStage& resident, Patience patience) {
    std::map<DecodedKey, Decoded> wanted;
    for (const auto& step : resident.steps)
        for (const auto& pipeline : step.second.pipelines)
            for (const TextureBinding& binding : resident.stage->surfaces[pipeline.first].samplers)
                if (const DecodedKey key(binding.deferred.get(),
                                         {{}, binding.srgb, binding.sampling.mipmaps});
                    binding.deferred && !decoded_.find(key))
                    wanted[key].source = binding.deferred;

    const std::size_t threads = threadCount();
    const std::size_t count = std::min(wanted.size(), patience == Patience::none   ? 0
                                                      : patience == Patience::some ? threads
                                                                                   : SIZE_MAX);
    resident.isWhole = count == wanted.size();
    std::vector<std::pair<DecodedKey, Decoded>> jobs(
        wanted.begin(), std::next(wanted.begin(), static_cast<std::ptrdiff_t>(count)));
    forEachOnThreads(count, [&](std::size_t i) {
        auto& [key, decoded] = jobs[i];
        FileSet files;
        const Image image =
            readModelImage(decoded.source->source, decoded.source->model, files, decoded.problems);
        decoded.problems.placeAt(wholeFile(decoded.source->model));
        decoded.texture =
            std::make_shared<const UploadedTexture>(uploadTexture(device_, *uploader_, image, key.second));
    });
    for (auto& [key, decoded] : jobs)
        decoded_.put(key, std::move(decoded));
}

void StagePreparer::upload(ResidentStage& resident, Diagnostics& diagnostics) {
    const Stage& stage = *resident.stage;
    if (!constants_)
        constants_ = std::make_shared<const ConstantInputs>(*uploader_);
    resident.constants = constants_;
    for (const std::shared_ptr<const Mesh>& mesh : stage.meshes) {
        const auto upload = [&] {
            return std::pair(mesh, std::make_shared<const Geometry>(uploadMesh(*uploader_, *mesh)));
        };
        resident.meshes.push_back(meshes_.get(mesh.get(), upload).second);
    }
    for (const GraphBuffer& buffer : stage.graph.buffers) {
        const auto upload = [&] {
            return std::pair(buffer.initial, std::make_shared<const gpu::Buffer>(uploader_->buffer(
                                                 std::array{std::as_bytes(std::span(*buffer.initial))},
                                                 vk::BufferUsageFlagBits::eTransferSrc)));
        };
        resident.initialBytes.add(buffer.initial && !buffer.initial->empty()
                                      ? buffers_.get(buffer.initial.get(), upload).second
                                      : nullptr);
    }

    resident.samplers.resize(stage.surfaces.size());
    for (const auto& step : resident.steps)
        for (const auto& pipeline : step.second.pipelines) {
            const Surface& surface = stage.surfaces[pipeline.first];
            std::vector<ResidentSampler>& samplers = resident.samplers[pipeline.first];
            for (std::size_t i = samplers.size(); i < surface.samplers.size(); ++i) {
                const Sampler& sampler = surface.program->linked->samplers[i];
                samplers.push_back(sampler.used
                                       ? samplerFor(stage.graph, surface.samplers[i], sampler, diagnostics)
                                       : ResidentSampler());
            }
        }
    uploader_->finish();
}

void StagePreparer::buildPipelines(ResidentStage& resident, bool wireframe) {
    const Stage& stage = *resident.stage;
    const DeviceFacts facts{
        device_.properties().deviceName.data(), device_.properties().limits, device_.features(),
        [&](const GraphImage& image) { return device_.featuresOf(formatOf(device_, image)); }};
    // Those that are not there yet are compiled side by side.
    std::map<Hash, std::function<void()>> missing;
    std::vector<std::pair<std::shared_ptr<const Pipeline>*, const std::shared_ptr<const Pipeline>*>> places;
    forEachStep(stage.graph, [&](const Step& step) {
        checkStep(stage, step, facts);
        ResidentStep& prepared = resident.steps[&step] = {targetFormatsOf(device_, stage, step)};
        for (const int index : stage.surfacesOf(step)) {
            const Surface& surface = stage.surfaces[index];
            const bool asLines =
                surface.state.wireframe || (wireframe && !surface.fillsPicture && !surface.state.depthOnly &&
                                            surface.state.primitive < Primitive::ribbons);
            const Hash key = Pipeline::keyOf(surface, prepared.formats, asLines);
            std::shared_ptr<const Pipeline>& kept = pipelines_.get(key, [] { return nullptr; });
            if (!kept)
                missing[key] = [this, &kept, &surface, &prepared, asLines] {
                    kept = std::make_shared<const Pipeline>(device_, pipelineCache_, surface,
                                                            prepared.formats, asLines);
                };
            places.emplace_back(&prepared.pipelines[index], &kept);
        }
    });
    const std::vector<std::pair<Hash, std::function<void()>>> jobs(missing.begin(), missing.end());
    forEachOnThreads(jobs.size(), [&](std::size_t i) { jobs[i].second(); });
    for (const auto& [place, kept] : places)
        *place = *kept;
}

std::shared_ptr<const ResidentStage> StagePreparer::prepare(const std::shared_ptr<const Stage>& stage,
                                                            bool wireframe, Diagnostics& diagnostics,
                                                            Patience patience) {
    const auto resident = std::make_shared<ResidentStage>(ResidentStage{stage});
    try {
        buildPipelines(*resident, wireframe);
        readDeferred(*resident, patience);
        upload(*resident, diagnostics);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
        return nullptr;
    } catch (...) { // Some of what is remembered may never have been filled.
        uploader_ = std::make_unique<gpu::Uploader>(device_);
        constants_.reset();
        meshes_ = {};
        buffers_ = {};
        textures_ = {};
        decoded_ = {};
        throw;
    }
    meshes_.sweep();
    buffers_.sweep();
    textures_.sweep();
    decoded_.sweep();
    samplers_.sweep();
    pipelines_.sweep();
    return resident;
}

} // namespace diorama
