// The owner of a file descriptor. Only for this folder.
#pragma once

#include <cerrno>
#include <chrono>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace diorama::platform {

/// The result of a system call. Throws std::system_error if the call failed.
template <class Result>
Result checked(Result result) {
    if (result < 0)
        throw std::system_error(errno, std::generic_category());
    return result;
}

class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    int get() const { return number_; }
    explicit operator bool() const { return number_ >= 0; }

    // These three throw std::system_error.
    void close();
    void writeAll(std::string_view bytes) const;
    std::string readAll(std::size_t expectedSize = 0) const;

    /// Waits for poll()'s `events`, or for the other end to close. False if the deadline came first.
    bool waitFor(short events, std::chrono::steady_clock::time_point deadline) const;

private:
    int number_;
};

} // namespace diorama::platform
