// Standard input, a line at a time, without waiting for it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace diorama {

/// There is one in a process. Its thread cannot be called away from a read, and is left behind.
class LineReader {
public:
    /// `wake` is called, on another thread, when a line or the end has come.
    explicit LineReader(std::function<void()> wake);
    LineReader(const LineReader&) = delete;
    LineReader& operator=(const LineReader&) = delete;
    ~LineReader();

    /// In UTF-8. Blank lines are left out.
    std::optional<std::string> take();
    bool hasEnded() const;

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
};

} // namespace diorama
