// Shared libraries that are loaded when first needed, since each that is linked slows every start.
#pragma once

#include <string_view>

namespace diorama::platform {

/// It stays loaded until the program ends.
class Library {
public:
    /// `name` is as the linker has it, such as "freetype". Throws std::runtime_error.
    Library(std::string_view name, int majorVersion);

    /// Throws std::runtime_error.
    template <class Function>
    Function* function(const char* name) const {
        return reinterpret_cast<Function*>(symbol(name));
    }

private:
    void* symbol(const char* name) const;

    void* handle_;
};

} // namespace diorama::platform
