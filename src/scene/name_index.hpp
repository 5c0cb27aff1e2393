// Finds entries by their exact name, or failing that in any letter case.
#pragma once

#include "base/text.hpp"

#include <algorithm>
#include <unordered_map>

namespace diorama {

/// Refers to the names, which must outlive it. Of two entries with one name, the first is found.
class NameIndex {
public:
    void add(std::string_view name, int index) {
        if (name.empty())
            return;
        entries_[lowerCase(trimmed(name))].emplace_back(name, index);
        longest_ = std::max(longest_, name.size());
    }

    /// -1 if there is none.
    int find(std::string_view name) const {
        const auto found = entries_.find(lowerCase(trimmed(name)));
        if (found == entries_.end())
            return -1;
        const auto exact = std::ranges::find(found->second, name, &Entry::first);
        return (exact != found->second.end() ? *exact : found->second.front()).second;
    }

    std::size_t longest() const { return longest_; }

private:
    using Entry = std::pair<std::string_view, int>;

    std::unordered_map<std::string, std::vector<Entry>> entries_;
    std::size_t longest_ = 0;
};

} // namespace diorama
