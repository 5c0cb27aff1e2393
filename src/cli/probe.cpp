#include "base/text.hpp"
#include "cli/one_frame.hpp"
#include "frame/listing.hpp"
#include "remote/probe_json.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <utility>

namespace diorama {
namespace {

/// A long loop gives its first and last turns, and the one that went wrong.
std::string foldedTurns(const TracedLine::Turns& turns, const TracedValue* firstNan) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < turns.size(); ++i)
        if (i < 3 || i + 2 >= turns.size() || turns[i] == firstNan)
            parts.push_back(spellNumbers(turns[i]->numbers));
        else if (parts.back() != "...")
            parts.emplace_back("...");
    const auto bad = std::ranges::find(turns, firstNan);
    return fmt::format(
        "{} = {}{}{}", turns[0]->name, fmt::join(parts, ", "),
        turns.size() > 5 ? fmt::format(" ({} turns)", turns.size()) : "",
        bad == turns.end()
            ? ""
            : fmt::format("   <- the first NaN or infinity{}",
                          turns.size() > 1 ? fmt::format(", in turn {}", bad - turns.begin()) : ""));
}

void printTrace(const Fragment& fragment) {
    constexpr std::size_t sourceWidth = 60;
    const TracedValue* firstNan = fragment.firstNan ? &fragment.trace[*fragment.firstNan] : nullptr;
    const SourceFile* file = nullptr;
    for (const TracedLine& line : linesOf(fragment)) {
        if (std::exchange(file, line.location.file.get()) != line.location.file.get())
            fmt::print("\n{}\n", printable(file->path().string()));
        const std::string numbered =
            fmt::format("{:5}  {}", line.location.line,
                        printable(trimmed(file->line(line.location.line)).substr(0, 200)));
        std::string_view source = numbered;
        if (source.size() > sourceWidth)
            fmt::print("{}\n", std::exchange(source, {}));
        for (const TracedLine::Turns& turns : line.values)
            fmt::print("{:{}}  | {}\n", std::exchange(source, {}), sourceWidth, foldedTurns(turns, firstNan));
    }
    if (fragment.isTruncated)
        fmt::print("\nthe trace is cut here, at the limit of {} values\n", limits::traceRecords);
    for (const char* gap = "\n"; const std::string& line : fragment.printed)
        fmt::print("{}printed: {}\n", std::exchange(gap, ""), printable(line));
}

std::string originOf(const Scene& scene, const Fragment& fragment) {
    if (fragment.surface->material.isPass())
        return "its own shader";
    return printable(fmt::format("{}material {}, depth {:.6g}",
                                 fragment.object ? fmt::format("object {}, ", labelOf(*fragment.object)) : "",
                                 materialLabelOf(scene, *fragment.surface), fragment.depth));
}

void printResult(const Frame& frame, const ProbeResult& result) {
    fmt::print("({}, {}) of pass {}: {}\n", result.pixel.x, result.pixel.y, printable(result.pass->name),
               result.shown ? originOf(*frame.scene, *result.shown)
                            : "the background, " + spellNumbers(backgroundOf(frame)));
    if (result.shown && !result.shown->value.empty())
        fmt::print("  {:<24}{}\n", "writes", spellNumbers(result.shown->value));
    // With nothing to show, the last that ran may say why.
    if (const Fragment* fragment = result.shown            ? &*result.shown
                                   : result.others.empty() ? nullptr
                                                           : &result.others.back()) {
        for (const std::vector<TracedValue>* list : {&fragment->inputs, &fragment->reports})
            for (const TracedValue& value : *list)
                fmt::print("  {:<23} {}\n", (list == &fragment->inputs ? "input " : "") + value.name,
                           spellNumbers(value.numbers));
        printTrace(*fragment);
    }
    constexpr std::array reasons{"",
                                 "has a smaller share of the pixel's samples",
                                 "was blended",
                                 "lost the depth test",
                                 "was drawn over",
                                 "was discarded"};
    for (const char* gap = "\n"; const Fragment& other : result.others)
        fmt::print("{}also {}: {}\n", std::exchange(gap, ""), originOf(*frame.scene, other),
                   reasons[static_cast<std::size_t>(other.fate)]);
    if (result.hasMore)
        fmt::print("more than the limit of {} fragments cover it, and the rest are left out\n",
                   limits::probeFragments);
}

/// Without --pass, the pixel is the picture's, to which the last image may have been stretched.
glm::ivec2 pixelInPass(const Arguments& a, const Frame& frame) {
    const Size own = probedSize(frame).value_or(Size());
    const bool isCompute =
        static_cast<bool>(frame.scene->passes[frame.stage->debugging.pass.value_or(0)].shader.compute);
    const bool isPicture =
        a.pass.empty() && !isCompute && !frame.scene->passes[frame.stage->debugging.pass.value_or(0)].cube;
    const Size size = isPicture ? frame.request.size : own;
    if (a.pixel.x >= size.width || a.pixel.y >= size.height)
        throw UsageError(fmt::format("({}, {}) is outside the {}, which is {}x{}; count from (0, 0){}",
                                     a.pixel.x, a.pixel.y,
                                     isCompute   ? "dispatch"
                                     : isPicture ? "picture"
                                                 : "pass's image",
                                     size.width, size.height, isCompute ? "" : " at the top left"));
    return (Vec2(a.pixel) + 0.5) * Vec2(own.width, own.height) / Vec2(size.width, size.height);
}

} // namespace

int probeCommand(const Arguments& a) {
    LoadRequest request = a.loadRequest(a.file);
    request.purpose = {.debug = {.probes = true}, .debuggedPass = a.pass};
    const LoadResult loaded = Loader(DiskCache::forUser()).load(request);
    printDiagnostics(loaded.diagnostics);
    if (!loaded.stage)
        return exitBadInput;
    const PassSource& pass = loaded.stage->scene.passes[loaded.stage->debugging.pass.value_or(0)];
    const double time = pass.once ? 0 : a.time.value_or(0);
    const std::string output = a.pass.substr(std::min(a.pass.size(), labelOf(pass).size() + 1));
    Animator animator(loaded.stage);
    Timing timing{a.framesPerSecond};
    timing.probe = pixelInPass(a, animator.frame(requestAt(time, timing, *loaded.stage)));
    return drawOneFrame(a, animator, timing, time, [&](const Frame& frame, const Drawn& drawn) {
        const ProbeResult result = readProbe(frame, drawn.downloaded, output);
        if (a.json)
            printJson(resultAsJson(frame, result));
        else
            printResult(frame, result);
    });
}

} // namespace diorama
