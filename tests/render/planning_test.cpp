// What the renderer works out with no device: barriers, and what a device cannot do.
#include "base/text.hpp"
#include "render/record/barriers.hpp"
#include "render/resident/device_check.hpp"
#include "support/sandbox.hpp"

#include <cstring>

namespace diorama::test {
namespace {

using Layout = vk::ImageLayout;
using Stages = vk::PipelineStageFlagBits2;

bool waitsFor(const std::optional<Barrier>& barrier, Stages stage) {
    return barrier && (barrier->from.stages & stage);
}

/// What a device that can do anything, but for `spoil`, says of the scene.
std::string refusal(const Stage& stage, const std::function<void(DeviceFacts&)>& spoil) {
    DeviceFacts device{"Card", {}, {}, [](const GraphImage& /*image*/) { return ~vk::FormatFeatureFlags(); }};
    std::memset(static_cast<void*>(&device.limits), 0x3f, sizeof device.limits);
    std::fill_n(&device.features.robustBufferAccess, sizeof(vk::PhysicalDeviceFeatures) / sizeof(vk::Bool32),
                VK_TRUE);
    spoil(device);
    try {
        forEachStep(stage.graph, [&](const Step& step) { checkStep(stage, step, device); });
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

} // namespace

TEST_CASE("a read waits for the write before it, once for each kind of stage") {
    ResourceState state;
    const Barrier first =
        barrierFor({.role = Role::color, .keepsContents = false}, state).value_or(Barrier());
    CHECK((first.from.layout == Layout::eUndefined && first.to.layout == Layout::eColorAttachmentOptimal));

    const std::optional<Barrier> read = barrierFor({Role::sampled}, state);
    CHECK(waitsFor(read, Stages::eColorAttachmentOutput));
    CHECK((state.layout == Layout::eShaderReadOnlyOptimal));
    CHECK(!barrierFor({Role::sampled}, state));
    CHECK(barrierFor({.role = Role::sampled, .isCompute = true}, state));

    const std::optional<Barrier> rewrite = barrierFor({Role::storageWrite}, state);
    CHECK(waitsFor(rewrite, Stages::eFragmentShader));
    CHECK(waitsFor(rewrite, Stages::eComputeShader));
    CHECK((rewrite.value_or(Barrier()).from.layout == Layout::eShaderReadOnlyOptimal));
}

TEST_CASE("a buffer's writes wait for each other, and reading one that nothing wrote waits for nothing") {
    ResourceState state;
    CHECK(!barrierFor({.role = Role::storageRead, .isBuffer = true}, state));
    const Need write{.role = Role::storageWrite, .isCompute = true, .isBuffer = true};
    CHECK(waitsFor(barrierFor(write, state), Stages::ePreRasterizationShaders));
    const Barrier again = barrierFor(write, state).value_or(Barrier());
    CHECK(static_cast<bool>(again.from.flags & vk::AccessFlagBits2::eShaderWrite));
    CHECK(static_cast<bool>(again.to.flags & vk::AccessFlagBits2::eShaderRead));
}

TEST_CASE("what a device lacks is refused by name") {
    const Sandbox box;
    box.write("a.comp", "#version 430\nlayout(local_size_x = 512) in; buffer B { vec4 b[]; }; void main() { "
                        "b[0] = vec4(1); }");
    box.write("a.vert", "#version 430\nin vec4 position; uniform mat4 mvp; buffer B { vec4 b[]; }; void "
                        "main() { gl_Position = mvp * position; b[1] = position; }");
    box.write("a.geom", "#version 430\nlayout(points) in; layout(points, max_vertices = 1) out; void main() "
                        "{ gl_Position = gl_in[0].gl_Position; EmitVertex(); }");
    box.write("a.frag", "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, vec2(0)); }");
    const auto stage = box.load(
        R"({"buffers": {"b": {"count": 1000}}, "passes": [{"compute": "a.comp"}, {"fragment": "a.frag"}],
        "objects": [{"model": "cube", "material": {"vertex": "a.vert", "geometry": "a.geom"}}]})");
    CHECK(refusal(*stage, [](DeviceFacts& /*device*/) {}) == "");
    CHECK(contains(refusal(*stage, [](DeviceFacts& d) { d.features.geometryShader = VK_FALSE; }),
                   "Card cannot run these shaders: it lacks geometryShader"));
    CHECK(contains(
        refusal(*stage, [](DeviceFacts& d) { d.features.vertexPipelineStoresAndAtomics = VK_FALSE; }),
        "lacks vertexPipelineStoresAndAtomics"));
    CHECK(contains(refusal(*stage, [](DeviceFacts& d) { d.limits.maxStorageBufferRange = 15'999; }),
                   "16000 bytes in the buffer \"b\", and it allows 15999"));
    CHECK(contains(refusal(*stage, [](DeviceFacts& d) { d.limits.maxComputeWorkGroupInvocations = 128; }),
                   "512 invocations in a group"));
    CHECK(contains(refusal(*stage,
                           [](DeviceFacts& d) {
                               d.featuresOf = [](const GraphImage& /*image*/) {
                                   return ~vk::FormatFeatureFlags(
                                       vk::FormatFeatureFlagBits::eSampledImageFilterLinear);
                               };
                           }),
                   "cannot filter rgba16f, the format of \"scene\""));
}

} // namespace diorama::test
