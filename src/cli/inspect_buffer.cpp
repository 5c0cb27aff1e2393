#include "base/text.hpp"
#include "cli/one_frame.hpp"
#include "frame/probe.hpp"
#include "remote/json_output.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

template <class T>
T storedAt(std::string_view bytes, std::size_t place) {
    T value{};
    bytes.copy(reinterpret_cast<char*>(&value), sizeof value, std::min(place, bytes.size()));
    return value;
}

std::vector<double> numbersIn(std::string_view bytes, const Uniform& leaf) {
    std::vector<double> numbers;
    const std::size_t step = leaf.type.scalar == Scalar::float64 ? 8 : 4;
    const bool byRows = leaf.rowMajor && leaf.type.isMatrix();
    for (std::size_t x = 0; x < leaf.type.columns; ++x)
        for (std::size_t y = 0; y < leaf.type.rows; ++y) {
            const std::size_t place =
                leaf.offset + (byRows ? y : x) * leaf.matrixStride + (byRows ? x : y) * step;
            const auto real = storedAt<float>(bytes, place);
            switch (leaf.type.scalar) {
            case Scalar::float32: numbers.push_back(std::isfinite(real) ? asWritten(real) : real); break;
            case Scalar::float64: numbers.push_back(storedAt<double>(bytes, place)); break;
            case Scalar::int32: numbers.push_back(storedAt<std::int32_t>(bytes, place)); break;
            default: numbers.push_back(storedAt<std::uint32_t>(bytes, place));
            }
        }
    return numbers;
}

/// "position" for "particles[].position", and "numbers" for "numbers[]".
std::string memberName(const std::string& leaf) {
    const std::size_t brackets = leaf.find("[]");
    return brackets == std::string::npos ? leaf
           : leaf.ends_with("[]")        ? leaf.substr(0, brackets)
                                         : leaf.substr(brackets + (leaf[brackets + 2] == '.' ? 3 : 2));
}

OutputJson membersAsJson(std::string_view bytes, const std::vector<Uniform>& leaves) {
    OutputJson json = OutputJson::object();
    for (const Uniform& leaf : leaves)
        json[memberName(leaf.name)] = toJson(numbersIn(bytes, leaf));
    return json;
}

void printMembers(const std::string& label, std::string_view bytes, const std::vector<Uniform>& leaves) {
    std::string line = label;
    for (const Uniform& leaf : leaves)
        line += fmt::format("  {} = {}", memberName(leaf.name), spellNumbers(numbersIn(bytes, leaf)));
    if (!leaves.empty())
        fmt::print("{}\n", printable(line));
}

/// The JSON is written an element at a time, since a buffer may have millions.
void printBuffer(const GraphBuffer& buffer, std::string_view bytes, bool asJson) {
    constexpr std::size_t mostAsText = 100;
    const BufferLayout& layout = buffer.layout;
    const std::size_t count = layout.element.empty() ? 0 : buffer.count;
    if (asJson) {
        fmt::print("{{\"name\": {}, \"head\": {}, \"elements\": [",
                   OutputJson(buffer.name).dump(-1, ' ', true), membersAsJson(bytes, layout.head).dump());
        for (std::size_t i = 0; i < count; ++i)
            fmt::print("{}\n  {}", i == 0 ? "" : ",",
                       membersAsJson(bytes.substr(i * layout.stride), layout.element).dump());
        fmt::print("]}}\n");
        return;
    }
    fmt::print("buffer {}\n", printable(buffer.name));
    printMembers("", bytes, layout.head);
    for (std::size_t i = 0; i < std::min(count, mostAsText); ++i)
        printMembers(fmt::format("  [{}]", i), bytes.substr(i * layout.stride), layout.element);
    if (count > mostAsText)
        fmt::print("and {} more elements, which --json lists\n", count - mostAsText);
}

} // namespace

int inspectBufferCommand(const Arguments& a) {
    LoadRequest request = a.loadRequest(a.file);
    request.purpose.readBuffer = a.buffer;
    const LoadResult loaded = Loader(DiskCache::forUser()).load(request);
    printDiagnostics(loaded.diagnostics);
    if (!loaded.stage)
        return exitBadInput;
    Animator animator(loaded.stage);
    return drawOneFrame(a, animator, {a.framesPerSecond}, a.time.value_or(0),
                        [&](const Frame& frame, const Drawn& drawn) {
                            printBuffer(*frame.stage->graph.downloaded(), drawn.downloaded, a.json);
                        });
}

} // namespace diorama
