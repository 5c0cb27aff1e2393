// The materials of an OBJ file.

#pragma once

#include "assets/import.hpp"

#include <list>
#include <map>

namespace diorama {

/// Only those that are asked for are read, so that the rest cost nothing and give no warnings.
class MtlLibrary {
public:
    void add(std::string text);
    bool empty() const { return byName_.empty(); }

    /// Its number in the model, to which it is added the first time. The name may be in another encoding than
    /// the file's.
    std::optional<int> materialCalled(const std::string& name, const Import& import, Model& model);

private:
    struct Entry {
        std::string_view text; ///< From after its newmtl to the end of the file.
        bool isBlenders = false;
        std::optional<int> number;
    };

    std::list<std::string> texts_;
    std::map<std::string, Entry> byName_;
    std::map<std::string, Entry*> byFoldedName_;
};

} // namespace diorama
