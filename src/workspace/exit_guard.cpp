#include "workspace/exit_guard.hpp"

#include "gpu/instance.hpp"
#include "platform/cleanup.hpp"

namespace diorama {

ExitGuard::ExitGuard(std::function<void()> notify)
    : thread_([this](const std::stop_token& stop) { countDown(stop); }),
      signals_(platform::SignalListener::InBackground::ignoresCtrlC,
               [this, notify = std::move(notify)](int /*signal*/) {
                   startCountdown();
                   notify();
               }) {}

void ExitGuard::startCountdown() {
    const std::scoped_lock lock(mutex_);
    isCountingDown_ = true;
    started_.notify_one();
}

void ExitGuard::countDown(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    started_.wait(lock, stop, [&] { return isCountingDown(); });
    started_.wait_for(lock, stop, std::chrono::seconds(1), [] { return false; });
    if (stop.stop_requested())
        return;
    platform::runCleanups();
    std::_Exit(gpu::validationMessageCount() > 0 ? exitMachine : status_.load());
}

} // namespace diorama
