#include "viewer/reloader.hpp"

#include "stage/visibility.hpp"

namespace diorama {
namespace {

struct LoadAbandoned : std::exception {};

/// Only a lost device is beyond saving.
void reportFailure(const std::function<void()>& work, const fs::path& file, Diagnostics& diagnostics) {
    try {
        work();
    } catch (const vk::DeviceLostError&) {
        throw;
    } catch (const std::runtime_error& error) {
        diagnostics.add(tooMuchForMachine(file, error.what()));
    } catch (const std::bad_alloc&) {
        diagnostics.add(tooMuchForMachine(file, "out of memory"));
    }
}

} // namespace

Diagnostic tooMuchForMachine(const fs::path& file, const std::string& reason) {
    return {Severity::error, Code::limit, wholeFile(file), reason,
            "undo the last change, or simplify the scene"};
}

Reloader::Reloader(Loader loader, StagePreparer& preparer, Wish wish, bool alwaysPoll,
                   std::function<void()> notify)
    : loader_(std::move(loader)), preparer_(preparer), watcher_(alwaysPoll), notify_(std::move(notify)),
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

Reloader::Update Reloader::take() {
    const std::scoped_lock lock(mutex_);
    if (failure_)
        std::rethrow_exception(failure_);
    return std::exchange(update_, {});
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
        if (update.resident)
            std::swap(update_.resident, update.resident);
        if (update.animator) {
            std::swap(update_.animator, update.animator);
            update_.file = update.file;
        }
        if (update.diagnostics)
            update_.diagnostics = std::move(update.diagnostics);
    }
    setActivity("");
}

Reloader::Update Reloader::load(const Wish& wish, const std::stop_token& stop) {
    const auto progress = [&](const std::string& name) {
        if (stop.stop_requested())
            throw LoadAbandoned();
        setActivity(name);
    };
    LoadResult result;
    Update update{.file = wish.load.file};
    const auto work = [&] {
        result.stage = loader_.load(wish.load, result, progress);
        const auto resident =
            result.stage ? preparer_.prepare(result.stage, wish.wireframe, result.diagnostics) : nullptr;
        if (!resident)
            return;
        auto animator = std::make_unique<Animator>(result.stage);
        explainUnseen(*animator, {.size = wish.size}, result.diagnostics);
        lastGood_ = result.stage;
        update = {resident, std::move(animator), {}, wish.load.file};
    };
    reportFailure(work, wish.load.file, result.diagnostics);
    files_ = std::move(result.files);
    update.diagnostics = std::move(result.diagnostics);
    return update;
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
        watcher_.watch(files_);

        if (served && served->wireframe != wish.wireframe) {
            served->wireframe = wish.wireframe;
            Update update;
            Diagnostics problems;
            if (lastGood_)
                reportFailure(
                    [&] { update.resident = preparer_.prepare(lastGood_, wish.wireframe, problems); },
                    wish.load.file, problems);
            if (problems.hasErrors())
                update.diagnostics = std::move(problems);
            publish(std::move(update));
        } else if (!served || served->load.file != wish.load.file || files_.changed()) {
            Update update = load(wish, stop);
            served = wish;
            // An error in a file that has changed again since was a save caught half way.
            if (update.resident || !files_.changed())
                publish(std::move(update));
        } else if (!std::exchange(isWarm, true)) {
            warmUpCompiler(); // A start from the cache has not run it, and the first edit should not wait.
        } else {
            watcher_.wait();
        }
    }
}

} // namespace diorama
