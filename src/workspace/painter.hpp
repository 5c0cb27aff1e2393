// The device that runs the user's shaders, on threads of its own. The window is drawn by another device,
// so nothing that happens to this one can keep it from answering.
#pragma once

#include "base/worker.hpp"
#include "render/render_context.hpp"

namespace diorama {

/// No method waits for the device, but the destructor does. Its failures come out of the futures.
class Painter {
public:
    struct Readiness {
        Diagnostics problems;
        bool isWhole = true; ///< Otherwise, preparing it again brings more of its textures.
    };

    /// What the two threads share while a frame is being painted.
    struct Control {
        std::stop_source stop;
        std::atomic<bool> isCrawling = false;          ///< Its tiles have taken over a second.
        std::atomic<const Surface*> suspect = nullptr; ///< The last one begun that may never end.
    };

    struct Job {
        std::shared_ptr<const Stage> stage;
        std::shared_ptr<const Frame> frame;
        bool wireframe = false;
        std::shared_ptr<Control> control;
        Drawn recycled; ///< Memory for the result.
    };

    /// `notify` is called, on another thread, whenever a future or a Control has news.
    Painter(DeviceChoice choice, const std::function<void()>& notify);
    Painter(const Painter&) = delete;
    Painter& operator=(const Painter&) = delete;
    ~Painter();

    /// Uploads a stage while the one before goes on being painted. With errors, it cannot be painted.
    std::future<Readiness> prepare(std::shared_ptr<const Stage> stage, bool wireframe,
                                   Patience patience = Patience::all);

    /// Nothing if it was stopped, which it can be between tiles. A frame that is only state gives `recycled`
    /// back.
    std::future<std::optional<Drawn>> paint(Job job);

    bool isIdle() const { return preparing_.isIdle() && painting_.isIdle(); }

private:
    class Hardware;

    Hardware& hardware();

    DeviceChoice choice_;
    std::function<void()> notify_;
    std::mutex startMutex_;
    std::unique_ptr<Hardware> hardware_;
    Worker preparing_; // These two are last, so that their jobs have ended before the rest goes.
    Worker painting_;
};

} // namespace diorama
