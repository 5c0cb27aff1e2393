// The baseline for passes: a scene of fragment passes that each sample two images, in bare Vulkan.
// It takes the fragment shaders' SPIR-V from the loaded scene, which is not timed.
// Usage: bare-feedback SCENE FRAMES OUT.png     Prints milliseconds for each frame.
#include "base/pending_file.hpp"
#include "export/encode.hpp"
#include "gpu/buffer.hpp"
#include "gpu/commands.hpp"
#include "gpu/texture.hpp"
#include "load/loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

namespace {

using namespace diorama;
namespace access = gpu::access;
using Usage = vk::ImageUsageFlagBits;

constexpr vk::Extent2D extent(1280, 720);
constexpr std::uint32_t bufferCount = 4;

constexpr const char* fillingShader = R"(#version 460
    layout(location = 0) out vec2 uv;
    void main() { uv = vec2(gl_VertexIndex & 2, gl_VertexIndex << 1 & 2); gl_Position = vec4(uv * 2 - 1, 0, 1); })";

vk::raii::Pipeline createPipeline(const vk::raii::Device& device, vk::PipelineLayout layout,
                                  const LinkedProgram& program, vk::Format format) {
    const Spirv corners = compileGlsl(fillingShader, ShaderStage::vertex).spirv;
    const vk::raii::ShaderModule vertex(device, vk::ShaderModuleCreateInfo({}, corners));
    const vk::raii::ShaderModule fragment(
        device, vk::ShaderModuleCreateInfo({}, program.spirv[ShaderStage::fragment]));
    const std::array stages{
        vk::PipelineShaderStageCreateInfo({}, vk::ShaderStageFlagBits::eVertex, *vertex, "main"),
        vk::PipelineShaderStageCreateInfo({}, vk::ShaderStageFlagBits::eFragment, *fragment, "main")};
    const vk::PipelineVertexInputStateCreateInfo input;
    const vk::PipelineInputAssemblyStateCreateInfo assembly({}, vk::PrimitiveTopology::eTriangleList);
    const vk::Viewport area(0, 0, extent.width, extent.height, 0, 1);
    const vk::Rect2D scissor({}, extent);
    const vk::PipelineViewportStateCreateInfo viewport({}, area, scissor);
    const auto rasterization = vk::PipelineRasterizationStateCreateInfo().setLineWidth(1);
    const vk::PipelineMultisampleStateCreateInfo multisample;
    const auto blend = vk::PipelineColorBlendAttachmentState().setColorWriteMask(vk::ColorComponentFlags(15));
    const vk::PipelineColorBlendStateCreateInfo blending({}, VK_FALSE, {}, blend);
    const vk::PipelineRenderingCreateInfo rendering(0, format);
    return device.createGraphicsPipeline(
        nullptr,
        vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly, nullptr, &viewport, &rasterization,
                                       &multisample, nullptr, &blending, nullptr, layout)
            .setPNext(&rendering));
}

const LinkedProgram& programOf(const Stage& stage, std::uint32_t pass) {
    return *stage.surfaces[stage.surfacesOf(stage.graph.passes.at(pass).steps.back()).front()]
                .program->linked;
}

/// The linker numbers them afresh, in the same way for every pass.
std::uint32_t bindingOf(const Stage& stage, std::string_view sampler) {
    return std::ranges::find(programOf(stage, 0).samplers, sampler, &Sampler::name)->binding;
}

/// Pass n reads buffer n and the one before it. The last pass, which makes the picture, counts as pass 0.
class Feedback {
public:
    Feedback(const gpu::Device& device, const Stage& stage)
        : sampler_(device.handle(), vk::SamplerCreateInfo({}, vk::Filter::eLinear, vk::Filter::eLinear, {},
                                                          vk::SamplerAddressMode::eClampToEdge,
                                                          vk::SamplerAddressMode::eClampToEdge)),
          picture_(device,
                   {extent, vk::Format::eR8G8B8A8Unorm, Usage::eColorAttachment | Usage::eTransferSrc}) {
        constexpr auto type = vk::DescriptorType::eCombinedImageSampler;
        const std::array bindings{vk::DescriptorSetLayoutBinding(bindingOf(stage, "own"), type, 1,
                                                                 vk::ShaderStageFlagBits::eFragment),
                                  vk::DescriptorSetLayoutBinding(bindingOf(stage, "other"), type, 1,
                                                                 vk::ShaderStageFlagBits::eFragment)};
        const vk::DescriptorPoolSize room(type, 4 * (bufferCount + 1));
        setLayout_ = device.handle().createDescriptorSetLayout({{}, bindings});
        layout_ = device.handle().createPipelineLayout({{}, *setLayout_});
        pool_ = device.handle().createDescriptorPool(
            {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, 2 * (bufferCount + 1), room});
        for (std::uint32_t i = 0; i < 2 * bufferCount; ++i)
            images_.push_back(std::make_unique<gpu::Texture>(
                device, gpu::TextureShape{extent, vk::Format::eR32G32B32A32Sfloat,
                                          Usage::eColorAttachment | Usage::eSampled | Usage::eTransferDst}));
        for (std::uint32_t pass = 0; pass <= bufferCount; ++pass) {
            pipelines_.push_back(createPipeline(device.handle(), *layout_, programOf(stage, pass),
                                                targetOf(pass, 0).shape().format));
            for (std::uint32_t turn = 0; turn < 2; ++turn) {
                sets_.push_back(
                    std::move(device.handle().allocateDescriptorSets({*pool_, *setLayout_}).front()));
                for (std::uint32_t back = 0; back < 2; ++back) {
                    const std::uint32_t read = (pass + bufferCount - back) % bufferCount;
                    const vk::DescriptorImageInfo image(*sampler_,
                                                        targetOf(read, read < pass ? turn : 1 - turn).view(),
                                                        access::sampled.layout);
                    device.handle().updateDescriptorSets(
                        vk::WriteDescriptorSet(*sets_.back(), bindings.at(back).binding, 0, type, image), {});
                }
            }
        }
    }

    void clear(const vk::raii::CommandBuffer& commands) const {
        for (const auto& image : images_) {
            image->transition(commands, access::none, access::copyTarget);
            commands.clearColorImage(image->image(), access::copyTarget.layout, vk::ClearColorValue(),
                                     image->shape().whole());
            image->transition(commands, access::copyTarget, access::sampled);
        }
    }

    void draw(const vk::raii::CommandBuffer& commands, std::uint32_t turn, vk::Buffer pixels) const {
        for (std::uint32_t pass = 0; pass <= bufferCount; ++pass) {
            const gpu::Texture& target = targetOf(pass, turn);
            const gpu::Access rest = pass < bufferCount ? access::sampled : access::copySource;
            const auto attachment = vk::RenderingAttachmentInfo(target.view(), access::colorTarget.layout)
                                        .setLoadOp(vk::AttachmentLoadOp::eDontCare);
            target.transition(commands, rest.discarded(), access::colorTarget);
            commands.beginRendering(vk::RenderingInfo({}, {{}, extent}, 1, 0, attachment));
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines_[pass]);
            commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0,
                                        *sets_[pass * 2 + turn], {});
            commands.draw(3, 1, 0, 0);
            commands.endRendering();
            target.transition(commands, access::colorTarget, rest);
        }
        commands.copyImageToBuffer(
            picture_.image(), access::copySource.layout, pixels,
            vk::BufferImageCopy(0, 0, 0, picture_.shape().layersOf(0), {}, vk::Extent3D(extent, 1)));
    }

private:
    const gpu::Texture& targetOf(std::uint32_t pass, std::uint32_t turn) const {
        return pass < bufferCount ? *images_[pass * 2 + turn] : picture_;
    }

    vk::raii::Sampler sampler_;
    gpu::Texture picture_;
    std::vector<std::unique_ptr<gpu::Texture>> images_;
    vk::raii::DescriptorSetLayout setLayout_{nullptr};
    vk::raii::PipelineLayout layout_{nullptr};
    vk::raii::DescriptorPool pool_{nullptr};
    std::vector<vk::raii::DescriptorSet> sets_;
    std::vector<vk::raii::Pipeline> pipelines_;
};

void run(const std::vector<std::string>& arguments) {
    const std::shared_ptr<const Stage> stage = Loader().load({arguments.at(1)}).stage;
    const int frames = std::stoi(arguments.at(2));
    const gpu::Instance instance(false);
    const gpu::Device device(instance, "llvmpipe");
    const gpu::Buffer pixels(device, vk::DeviceSize{extent.width} * extent.height * 4,
                             vk::BufferUsageFlagBits::eTransferDst, gpu::MemoryUse::readBack);
    const Feedback feedback(device, *stage);

    gpu::Commands queue(device);
    Image picture{{extent.width, extent.height}};
    std::chrono::steady_clock::time_point start;
    for (int frame = 0; frame <= frames; ++frame) {
        if (frame == 1) // The driver compiles during the first.
            start = std::chrono::steady_clock::now();
        const vk::raii::CommandBuffer& commands = queue.begin();
        if (frame == 0)
            feedback.clear(commands);
        feedback.draw(commands, frame % 2, pixels.handle());
        queue.submit();
        queue.wait();
        const auto* bytes = reinterpret_cast<const std::uint8_t*>(pixels.mapped());
        picture.data.assign(bytes, bytes + pixels.size());
    }
    fmt::print("{}\n",
               std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() /
                   frames);
    writeFile(arguments.at(3), encodePng(picture));
}

} // namespace

int main(int argc, char** argv) {
    run({argv, argv + argc});
}
