// What the window is showing, and all that the user has done to it. Input and the panel both act on this.
#pragma once

#include "scene/edit.hpp"
#include "viewer/playback.hpp"
#include "viewer/reloader.hpp"

namespace diorama {

enum class Action : std::uint8_t {
    pause,
    stepBack,
    stepForward,
    restart,
    frameScene,
    resetCamera,
    wireframe,
    guides,
    screenshot,
    save,
    fullscreen,
    panel,
    help,
    quit
};

class Workspace {
public:
    /// Swaps in a reload. Time stays, and so does each hand-made change that the edit did not touch.
    void adopt(Reloader::Update update);

    /// The stage has been drawn, so the one before it can go.
    void confirm() { fallback_ = {}; }

    /// The stage does not fit the device. Goes back to the one before, if that is still held.
    void reject(const std::string& reason);

    /// Null until something has loaded.
    const Stage* stage() const { return animator_ ? &animator_->stage() : nullptr; }
    const std::shared_ptr<const ResidentStage>& resident() const { return resident_; }
    const fs::path& file() const { return file_; }

    /// Works out the frame for now. Only once something has loaded.
    const Frame& advance(Size size);

    /// What advance() last returned, if that was for this stage.
    const Frame* frame() const { return frame_; }

    bool isPlaying() const { return animator_ && stage()->animated && !playback.paused(); }

    void moveCamera(const std::function<Viewpoint(const Viewpoint&)>& move);
    void frameScene();
    void resetCamera();

    void tune(const Edit& edit);

    /// The camera, if it has been moved, and the values tuned in the panel.
    std::vector<Edit> unsavedEdits() const;

    /// Returns what to tell the user. Throws InputError or MachineError.
    std::string save();

    Playback playback;
    Mouse mouse;
    Diagnostics diagnostics;
    std::vector<Action> actions; ///< Asked for and not yet done.
    int selectedObject = -1;
    bool showPanel = true;
    bool showHelp = false;
    bool showGuides = false;

    bool pictureIsStale = true;
    double frameSeconds = 0;

private:
    struct Tuning {
        Numbers value;
        std::vector<double> inFile; ///< If a reload brings another, the file has the last word.
    };

    std::shared_ptr<const ResidentStage> resident_;
    std::unique_ptr<Animator> animator_;
    fs::path file_;
    Reloader::Update fallback_;
    const Frame* frame_ = nullptr;
    std::optional<Viewpoint> viewpoint_;
    std::map<std::string, Tuning> tunings_;
};

} // namespace diorama
