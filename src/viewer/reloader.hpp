// Loads and watches on a thread of its own, so that the window only ever swaps in a finished stage.
#pragma once

#include "frame/animator.hpp"
#include "load/loader.hpp"
#include "platform/watcher.hpp"

#include <thread>

namespace diorama {

/// In the window, a scene that this machine cannot hold is one more error to show and to outlast.
/// Runs `work`, and reports what it throws. Only a lost device is passed on.
void reportFailure(const std::function<void()>& work, const fs::path& file, Diagnostics& diagnostics);

class Reloader {
public:
    struct Wish {
        LoadRequest load;
        Size size; ///< For saying what cannot be seen.
    };

    struct Update {
        std::shared_ptr<Animator> animator; ///< Null if there is nothing new to draw.
        Diagnostics diagnostics;
        fs::path file;
    };

    /// `notify` is called, on the other thread, whenever take() or activity() has something new.
    Reloader(Loader loader, Wish wish, bool alwaysPoll, std::function<void()> notify);
    Reloader(const Reloader&) = delete;
    Reloader& operator=(const Reloader&) = delete;
    ~Reloader();

    /// Opens another file, or changes how this one is loaded.
    void change(const std::function<void(Wish&)>& edit);

    /// What has been loaded since the last call. Rethrows whatever stopped the other thread.
    std::optional<Update> take();

    /// The file being read, or nothing.
    std::string activity() const;

private:
    void run(const std::stop_token& stop);
    Update load(const Wish& wish, const std::stop_token& stop);
    void publish(Update update);
    void setActivity(const std::string& name);

    // The other thread's own.
    Loader loader_;
    platform::Watcher watcher_;
    FileSet files_;
    std::function<void()> notify_;

    mutable std::mutex mutex_; ///< Guards the next four.
    Wish wish_;
    std::optional<Update> update_;
    std::string activity_;
    std::exception_ptr failure_;

    std::jthread thread_;
};

} // namespace diorama
