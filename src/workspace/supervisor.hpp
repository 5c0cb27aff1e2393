// Hands stages and frames to a painter, and replaces a painter that is lost or stuck.
#pragma once

#include "base/clock.hpp"
#include "workspace/painter.hpp"
#include "workspace/reloader.hpp"

namespace diorama {

class Supervisor {
public:
    /// What has become of the frame that was being painted.
    struct News {
        std::optional<double> paintedIn; ///< Seconds, once it is whole.
        bool lostState = false;          ///< It will not be finished.
        Diagnostics refusal;             ///< Its stage does not fit the device.
        std::optional<Diagnostic> deviceLost;
        std::optional<Diagnostic> slowness;
    };

    Supervisor(DeviceChoice choice, std::function<void()> notify);
    Supervisor(const Supervisor&) = delete;
    Supervisor& operator=(const Supervisor&) = delete;
    ~Supervisor() { control_->stop.request_stop(); }

    /// Takes a load on its way to the workspace. Only while not isPreparing().
    void prepare(Load load, bool wireframe, Patience patience);
    bool isPreparing() const { return loaded_.has_value(); }

    /// The load, once the device has it or has refused it, and the stage before it is no longer being
    /// painted.
    std::optional<Load> takePrepared();

    /// Only while canPaint().
    void paint(std::shared_ptr<const Stage> stage, std::shared_ptr<const Frame> frame, bool wireframe);

    /// Not while the stage that a device was given up on is still the one to paint: it would stop the next
    /// too.
    bool canPaint() const { return !isPainting() && !awaitsNewStage_; }
    bool isPainting() const { return painted_.valid(); }
    /// When the frame that is being painted was begun.
    Deadline paintingSince() const { return isPainting() ? Deadline(paintingSince_) : std::nullopt; }

    /// Sees to a frame that has ended, failed or gone on too long. While isPainting(), call it several times
    /// a second. `isOutdated` says that another frame is wanted by now.
    News tend(bool isOutdated);

    /// The last whole picture. Empty before the first.
    const Drawn& drawn() const { return drawn_; }

    /// Has the next few textures read, if the stage is showing without them. Returns the problems of any that
    /// came.
    std::optional<Diagnostics> bringTextures(const std::shared_ptr<const Stage>& stage);
    bool lacksTextures(const std::shared_ptr<const Stage>& stage) const {
        return stage && untextured_.lock() == stage;
    }

private:
    void collect(News& news);
    void replacePainter();

    DeviceChoice choice_;
    std::function<void()> notify_;
    std::vector<std::unique_ptr<Painter>> retired_; ///< Each waits here until its device has finished.
    std::unique_ptr<Painter> painter_;
    bool wireframe_ = false;

    std::optional<Load> loaded_;
    std::future<Painter::Readiness> prepared_;
    std::weak_ptr<const Stage> untextured_; ///< A stage that was shown before all its textures had been read.
    std::future<Painter::Readiness> textured_;

    std::future<std::optional<Drawn>> painted_;
    std::shared_ptr<const Stage> paintedStage_;
    std::shared_ptr<Painter::Control> control_ = std::make_shared<Painter::Control>();
    Clock::time_point paintingSince_;
    Deadline givenUpAt_;
    bool awaitsNewStage_ = false;
    bool lostState_ = false;
    bool isOnlyState_ = false;
    Drawn drawn_;
    Drawn recycled_;
};

} // namespace diorama
