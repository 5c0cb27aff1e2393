// A thread that runs jobs in the order in which they were given.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <thread>
#include <utility>

namespace diorama {

class Worker {
public:
    /// `notify` is called, on the worker's thread, as soon as each job's result is ready.
    explicit Worker(std::function<void()> notify)
        : notify_(std::move(notify)), thread_([this](const std::stop_token& stop) { run(stop); }) {}

    /// Unlike std::async's, this future can be dropped without waiting. The destructor waits for every job.
    template <class Job>
    std::future<std::invoke_result_t<Job>> post(Job job) {
        const auto task = std::make_shared<std::packaged_task<std::invoke_result_t<Job>()>>(std::move(job));
        auto result = task->get_future();
        const std::scoped_lock lock(mutex_);
        jobs_.emplace_back([task] { (*task)(); });
        posted_.notify_one();
        return result;
    }

    bool isIdle() const {
        const std::scoped_lock lock(mutex_);
        return jobs_.empty();
    }

private:
    void run(const std::stop_token& stop) {
        for (std::unique_lock lock(mutex_); posted_.wait(lock, stop, [&] { return !jobs_.empty(); });) {
            std::function<void()> job = std::move(jobs_.front());
            lock.unlock();
            std::exchange(job, {})();
            lock.lock();
            jobs_.pop_front();
            notify_();
        }
    }

    std::function<void()> notify_;
    mutable std::mutex mutex_;
    std::condition_variable_any posted_;
    std::deque<std::function<void()>> jobs_; ///< The first is the one that is running.
    std::jthread thread_;
};

template <class T>
bool isReady(const std::future<T>& result) {
    return result.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

} // namespace diorama
