// The owner of a POSIX file descriptor.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace diorama {

class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() { close(); }

    int get() const { return number_; }
    explicit operator bool() const { return number_ >= 0; }

    /// These three leave errno set when they fail.
    bool close();
    bool writeAll(std::string_view bytes) const;
    std::optional<std::string> readAll(std::size_t expectedSize = 0) const;

private:
    int number_;
};

struct Pipe {
    Descriptor reader;
    Descriptor writer;
};

Pipe openPipe();

/// errno in words, starting in lower case.
std::string lastSystemError();

} // namespace diorama
