// Hands the workspace's stages and frames to a painter, and replaces a painter that is lost or stuck.
#pragma once

#include "viewer/painter.hpp"
#include "viewer/workspace.hpp"

namespace diorama {

class Supervisor {
public:
    Supervisor(Workspace& workspace, DeviceChoice choice, std::function<void()> notify);
    Supervisor(const Supervisor&) = delete;
    Supervisor& operator=(const Supervisor&) = delete;
    ~Supervisor() { control_->stop.request_stop(); }

    /// Takes a load on its way to the workspace. Only while not isPreparing().
    void prepare(Reloader::Update update);
    bool isPreparing() const { return loaded_.has_value(); }

    /// The load, once the device has it or has refused it, and the stage before it is no longer being
    /// painted.
    std::optional<Reloader::Update> takePrepared();

    /// Starts on the workspace's next frame. Only while canPaint().
    void paint(Size size);

    /// Not while the stage that a device was given up on is still the one to paint: it would stop the next
    /// too.
    bool canPaint() const { return !isPainting() && !awaitsNewStage_; }

    bool isPainting() const { return painted_.valid(); }

    /// When the frame that is being painted was begun.
    Deadline paintingSince() const { return isPainting() ? Deadline(paintingSince_) : std::nullopt; }

    /// Sees to a frame that has ended, failed or gone on too long. True if the workspace has a new picture.
    /// While isPainting(), call it several times a second.
    bool tend();

    /// Has the next few textures read, of a stage that is showing without them.
    void bringTextures();

private:
    bool collect();
    void replacePainter();

    Workspace& workspace_;
    DeviceChoice choice_;
    std::function<void()> notify_;
    std::vector<std::unique_ptr<Painter>> retired_; ///< Each waits here until its device has finished.
    std::unique_ptr<Painter> painter_;

    std::optional<Reloader::Update> loaded_;
    std::future<Painter::Readiness> prepared_;
    std::weak_ptr<const Stage> untextured_; ///< One that was shown before all its textures had been read.
    std::future<Painter::Readiness> textured_;

    std::future<std::optional<Drawn>> painted_;
    std::shared_ptr<const Stage> paintedStage_;
    std::shared_ptr<Painter::Control> control_ = std::make_shared<Painter::Control>();
    Clock::time_point paintingSince_;
    Deadline givenUpAt_;
    bool awaitsNewStage_ = false;
    bool isOnlyState_ = false;
    Drawn recycled_;
};

} // namespace diorama
