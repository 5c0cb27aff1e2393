// Another program, with pipes to it. No shell is involved.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace diorama::platform {

/// For one thread at a time.
class Process {
public:
    using TimePoint = std::chrono::steady_clock::time_point;

    enum class Output : std::uint8_t {
        streamed,  ///< Standard output is for read(), and standard error is dropped.
        collected, ///< Both are kept for collectedOutput(), so the program never waits to write.
    };

    /// The first argument is looked up on the PATH. Throws std::system_error.
    Process(std::vector<std::string> arguments, Output output);
    /// Kills the program if it is still running.
    ~Process();

    /// To its standard input. False if the program has stopped reading, or the deadline has passed.
    bool write(std::string_view bytes, TimePoint deadline = TimePoint::max());
    void closeInput();

    /// How many bytes were filled, which is fewer only at the end. Nothing if the deadline has passed.
    std::optional<std::size_t> read(std::span<std::byte> bytes, TimePoint deadline);

    /// Closes its input and waits. Whether it exited with status 0.
    bool finish();
    std::string collectedOutput() const;

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

} // namespace diorama::platform
