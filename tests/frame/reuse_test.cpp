// What is saved from frame to frame and from load to load, and that saving it changes nothing.
#include "render/renderer.hpp"
#include "support/drawing.hpp"

#include <malloc.h>

#include <algorithm>

namespace {

thread_local std::size_t allocationsOnThisThread = 0;

} // namespace

void* operator new(std::size_t size) {
    ++allocationsOnThisThread;
    if (void* memory = std::malloc(size))
        return memory;
    throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
    std::free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}

namespace diorama::test {
namespace {

/// Shared meshes and materials in mixed order, some mirrored, blended, out of view or in one plane.
std::string crowd(int count) {
    std::string objects;
    for (int i = 0; i < count; ++i)
        objects += fmt::format(
            R"({{"name": "o{}", "model": "{}", "material": "{}", "position": [{}, {}, {}], "rotation": [{}, {}, 0], "scale": [{}, 0.5, 0.5],
                                   "children": [{{"model": "cube", "position": [0, 1.5, 0], "scale": 0.4}}]}},)",
            i, i % 3 == 0 ? "cone" : "cube", std::array{"lit", "flat", "normals", "glass"}[i % 4],
            i * 37 % 23 - 11, i * 11 % 13 - 6, -(i % 17) * 1.37, i * 13, i * 29, i % 5 == 0 ? -0.5 : 0.5);
    return fmt::format(
        R"({{"window": {{"size": [160, 120], "samples": 1}}, "camera": {{"position": [0, 0, 6]}}, "lights": [{{"shadows": true}}],
        "materials": {{"lit": {{}}, "flat": {{"shading": "unlit", "color": "#f80"}}, "normals": {{"shading": "normals"}}, "glass": {{"color": "#08f8", "blend": "alpha"}}}},
        "objects": [{}], "animation": {{"tracks": [{{"target": "objects.o1.rotation.y", "rate": 40}}, {{"target": "objects.o7.position.x", "rate": 1}}]}}}})",
        objects);
}

std::string frameNumbers(const Frame& frame) {
    std::string text;
    for (const Item& item : frame.items)
        text += fmt::format("{} ", fmt::join(numbersOf(item.matrix).numbers, " "));
    return text;
}

} // namespace

TEST_CASE("culling, sorting and instancing change no pixel") {
    for (const int count : {60, 600}) {
        const auto stage = Sandbox().load(crowd(count));
        const Picture fast = draw(stage, {.time = 1});
        CHECK(fast.data == draw(stage, {.time = 1, .plain = true}).data);
        CHECK(fast.count(fast.at(0, 0)) < 160 * 120 - 1000);

        Animator animator(stage);
        const std::size_t draws = animator.frame({.size = {160, 120}}).drawCount();
        CHECK(animator.frame({.size = {160, 120}, .plain = true}).drawCount() == 2U * count);
        CHECK(draws < count / 2U);
    }
}

TEST_CASE("objects that share a mesh and a material are one draw, and those out of view are none") {
    const Sandbox box;
    Animator animator(box.load(flatScene(
        R"("objects": [{"model": "cube", "material": {"color": "#f00"}, "scale": 0.1, "grid": {"count": [100, 1, 1], "spacing": 0.5}},
                                                        {"model": "cube", "material": {"color": "#f00"}}])")));
    const Frame& frame = animator.frame({.size = {64, 64}});
    REQUIRE(frame.batches.size() == 1);
    CHECK(frame.batches[0].count == 4 + 1);
    CHECK(frame.stage->meshes.size() == 1);
}

TEST_CASE("of faces in one plane the last shows, however the draws are grouped") {
    // Among a few others, among many, and among too many in one place to sort out.
    for (const auto& [others, spacing] : {std::pair(1, 0.0), std::pair(2000, 0.0002), std::pair(2000, 0.0)}) {
        const auto stage = Sandbox().load(flatScene(fmt::format(
            R"("materials": {{"r": {{"shading": "unlit", "color": "#f00"}}, "g": {{"shading": "unlit", "color": "#0f0"}}}},
            "objects": [{{"model": "quad", "material": "r", "scale": 2}}, {{"model": "quad", "material": "g"}}, {{"model": "quad", "material": "r", "scale": 0.5}},
                        {{"model": "quad", "material": "g", "position": [0, 0, -1], "scale": 0.0001, "grid": {{"count": [{}, 1, 1], "spacing": {}}}}}])",
            others, spacing)));
        CHECK(draw(stage).count(green) == 32 * 32 - 16 * 16);
    }
}

TEST_CASE("a frame does not depend on the frames before it, and allocates nothing") {
    const auto stage = Sandbox().load(crowd(40));
    Animator used(stage);
    for (const double time : {5.0, 0.0, 3.0})
        used.frame({time, {160, 120}});
    const std::size_t before = allocationsOnThisThread;
    const Frame& frame = used.frame({2, {160, 120}});
    CHECK(allocationsOnThisThread - before == 0);
    CHECK(frameNumbers(frame) == frameNumbers(Animator(stage).frame({2, {160, 120}})));
    CHECK(allocationsOnThisThread > before);
}

TEST_CASE("nor does one of formulas, text, cuts, blended clips and objects that come and go") {
    for (const char* example : {"chart", "street", "film", "matrices"}) {
        INFO(std::string(example));
        const auto stage = Loader()
                               .load({repository() / "scenes" / (std::string(example) + ".json"),
                                      {"objects.0.visible==time < 4"}})
                               .stage;
        REQUIRE(stage);
        Animator used(stage);
        for (const double time : {3.3, 7.0, 0.0, 3.1, 5.0})
            used.frame({time, {90, 120}});
        used.frame({3.4, {160, 120}});
        const std::size_t before = allocationsOnThisThread;
        used.frame({5, {160, 120}});
        const Frame& frame = used.frame({3.2, {160, 120}});
        CHECK(allocationsOnThisThread - before == 0);
        CHECK(frameNumbers(frame) == frameNumbers(Animator(stage).frame({3.2, {160, 120}})));
    }
}

TEST_CASE("a plain material takes nothing for lights, shadows or an environment") {
    const auto stage = Sandbox().load(
        R"({"lights": [{"shadows": true}], "objects": [{"model": "cube", "material": {"shading": "unlit"}}]})");
    CHECK(!stage->graph.shadowMaps);
    REQUIRE(stage->surfaces.size() == 1);
    const LinkedProgram& program = *stage->surfaces[0].program->linked;
    CHECK(std::ranges::count(program.uniforms, true, &Uniform::used) == 2);
    CHECK(std::ranges::count(program.samplers, true, &Sampler::used) == 0);
}

TEST_CASE("a reload rebuilds only what changed, and a second run compiles nothing") {
    const Sandbox box;
    box.writeCorners();
    box.write("a.glsl", "#define RED 1.0");
    box.write("a.frag", "#include \"a.glsl\"\nuniform sampler2D t; void main() { gl_FragColor = texture2D(t, "
                        "vec2(RED + X)); }");
    const LoadRequest request{box.write(
        "s.json",
        R"({"objects": [{"model": "cube", "material": {"fragment": "a.frag", "texture": "corners.png", "defines": {"X": 0}}}]})")};
    Loader loader(DiskCache(box / "cache"));
    const auto first = loader.load(request).stage;
    CHECK(loader.compileCount() == 2);

    box.write("a.glsl", "#define RED 0.5");
    const auto second = loader.load(request).stage;
    CHECK(loader.compileCount() == 3);
    CHECK(second->meshes == first->meshes);
    CHECK(second->surfaces[0].samplers[0].image == first->surfaces[0].samplers[0].image);
    CHECK(second->surfaces[0].program->hash != first->surfaces[0].program->hash);

    Loader later(DiskCache(box / "cache"));
    CHECK(later.load(request).stage->surfaces[0].program->hash == second->surfaces[0].program->hash);
    CHECK(later.compileCount() == 0);
    later.load({request.file, {"objects.0.material.defines.X=1"}});
    CHECK(later.compileCount() == 1);
}

TEST_CASE("a thousand reloads leave memory and Vulkan objects flat") {
    const Sandbox box;
    const LoadRequest request{box.write(
        "s.json",
        flatScene(
            R"("objects": [{"model": "m.json.obj", "material": {"fragment": "a.frag", "texture": "t.png"}}])"))};
    Loader loader;
    StagePreparer preparer(device(), DiskCache());
    Renderer renderer(device());
    const auto reload = [&](std::uint32_t i) {
        box.write("a.frag", fmt::format("uniform sampler2D t; void main() {{ gl_FragColor = texture2D(t, "
                                        "vec2(0)) + vec4(0, {}.0 / 255.0, 0, 0); }}",
                                        i % 8));
        box.writePng("t.png", 1, {i % 256 << 24 | 255});
        if (i % 50 == 0)
            box.write("m.json.obj", fmt::format("v -1 -1 0\nv 1 -1 0\nv 0 {} 0\nf 1 2 3\n", i + 1));
        LoadResult result = loader.load(request);
        renderer.submit(Animator(result.stage).frame({.size = {8, 8}}),
                        preparer.prepare(result.stage, false, result.diagnostics));
        Drawn drawn;
        renderer.collect(drawn);
        REQUIRE(Picture{drawn.picture}.centre() ==
                Pixel{static_cast<int>(i % 256), static_cast<int>(i % 8), 0, 255, 0});
    };
    // Lavapipe's objects are on the heap too, so a leaked one shows there.
    const auto usage = [&] {
        return std::tuple(preparer.objectCount(), device().allocator().liveCount(), mallinfo2().uordblks);
    };
    for (std::uint32_t i = 0; i < 200; ++i)
        reload(i);
    const auto [objects, allocations, heap] = usage();
    // A leak grows in both halves. What the driver's threads still hold at one moment does not.
    std::array<std::size_t, 2> heapAfter{};
    for (std::uint32_t half = 0; half < 2; ++half) {
        for (std::uint32_t i = 0; i < 500; ++i)
            reload(200 + half * 500 + i);
        heapAfter.at(half) = std::get<2>(usage());
    }
    CHECK(std::get<0>(usage()) == objects);
    CHECK(std::get<1>(usage()) == allocations);
    CHECK((heapAfter[0] < heap + 500'000 || heapAfter[1] < heapAfter[0] + 500'000));
    CHECK(gpu::validationMessageCount() == 0);
}

} // namespace diorama::test
