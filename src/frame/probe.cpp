#include "frame/probe.hpp"

#include "base/text.hpp"
#include "frame/printf.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include <utility>

namespace diorama {
namespace {

using Fate = Fragment::Fate;

/// A fragment, with what decides its fate.
struct Contender {
    Fragment fragment;
    std::ptrdiff_t order = 0;
    std::uint32_t samples = 0;
    std::vector<std::vector<double>> arguments; ///< Of a print that is yet to come.
};

bool areFinite(std::span<const double> numbers) {
    return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
}

struct Record {
    std::size_t site = 0;
    std::size_t leaf = 0;
    std::optional<std::size_t> element;
    bool isLaterColumn = false;
    std::vector<double> numbers; ///< None if nothing was written there.
};

/// As shaders/probe.glsl lays it out.
class TraceReader {
public:
    explicit TraceReader(std::string_view bytes) : bytes_(bytes) {}

    std::size_t fragmentCount() const { return wordsAt(0).x; }
    glm::uvec4 entry(std::size_t index) const { return wordsAt(index + 1); }

    Record recordAt(std::size_t index) const {
        const glm::uvec4 first = entry(index);
        const std::uint32_t shape = first.x % 256;
        const glm::uvec4 second = (shape & 64) != 0 ? entry(index + 1) : glm::uvec4(0);
        Record record{.site = first.x / 256, .leaf = second.y % 65536, .isLaterColumn = (shape & 32) != 0};
        if (second.y >= 65536)
            record.element = second.y / 65536 - 1;
        const std::array words{first.y, first.z, first.w, second.x};
        for (const std::uint32_t bits : std::span(words).first(std::min(shape % 8, 4U))) {
            const auto real = std::bit_cast<float>(bits);
            record.numbers.push_back(shape / 8 % 4 == 1 ? static_cast<double>(static_cast<std::int32_t>(bits))
                                     : shape / 8 % 4 == 2  ? static_cast<double>(bits)
                                     : std::isfinite(real) ? asWritten(real)
                                                           : real);
        }
        return record;
    }

private:
    glm::uvec4 wordsAt(std::size_t index) const {
        glm::uvec4 words(0);
        if ((index + 1) * sizeof words <= bytes_.size())
            std::memcpy(&words, &bytes_[index * sizeof words], sizeof words);
        return words;
    }

    std::string_view bytes_;
};

/// A trace names the surface that recorded it, which may be a tracer.
const Surface& surfaceThatDraws(const Stage& stage, int recording) {
    for (const auto& [drawable, tracer] : stage.debugging.tracers)
        if (stage.drawables[tracer].surface == recording)
            return stage.surfaceOf(drawable);
    return stage.surfaces[recording];
}

std::optional<Contender> readHeader(const Frame& frame, const Pass& pass, const TraceReader& reader,
                                    std::size_t header, std::string_view output) {
    const glm::uvec4 who = reader.entry(header);
    const glm::uvec4 end = reader.entry(header + 1);
    if (who.y >= frame.stage->surfaces.size())
        return std::nullopt;
    const Surface& surface = surfaceThatDraws(*frame.stage, static_cast<int>(who.y));
    const std::span<const Batch> batches = frame.batchesOf(pass);
    const bool hasItem = who.x < frame.items.size();
    Contender result{{.surface = &surface,
                      .fate = end.y != 0 ? Fate::hidden : Fate::discarded,
                      .depth = asWritten(std::bit_cast<float>(end.x))},
                     std::ranges::find_if(batches,
                                          [&](const Batch& batch) {
                                              return !batch.onlyPixel &&
                                                     (hasItem ? batch.item == who.x
                                                              : &frame.stage->surfaceOf(batch.drawable) ==
                                                                    &surface);
                                          }) -
                         batches.begin(),
                     who.z};
    if (hasItem)
        forEachObject(frame.stage->scene.objects, [&](const Object& object) {
            result.fragment.object =
                object.id == frame.items[who.x].object ? &object : result.fragment.object;
        });
    const std::vector<std::string>& names = surface.program->instrumentation.outputs;
    const std::vector<FragmentOutput>& outputs = surface.program->linked->outputs;
    const std::string_view wanted = output.empty() && !outputs.empty() ? outputs.front().name : output;
    const auto named = std::ranges::find_if(names, [&](const std::string& name) {
        return equalIgnoringCase(name, wanted) || name.ends_with(fmt::format("[{}]", wanted));
    });
    result.fragment.value =
        reader.recordAt(header + 2 + 2 * (named == names.end() ? 0 : named - names.begin())).numbers;
    return result;
}

void addRecord(Contender& contender, Record record) {
    Fragment& fragment = contender.fragment;
    const Instrumentation& known = fragment.surface->program->instrumentation;
    if (record.site >= known.sites.size() || record.leaf >= known.leaves.size())
        return;
    const Site& site = known.sites[record.site];
    if (site.kind == Site::Kind::argument) {
        contender.arguments.push_back(std::move(record.numbers));
        return;
    }
    if (site.kind == Site::Kind::print) {
        fragment.printed.push_back(formatPrint(site.name, std::exchange(contender.arguments, {})));
        return;
    }
    std::vector<TracedValue>& list = site.kind == Site::Kind::input    ? fragment.inputs
                                     : site.kind == Site::Kind::report ? fragment.reports
                                                                       : fragment.trace;
    std::string name =
        site.name + (record.element ? fmt::format("[{}]", *record.element) : "") + known.leaves[record.leaf];
    if (name.ends_with('#'))
        name.replace(name.size() - 1, 1,
                     std::to_string(std::ranges::count(list, record.site, &TracedValue::site)));
    if (record.isLaterColumn && !list.empty() && list.back().site == record.site)
        std::ranges::copy(record.numbers, std::back_inserter(list.back().numbers));
    else
        list.push_back({std::move(name), site.location, std::move(record.numbers), record.site});
}

/// Returns the entry of the list's first spare record.
std::size_t addList(Contender& contender, const TraceReader& reader, std::size_t start, std::size_t room) {
    const std::size_t spare = start + 2 * room;
    for (std::size_t at = start; at < spare && reader.entry(at).x != 0; at += 2)
        addRecord(contender, reader.recordAt(at));
    contender.fragment.isTruncated = contender.fragment.isTruncated || reader.entry(spare).x != 0;
    return spare;
}

void addLists(Contender& contender, const TraceReader& reader, std::size_t header) {
    const std::size_t spare = addList(contender, reader, reader.entry(header).w, reader.entry(header + 1).z);
    if (Record late = reader.recordAt(spare); !areFinite(late.numbers))
        addRecord(contender, std::move(late));
    addList(contender, reader, spare + 4, reader.entry(header + 1).w);
}

/// Replays the depth test on each sample. A fragment's depth is that of the pixel's centre.
void settleFates(std::vector<Contender>& contenders, bool hasDepth) {
    std::vector<int> wins(contenders.size());
    for (int sample = 0; sample < 32; ++sample) {
        double depth = 1;
        std::vector<std::size_t> seen;
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            Fragment& fragment = contenders[i].fragment;
            const DrawState& state = fragment.surface->state;
            if (fragment.fate == Fate::discarded || (contenders[i].samples >> sample & 1) == 0 ||
                (hasDepth && state.depthTest && fragment.depth > depth))
                continue;
            if (state.blend == Blend::opaque)
                seen.clear();
            seen.push_back(i);
            depth = state.depthTest && state.depthWrite ? fragment.depth : depth;
        }
        for (const std::size_t i : seen)
            contenders[i].fragment.fate =
                i != seen.back() || contenders[i].fragment.fate == Fate::blended ? Fate::blended : Fate::edge;
        if (!seen.empty())
            ++wins[seen.back()];
    }
    const auto most = std::ranges::max_element(wins);
    if (most == wins.end() || *most == 0)
        return;
    Fragment& shown = contenders[most - wins.begin()].fragment;
    shown.fate = Fate::shows;
    for (Contender& other : contenders)
        if (other.fragment.fate == Fate::hidden && other.fragment.depth <= shown.depth)
            other.fragment.fate = Fate::overdrawn;
}

const Pass* probedPass(const Frame& frame) {
    const auto found =
        std::ranges::find_if(frame.passes, [&](const Pass& pass) { return isProbed(frame, pass); });
    return found == frame.passes.end() ? nullptr : &*found;
}

} // namespace

bool TracedValue::isFinite() const {
    return areFinite(numbers);
}

bool isProbed(const Frame& frame, const Pass& pass) {
    return pass.owner != nullptr && pass.owner->source && pass.owner->source == frame.stage->debugging.pass &&
           !pass.isForState && pass.layer == 0 && pass.iteration + 1 == pass.owner->repeat &&
           !std::holds_alternative<Transfer>(pass.step->job);
}

std::optional<glm::ivec2> probedPixel(const Frame& frame, const Pass& pass) {
    const std::optional<glm::ivec2>& pixel = frame.request.probe;
    if (!pixel || !isProbed(frame, pass))
        return std::nullopt;
    return glm::ivec2(pixel->x, pass.bottomUp ? pass.size.height - 1 - pixel->y : pixel->y);
}

void addTraceBatches(Frame& frame) {
    const std::map<int, int>& tracers = frame.stage->debugging.tracers;
    for (Pass& pass : frame.passes) {
        const std::optional<glm::ivec2> pixel = probedPixel(frame, pass);
        if (!pixel || pixel->x < 0 || pixel->y < 0 || pixel->x >= pass.size.width ||
            pixel->y >= pass.size.height)
            continue;
        const std::span<const Batch> span = frame.batchesOf(pass);
        const std::vector<Batch> own(span.begin(), span.end());
        pass.firstBatch = frame.batches.size();
        for (Batch batch : own)
            if (const auto tracer = tracers.find(batch.drawable); tracer != tracers.end()) {
                batch.drawable = tracer->second;
                batch.onlyPixel = pixel;
                frame.batches.push_back(batch);
            }
        frame.batches.insert(frame.batches.end(), own.begin(), own.end());
        pass.batchCount = frame.batches.size() - pass.firstBatch;
    }
}

std::optional<Size> probedSize(const Frame& frame) {
    const Pass* pass = probedPass(frame);
    if (pass == nullptr)
        return std::nullopt;
    return std::holds_alternative<Dispatch>(pass->step->job)
               ? Size{static_cast<int>(pass->threads.x), static_cast<int>(pass->threads.y)}
               : pass->size;
}

ProbeResult readProbe(const Frame& frame, std::string_view bytes, std::string_view output) {
    const Pass* pass = probedPass(frame);
    const TraceReader reader(bytes);
    ProbeResult result{.pixel = frame.request.probe.value_or(glm::ivec2(0)),
                       .pass = pass ? pass->owner : nullptr,
                       .hasMore = reader.fragmentCount() > limits::probeFragments};
    std::vector<Contender> contenders;
    for (std::size_t number = 0; pass && number < std::min(reader.fragmentCount(), limits::probeFragments);
         ++number)
        if (auto contender = readHeader(frame, *pass, reader, number * trace::headerLength, output))
            addLists(contenders.emplace_back(std::move(*contender)), reader, number * trace::headerLength);
    std::ranges::sort(contenders, {},
                      [](const Contender& each) { return std::pair(each.order, -each.fragment.depth); });
    settleFates(contenders, pass != nullptr && std::holds_alternative<DrawObjects>(pass->step->job));
    for (Contender& contender : contenders) {
        Fragment& fragment = contender.fragment;
        if (const auto bad = std::ranges::find_if_not(fragment.trace, &TracedValue::isFinite);
            bad != fragment.trace.end())
            fragment.firstNan = bad - fragment.trace.begin();
        if (fragment.fate == Fate::shows)
            result.shown = std::move(fragment);
        else
            result.others.push_back(std::move(fragment));
    }
    return result;
}

std::string_view describe(Fate fate) {
    return wordAt("shows edge blended depth overdrawn discard", static_cast<std::size_t>(fate));
}

std::string materialLabelOf(const Scene& scene, const Surface& surface) {
    if (!surface.material)
        return surface.fillsPicture ? "the sky" : "of the model";
    if (surface.material.isPass())
        return labelOf(scene.passes[surface.material.index]);
    const Named<Material>& material = scene.materials[surface.material.index];
    return material.name.empty() ? fmt::format("on line {}", material.json->location().line) : material.name;
}

std::string spellNumbers(std::span<const double> numbers) {
    std::vector<std::string> parts;
    for (const double number : numbers)
        parts.push_back(std::isnan(number) ? "nan"
                        : number == std::trunc(number) && std::abs(number) < 1e10
                            ? fmt::format("{:.0f}", number + 0.0)
                            : fmt::format("{:.6g}", number));
    return parts.size() == 1 ? parts.front() : fmt::format("({})", fmt::join(parts, ", "));
}

} // namespace diorama
