// The benchmark's baseline: spinning cubes in one instanced draw, in bare Vulkan with no scene layer.
// It borrows only the owning wrappers in gpu/, and the compiler, which is not timed.
// Usage: bare-cubes X Y Z SPACING DISTANCE FRAMES OUT.png     Prints milliseconds for each frame.
#include "base/archive.hpp"
#include "base/disk_cache.hpp"
#include "base/pending_file.hpp"
#include "export/encode.hpp"
#include "gpu/buffer.hpp"
#include "gpu/commands.hpp"
#include "gpu/texture.hpp"
#include "shader/compiler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

namespace {

using namespace diorama;
namespace access = gpu::access;

constexpr vk::Extent2D extent(1280, 720);
constexpr vk::Format colorFormat = vk::Format::eR8G8B8A8Unorm;
constexpr vk::Format depthFormat = vk::Format::eD32Sfloat;

constexpr const char* vertexShader = R"(#version 460
    layout(push_constant) uniform P { mat4 viewProjection; };
    layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal; layout(location = 2) in mat4x3 model;
    layout(location = 0) out vec3 worldNormal;
    void main() { worldNormal = mat3(model) * normal; gl_Position = viewProjection * vec4(model * vec4(position, 1), 1); })";

constexpr const char* fragmentShader = R"(#version 460
    layout(location = 0) in vec3 worldNormal; layout(location = 0) out vec4 color;
    void main() { color = vec4(normalize(worldNormal) * 0.5 + 0.5, 1); })";

struct Cube {
    std::array<std::array<glm::vec3, 2>, 24> vertices{};
    std::array<std::uint32_t, 36> indices{};

    Cube() {
        for (std::uint32_t face = 0; face < 6; ++face) {
            const glm::mat3 axes(1);
            const auto axis = static_cast<int>(face / 2);
            const glm::vec3 normal = axes[axis] * (face % 2 == 0 ? 1.0F : -1.0F);
            const glm::vec3 right = axes[(axis + 1) % 3];
            for (std::uint32_t corner = 0; corner < 4; ++corner)
                vertices[face * 4 + corner] = {(normal + right * (corner % 2 == 0 ? -1.0F : 1.0F) +
                                                glm::cross(normal, right) * (corner < 2 ? -1.0F : 1.0F)) /
                                                   2.0F,
                                               normal};
            std::ranges::transform(std::array{0U, 1U, 3U, 0U, 3U, 2U}, &indices[std::size_t{face} * 6],
                                   [&](unsigned corner) { return face * 4 + corner; });
        }
    }
};

/// Kept between runs, as a bare program would bring it ready compiled.
Spirv spirvOf(const std::string& glsl, ShaderStage stage) {
    const DiskCache cache = DiskCache::forUser();
    if (const std::optional<std::string> bytes = cache.load(hashOf(glsl)))
        return fromBytes<Spirv>(*bytes);
    Spirv spirv = compileGlsl(glsl, stage).spirv;
    cache.store(hashOf(glsl), toBytes(spirv));
    return spirv;
}

vk::raii::Pipeline createPipeline(const vk::raii::Device& device, vk::PipelineLayout layout) {
    const Spirv vertexCode = spirvOf(vertexShader, ShaderStage::vertex);
    const Spirv fragmentCode = spirvOf(fragmentShader, ShaderStage::fragment);
    const vk::raii::ShaderModule vertex(device, vk::ShaderModuleCreateInfo({}, vertexCode));
    const vk::raii::ShaderModule fragment(device, vk::ShaderModuleCreateInfo({}, fragmentCode));
    const std::array stages{
        vk::PipelineShaderStageCreateInfo({}, vk::ShaderStageFlagBits::eVertex, *vertex, "main"),
        vk::PipelineShaderStageCreateInfo({}, vk::ShaderStageFlagBits::eFragment, *fragment, "main")};
    const std::array bindings{vk::VertexInputBindingDescription(0, 24),
                              vk::VertexInputBindingDescription(1, 48, vk::VertexInputRate::eInstance)};
    std::array<vk::VertexInputAttributeDescription, 6> attributes;
    for (std::uint32_t i = 0; i < attributes.size(); ++i)
        attributes[i] = {i, i < 2 ? 0U : 1U, vk::Format::eR32G32B32Sfloat, (i < 2 ? i : i - 2) * 12};

    const vk::PipelineVertexInputStateCreateInfo input({}, bindings, attributes);
    const vk::PipelineInputAssemblyStateCreateInfo assembly({}, vk::PrimitiveTopology::eTriangleList);
    const vk::Viewport area(0, 0, extent.width, extent.height, 0, 1);
    const vk::Rect2D scissor({}, extent);
    const vk::PipelineViewportStateCreateInfo viewport({}, area, scissor);
    const auto rasterization =
        vk::PipelineRasterizationStateCreateInfo().setCullMode(vk::CullModeFlagBits::eBack).setLineWidth(1);
    const vk::PipelineMultisampleStateCreateInfo multisample;
    const vk::PipelineDepthStencilStateCreateInfo depth({}, VK_TRUE, VK_TRUE, vk::CompareOp::eLessOrEqual);
    const auto blend = vk::PipelineColorBlendAttachmentState().setColorWriteMask(vk::ColorComponentFlags(15));
    const vk::PipelineColorBlendStateCreateInfo blending({}, VK_FALSE, {}, blend);
    const vk::PipelineRenderingCreateInfo rendering(0, colorFormat, depthFormat);
    return device.createGraphicsPipeline(
        nullptr,
        vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly, nullptr, &viewport, &rasterization,
                                       &multisample, &depth, &blending, nullptr, layout)
            .setPNext(&rendering));
}

/// Every cube is tilted 30 degrees and turns at 90 a second.
void placeCubes(const glm::ivec3& count, float spacing, float seconds, glm::mat4x3* out) {
    glm::mat4x3 model(glm::rotate(glm::rotate(glm::mat4(1), glm::radians(30.0F), {1, 0, 0}),
                                  glm::radians(90 * seconds), {0, 1, 0}));
    for (int i = 0; i < count.x * count.y * count.z; ++i) {
        const glm::ivec3 cell(i % count.x, i / count.x % count.y, i / count.x / count.y);
        model[3] = (glm::vec3(cell) - glm::vec3(count - 1) / 2.0F) * spacing;
        out[i] = model;
    }
}

void run(const std::vector<std::string>& arguments) {
    const glm::ivec3 count(std::stoi(arguments.at(1)), std::stoi(arguments.at(2)),
                           std::stoi(arguments.at(3)));
    const auto cubes = static_cast<std::uint32_t>(count.x * count.y * count.z);
    const float distance = std::stof(arguments.at(5));
    const int frames = std::stoi(arguments.at(6));
    glm::mat4 viewProjection =
        glm::translate(glm::perspectiveRH_ZO(glm::radians(60.0F), 16 / 9.0F, distance / 10, distance * 10),
                       {0, 0, -distance});
    viewProjection[1][1] *= -1;

    using Image = vk::ImageUsageFlagBits;
    using enum vk::BufferUsageFlagBits;
    const gpu::Instance instance(false);
    const gpu::Device device(instance, "llvmpipe");
    const gpu::Texture color(device, {extent, colorFormat, Image::eColorAttachment | Image::eTransferSrc});
    const gpu::Texture depth(device, {extent, depthFormat, Image::eDepthStencilAttachment});
    const gpu::Buffer mesh(device, sizeof(Cube), eVertexBuffer | eIndexBuffer, gpu::MemoryUse::perFrame);
    const gpu::Buffer instances(device, cubes * sizeof(glm::mat4x3), eVertexBuffer, gpu::MemoryUse::perFrame);
    const gpu::Buffer pixels(device, vk::DeviceSize{extent.width} * extent.height * 4, eTransferDst,
                             gpu::MemoryUse::readBack);
    new (mesh.mapped()) Cube;
    const vk::PushConstantRange pushed(vk::ShaderStageFlagBits::eVertex, 0, sizeof viewProjection);
    const vk::raii::PipelineLayout layout(device.handle(), vk::PipelineLayoutCreateInfo({}, {}, pushed));
    const vk::raii::Pipeline pipeline = createPipeline(device.handle(), *layout);
    const auto colorTarget = vk::RenderingAttachmentInfo(color.view(), access::colorTarget.layout)
                                 .setLoadOp(vk::AttachmentLoadOp::eClear)
                                 .setClearValue(vk::ClearColorValue(std::array{0.0F, 0.0F, 0.0F, 1.0F}));
    const auto depthTarget = vk::RenderingAttachmentInfo(depth.view(), access::depthTarget.layout)
                                 .setLoadOp(vk::AttachmentLoadOp::eClear)
                                 .setClearValue(vk::ClearDepthStencilValue(1));

    gpu::Commands queue(device);
    diorama::Image picture{{extent.width, extent.height}};
    std::chrono::steady_clock::time_point start;
    for (int frame = 0; frame <= frames; ++frame) {
        if (frame == 1) // The driver compiles during the first.
            start = std::chrono::steady_clock::now();
        placeCubes(count, std::stof(arguments.at(4)), static_cast<float>(frame) / 60,
                   reinterpret_cast<glm::mat4x3*>(instances.mapped()));
        const vk::raii::CommandBuffer& commands = queue.begin();
        color.transition(commands, access::copySource.discarded(), access::colorTarget);
        depth.transition(commands, access::depthTarget.discarded(), access::depthTarget);
        commands.beginRendering(vk::RenderingInfo({}, {{}, extent}, 1, 0, colorTarget, &depthTarget));
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        commands.pushConstants<glm::mat4>(*layout, pushed.stageFlags, 0, viewProjection);
        commands.bindVertexBuffers(0, {mesh.handle(), instances.handle()}, {0, 0});
        commands.bindIndexBuffer(mesh.handle(), offsetof(Cube, indices), vk::IndexType::eUint32);
        commands.drawIndexed(36, cubes, 0, 0, 0);
        commands.endRendering();
        color.transition(commands, access::colorTarget, access::copySource);
        commands.copyImageToBuffer(color.image(), access::copySource.layout, pixels.handle(),
                                   vk::BufferImageCopy(0, 0, 0, {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
                                                       {}, vk::Extent3D(extent, 1)));
        queue.submit();
        queue.wait();
        const auto* bytes = reinterpret_cast<const std::uint8_t*>(pixels.mapped());
        picture.data.assign(bytes, bytes + pixels.size());
    }
    fmt::print("{}\n",
               std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() /
                   frames);
    writeFile(arguments.at(7), encodePng(picture));
}

} // namespace

int main(int argc, char** argv) {
    run({argv, argv + argc});
}
