#include "remote/line_reader.hpp"

#include "base/encoding.hpp"
#include "base/text.hpp"

#include <condition_variable>
#include <iostream>
#include <mutex>
#include <thread>
#include <utility>

namespace diorama {

struct LineReader::Shared {
    std::mutex mutex;
    std::condition_variable taken;
    std::optional<std::string> line;
    bool hasEnded = false;
    std::function<void()> wake;
};

LineReader::LineReader(std::function<void()> wake) : shared_(std::make_shared<Shared>()) {
    shared_->wake = std::move(wake);
    std::cin.tie(nullptr);
    std::thread([shared = shared_] {
        for (bool hasEnded = false; !hasEnded;) {
            std::string bytes;
            for (char byte = 0; std::cin.get(byte) && byte != '\n' && byte != '\r';)
                bytes += byte;
            hasEnded = !std::cin;
            const std::string line(trimmed(decodeText(bytes).text));

            std::unique_lock lock(shared->mutex);
            shared->taken.wait(lock, [&] { return !shared->line; });
            if (!line.empty())
                shared->line = line;
            shared->hasEnded = hasEnded;
            shared->wake();
        }
    }).detach();
}

LineReader::~LineReader() {
    const std::scoped_lock lock(shared_->mutex);
    shared_->wake = [] {};
}

std::optional<std::string> LineReader::take() {
    const std::scoped_lock lock(shared_->mutex);
    shared_->taken.notify_one();
    return std::exchange(shared_->line, std::nullopt);
}

bool LineReader::hasEnded() const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->hasEnded && !shared_->line;
}

} // namespace diorama
