// Loads and watches on a thread of its own, so that the workspace only ever swaps in a finished stage.
#pragma once

#include "frame/animator.hpp"
#include "load/loader.hpp"
#include "platform/watcher.hpp"

#include <deque>
#include <thread>

namespace diorama {

/// In a workspace, a scene that this machine cannot hold is one more error to show and to outlast.
/// Runs `work`, and reports what it throws. Only a lost device is passed on.
void reportFailure(const std::function<void()>& work, const fs::path& file, Diagnostics& diagnostics);

/// What came of a request, or of a change to the files.
struct Load {
    std::size_t request = 0; ///< The number of the latest request that it answers.
    fs::path file;
    bool isNews = true;                 ///< Otherwise nothing had changed, and the rest is empty.
    bool filesChanged = false;          ///< As opposed to only the request.
    std::shared_ptr<const Scene> scene; ///< Null if the text is not even JSON.
    std::shared_ptr<Animator> animator; ///< Null if there are errors.
    Diagnostics diagnostics;
    FileSet files;
};

class Reloader {
public:
    struct Request {
        std::size_t number = 0; ///< Each new number gets an answer, or a later number does.
        LoadRequest load;
        std::optional<Size> size; ///< For saying what cannot be seen, if it is not the scene's own.

        /// An earlier request was made before the file was last opened or saved, so its load cannot stand for
        /// this one.
        std::size_t firstOfThisText = 0;

        bool operator==(const Request&) const = default;
    };

    /// `notify` is called, on the other thread, whenever take() or activity() has something new.
    Reloader(Loader loader, Request request, bool alwaysPoll, std::function<void()> notify);
    Reloader(const Reloader&) = delete;
    Reloader& operator=(const Reloader&) = delete;
    ~Reloader();

    void request(const Request& request);

    /// The oldest load that is still of use. Rethrows whatever stopped the other thread.
    std::optional<Load> take();

    /// The file being read, or nothing.
    std::string activity() const;

private:
    void run(const std::stop_token& stop);
    Load load(const Request& request, const std::stop_token& stop);
    void publish(Load load);
    void setActivity(const std::string& name);

    // The other thread's own.
    Loader loader_;
    platform::Watcher watcher_;
    FileSet files_;
    std::function<void()> notify_;

    mutable std::mutex mutex_; ///< Guards the next four.
    Request request_;
    std::deque<Load> loads_;
    std::string activity_;
    std::exception_ptr failure_;

    std::jthread thread_;
};

} // namespace diorama
