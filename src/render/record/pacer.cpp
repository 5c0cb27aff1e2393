#include "render/record/pacer.hpp"

#include "base/archive.hpp"
#include "base/clock.hpp"

#include <algorithm>

namespace diorama {
namespace {

struct Suspects {
    std::vector<const Surface*> surfaces; ///< Without a user's loop, nothing can run on for ever.
    bool allowsTiles = true;
};

Suspects suspectsIn(const Frame& frame, const Pass& pass) {
    // With much geometry, every tile would cost as much as the whole.
    constexpr std::size_t mostVertices = 100'000;
    constexpr std::size_t verticesPerDraw = 300; // What a draw costs besides.
    Suspects suspects;
    if (const auto* dispatch = std::get_if<Dispatch>(&pass.step->job);
        dispatch && frame.stage->surfaces[dispatch->surface].mayNeverEnd())
        return {{&frame.stage->surfaces[dispatch->surface]}, false};
    std::size_t vertices = 0;
    for (const Batch& batch : frame.batchesOf(pass)) {
        const Surface& surface = frame.stage->surfaceOf(batch.drawable);
        const LinkedProgram& program = *surface.program->linked;
        vertices += verticesPerDraw + batch.count * frame.stage->meshOf(batch.drawable).indices.size();
        // Each tile runs the stages before the rasteriser again, and their stores must not be repeated.
        suspects.allowsTiles = suspects.allowsTiles && vertices <= mostVertices &&
                               !program.writesStorage(ShaderStage::fragment) &&
                               !program.has(ShaderStage::tessControl) && !surface.state.depthOnly;
        if (surface.mayNeverEnd() && std::ranges::count(suspects.surfaces, &surface) == 0)
            suspects.surfaces.push_back(&surface);
        if (!suspects.allowsTiles && !suspects.surfaces.empty())
            break;
    }
    return suspects;
}

} // namespace

void Pacer::beginFrame() {
    tilers_.sweep();
    seconds_ = 0;
}

bool Pacer::run(const Frame& frame, const Pass& pass, PassRunner& runner, Recorder& recorder,
                gpu::Commands& commands) {
    const Suspects suspects = suspectsIn(frame, pass);
    if (suspects.surfaces.empty()) {
        runner.run(pass);
        return true;
    }
    const auto runPiece = [&](const std::function<void()>& record) {
        onPiece(*suspects.surfaces.front(), seconds_);
        const Clock::time_point start = Clock::now();
        record();
        commands.submit();
        commands.begin();
        recorder.restart();
        return secondsSince(start);
    };
    if (!suspects.allowsTiles) {
        runPiece([&] { runner.run(pass); });
        return !stop.stop_requested();
    }

    std::string programs;
    for (const Surface* surface : suspects.surfaces)
        programs += toBytes(surface->program->hash);
    Tiler& tiler = tilers_.get(hashBytes(programs), [] { return Tiler(); });
    tiler.start(pass.size);
    for (bool isFirst = true; const std::optional<Tile> tile = tiler.next(); isFirst = false) {
        const double seconds = runPiece([&] { runner.drawTile(pass, *tile, isFirst); });
        tiler.took(seconds);
        seconds_ += isFirst ? 0 : seconds;
        if (stop.stop_requested())
            return false;
    }
    runner.finish(pass);
    return true;
}

} // namespace diorama
