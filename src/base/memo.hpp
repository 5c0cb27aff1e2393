// Remembers results from one load to the next, and forgets what the last load did not ask for.
#pragma once

#include <map>

namespace diorama {

template <class Key, class Value>
class Memo {
public:
    /// The remembered value, or null. Asking keeps it through the next sweep.
    Value* find(const Key& key) {
        const auto found = entries_.find(key);
        if (found == entries_.end())
            return nullptr;
        found->second.used = true;
        return &found->second.value;
    }

    Value& put(const Key& key, Value value) {
        return entries_.insert_or_assign(key, Entry{std::move(value), true}).first->second.value;
    }

    template <class Make>
    Value& get(const Key& key, Make make) {
        Value* known = find(key);
        return known ? *known : put(key, make());
    }

    void sweep() {
        std::erase_if(entries_, [](const auto& entry) { return !entry.second.used; });
        for (auto& entry : entries_)
            entry.second.used = false;
    }

    std::size_t size() const { return entries_.size(); }

private:
    struct Entry {
        Value value;
        bool used;
    };
    std::map<Key, Entry> entries_;
};

} // namespace diorama
