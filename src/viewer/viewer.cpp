#include "viewer/viewer.hpp"

#include "viewer/actions.hpp"
#include "viewer/fonts.hpp"
#include "viewer/input.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/presenter.hpp"
#include "viewer/speaker.hpp"
#include "workspace/exit_guard.hpp"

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
        : options_(options), settings_(settings), window_(titleFor(settings, options.workspace.load.file),
                                                          settings.pictureSize(), options.fullscreen),
          uiScale_(options.uiScale.value_or(window_.textScale())), guard_(Window::wake),
          workspace_(options.workspace, {.size = window_.drawableSize(), .isVisible = false},
                     std::move(loader), Window::wake),
          client_(options.makeClient ? options.makeClient(Window::wake) : nullptr) {
        ui_.panel = options.showPanel ? PanelState::automatic : PanelState::hidden;
        openPresenter();
        fit(); // The first event needs a layout.
    }

    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;
    ~Viewer() { guard_.startCountdown(); }

    ExitStatus run() {
        const Deadline end = options_.duration ? Deadline(after(*options_.duration)) : std::nullopt;
        // A short --duration still shows the scene once, however long it takes to load.
        while (!quit_ && !guard_.isCountingDown() &&
               !(end && Clock::now() >= *end && workspace_.hasShownWhatItCan())) {
            try {
                takeTurn(end && Clock::now() < *end ? end : std::nullopt);
            } catch (const vk::DeviceLostError&) {
                openPresenter(); // A card that is reset takes every device on it along.
            }
            guard_.setStatus(workspace_.status());
        }
        workspace_.send(command::EndDrag());
        printEvent(event::EditsDropped{workspace_.unsavedEdits()});
        guard_.startCountdown();
        presenter_.reset();
        SDL_HideWindow(window_.handle()); // At once, though a load or a frame may take a moment to give up.
        return workspace_.status();
    }

private:
    void openPresenter() {
        presenter_.emplace(window_, options_.workspace.device, uiScale_);
        refreshOverlay();
    }

    void refreshOverlay() { overlayFrames_ = overlaySettlingFrames; }

    bool hasControls() const {
        return ui_.panel != PanelState::hidden || ui_.question || workspace_.display().debug.probes;
    }

    void takeTurn(const Deadline& end) {
        waitForEvents(end);
        for (const Intent& intent : std::exchange(ui_.intents, {})) {
            perform(intent, ui_, window_);
            refreshOverlay();
        }
        const bool canShow = fit();
        // Again after a load, so that the panel is never without a frame of the new stage.
        for (bool hasNewStage = true; hasNewStage;) {
            const std::vector<Event> events = workspace_.update();
            for (const Event& event : events)
                take(event);
            if (client_)
                client_->update(workspace_, events);
            hasNewStage = findEvent<event::Loaded>(events) != nullptr;
        }
        updateStatus();
        const Playback& playback = workspace_.playback();
        speaker_.follow(workspace_.stage(), playback.time(), workspace_.isPlaying() && !playback.runUp());
        if (canShow && (hasNewPicture_ || (overlayFrames_ > 0 && Clock::now() >= nextOverlay_)))
            present();
    }

    void take(const Event& event) {
        if (const auto* notice = std::get_if<event::Notice>(&event))
            ui_.tell(notice->text);
        else if (const auto* refused = std::get_if<event::EditRefused>(&event))
            ui_.tell(refused->reason);
        else
            printEvent(event);
        if (const auto* loaded = std::get_if<event::Loaded>(&event))
            follow(*workspace_.stage(), loaded->isAnotherFile);
        const bool isPainted = std::holds_alternative<event::Painted>(event);
        hasNewPicture_ = hasNewPicture_ || isPainted;
        ui_.scrollsToNan = ui_.scrollsToNan || std::holds_alternative<event::Probed>(event);
        quit_ = quit_ || std::holds_alternative<event::Quit>(event);
        // With nothing over the picture before or after, there is no layout to settle.
        if (isPainted ? workspace_.display().debug.probes
                      : hasControls() || std::holds_alternative<event::Problems>(event))
            refreshOverlay();
    }

    /// A little faster than the display. Not every driver's vsync waits, so frames are paced here too.
    double secondsPerRefresh() const { return 0.9 / window_.refreshRate(); }

    /// Sleeps for as long as nothing is due, which for a still picture is for ever.
    void waitForEvents(const Deadline& end) {
        const Deadline deadline =
            earliest({end, statusDue_, workspace_.nextUpdate(),
                      window_.isShowing() && overlayFrames_ > 0 ? Deadline(nextOverlay_) : std::nullopt,
                      ui_.intents.empty() ? std::nullopt : Deadline(Clock::now())});
        const double seconds = deadline ? std::clamp(-secondsSince(*deadline), 0.0, 3600.0) : 3600;
        SDL_Event event;
        for (int found = SDL_WaitEventTimeout(&event, static_cast<int>(std::ceil(seconds * 1000)));
             found != 0; found = SDL_PollEvent(&event))
            handle(event);
    }

    void handle(SDL_Event& event) {
        const bool isMouse = event.type >= SDL_MOUSEMOTION && event.type <= SDL_MOUSEWHEEL;
        const bool isPress = event.type == SDL_KEYDOWN || event.type == SDL_KEYUP ||
                             event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP;
        // ImGui sees only where things stand at each frame, so it gets a frame between presses.
        if (hasControls() && isPress && overlayLagsInput_ && fit())
            presenter_->compose([&] { showOverlay(ui_, status_); });
        useLatinLetters(event);
        ImGuiPlatform::take(event);
        if (event.type == SDL_WINDOWEVENT || (hasControls() && event.type != SDL_USEREVENT)) {
            overlayLagsInput_ = true;
            refreshOverlay();
        }

        const ImGuiIO& io = ImGui::GetIO();
        if (event.type == SDL_QUIT) {
            ui_.intents.emplace_back(Action::quit);
        } else if (event.type == SDL_DROPFILE) {
            ui_.send(command::Open{{event.drop.file}});
            SDL_free(event.drop.file);
        } else if (!hasControls() || !(isMouse ? io.WantCaptureMouse : io.WantTextInput)) {
            handleInput(event, window_, ui_);
        }
    }

    /// A size that the user has dragged the window to stays until the scene's own changes.
    void follow(const Stage& stage, bool isAnotherFile) {
        const WindowSettings& settings = stage.scene.window;
        if (settings.size != settings_.size && !isAnotherFile)
            SDL_SetWindowSize(window_.handle(), settings.size.x, settings.size.y);
        if (const std::string title = titleFor(settings, workspace_.file());
            title != SDL_GetWindowTitle(window_.handle()))
            SDL_SetWindowTitle(window_.handle(), title.c_str());
        settings_ = settings;

        ui_.shaderHasKeys = ui_.shaderHasKeys && stage.usesKeyboard;
        if (!std::exchange(usedKeyboard_, stage.usesKeyboard) && stage.usesKeyboard &&
            ui_.panel != PanelState::hidden)
            ui_.tell("this scene reads the keyboard; K gives it the viewer's keys too");
        fit(); // The timeline may have come or gone.
    }

    /// A load or a frame is mentioned only once it has taken long enough to be noticed.
    void updateStatus() {
        const std::string activity = workspace_.activity();
        if (activity.empty())
            loadStarted_.reset();
        else if (!loadStarted_)
            loadStarted_ = Clock::now();

        const Deadline paintStarted = workspace_.paintingSince();
        const double loading = loadStarted_ ? secondsSince(*loadStarted_) : 0;
        const double painting = paintStarted ? secondsSince(*paintStarted) : 0;
        auto runUp = workspace_.playback().runUp();
        if (runUp && runUp->second < 2)
            runUp.reset();
        const bool hasNotice = Clock::now() < ui_.noticeEnds;
        const std::string status = loading > 0.3 ? fmt::format("Loading {}   {:.1f} s", activity, loading)
                                   : runUp     ? fmt::format("Running up to {:.2f} s   {}%   Esc stops here",
                                                             static_cast<double>(runUp->second) / Playback::rate,
                                                             100 * runUp->first / (runUp->second + 1))
                                   : hasNotice ? ui_.notice
                                   : painting > 1 ? fmt::format("Drawing   {:.0f} s", painting)
                                                  : "";
        if (std::exchange(status_, status) != status)
            refreshOverlay();
        statusDue_ = loadStarted_ ? Deadline(after(0.1))
                     : hasNotice  ? Deadline(ui_.noticeEnds)
                                  : std::nullopt;
    }

    /// Lays the window out, and tells the workspace. False while the window is hidden or has no area.
    bool fit() {
        const std::optional<Size> size =
            window_.isShowing() ? presenter_->fit(settings_.vsync) : std::nullopt;
        const std::shared_ptr<const Stage> stage = workspace_.stage();
        const Layout layout =
            layOut(size.value_or(window_.drawableSize()), window_.pixelsPerPoint(), uiScale_,
                   stage ? ui_.panel : PanelState::hidden, stage && stage->animated);
        if (std::exchange(ui_.layout, layout).picturePixels != layout.picturePixels)
            refreshOverlay();
        if (!size)
            nextOverlay_ = after(secondsPerRefresh());
        workspace_.send(
            Viewport{layout.picturePixels,
                     layout.panel == PanelState::open ? std::optional(layout.thumbnailPixels) : std::nullopt,
                     size.has_value(), settings_.vsync ? secondsPerRefresh() : 0});
        return size.has_value();
    }

    void present() {
        nextOverlay_ = after(secondsPerRefresh());
        hasNewPicture_ = overlayLagsInput_ = false;
        presenter_->compose([&] { showOverlay(ui_, status_); });
        overlayFrames_ = presenter_->show(workspace_.drawn(), ui_.insets) ? std::max(overlayFrames_ - 1, 0)
                                                                          : std::max(overlayFrames_, 1);
        if (fontsLackCharacters())
            refreshOverlay();
    }

    const ViewerOptions& options_;
    WindowSettings settings_;
    Window window_;
    double uiScale_;
    ExitGuard guard_; // Before all that can take long to go.
    Workspace workspace_;
    Ui ui_{workspace_};
    std::unique_ptr<WorkspaceClient> client_;
    Speaker speaker_{options_.workspace.device};
    std::optional<Presenter> presenter_;

    bool quit_ = false;
    bool usedKeyboard_ = false;
    bool hasNewPicture_ = false;
    bool overlayLagsInput_ = false;
    int overlayFrames_ = 0;
    Clock::time_point nextOverlay_;
    std::string status_;
    Deadline loadStarted_;
    Deadline statusDue_;
};

} // namespace

ExitStatus runViewer(const ViewerOptions& options) {
    // Only the JSON is read before the window opens, for its size. The loader keeps it for the full load.
    Loader loader(DiskCache::forUser());
    LoadLog reportedLater;
    const std::shared_ptr<const Scene> scene = loader.loadScene(options.workspace.load, reportedLater);
    WindowSettings settings = scene ? scene->window : WindowSettings();
    if (options.size)
        settings.size = {options.size->width, options.size->height};
    return Viewer(options, std::move(loader), settings).run();
}

} // namespace diorama
