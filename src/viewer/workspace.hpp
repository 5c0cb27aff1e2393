// What the window is showing, and all that the user has done to it. Input and the panel both act on this.
#pragma once

#include "render/drawn.hpp"
#include "viewer/debugger.hpp"
#include "viewer/layout.hpp"
#include "viewer/playback.hpp"
#include "viewer/reloader.hpp"
#include "viewer/tunings.hpp"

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
    saveWithKey,
    saveWithoutView,
    saveAndQuit,
    fullscreen,
    panel,
    help,
    giveKeys,
    probe,
    markNan,
    confirm, ///< The first answer to the question that is being asked.
    back,    ///< Closes what is open, or else quits.
    quit,
    quitUnsaved,
};

/// It can always be dismissed, besides.
struct Question {
    struct Answer {
        std::string label;
        Action action;
    };

    std::string text;
    std::vector<Answer> answers;
};

class Workspace {
public:
    /// Swaps in a reload. Time stays, and so does each hand-made change that the edit did not touch.
    void adopt(Reloader::Update update);

    /// Swaps in a frame that has been drawn, in this long. The stage before this one can then go.
    void show(Drawn& drawn, double seconds);

    /// The last whole frame; empty before the first.
    const Drawn& drawn() const { return drawn_; }

    /// The frame that was being painted will not be finished.
    void loseFrame();

    /// The stage does not fit the device. Goes back to the one before, if that is still held.
    void reject(const Diagnostics& problems);

    /// Nothing more is drawn until the next load, or resume().
    void halt(Diagnostic reason);
    void resume() { haltedBy_.reset(); }
    bool isHalted() const { return haltedBy_.has_value(); }

    void setSlowness(std::optional<Diagnostic> slowness);

    /// What is wrong with drawing the scene, if anything, as opposed to what is wrong with its files.
    const std::optional<Diagnostic>& trouble() const { return haltedBy_ ? haltedBy_ : slowness_; }
    /// Those that were found after the stage was shown.
    void addProblems(const Diagnostics& problems);

    const Diagnostics& diagnostics() const { return diagnostics_; }

    /// Null until something has loaded.
    std::shared_ptr<const Stage> stage() const { return animator_ ? animator_->sharedStage() : nullptr; }
    const fs::path& file() const { return file_; }

    /// False where the scene was made from some other kind of file.
    bool hasSceneFile() const {
        return animator_ && !file_.empty() && !stage()->scene.json->source->generated();
    }

    /// Works out the frame for now. Only once something has loaded, and nothing is reading the last.
    std::shared_ptr<const Frame> advance(Size size);

    /// What advance() last returned, if that was for this stage.
    const Frame* frame() const { return frame_; }

    /// The preview that is the picture.
    std::size_t shownPreview() const;

    bool isPlaying() const { return animator_ && animator_->stage().animated && !playback.paused(); }

    void moveCamera(const std::function<Viewpoint(const Viewpoint&)>& move);
    void frameScene();
    void resetCamera();

    std::vector<Adjustable> adjustablesAt(const std::string& path) const {
        return tunings_.adjustablesAt(path, *animator_);
    }
    void tune(const Edit& edit);
    const Tunings& tunings() const { return tunings_; }

    /// What saving would write for a camera that has been moved.
    std::vector<Edit> viewEdits() const;

    /// Writes the tuned values and `view`, and returns what to say. Throws InputError or MachineError.
    std::string save(std::vector<Edit> view);

    /// A line that shows for a few seconds, and goes to standard error.
    void tell(const std::string& text);

    Playback playback;
    Mouse mouse;
    Keyboard keyboard;
    bool shaderHasKeys = false; ///< Even those that are shortcuts.
    Debugger debugger;
    Layout layout;
    std::vector<Action> actions; ///< Asked for and not yet done.
    std::optional<Question> question;
    std::string notice;
    Clock::time_point noticeEnds;
    int selectedObject = -1;
    std::string shownImage;    ///< By name, so that it outlasts a reload. Empty for the last.
    std::vector<Inset> insets; ///< Where the panel has left room for thumbnails.
    PanelState panel = PanelState::automatic;
    bool popupIsOpen = false; ///< The panel sets it, and closes its popup when it finds it cleared.
    bool showHelp = false;
    bool showGuides = false;
    bool wireframe = false;

    bool pictureIsStale = true;
    bool overlayIsStale = true;
    double frameSeconds = 0;

private:
    void setDiagnostics(Diagnostics diagnostics);

    std::shared_ptr<Animator> animator_;
    fs::path file_;
    Reloader::Update fallback_;
    Drawn drawn_;
    Diagnostics diagnostics_;
    std::optional<Diagnostic> haltedBy_;
    std::optional<Diagnostic> slowness_;
    const Frame* frame_ = nullptr;
    std::optional<Viewpoint> viewpoint_;
    bool wantsFraming_ = false;
    Tunings tunings_;
};

/// Prints the values that are about to be lost, as the options that would bring them back.
void printUnsaved(const Tunings& tunings);

} // namespace diorama
