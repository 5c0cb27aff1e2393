#include "platform/library.hpp"

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace diorama::platform {

Library::Library(std::string_view name, int majorVersion)
    : handle_(
          dlopen(("lib" + std::string(name) + ".so." + std::to_string(majorVersion)).c_str(), RTLD_LAZY)) {
    if (handle_ == nullptr)
        throw std::runtime_error(dlerror());
}

void* Library::symbol(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr)
        throw std::runtime_error(dlerror());
    return address;
}

} // namespace diorama::platform
