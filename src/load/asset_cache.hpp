// What earlier loads made, kept for as long as the files that it came from stay the same.
#pragma once

#include "base/files.hpp"
#include "base/memo.hpp"

#include <functional>

namespace diorama {

/// Where one load records the files that it touched and the problems that it found.
struct LoadLog {
    FileSet files;
    Diagnostics diagnostics;
};

class AssetCache {
public:
    /// `make(LoadLog&)` returns a T or throws InputError, and null is returned if it threw. Its files and
    /// problems go to `log` whether it runs or not; problems with no place of their own are put at `namedAt`.
    template <class T, class Make>
    std::shared_ptr<const T> get(const Hash& key, LoadLog& log, const std::function<Location()>& namedAt,
                                 Make make) {
        Entry* entry = entries_.find(key);
        if (entry == nullptr || (entry->checkedIn != load_ && entry->log.files.changed())) {
            Entry fresh;
            try {
                fresh.value = std::make_shared<const T>(make(fresh.log));
            } catch (const InputError& error) {
                fresh.log.diagnostics.add(error.diagnostic);
            } catch (...) {
                log.files.add(fresh.log.files); // Changing one of them may be the cure.
                throw;
            }
            entry = &entries_.put(key, std::move(fresh));
        }
        entry->checkedIn = load_;
        log.files.add(entry->log.files);
        if (Diagnostics problems = entry->log.diagnostics; !problems.all().empty()) {
            problems.placeAt(namedAt());
            log.diagnostics.add(problems);
        }
        return std::static_pointer_cast<const T>(entry->value);
    }

    /// Each asset's files are looked at once for each load.
    void beginLoad() { ++load_; }

    void sweep() { entries_.sweep(); }

private:
    struct Entry {
        std::shared_ptr<const void> value;
        LoadLog log;
        std::size_t checkedIn = 0;
    };

    Memo<Hash, Entry> entries_;
    std::size_t load_ = 0;
};

} // namespace diorama
