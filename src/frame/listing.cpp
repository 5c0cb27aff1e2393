#include "frame/listing.hpp"

#include <algorithm>

namespace diorama {

std::vector<TracedLine> linesOf(const Fragment& fragment) {
    std::map<const SourceFile*, std::size_t> files;
    std::map<std::pair<std::size_t, int>, TracedLine> lines;
    for (const TracedValue& value : fragment.trace) {
        TracedLine& line = lines[{files.try_emplace(value.location.file.get(), files.size()).first->second,
                                  value.location.line}];
        line.location = value.location;
        const auto known = std::ranges::find_if(line.values, [&](const TracedLine::Turns& turns) {
            return turns[0]->site == value.site && turns[0]->name == value.name;
        });
        (known == line.values.end() ? line.values.emplace_back() : *known).push_back(&value);
    }
    std::vector<TracedLine> list;
    list.reserve(lines.size());
    for (auto& entry : lines)
        list.push_back(std::move(entry.second));
    return list;
}

} // namespace diorama
