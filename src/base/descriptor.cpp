#include "base/descriptor.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <system_error>

namespace diorama {

bool Descriptor::close() {
    return number_ < 0 || ::close(std::exchange(number_, -1)) == 0;
}

bool Descriptor::writeAll(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t written = ::write(number_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR)
            return false;
        bytes.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
    }
    return true;
}

std::optional<std::string> Descriptor::readAll(std::size_t expectedSize) const {
    std::string bytes(expectedSize, '\0'); // Most is read straight into place.
    bytes.resize(std::max<ssize_t>(::read(number_, bytes.data(), expectedSize), 0));
    std::array<char, 65536> chunk;
    while (const ssize_t count = ::read(number_, chunk.data(), chunk.size())) {
        if (count > 0)
            bytes.append(chunk.data(), static_cast<std::size_t>(count));
        else if (errno != EINTR)
            return std::nullopt;
    }
    return bytes;
}

Pipe openPipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw MachineError("cannot open a pipe: " + lastSystemError());
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::string lastSystemError() {
    std::string text = std::generic_category().message(errno);
    text[0] = lowerCase(text[0]);
    return text;
}

} // namespace diorama
