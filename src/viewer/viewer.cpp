#include "viewer/viewer.hpp"

#include "viewer/actions.hpp"
#include "viewer/exit_guard.hpp"
#include "viewer/input.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/presenter.hpp"
#include "viewer/speaker.hpp"
#include "viewer/supervisor.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

/// ImGui lays a change out over a few frames.
constexpr int overlaySettlingFrames = 3;

std::string titleFor(const WindowSettings& settings, const fs::path& file) {
    if (!settings.title.empty())
        return printable(settings.title);
    return file.empty() ? "Diorama" : printable(file.filename().string()) + " - Diorama";
}

/// This thread only takes events and presents. Loading and painting are on others, and it waits for neither.
class Viewer {
public:
    Viewer(const ViewerOptions& options, Loader loader, const WindowSettings& settings)
        : options_(options), settings_(settings),
          window_(titleFor(settings, options.load.file), settings.pictureSize(), options.fullscreen),
          uiScale_(options.uiScale.value_or(window_.textScale())), guard_(Window::wake),
          reloader_(std::move(loader), {options.load, window_.drawableSize()}, options.poll, Window::wake),
          supervisor_(workspace_, options.device, Window::wake) {
        workspace_.panel = options.showPanel ? PanelState::automatic : PanelState::hidden;
        workspace_.playback.setPaused(options.paused);
        openPresenter();
        fit(); // The first event needs a layout.
    }
    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;
    ~Viewer() { guard_.startCountdown(); }

    ExitStatus run() {
        const Deadline end = options_.duration ? Deadline(after(*options_.duration)) : std::nullopt;
        while (!quit_ && !guard_.isCountingDown() && !(end && Clock::now() >= *end && hasShownWhatItCan())) {
            try {
                takeTurn(end && Clock::now() < *end ? end : std::nullopt);
            } catch (const vk::DeviceLostError&) {
                openPresenter(); // A card that is reset takes every device on it along.
            }
            guard_.setStatus(status());
        }
        printUnsaved(workspace_.tunings());
        guard_.startCountdown();
        presenter_.reset();
        SDL_HideWindow(window_.handle()); // At once, though a load or a frame may take a moment to give up.
        return status();
    }

private:
    ExitStatus status() const {
        return workspace_.isHalted()                  ? exitMachine
               : workspace_.diagnostics().hasErrors() ? exitBadInput
                                                      : exitDone;
    }

    void openPresenter() {
        presenter_.emplace(window_, options_.device, uiScale_);
        workspace_.overlayIsStale = true;
    }

    void takeTurn(const Deadline& end) {
        waitForEvents(end);
        for (const Action action : std::exchange(workspace_.actions, {}))
            quit_ = perform(action, workspace_, window_) || quit_;
        takeLoad();
        hasNewPicture_ = supervisor_.tend() || hasNewPicture_;
        takeLoad(); // One that was waiting for that frame to end.
        supervisor_.bringTextures();
        updateStatus();
        speaker_.follow(workspace_.stage(), workspace_.playback.time(),
                        workspace_.isPlaying() && !workspace_.playback.runUp());
        if (!window_.isShowing() || !fit())
            return;
        if (wantsPicture() && Clock::now() >= nextPicture_) {
            const Clock::time_point refresh = settings_.vsync ? nextRefresh() : Clock::now();
            supervisor_.paint(workspace_.layout.picturePixels);
            statusDue_ = after(0.1); // A device that is stuck sends no word.
            nextPicture_ = workspace_.playback.runUp()
                               ? Clock::now()
                               : std::max(refresh, workspace_.playback.nextFrameDue());
        }
        if (std::exchange(workspace_.overlayIsStale, false))
            overlayFrames_ = overlaySettlingFrames;
        if (hasNewPicture_ || (overlayFrames_ > 0 && Clock::now() >= nextOverlay_))
            present();
    }

    /// A little faster than the display. Not every driver's vsync waits, so frames are paced here too.
    Clock::time_point nextRefresh() const { return after(0.9 / window_.refreshRate()); }

    bool wantsPicture() const {
        return window_.isShowing() && workspace_.stage() && !workspace_.isHalted() &&
               supervisor_.canPaint() && (workspace_.pictureIsStale || workspace_.isPlaying());
    }

    /// A short --duration still shows the scene once, however long it takes to load.
    bool hasShownWhatItCan() const {
        return !workspace_.drawn().picture.data.empty() ||
               (hasLoaded_ && !wantsPicture() && !supervisor_.isPainting());
    }

    /// Sleeps for as long as nothing is due, which for a still picture is for ever.
    void waitForEvents(const Deadline& end) {
        const bool wantsOverlay = window_.isShowing() && (overlayFrames_ > 0 || workspace_.overlayIsStale);
        const Deadline deadline =
            earliest({end, statusDue_, wantsPicture() ? Deadline(nextPicture_) : std::nullopt,
                      wantsOverlay ? Deadline(nextOverlay_) : std::nullopt,
                      workspace_.actions.empty() ? std::nullopt : Deadline(Clock::now())});
        const double seconds = deadline ? std::clamp(-secondsSince(*deadline), 0.0, 3600.0) : 3600;
        SDL_Event event;
        for (int found = SDL_WaitEventTimeout(&event, static_cast<int>(std::ceil(seconds * 1000)));
             found != 0; found = SDL_PollEvent(&event))
            handle(event);
    }

    void handle(SDL_Event& event) {
        const bool hasControls =
            workspace_.panel != PanelState::hidden || workspace_.question || workspace_.debugger.debug.probes;
        const bool isMouse = event.type >= SDL_MOUSEMOTION && event.type <= SDL_MOUSEWHEEL;
        const bool isPress = event.type == SDL_KEYDOWN || event.type == SDL_KEYUP ||
                             event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP;
        // ImGui sees only where things stand at each frame, so it gets a frame between presses.
        if (hasControls && isPress && overlayLagsInput_ && window_.isShowing() && fit())
            presenter_->compose([&] { showOverlay(workspace_, status_); });
        useLatinLetters(event);
        ImGuiPlatform::take(event);
        if (event.type == SDL_WINDOWEVENT || (hasControls && event.type != SDL_USEREVENT))
            workspace_.overlayIsStale = overlayLagsInput_ = true;

        const ImGuiIO& io = ImGui::GetIO();
        if (event.type == SDL_QUIT) {
            workspace_.actions.push_back(Action::quit);
        } else if (event.type == SDL_DROPFILE) {
            // The settings on the command line were meant for the first file.
            reloader_.change([&](Reloader::Wish& wish) {
                wish.load = {event.drop.file,
                             {},
                             wish.load.includeFolders,
                             {.isForWindow = true, .defersImages = true},
                             {.mediaFolder = wish.load.import.mediaFolder}};
            });
            SDL_free(event.drop.file);
        } else if (!hasControls || !(isMouse ? io.WantCaptureMouse : io.WantTextInput)) {
            handleInput(event, window_, workspace_);
        }
    }

    void takeLoad() {
        while (true) {
            if (std::optional<Reloader::Update> update = supervisor_.takePrepared()) {
                hasLoaded_ = true;
                if (update->animator)
                    follow(update->animator->stage().scene.window, update->file);
                workspace_.adopt(std::move(*update));
            }
            std::optional<Reloader::Update> loaded =
                supervisor_.isPreparing() ? std::nullopt : reloader_.take();
            if (!loaded)
                break;
            supervisor_.prepare(std::move(*loaded));
        }
        if (std::vector<std::string> paths = workspace_.tunings().pathsForLoader();
            !std::ranges::includes(keptApart_, paths)) {
            keptApart_ = std::move(paths);
            reloader_.change([&](Reloader::Wish& wish) { wish.load.purpose.tuned = keptApart_; });
        }
        if (std::vector<std::string> choices = workspace_.tunings().choices(); choices != choices_) {
            reloader_.change([&](Reloader::Wish& wish) {
                std::erase_if(wish.load.settings,
                              [&](const std::string& old) { return std::ranges::count(choices_, old) > 0; });
                std::ranges::copy(choices, std::back_inserter(wish.load.settings));
            });
            choices_ = std::move(choices);
        }
        const DebugOptions& debug = workspace_.debugger.debug;
        if (const std::pair wanted(debug, debug ? workspace_.shownImage : "");
            std::exchange(debuggedPass_, wanted) != wanted)
            reloader_.change([&](Reloader::Wish& wish) {
                std::tie(wish.load.purpose.debug, wish.load.purpose.debuggedPass) = wanted;
            });
    }

    /// A size that the user has dragged the window to stays until the scene's own changes.
    void follow(const WindowSettings& settings, const fs::path& file) {
        if (!workspace_.stage())
            workspace_.playback.seek(options_.time);
        else if (file != workspace_.file())
            keptApart_.clear();
        if (settings.size != settings_.size && (!workspace_.stage() || file == workspace_.file()))
            SDL_SetWindowSize(window_.handle(), settings.size.x, settings.size.y);
        if (const std::string title = titleFor(settings, file); title != SDL_GetWindowTitle(window_.handle()))
            SDL_SetWindowTitle(window_.handle(), title.c_str());
        settings_ = settings;
        nextPicture_ = Clock::now();
    }

    /// A load or a frame is mentioned only once it has taken long enough to be noticed.
    void updateStatus() {
        std::string activity = reloader_.activity();
        if (activity.empty() && supervisor_.isPreparing())
            activity = "the scene onto the device";
        if (activity.empty())
            loadStarted_.reset();
        else if (!loadStarted_)
            loadStarted_ = Clock::now();
        const Deadline paintStarted = supervisor_.paintingSince();
        const double loading = loadStarted_ ? secondsSince(*loadStarted_) : 0;
        const double painting = paintStarted ? secondsSince(*paintStarted) : 0;
        auto runUp = workspace_.playback.runUp();
        if (runUp && runUp->second < 2)
            runUp.reset();
        const bool hasNotice = Clock::now() < workspace_.noticeEnds;
        const std::string status = loading > 0.3 ? fmt::format("Loading {}   {:.1f} s", activity, loading)
                                   : runUp     ? fmt::format("Running up to {:.2f} s   {}%   Esc stops here",
                                                             static_cast<double>(runUp->second) / Playback::rate,
                                                             100 * runUp->first / (runUp->second + 1))
                                   : hasNotice ? workspace_.notice
                                   : painting > 1 ? fmt::format("Drawing   {:.0f} s", painting)
                                                  : "";
        if (std::exchange(status_, status) != status)
            workspace_.overlayIsStale = true;
        statusDue_ = loadStarted_ || paintStarted ? Deadline(after(0.1))
                     : hasNotice                  ? Deadline(workspace_.noticeEnds)
                                                  : std::nullopt;
    }

    /// False while the window has no area.
    bool fit() {
        const std::optional<Size> size = presenter_->fit(settings_.vsync);
        if (!size) {
            nextPicture_ = nextOverlay_ = nextRefresh();
            return false;
        }
        const std::shared_ptr<const Stage> stage = workspace_.stage();
        const Layout layout = layOut(*size, window_.pixelsPerPoint(), uiScale_,
                                     stage ? workspace_.panel : PanelState::hidden, stage && stage->animated);
        if (std::exchange(workspace_.layout, layout).picturePixels != layout.picturePixels) {
            workspace_.pictureIsStale = workspace_.overlayIsStale = true;
            reloader_.change([&](Reloader::Wish& wish) { wish.size = layout.picturePixels; });
        }
        return true;
    }

    void present() {
        nextOverlay_ = nextRefresh();
        hasNewPicture_ = overlayLagsInput_ = false;
        presenter_->compose([&] { showOverlay(workspace_, status_); });
        overlayFrames_ = presenter_->show(workspace_.drawn(), workspace_.insets)
                             ? std::max(overlayFrames_ - 1, 0)
                             : std::max(overlayFrames_, 1);
    }

    const ViewerOptions& options_;
    WindowSettings settings_;
    Window window_;
    double uiScale_;
    ExitGuard guard_; // Before all that can take long to go.
    Workspace workspace_;
    Reloader reloader_;
    Supervisor supervisor_;
    Speaker speaker_{options_.device};
    std::optional<Presenter> presenter_;

    bool quit_ = false;
    bool hasLoaded_ = false;
    bool hasNewPicture_ = false;
    bool overlayLagsInput_ = false;
    int overlayFrames_ = 0;
    Clock::time_point nextPicture_;
    Clock::time_point nextOverlay_;
    std::vector<std::string> keptApart_;
    std::vector<std::string> choices_;
    std::pair<DebugOptions, std::string> debuggedPass_;
    std::string status_;
    Deadline loadStarted_;
    Deadline statusDue_;
};

} // namespace

ExitStatus runViewer(ViewerOptions options) {
    options.load.purpose.isForWindow = options.load.purpose.defersImages = true;
    // Only the JSON is read before the window opens, for its size. The loader keeps it for the full load.
    Loader loader(DiskCache::forUser());
    LoadLog reportedLater;
    const std::shared_ptr<const Scene> scene = loader.loadScene(options.load, reportedLater);
    WindowSettings settings = scene ? scene->window : WindowSettings();
    if (options.size)
        settings.size = {options.size->width, options.size->height};
    return Viewer(options, std::move(loader), settings).run();
}

} // namespace diorama
