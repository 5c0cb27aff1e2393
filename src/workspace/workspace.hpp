// An open scene, and all that has been done to it. Commands go in and events come out. The way in to this
// folder.
//
// Nothing here is told that it is stale. What should be loaded and what should be painted are each worked out
// from the state, and compared with what was last asked for.
#pragma once

#include "frame/probe.hpp"
#include "workspace/commands.hpp"
#include "workspace/draft.hpp"
#include "workspace/events.hpp"
#include "workspace/frame_maker.hpp"
#include "workspace/playback.hpp"
#include "workspace/supervisor.hpp"

namespace diorama {

struct WorkspaceOptions {
    LoadRequest load;
    DeviceChoice device;
    double time = 0;
    bool paused = false;
    bool poll = false;
};

/// What the probe last found.
struct ProbeReading {
    std::shared_ptr<const Stage> stage; ///< That the result points into.
    ProbeResult result;

    /// The fragment whose trace is worth showing: with nothing on the pixel, the last that ran. May be null.
    const Fragment* fragment() const {
        return result.shown ? &*result.shown : result.others.empty() ? nullptr : &result.others.back();
    }
};

/// For one thread, which it never keeps waiting for a load or for the device. Only the destructor waits for
/// those.
class Workspace {
public:
    /// `wake` is called, on any thread, when update() has something to do.
    Workspace(const WorkspaceOptions& options, const Viewport& viewport, Loader loader,
              const std::function<void()>& wake);

    /// Returns why the command could not be carried out, if it could not. It has then changed nothing.
    std::optional<std::string> send(const Command& command);

    /// Takes in what has been loaded and painted, and starts what is due. The stage and the frame change only
    /// here.
    std::vector<Event> update();
    /// When update() should be called, if `wake` has not been by then.
    Deadline nextUpdate() const;

    const fs::path& file() const { return opened_.file; }
    /// False where the scene was made from some other kind of file.
    bool hasSceneFile() const;
    /// Null until something has loaded.
    std::shared_ptr<const Stage> stage() const {
        return shown_ ? shown_->frames.animator().sharedStage() : nullptr;
    }
    /// The last that was begun for this stage, or null.
    const Frame* frame() const { return frame_.get(); }
    /// The last whole picture. Empty before the first.
    const Drawn& drawn() const { return supervisor_.drawn(); }
    double secondsPerFrame() const { return secondsPerFrame_; }

    const Playback& playback() const { return playback_; }
    bool isPlaying() const { return shown_ && stage()->animated && !playback_.paused(); }
    const DisplayOptions& display() const { return display_; }
    /// The preview that is the picture. Only with a stage.
    std::size_t shownPreview() const;
    const Mouse& mouse() const { return mouse_; }
    /// An object's id.
    std::optional<int> selection() const { return selection_; }
    const std::optional<ProbeReading>& probe() const { return probe_; }

    /// The numbers that a path names, at this time and as they are being dragged. Only with a stage.
    std::vector<Adjustable> adjustablesAt(const std::string& path) const;
    /// Any key's value at this time, as JSON. Throws InputError.
    std::string valueAt(const std::string& path) const;

    bool hasUnsavedEdits() const { return draft_.hasUnsavedEdits(); }
    /// As PATH=VALUE.
    std::vector<std::string> unsavedEdits() const { return draft_.unsavedEdits(); }
    bool hasMovedCamera() const { return viewpoint_.has_value(); }
    /// What a person should be asked before the view is saved. Empty if nothing.
    std::string questionBeforeSaving() const;

    const Diagnostics& diagnostics() const { return diagnostics_; }
    /// What is wrong with drawing the scene, if anything, as opposed to what is wrong with its files.
    const std::optional<Diagnostic>& trouble() const { return haltedBy_ ? haltedBy_ : slowness_; }
    ExitStatus status() const;

    /// What is being loaded. Empty if nothing is.
    std::string activity() const;
    Deadline paintingSince() const { return supervisor_.paintingSince(); }
    /// Whether it has a picture, or has tried all that it can for one.
    bool hasShownWhatItCan() const;

private:
    class Handlers;

    /// A stage that can be painted.
    struct Shown {
        FrameMaker frames;
        fs::path file;
    };

    /// All that a picture depends on, besides the time.
    struct Painting {
        std::shared_ptr<const Stage> stage;
        LiveValues liveValues;
        FrameRequest request;
        bool wireframe = false;

        bool operator==(const Painting&) const = default;
    };

    LoadRequest wantedLoad() const;
    void requestLoad(bool evenIfSame = false);
    void takeLoads();
    void adopt(Load load);
    void show(Load& load);
    void setDiagnostics(Diagnostics diagnostics, bool areAllNews);
    void addProblems(const Diagnostics& problems);
    void report(const Diagnostic& problem);

    Size pictureSize() const;
    Painting wantedPainting() const;
    bool isOutdated() const;
    bool wantsToPaint() const;
    void frameScene();
    void paint();
    void take(const Supervisor::News& news);
    void readProbeResult();
    bool hasAllLoaded() const;
    void moveCamera(const std::function<Viewpoint(const Viewpoint&)>& move);

    // What has been done to it.
    LoadRequest opened_; ///< The draft has its settings.
    Draft draft_;
    std::optional<command::Drag> drag_; ///< The latest of a drag that has not ended.
    LiveValues liveValues_;
    Playback playback_;
    std::optional<double> startTime_; ///< Until the first stage has come.
    std::optional<Viewpoint> viewpoint_;
    std::optional<Viewpoint> savedView_; ///< Until the scene that has it is showing.
    bool wantsFraming_ = false;
    std::optional<int> selection_;
    DisplayOptions display_;
    bool selectsProbed_ = false; ///< With the next result.
    Viewport viewport_;
    Mouse mouse_;
    Keyboard keyboard_;

    // What has been asked of the loader.
    Reloader::Request requested_;
    std::size_t answered_ = 0;
    std::size_t stepsOnTrial_ = 0; ///< The draft's last steps, which have not yet been loaded.

    // What has come of it.
    std::shared_ptr<const Scene> scene_; ///< As it was last read, even with errors.
    FileSet inputs_;
    std::optional<Shown> shown_;
    std::optional<Shown> fallback_; ///< The stage before, until this one has been painted.
    std::optional<Painting> painted_;
    std::shared_ptr<const Frame> frame_;
    /// Kept alive, since the state's fingerprint has its addresses.
    std::shared_ptr<const Stage> stateStage_;
    std::optional<Hash> stateFingerprint_;
    std::optional<ProbeReading> probe_;
    double secondsPerFrame_ = 0;
    Clock::time_point nextFrame_;
    Diagnostics diagnostics_;
    std::optional<Diagnostic> haltedBy_;
    std::optional<Diagnostic> slowness_;

    enum class Settling : std::uint8_t { unasked, asked, inThisFrame };
    Settling settling_ = Settling::unasked;
    std::vector<Event> events_;

    Reloader reloader_;
    Supervisor supervisor_;
};

/// Something that sends commands of its own, beside whoever runs the workspace.
class WorkspaceClient {
public:
    virtual ~WorkspaceClient() = default;

    /// Called after each Workspace::update(), with its events.
    virtual void update(Workspace& workspace, std::span<const Event> events) = 0;
};

} // namespace diorama
