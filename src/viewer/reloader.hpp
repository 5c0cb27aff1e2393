// Loads, uploads and watches on a thread of its own, so that the window only ever swaps in a finished stage.
#pragma once

#include "render/resident_stage.hpp"
#include "stage/animator.hpp"
#include "stage/loader.hpp"
#include "viewer/watcher.hpp"

#include <thread>

namespace diorama {

/// In the window, a scene that this machine cannot hold is one more error to show and to outlast.
Diagnostic tooMuchForMachine(const fs::path& file, const std::string& reason);

class Reloader {
public:
    struct Wish {
        LoadRequest load;
        bool wireframe = false;
        Size size; ///< For saying what cannot be seen.
    };

    struct Update {
        std::shared_ptr<const ResidentStage> resident; ///< Null if there is nothing new to draw.
        std::unique_ptr<Animator> animator;            ///< Null if the stage is the same as before.
        std::optional<Diagnostics> diagnostics;        ///< Empty if nothing was loaded.
        fs::path file;
    };

    /// `notify` is called, on the other thread, whenever take() or activity() has something new.
    Reloader(Loader loader, StagePreparer& preparer, Wish wish, bool alwaysPoll,
             std::function<void()> notify);
    Reloader(const Reloader&) = delete;
    Reloader& operator=(const Reloader&) = delete;
    ~Reloader();

    /// Opens another file, or changes how this one is drawn.
    void change(const std::function<void(Wish&)>& edit);

    /// All that has happened since the last call. Rethrows whatever stopped the other thread.
    Update take();

    /// The file being read, or nothing.
    std::string activity() const;

private:
    void run(const std::stop_token& stop);
    Update load(const Wish& wish, const std::stop_token& stop);
    void publish(Update update);
    void setActivity(const std::string& name);

    // The other thread's own.
    Loader loader_;
    StagePreparer& preparer_;
    Watcher watcher_;
    FileSet files_;
    std::shared_ptr<const Stage> lastGood_;
    std::function<void()> notify_;

    mutable std::mutex mutex_; ///< Guards the next four.
    Wish wish_;
    Update update_;
    std::string activity_;
    std::exception_ptr failure_;

    std::jthread thread_;
};

} // namespace diorama
