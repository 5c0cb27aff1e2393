#include "workspace/reloader.hpp"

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

Reloader::Reloader(Loader loader, Request request, bool alwaysPoll, std::function<void()> notify)
    : loader_(std::move(loader)), watcher_(alwaysPoll, matchCase), notify_(std::move(notify)),
      request_(std::move(request)), thread_([this](const std::stop_token& stop) {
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

void Reloader::request(const Request& request) {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(request_, request).number != request.number)
        watcher_.interrupt();
}

std::optional<Load> Reloader::take() {
    const std::scoped_lock lock(mutex_);
    if (failure_)
        std::rethrow_exception(failure_);
    if (loads_.empty())
        return std::nullopt;
    Load load = std::move(loads_.front());
    loads_.pop_front();
    return load;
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

void Reloader::publish(Load load) {
    {
        // An error must not push out a good stage that has yet to be taken.
        const std::scoped_lock lock(mutex_);
        while (load.isNews && !loads_.empty() && (load.animator || !loads_.back().animator)) {
            load.filesChanged = load.filesChanged || loads_.back().filesChanged;
            loads_.pop_back();
        }
        loads_.push_back(std::move(load));
    }
    setActivity("");
}

Load Reloader::load(const Request& request, const std::stop_token& stop) {
    const auto progress = [&](const std::string& name) {
        if (stop.stop_requested())
            throw LoadAbandoned();
        setActivity(name);
    };
    setActivity(request.load.file.filename());
    LoadLog log;
    Load result{request.number, request.load.file};
    const auto work = [&] {
        const std::shared_ptr<const Stage> stage = loader_.load(request.load, log, progress);
        if (LoadLog reported; !stage) {
            result.scene = loader_.loadScene(request.load, reported);
            return;
        }
        auto animator = std::make_shared<Animator>(stage);
        explainUnseen(*animator, {.size = request.size.value_or(stage->scene.window.pictureSize())},
                      log.diagnostics);
        result.scene = {stage, &stage->scene};
        result.animator = std::move(animator);
    };
    reportFailure(work, request.load.file, log.diagnostics);
    result.files = files_ = std::move(log.files);
    result.diagnostics = std::move(log.diagnostics);
    return result;
}

void Reloader::run(const std::stop_token& stop) {
    std::error_code ignored;
    const fs::path home = fs::current_path(ignored);
    std::optional<Request> served;
    bool isWarm = false;
    while (!stop.stop_requested()) {
        const Request request = [&] {
            const std::scoped_lock lock(mutex_);
            return request_;
        }();
        // The working folder itself may have been replaced, and relative paths would then lead nowhere.
        if (stampOf(home) != stampOf("."))
            fs::current_path(home, ignored);
        // Watched first and looked at second, so that no save can fall between the two.
        watcher_.watch(files_.paths());

        if (const bool filesChanged = files_.changed(); !served || served->load != request.load ||
                                                        served->number < request.firstOfThisText ||
                                                        filesChanged) {
            Load result = load(request, stop);
            result.filesChanged = filesChanged;
            served = request;
            // An error in a file that has changed again since was a save caught half way.
            if (result.animator || !files_.changed())
                publish(std::move(result));
        } else if (std::exchange(served->number, request.number) != request.number) {
            publish({.request = request.number, .isNews = false});
        } else if (!std::exchange(isWarm, true)) {
            warmUpCompiler(); // A start from the cache has not run it, and the first edit should not wait.
        } else {
            watcher_.wait();
        }
    }
}

} // namespace diorama
