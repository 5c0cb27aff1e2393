#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/progress_bar.hpp"
#include "export/compare.hpp"
#include "export/encode.hpp"
#include "export/schedule.hpp"
#include "frame/visibility.hpp"
#include "platform/cleanup.hpp"
#include "platform/signals.hpp"
#include "platform/terminal.hpp"
#include "render/soundtrack.hpp"

#include <fmt/format.h>

#include <fstream>
#include <future>

namespace diorama {
namespace {

/// The thread that draws may be waiting for a slow frame, so nothing here waits for that thread.
void abandonExport(int signal) {
    platform::runCleanups();
    fmt::print(stderr, "{}diorama: error: interrupted; nothing was left half written\n",
               platform::errorsGoToTerminal() ? "\n" : "");
    platform::endBySignal(signal);
}

void checkUsage(const Arguments& a, const std::optional<OutputName>& output) {
    const bool manyFrames = output && output->hasManyFrames();
    if (!output && a.reference.empty())
        throw UsageError("render needs -o OUT, or --compare REF");
    if (manyFrames && (a.time || !a.reference.empty()))
        throw UsageError("--time and --compare are for one picture; choose the frames of a video or sequence "
                         "with --frames A:B");
    if (!manyFrames && (a.frames || (a.duration && !a.turntable)))
        throw UsageError("--frames and --duration need a video, or a sequence such as -o frame-%04d.png");
    if (output && output->format() == OutputFormat::exr && !a.reference.empty())
        throw UsageError("--compare is for pictures of 8 bits a channel; write a .png");
    if (a.resume && !(output && output->isSequence()))
        throw UsageError("--resume needs a sequence, such as -o frame-%04d.png");
}

int compareWithReference(const Image& drawn, const Image& reference, const Arguments& a,
                         const FileSet& inputs) {
    if (drawn.size != reference.size)
        throw InputError(Code::badImage, wholeFile(a.reference),
                         fmt::format("the reference is {}x{}, and the frame is {}x{}", reference.size.width,
                                     reference.size.height, drawn.size.width, drawn.size.height),
                         fmt::format("add --size {}x{}", reference.size.width, reference.size.height));
    const Comparison result = compareImages(withStraightAlpha(drawn), reference, a.tolerance);
    const double percent =
        100.0 * static_cast<double>(result.pixelsOver) / static_cast<double>(drawn.size.pixels());
    const bool matches = percent <= a.outlierPercent;
    fmt::print("{}: {} pixels ({:.3g}%) are off by more than {}; the largest difference is {} of 255, and "
               "the mean {:.3g}\n",
               matches ? "matches" : "differs", result.pixelsOver, percent, a.tolerance, result.largest,
               result.mean);
    if (matches)
        return exitDone;
    const fs::path path =
        a.difference.empty()
            ? fs::path(a.output.empty() ? a.reference : a.output).replace_extension(".diff.png")
            : a.difference;
    refuseToReplaceInput(path, inputs);
    writeFile(path, encodePng(result.picture));
    fmt::print("wrote {}\n", printable(path.string()));
    return exitBadInput;
}

/// A frame gets its name only once it is whole. An empty or zeroed file is what a power cut can leave.
bool isFinished(const fs::path& frame, Size wanted) {
    std::string header(4096, '\0');
    header.resize(std::ifstream(frame, std::ios::binary).read(header.data(), std::ssize(header)).gcount());
    const std::optional<Size> size = declaredSizeOf(header);
    if (size && size != wanted)
        throw InputError(
            Code::badImage, wholeFile(frame),
            fmt::format("--resume cannot go on from this frame: it is {}x{}, and this run draws {}x{}",
                        size->width, size->height, wanted.width, wanted.height),
            fmt::format("add --size {}x{}, or leave out --resume to draw every frame again", size->width,
                        size->height));
    return !header.empty() && (size || header.front() != 0);
}

std::vector<std::size_t> framesToWrite(const Arguments& a, const OutputName& output, const Timing& timing,
                                       const Stage& stage, const FileSet& inputs) {
    const auto [first, end] = frameRange(timing, stage);
    const Size size = stage.scene.window.pictureSize();
    if (a.resume && first > 0) // The share of a job that another process drew must fit too.
        isFinished(output.pathOf(first - 1), size);
    std::vector<std::size_t> frames;
    for (std::size_t frame = first; frame < end; ++frame) {
        if (output.isSequence())
            refuseToReplaceInput(output.pathOf(frame), inputs);
        if (!a.resume || !isFinished(output.pathOf(frame), size))
            frames.push_back(frame);
    }
    if (frames.size() < end - first)
        fmt::print(stderr, "skipping {} finished frames\n", end - first - frames.size());
    return frames;
}

} // namespace

int renderCommand(const Arguments& a) {
    const std::optional<OutputName> output =
        a.output.empty() ? std::nullopt : std::optional(OutputName(a.output));
    checkUsage(a, output);
    const platform::SignalListener interruptible(platform::SignalListener::InBackground::hearsCtrlC,
                                                 abandonExport);

    // The driver starts while the files load. A problem in the files is reported first, if there are both.
    auto starting = std::async(std::launch::async, [&] { return std::make_unique<RenderContext>(a.device); });
    LoadRequest wanted = a.loadRequest(a.file);
    wanted.purpose.defersImages = true;
    LoadResult loaded = Loader(DiskCache::forUser()).load(wanted);
    if (!loaded.stage) {
        printDiagnostics(loaded.diagnostics);
        return exitBadInput;
    }
    const Stage& stage = *loaded.stage;
    const Timing timing{a.framesPerSecond, a.duration, a.frames, a.turntable};
    const FrameRequest request = requestAt(a.time.value_or(0), timing, stage);
    Animator animator(loaded.stage);
    explainUnseen(animator, request, loaded.diagnostics);
    printDiagnostics(std::exchange(loaded.diagnostics, {}));
    const Image reference =
        a.reference.empty()
            ? Image()
            : decodeImage(loaded.files.read(a.reference, limits::assetBytes), a.reference.string());
    refuseToReplaceInput(a.output, loaded.files);

    std::unique_ptr<RenderContext> context = starting.get();
    const auto resident = context->preparer().prepare(loaded.stage, false, loaded.diagnostics);
    printDiagnostics(loaded.diagnostics);
    if (!resident)
        return exitBadInput;
    context->preparer().savePipelineCache();

    ProgressBar progress;
    Exporter exporter(timing, animator, resident, context->renderer(), std::ref(progress));

    if (output && output->hasManyFrames()) {
        const std::vector<std::size_t> frames = framesToWrite(a, *output, timing, stage, loaded.files);
        const std::unique_ptr<Sound> sound = output->isVideo() ? openSoundtrack(stage, a.device) : nullptr;
        const auto sink =
            output->isVideo()
                ? openVideoSink(*output, {request.size, a.framesPerSecond, frames.size(),
                                          stage.scene.background.rgba.a < 1, sound.get(),
                                          static_cast<double>(frames.front()) / a.framesPerSecond})
                : openPictureSink(*output);
        exporter.exportFrames(frames, *sink);
        printDiagnostics(animator.takeProblems());
        return exitDone;
    }

    const Image drawn = exporter.drawAt(request.time).picture;

    if (output)
        writeFile(output->path(), encodePicture(drawn, output->format()));
    const int status =
        a.reference.empty() ? exitDone : compareWithReference(drawn, reference, a, loaded.files);

    // Closing the driver takes a tenth of a short run, and only validation would notice.
    if (!a.device.validate)
        std::ignore = context.release();
    return status;
}

} // namespace diorama
