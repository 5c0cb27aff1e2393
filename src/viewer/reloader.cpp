#include "viewer/reloader.hpp"

#include "frame/visibility.hpp"

#include <vulkan/vulkan.hpp>

namespace diorama {
namespace {

struct LoadAbandoned : std::exception {};

} // namespace

void reportFailure(const std::function<void()>& work, const fs::path& file, Diagnostics& diagnostics) {
    const auto report = [&](const std::string& reason) {
        diagnostics.error(Code::limit, wholeFile(file), reason,
                          "undo the last change, or simplify the scene");
    };
    try {
        work();
    } catch (const vk::DeviceLostError&) {
        throw;
    } catch (const std::runtime_error& error) {
        report(error.what());
    } catch (const std::bad_alloc&) {
        report("out of memory");
    }
}

Reloader::Reloader(Loader loader, Wish wish, bool alwaysPoll, std::function<void()> notify)
    : loader_(std::move(loader)), watcher_(alwaysPoll, matchCase), notify_(std::move(notify)),
      wish_(std::move(wish)), thread_([this](const std::stop_token& stop) {
          try {
              run(stop);
          } catch (...) {
              const std::scoped_lock lock(mutex_);
              failure_ = std::current_exception();
          }
          notify_();
      }) {}

Reloader::~Reloader() {
    thread_.request_stop();
    watcher_.interrupt();
}

void Reloader::change(const std::function<void(Wish&)>& edit) {
    const std::scoped_lock lock(mutex_);
    edit(wish_);
    watcher_.interrupt();
}

std::optional<Reloader::Update> Reloader::take() {
    const std::scoped_lock lock(mutex_);
    if (failure_)
        std::rethrow_exception(failure_);
    return std::exchange(update_, std::nullopt);
}

std::string Reloader::activity() const {
    const std::scoped_lock lock(mutex_);
    return activity_;
}

void Reloader::setActivity(const std::string& name) {
    {
        const std::scoped_lock lock(mutex_);
        activity_ = name;
    }
    notify_();
}

void Reloader::publish(Update update) {
    {
        // An error must not push out a good stage that the window has yet to take.
        const std::scoped_lock lock(mutex_);
        if (update_ && !update.animator)
            update_->diagnostics = std::move(update.diagnostics);
        else
            update_ = std::move(update);
    }
    setActivity("");
}

Reloader::Update Reloader::load(const Wish& wish, const std::stop_token& stop) {
    const auto progress = [&](const std::string& name) {
        if (stop.stop_requested())
            throw LoadAbandoned();
        setActivity(name);
    };
    setActivity(wish.load.file.filename());
    LoadLog log;
    std::shared_ptr<Animator> ready;
    const auto work = [&] {
        if (const std::shared_ptr<const Stage> stage = loader_.load(wish.load, log, progress)) {
            auto animator = std::make_shared<Animator>(stage);
            explainUnseen(*animator, {.size = wish.size}, log.diagnostics);
            ready = std::move(animator);
        }
    };
    reportFailure(work, wish.load.file, log.diagnostics);
    files_ = std::move(log.files);
    return {std::move(ready), std::move(log.diagnostics), wish.load.file};
}

void Reloader::run(const std::stop_token& stop) {
    std::error_code ignored;
    const fs::path home = fs::current_path(ignored);
    std::optional<Wish> served;
    bool isWarm = false;
    while (!stop.stop_requested()) {
        const Wish wish = [&] {
            const std::scoped_lock lock(mutex_);
            return wish_;
        }();
        // The working folder itself may have been replaced, and relative paths would then lead nowhere.
        if (stampOf(home) != stampOf("."))
            fs::current_path(home, ignored);
        // Watched first and looked at second, so that no save can fall between the two.
        watcher_.watch(files_.paths());

        if (!served || served->load != wish.load || files_.changed()) {
            Update update = load(wish, stop);
            served = wish;
            // An error in a file that has changed again since was a save caught half way.
            if (update.animator || !files_.changed())
                publish(std::move(update));
        } else if (!std::exchange(isWarm, true)) {
            warmUpCompiler(); // A start from the cache has not run it, and the first edit should not wait.
        } else {
            watcher_.wait();
        }
    }
}

} // namespace diorama
