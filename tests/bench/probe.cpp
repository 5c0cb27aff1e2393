// The benchmark's measurements that need to be inside a process. Each prints milliseconds.
//   probe frames SCENE          working out one frame, drawing aside
//   probe draw SCENE FRAMES     drawing one frame and reading it back, as the baselines do
//   probe debug SHADER          load and draw, plain and probed; then a frame, plain and with the pixel moved
//   probe encode PNG            the product's PNG writer, then stb's; and the two sizes in bytes
//   probe open COMMAND...       from starting it until its window shows something in the middle
//   probe save PID SHADER       from saving a shader until that process's window shows it
#include "frame/probe.hpp"
#include "base/clock.hpp"
#include "export/encode.hpp"
#include "frame/animator.hpp"
#include "load/loader.hpp"
#include "render/renderer.hpp"
#include "support/x_window.hpp"

#include <fmt/format.h>
#include <stb_image_write.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <spawn.h>
#include <sys/wait.h>
#include <thread>

namespace {

using namespace diorama;
using namespace std::chrono_literals;

double medianTime(int runs, const std::function<void(int)>& work, Clock::duration rest = {}) {
    std::vector<double> times;
    for (int run = 0; run < runs; ++run) {
        std::this_thread::sleep_for(rest);
        const Clock::time_point start = Clock::now();
        work(run);
        times.push_back(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
    }
    std::ranges::sort(times);
    return times[times.size() / 2];
}

void waitUntil(const std::function<bool()>& condition) {
    for (const Clock::time_point deadline = Clock::now() + 30s; !condition();
         std::this_thread::sleep_for(500us))
        if (Clock::now() > deadline)
            throw std::runtime_error("the window never changed");
}

void timeFrames(const fs::path& scene) {
    Animator animator(Loader().load({scene}).stage);
    fmt::print("{}\n", medianTime(31, [&](int run) { animator.frame({run / 60.0, {1280, 720}}); }));
}

void timeDrawing(const fs::path& scene, int frames) {
    const gpu::Instance instance(false);
    const gpu::Device device(instance, "llvmpipe");
    LoadResult loaded = Loader().load({scene, {"window.samples=1"}});
    StagePreparer preparer(device, DiskCache());
    const auto resident = preparer.prepare(loaded.stage, false, loaded.diagnostics);
    Animator animator(loaded.stage);
    Renderer renderer(device);
    Drawn drawn;
    const auto draw = [&](int frame) {
        renderer.submit(animator.frame({.time = frame / 60.0,
                                        .size = {1280, 720},
                                        .succession = frame == 0 ? Succession::first : Succession::next}),
                        resident);
        renderer.collect(drawn);
    };
    draw(0);
    const double total = medianTime(1, [&](int /*run*/) {
        for (int frame = 1; frame <= frames; ++frame)
            draw(frame);
    });
    fmt::print("{}\n", total / frames);
}

void timeProbing(const fs::path& shader) {
    const gpu::Instance instance(false);
    const gpu::Device device(instance, "llvmpipe");
    StagePreparer preparer(device, DiskCache());
    Renderer renderer(device);
    const std::string source = FileSet().read(shader, limits::shaderBytes);
    for (const bool probes : {false, true}) {
        std::optional<Animator> animator;
        std::shared_ptr<const ResidentStage> resident;
        Drawn drawn;
        const auto draw = [&](int run) {
            const Frame& frame = animator->frame({.size = {1280, 720}, .probe = glm::ivec2(600 + run, 300)});
            renderer.submit(frame, resident);
            renderer.collect(drawn);
            if (probes && !readProbe(frame, drawn.downloaded).shown)
                throw std::runtime_error("the probe found nothing");
        };
        const double first = medianTime(5, [&](int run) { // Each is a shader that no cache has seen.
            std::ofstream(shader) << fmt::format("#define SEED {}.{}\n{}", run, getpid(), source);
            LoadResult loaded = Loader().load({.file = shader, .purpose = {.debug = {.probes = probes}}});
            resident = preparer.prepare(loaded.stage, false, loaded.diagnostics);
            animator.emplace(loaded.stage);
            draw(run);
        });
        fmt::print("{} {}\n", first, medianTime(9, draw));
    }
}

void timeEncoders(const fs::path& file) {
    const Image image = decodeImage(FileSet().read(file, limits::assetBytes), file.string());
    std::size_t ours = 0;
    int theirs = 0;
    const double ourTime = medianTime(15, [&](int /*run*/) { ours = encodePng(image).size(); });
    const double theirTime = medianTime(5, [&](int /*run*/) {
        stbi_write_png_to_func(
            [](void* total, void* /*data*/, int size) { *static_cast<int*>(total) = size; }, &theirs,
            image.size.width, image.size.height, 4, image.data.data(), 0);
    });
    fmt::print("{} {} {} {}\n", ourTime, theirTime, ours, theirs);
}

void timeOpening(char** command) {
    std::vector<double> times;
    for (int run = 0; run < 8; ++run) {
        test::XWindow window("");
        pid_t process = 0;
        times.push_back(medianTime(1, [&](int /*run*/) {
            posix_spawn(&process, command[0], nullptr, nullptr, command, environ);
            waitUntil([&] { return window.find(process); });
            waitUntil([&] {
                std::this_thread::sleep_for(4ms); // Looking takes a core from it.
                const Image part = window.capture({640, 360});
                return !part.data.empty() && part.pixel(part.size.pixels() - 1) != part.pixel(0);
            });
        }));
        kill(process, SIGTERM);
        waitpid(process, nullptr, 0);
    }
    std::ranges::sort(times);
    fmt::print("{}\n", times[times.size() / 2]);
}

void timeSaves(int process, const fs::path& shader) {
    test::XWindow window(""); // Xlib then reads DISPLAY.
    waitUntil([&] { return window.find(process); });
    // Each save is a shader that no cache has seen, whose top left pixel says which it is.
    const auto save = [&](int run) {
        std::ofstream(shader) << fmt::format(
            "uniform vec2 u_resolution;\nvoid main() {{\n  vec2 p = gl_FragCoord.xy / u_resolution;\n"
            "  gl_FragColor = vec4({}.0 / 255.0, p.y, 0.5 + 0.5 * sin(p.x * {}.{}), 1.0);\n}}\n",
            run + 1, run + 9, process);
        waitUntil([&] {
            const Image corner = window.capture({1, 1});
            return !corner.data.empty() && corner.data[0] == run + 1;
        });
    };
    save(200);
    fmt::print("{}\n", medianTime(31, save, 100ms));
}

} // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> arguments(argv, argv + argc);
    if (arguments.at(1) == "frames")
        timeFrames(arguments.at(2));
    else if (arguments.at(1) == "draw")
        timeDrawing(arguments.at(2), std::stoi(arguments.at(3)));
    else if (arguments.at(1) == "debug")
        timeProbing(arguments.at(2));
    else if (arguments.at(1) == "open")
        timeOpening(argv + 2);
    else if (arguments.at(1) == "encode")
        timeEncoders(arguments.at(2));
    else
        timeSaves(std::stoi(arguments.at(2)), arguments.at(3));
}
