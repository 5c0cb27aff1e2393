#include "load/binding/buffer_binding.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "frame/sources.hpp"
#include "shader/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace diorama {
namespace {

std::size_t numbersIn(const std::vector<Uniform>& leaves) {
    std::size_t count = 0;
    for (const Uniform& leaf : leaves)
        count += leaf.type.count();
    return count;
}

/// In words, the first way in which two layouts put numbers in other places. Names do not count.
std::optional<std::string> differenceBetween(const BufferLayout& here, const BufferLayout& there) {
    for (const auto part : {&BufferLayout::head, &BufferLayout::element}) {
        const auto [own, other] =
            std::ranges::mismatch(here.*part, there.*part, [](const Uniform& a, const Uniform& b) {
                return std::tie(a.type, a.offset, a.matrixStride, a.rowMajor) ==
                       std::tie(b.type, b.offset, b.matrixStride, b.rowMajor);
            });
        const auto describe = [&](auto leaf, const BufferLayout& layout) {
            return leaf == (layout.*part).end()
                       ? "nothing"
                       : fmt::format("{} {} at byte {}", leaf->type.name(), leaf->name, leaf->offset);
        };
        if (own != (here.*part).end() || other != (there.*part).end())
            return fmt::format("{} here, and {} there", describe(own, here), describe(other, there));
    }
    if (here.stride != there.stride)
        return fmt::format("an element takes {} bytes here, and {} there", here.stride, there.stride);
    if (here.fixedCount != there.fixedCount && std::min(here.fixedCount, there.fixedCount) > 0)
        return fmt::format("{} elements here, and {} there", here.fixedCount, there.fixedCount);
    return std::nullopt;
}

std::string packNumbers(std::span<const double> numbers, const BufferLayout& layout, std::size_t elements) {
    std::string bytes(layout.headBytes + elements * layout.stride, '\0');
    const auto pack = [&](const std::vector<Uniform>& leaves, std::size_t shift) {
        for (const Uniform& leaf : leaves) {
            Mat4 value(0);
            for (std::size_t i = 0; i < leaf.type.count() && !numbers.empty();
                 ++i, numbers = numbers.subspan(1))
                value[static_cast<int>(i) / leaf.type.rows][static_cast<int>(i) % leaf.type.rows] =
                    numbers.front();
            storeValue(reinterpret_cast<std::byte*>(bytes.data()) + shift, leaf, value);
        }
    };
    pack(layout.head, 0);
    for (std::size_t i = 0; i < elements; ++i)
        pack(layout.element, i * layout.stride);
    return bytes;
}

} // namespace

BufferBinder::BufferBinder(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics)
    : scene_(stage.scene), graph_(stage.graph), trace_(stage.debugging.trace), fetcher_(fetcher),
      diagnostics_(diagnostics) {
    for (const Named<BufferSource>& entry : scene_.buffers)
        graph_.buffers.add({entry.name});
}

void BufferBinder::layOut(GraphBuffer& buffer, const BufferSource& source, const BufferLayout& layout) {
    buffer.layout = layout;
    buffer.initial = source.file ? fetcher_.bytes(source.file) : nullptr;
    // What there is to start with, and how much of it the head and an element take, in numbers or in bytes.
    const std::size_t given = source.data      ? source.data->list.size()
                              : buffer.initial ? buffer.initial->size()
                                               : 0;
    const std::size_t head = source.data ? numbersIn(layout.head) : layout.headBytes;
    const std::size_t each = source.data ? numbersIn(layout.element) : layout.stride;
    const std::size_t filled = given > head && each > 0 ? (given - head + each - 1) / each : 0;
    buffer.count = layout.stride == 0      ? 1
                   : layout.fixedCount > 0 ? layout.fixedCount
                   : source.count.given    ? source.count.value
                                           : filled;
    const std::size_t bytes = layout.headBytes + buffer.count * layout.stride;
    const char* key = source.data ? "data" : "file";

    if ((has(source.json, "count") && !source.count.given) || (source.file && !buffer.initial))
        return; // Reported already.
    if (buffer.count == 0) {
        diagnostics_.error(Code::missingKey, source.json->location(),
                           fmt::format("the buffer \"{}\" has no length", buffer.name),
                           R"(give it a "count" of elements, or "data" or a "file" that has some)");
    } else if (bytes > limits::bufferBytes) {
        diagnostics_.error(Code::limit, locate(source.json, "count"),
                           fmt::format("{} elements of {} bytes are over the limit of {} MiB a buffer",
                                       buffer.count, layout.stride, limits::bufferBytes / limits::mebibyte),
                           "use fewer");
    } else if (given > head + buffer.count * each) {
        diagnostics_.error(Code::wrongLength, locate(source.json, key),
                           fmt::format("\"{}\" has {} {}, and the buffer holds {}", key, given,
                                       source.data ? "numbers" : "bytes", head + buffer.count * each),
                           "shorten it, or raise \"count\"");
    } else {
        buffer.bytes = bytes;
        if (source.data)
            buffer.initial = fetcher_.shared(packNumbers(source.data->list, layout, filled));
    }
    if (source.count.given && std::cmp_not_equal(source.count.value, buffer.count))
        diagnostics_.warning(
            Code::ignoredKey, locate(source.json, "count"),
            fmt::format("\"count\" has no effect, since the shader fixes the length at {}", buffer.count),
            "remove it, or end the block in an array with no length");
}

bool BufferBinder::bind(Surface& surface) {
    for (const StorageBlock& block : surface.program->linked->buffers) {
        if (trace_ && block.names.front() == trace::blockName) {
            surface.buffers.push_back(*trace_);
            continue;
        }
        const Location place = surface.program->declarationOf(block.stage, block.names.front()).location;
        auto found = graph_.buffers.end();
        for (const auto matches : {equalIgnoringCase, namesMatch})
            for (const std::string& name : block.names)
                if (found == graph_.buffers.end())
                    found = std::ranges::find_if(graph_.buffers, [&](const GraphBuffer& buffer) {
                        return matches(buffer.name, name);
                    });
        if (found == graph_.buffers.end()) {
            diagnostics_.error(
                Code::unknownName, place,
                fmt::format("the scene has no buffer called \"{}\"", fmt::join(block.names, "\" or \"")),
                fmt::format(R"(add "buffers": {{"{}": {{{}}}}})", block.names.back(),
                            block.layout.stride > 0 && block.layout.fixedCount == 0 ? R"("count": 1024)"
                                                                                    : ""));
            return false;
        }
        const BufferId id = surface.buffers.emplace_back(graph_.buffers.idOf(*found));
        if (const auto [first, isNew] = firstDeclarations_.emplace(id, place); isNew)
            layOut(*found, scene_.buffers[static_cast<std::size_t>(id)].value, block.layout);
        else if (const std::optional<std::string> difference = differenceBetween(block.layout, found->layout))
            diagnostics_.error(Code::layoutMismatch, place,
                               fmt::format("the buffer \"{}\" is laid out otherwise than at {}: {}",
                                           found->name, first->second.text(), *difference),
                               "declare the block once, in a file that both #include");
    }
    return true;
}

void BufferBinder::reportUnused() const {
    for (std::size_t i = 0; i < scene_.buffers.size() && !diagnostics_.hasErrors(); ++i)
        if (const Named<BufferSource>& entry = scene_.buffers[i];
            !firstDeclarations_.contains(static_cast<BufferId>(i)) && !scene_.isIncluded(*entry.json))
            diagnostics_.warning(
                Code::unknownUniform, entry.json->keyLocation(),
                fmt::format("no shader uses a storage block called \"{}\"", entry.name),
                "name the buffer after its block, the block's instance or its only member, or remove it");
}

} // namespace diorama
