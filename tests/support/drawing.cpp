#include "support/drawing.hpp"

#include "export/schedule.hpp"
#include "frame/probe.hpp"
#include "render/render_context.hpp"

#include <ostream>

namespace diorama::test {
namespace {

std::unique_ptr<RenderContext> sharedGpu;

RenderContext& openGpu() {
    if (!sharedGpu)
        sharedGpu = std::make_unique<RenderContext>(DeviceChoice{"llvmpipe", true}, DiskCache());
    return *sharedGpu;
}

} // namespace

bool Pixel::operator==(const Pixel& other) const {
    return std::max({std::abs(r - other.r), std::abs(g - other.g), std::abs(b - other.b),
                     std::abs(a - other.a)}) <= std::max(tolerance, other.tolerance);
}

std::ostream& operator<<(std::ostream& out, const Pixel& pixel) {
    return out << fmt::format("({}, {}, {}, {})", pixel.r, pixel.g, pixel.b, pixel.a);
}

Pixel Picture::at(int x, int y) const {
    const std::uint8_t* bytes = &data.at((Size{size.width, y}.pixels() + x) * 4);
    return {bytes[0], bytes[1], bytes[2], bytes[3], 0};
}

std::array<Pixel, 4> Picture::quarters() const {
    const auto eighths = [&](int x, int y) { return at(size.width * x / 8, size.height * y / 8); };
    return {eighths(3, 3), eighths(5, 3), eighths(3, 5), eighths(5, 5)};
}

Picture Picture::cropped(Size area) const {
    Picture part{{{std::min(area.width, size.width), std::min(area.height, size.height)}}};
    for (int y = 0; y < part.size.height; ++y)
        std::copy_n(data.begin() + y * size.width * 4, part.size.width * 4, std::back_inserter(part.data));
    return part;
}

int Picture::count(const Pixel& color) const {
    int found = 0;
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            found += at(x, y) == color ? 1 : 0;
    return found;
}

Close Picture::extent() const {
    Box box;
    const Pixel background = at(0, 0);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            if (at(x, y) != background)
                box.add(Vec3(x, y, 0));
    return {{box.min.x, box.max.x, box.min.y, box.max.y}, 0};
}

Picture readPicture(const fs::path& path) {
    return {decodeImage(readFile(path), path.string())};
}

std::string flatScene(std::string_view members) {
    return fmt::format(
        R"({{"window": {{"size": [64, 64], "samples": 1}}, "background": "#000", "camera": {{"position": [0, 0, 5]}},
                          "projection": {{"type": "orthographic", "height": 2, "near": 1, "far": 9}}, {}}})",
        members);
}

const gpu::Device& device() {
    return openGpu().device();
}

Picture draw(const std::shared_ptr<const Stage>& stage, FrameRequest request, Pacer* pacer) {
    RenderContext& gpu = openGpu();
    const std::size_t earlierMessages = gpu::validationMessageCount();
    if (request.size.width == 0)
        request.size = stage->scene.window.pictureSize();
    Diagnostics diagnostics;
    const auto resident = gpu.preparer().prepare(stage, false, diagnostics);
    REQUIRE_MESSAGE(resident, describe(diagnostics));
    Animator animator(stage);
    Drawn drawn;
    std::vector<double> probed;
    if (stage->graph.hasState()) {
        drawn = Exporter({}, animator, resident, gpu.renderer()).drawAt(request.time);
    } else {
        const Frame& frame = animator.frame(request);
        gpu.renderer().submit(frame, resident, pacer);
        gpu.renderer().collect(drawn);
        probed = readProbe(frame, drawn.downloaded).shown.value_or(Fragment()).value;
    }
    CHECK(gpu::validationMessageCount() == earlierMessages);
    return {std::move(drawn.picture), std::move(probed)};
}

Picture drawFloats(const Sandbox& box, std::string_view json, const std::string& image, int frame) {
    const LoadResult loaded = Loader().load(
        {.file = box.write("scene.json", json), .purpose = {.shown = image, .keepsFloats = true}});
    REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
    return draw(loaded.stage, {.time = frame / 60.0});
}

bool closeDevice() {
    sharedGpu.reset();
    return gpu::validationMessageCount() == 0;
}

} // namespace diorama::test
