#include "base/parallel.hpp"
#include "base/pending_file.hpp"
#include "export/encode.hpp"
#include "export/frame_sink.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace diorama {
namespace {

/// The queue is one picture long, so at most one more than there are workers is ever held.
class PictureSink final : public FrameSink {
public:
    explicit PictureSink(OutputName name) : name_(std::move(name)) {
        const PendingFile probe(name_.pathOf(0)); // Fails now rather than after the drawing.
        for (std::size_t i = 0; i < threadCount(); ++i)
            workers_.emplace_back([this](const std::stop_token& stop) { work(stop); });
    }

    void take(std::size_t frame, Image& drawn) override {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return !waitingFrame_; });
        if (failure_)
            std::rethrow_exception(failure_);
        std::swap(waiting_, drawn);
        waitingFrame_ = frame;
        changed_.notify_all();
    }

    void finish() override {
        workers_.clear();
        if (failure_)
            std::rethrow_exception(failure_);
    }

private:
    /// Asked to stop, it still writes the picture that is waiting.
    void work(const std::stop_token& stop) {
        Image image;
        std::unique_lock lock(mutex_);
        while (changed_.wait(lock, stop, [&] { return waitingFrame_.has_value(); })) {
            const std::size_t frame = std::exchange(waitingFrame_, std::nullopt).value_or(0);
            std::swap(waiting_, image);
            changed_.notify_all();
            lock.unlock();
            try {
                writeFile(name_.pathOf(frame), encodePicture(image, name_.format()));
                lock.lock();
            } catch (...) {
                lock.lock();
                failure_ = std::current_exception();
            }
        }
    }

    OutputName name_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    Image waiting_;
    std::optional<std::size_t> waitingFrame_;
    std::exception_ptr failure_;
    std::vector<std::jthread> workers_; // Last, so that they are joined first.
};

} // namespace

std::unique_ptr<FrameSink> openPictureSink(const OutputName& name) {
    return std::make_unique<PictureSink>(name);
}

} // namespace diorama
