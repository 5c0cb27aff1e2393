#include "platform/linux/descriptor.hpp"

#include <algorithm>
#include <array>
#include <poll.h>
#include <unistd.h>

namespace diorama::platform {

Descriptor::~Descriptor() {
    if (number_ >= 0)
        ::close(number_);
}

void Descriptor::close() {
    if (number_ >= 0)
        checked(::close(std::exchange(number_, -1)));
}

void Descriptor::writeAll(std::string_view bytes) const {
    while (!bytes.empty())
        bytes.remove_prefix(checked(TEMP_FAILURE_RETRY(::write(number_, bytes.data(), bytes.size()))));
}

std::string Descriptor::readAll(std::size_t expectedSize) const {
    std::string bytes(expectedSize, '\0'); // Most is read straight into place.
    bytes.resize(std::max<ssize_t>(::read(number_, bytes.data(), expectedSize), 0));
    std::array<char, 65536> chunk;
    while (const ssize_t count = checked(TEMP_FAILURE_RETRY(::read(number_, chunk.data(), chunk.size()))))
        bytes.append(chunk.data(), static_cast<std::size_t>(count));
    return bytes;
}

bool Descriptor::waitFor(short events, std::chrono::steady_clock::time_point deadline) const {
    using namespace std::chrono;
    pollfd ready{number_, events};
    for (milliseconds left{0}; poll(&ready, 1, static_cast<int>(left.count())) <= 0;) {
        left = ceil<milliseconds>(std::min<steady_clock::duration>(deadline - steady_clock::now(), 1h));
        if (left <= 0ms)
            return false;
    }
    return true;
}

} // namespace diorama::platform
