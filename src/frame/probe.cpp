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

/// As shaders/probe.glsl lays it out.
class TraceReader {
public:
    explicit TraceReader(std::string_view bytes) : bytes_(bytes) {}

    glm::uvec4 counts() const { return wordsAt(0); }
    glm::uvec4 entry(std::size_t index) const { return wordsAt(index + 1); }

    std::vector<double> numbersOf(std::size_t record) const {
        const std::uint32_t shape = entry(record).z;
        std::vector<double> numbers(std::min(shape % 8, 4U));
        for (int i = 0; i < std::ssize(numbers); ++i) {
            const std::uint32_t bits = entry(record + 1)[i];
            const auto real = std::bit_cast<float>(bits);
            numbers[i] = shape / 8 % 4 == 1    ? static_cast<double>(static_cast<std::int32_t>(bits))
                         : shape / 8 % 4 == 2  ? static_cast<double>(bits)
                         : std::isfinite(real) ? asWritten(real)
                                               : real;
        }
        return numbers;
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

std::optional<Contender> readHeader(const Frame& frame, const Pass& pass, const TraceReader& reader,
                                    std::size_t header, std::string_view output) {
    const glm::uvec4 who = reader.entry(header);
    const glm::uvec4 end = reader.entry(header + 1);
    if (who.y >= frame.stage->surfaces.size())
        return std::nullopt;
    const Surface& surface = frame.stage->surfaces[who.y];
    const std::span<const Batch> batches = frame.batchesOf(pass);
    const bool hasItem = who.x < frame.items.size();
    Contender result{{.surface = &surface,
                      .fate = end.y != 0 ? Fate::hidden : Fate::discarded,
                      .depth = asWritten(std::bit_cast<float>(end.x)),
                      .isTruncated = end.z != 0},
                     std::ranges::find_if(batches,
                                          [&](const Batch& batch) {
                                              return hasItem ? batch.item == who.x
                                                             : &frame.stage->surfaceOf(batch.drawable) ==
                                                                   &surface;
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
        reader.numbersOf(header + 2 + 2 * (named == names.end() ? 0 : named - names.begin()));
    return result;
}

void addRecord(Contender& contender, const glm::uvec4& tag, std::vector<double> numbers) {
    Fragment& fragment = contender.fragment;
    const Instrumentation& known = fragment.surface->program->instrumentation;
    if (tag.y >= known.sites.size() || tag.w % 65536 >= known.leaves.size())
        return;
    const Site& site = known.sites[tag.y];
    if (site.kind == Site::Kind::argument) {
        contender.arguments.push_back(std::move(numbers));
        return;
    }
    if (site.kind == Site::Kind::print) {
        fragment.printed.push_back(formatPrint(site.name, std::exchange(contender.arguments, {})));
        return;
    }
    std::vector<TracedValue>& list = site.kind == Site::Kind::input    ? fragment.inputs
                                     : site.kind == Site::Kind::report ? fragment.reports
                                                                       : fragment.trace;
    std::string name = site.name + (tag.w >> 16 == 0 ? "" : fmt::format("[{}]", (tag.w >> 16) - 1)) +
                       known.leaves[tag.w % 65536];
    if (name.ends_with('#'))
        name.replace(name.size() - 1, 1,
                     std::to_string(std::ranges::count(list, std::size_t{tag.y}, &TracedValue::site)));
    if (tag.z >= 32 && !list.empty()) // A matrix's later columns.
        std::ranges::copy(numbers, std::back_inserter(list.back().numbers));
    else
        list.push_back({std::move(name), site.location, std::move(numbers), tag.y});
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
    return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
}

bool isProbed(const Frame& frame, const Pass& pass) {
    return pass.owner != nullptr && pass.owner->source &&
           pass.owner->source == frame.stage->graph.scrutinized && !pass.isForState && pass.layer == 0 &&
           pass.iteration + 1 == pass.owner->repeat && !std::holds_alternative<Transfer>(pass.step->job);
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
                       .hasMore = reader.counts().x > limits::probeFragments};
    std::map<std::uint32_t, Contender> byNumber;
    for (std::uint32_t number = 0;
         pass && number < std::min<std::size_t>(reader.counts().x, limits::probeFragments); ++number)
        if (std::optional<Contender> contender =
                readHeader(frame, *pass, reader, number * trace::headerLength, output))
            byNumber.emplace(number, std::move(*contender));
    for (std::size_t i = 0; i < std::min<std::size_t>(reader.counts().y, limits::probeRecords); ++i)
        if (const std::size_t record = trace::firstRecord + 2 * i; byNumber.contains(reader.entry(record).x))
            addRecord(byNumber[reader.entry(record).x], reader.entry(record), reader.numbersOf(record));

    std::vector<Contender> contenders;
    contenders.reserve(byNumber.size());
    for (auto& entry : byNumber)
        contenders.push_back(std::move(entry.second));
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
