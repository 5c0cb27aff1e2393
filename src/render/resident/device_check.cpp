#include "render/resident/device_check.hpp"

#include "scene/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

class SurfaceCheck {
public:
    SurfaceCheck(const Stage& stage, const Step& step, const Surface& surface, const DeviceFacts& device)
        : stage_(stage), step_(step), surface_(surface), program_(*surface.program->linked), device_(device),
          limits_(device.limits) {}

    void run() const {
        checkFeatures();
        checkResources();
        checkStages();
        checkImages();
    }

private:
    [[noreturn]] void refuse(const std::string& cause, const char* remedy = "simplify them") const {
        throw InputError(Code::unsupportedShader,
                         surface_.isBuiltIn() ? locate(stage_.scene.json, "passes")
                                              : surface_.program->files[surface_.program->mainStage()],
                         fmt::format("{} cannot run these shaders: {}", device_.name, cause),
                         fmt::format("{}, or choose another device with --device", remedy));
    }

    void atMost(std::string_view what, std::uint64_t count, std::uint64_t most) const {
        if (count > most)
            refuse(fmt::format("they have {} {}, and it allows {}", count, what, most));
    }

    void need(bool isNeeded, vk::Bool32 has, std::string_view feature) const {
        if (isNeeded && has == VK_FALSE)
            refuse(fmt::format("it lacks {}", feature));
    }

    void checkFeatures() const {
        const gpu::Features& features = device_.features;
        for (const std::uint32_t capability : program_.capabilities)
            if (const std::optional<std::string> lacking = gpu::featureLackingFor(capability, features))
                refuse("it lacks " + *lacking);
        need(program_.writesStorage(ShaderStage::fragment), features.vertexPipelineStoresAndAtomics,
             "vertexPipelineStoresAndAtomics");
        need(program_.writesStorage() && !program_.writesStorage(ShaderStage::fragment),
             features.fragmentStoresAndAtomics, "fragmentStoresAndAtomics");
        need(std::ranges::count(step_.uses, Role::color, &Use::role) > 1, features.independentBlend,
             "independentBlend");
    }

    void checkResources() const {
        const auto samplers = [&](bool storage) {
            return std::ranges::count_if(program_.samplers, [&](const Sampler& sampler) {
                return sampler.used && (sampler.kind == Sampler::Kind::storage) == storage;
            });
        };
        atMost("uniform blocks", program_.blocks.size(),
               std::min({limits_.maxDescriptorSetUniformBuffersDynamic,
                         limits_.maxPerStageDescriptorUniformBuffers, mostBindings}));
        atMost("samplers", samplers(false),
               std::min(limits_.maxPerStageDescriptorSamplers, limits_.maxPerStageDescriptorSampledImages));
        atMost("storage images", samplers(true), limits_.maxPerStageDescriptorStorageImages);
        atMost("storage buffers", program_.buffers.size(), limits_.maxPerStageDescriptorStorageBuffers);
        for (const UniformBlock& block : program_.blocks)
            atMost("bytes in one uniform block", block.size, limits_.maxUniformBufferRange);
        for (const BufferId id : surface_.buffers)
            atMost(fmt::format("bytes in the buffer \"{}\"", stage_.graph.buffers[id].name),
                   stage_.graph.buffers[id].bytes, limits_.maxStorageBufferRange);
    }

    void checkStages() const {
        std::size_t attributes = 0;
        for (const VertexInput& input : program_.inputs)
            attributes += input.used ? input.type.columns : 0;
        atMost("vertex inputs", attributes,
               std::min({limits_.maxVertexInputAttributes, limits_.maxVertexInputBindings, mostBindings}));
        const std::uint64_t components = std::uint64_t{program_.varyingLocations} * 4 +
                                         7; // Position, point size and the like take the rest.
        atMost("varying components", components,
               std::min(limits_.maxVertexOutputComponents, limits_.maxFragmentInputComponents));
        atMost("outputs", program_.outputs.size(), limits_.maxColorAttachments);
        atMost("vertices in a patch", surface_.state.patch, limits_.maxTessellationPatchSize);
        atMost("vertices from the geometry shader", program_.geometryVertices,
               limits_.maxGeometryOutputVertices);

        const auto* dispatch = std::get_if<Dispatch>(&step_.job);
        if (dispatch == nullptr)
            return;
        const glm::uvec3 group = program_.groupSize;
        atMost("invocations in a group", std::uint64_t{group.x} * group.y * group.z,
               limits_.maxComputeWorkGroupInvocations);
        atMost("bytes of shared memory", program_.sharedBytes, limits_.maxComputeSharedMemorySize);
        for (int axis = 0; axis < 3; ++axis) {
            atMost(fmt::format("invocations along a group's {}", "xyz"[axis]), group[axis],
                   limits_.maxComputeWorkGroupSize[axis]);
            if (const auto* threads = std::get_if<glm::uvec3>(&dispatch->threads))
                if (const std::uint32_t groups = ((*threads)[axis] + group[axis] - 1) / group[axis];
                    groups > limits_.maxComputeWorkGroupCount[axis])
                    refuse(fmt::format("they run {} groups along {}, and it allows {}", groups, "xyz"[axis],
                                       limits_.maxComputeWorkGroupCount[axis]),
                           "raise the shader's local_size");
        }
    }

    void needFormat(ImageId id, vk::FormatFeatureFlags wanted, std::string_view verb) const {
        if (const GraphImage& image = stage_.graph.images[id]; (device_.featuresOf(image) & wanted) != wanted)
            refuse(fmt::format("it cannot {} {}, the format of \"{}\"", verb, keywordOf(image.format),
                               stage_.graph.nameOf(image.copyOf.value_or(id))),
                   "give that pass another \"format\"");
    }

    void checkImages() const {
        using enum vk::FormatFeatureFlagBits;
        for (const Use& use : step_.uses) {
            if (use.role == Role::color)
                needFormat(std::get<ImageId>(use.resource), eColorAttachment, "draw into");
            if (use.role == Role::color && surface_.state.blend != Blend::opaque)
                needFormat(std::get<ImageId>(use.resource), eColorAttachmentBlend, "blend into");
        }
        for (std::size_t i = 0; i < surface_.samplers.size(); ++i) {
            const Sampler& sampler = program_.samplers[i];
            const TextureBinding& binding = surface_.samplers[i];
            if (!binding.drawn || !sampler.used || sampler.type.compares)
                continue;
            if (sampler.kind == Sampler::Kind::storage)
                needFormat(*binding.drawn, eStorageImage, "store into");
            else if (binding.sampling.magnify == Filter::linear || binding.sampling.mipmaps)
                needFormat(*binding.drawn, eSampledImageFilterLinear, "filter");
        }
    }

    const Stage& stage_;
    const Step& step_;
    const Surface& surface_;
    const LinkedProgram& program_;
    const DeviceFacts& device_;
    const vk::PhysicalDeviceLimits& limits_;
};

} // namespace

void checkStep(const Stage& stage, const Step& step, const DeviceFacts& device) {
    for (const int surface : stage.surfacesOf(step))
        SurfaceCheck(stage, step, stage.surfaces[surface], device).run();
}

} // namespace diorama
