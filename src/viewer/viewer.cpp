#include "viewer/viewer.hpp"

#include "base/pending_file.hpp"
#include "export/encode.hpp"
#include "viewer/input.hpp"
#include "viewer/panel.hpp"
#include "viewer/presenter.hpp"

#include <backends/imgui_impl_sdl.h>
#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// ImGui lays a change out over a few frames.
constexpr int overlaySettlingFrames = 3;

std::string titleFor(const WindowSettings& settings, const fs::path& file) {
    if (!settings.title.empty())
        return printable(settings.title);
    return file.empty() ? "Diorama" : printable(file.filename().string()) + " - Diorama";
}

class Viewer {
public:
    Viewer(const ViewerOptions& options, Loader loader, const WindowSettings& settings)
        : options_(options), settings_(settings),
          window_(titleFor(settings, options.load.file), settings.pictureSize(), options.fullscreen),
          instance_(options.validate, window_.vulkanExtensions()), surface_(window_.createSurface(instance_)),
          device_(instance_, options.device, *surface_),
          presenter_(window_, instance_, device_, *surface_, options.uiScale.value_or(window_.textScale())),
          preparer_(device_, presenter_.pictureFormat(), DiskCache::forUser()),
          reloader_(std::move(loader), preparer_, {options.load, false, window_.drawableSize()}, options.poll,
                    Window::wake) {
        workspace_.showPanel = options.showPanel;
        workspace_.playback.setPaused(options.paused);
    }

    bool run() {
        const std::optional<Clock::time_point> end =
            options_.duration ? std::optional(after(*options_.duration)) : std::nullopt;
        while (!quit_ && !(end && Clock::now() >= *end && hasShownWhatItCan())) {
            waitForEvents(hasLoaded_ ? end : std::nullopt);
            takeReload();
            for (const Action action : std::exchange(workspace_.actions, {}))
                perform(action);
            updateStatus();
            if (wantsFrame() && Clock::now() >= nextFrame_)
                draw();
        }
        SDL_HideWindow(window_.handle()); // At once, though a long load may take a moment to give up.
        preparer_.savePipelineCache();
        return !workspace_.diagnostics.hasErrors();
    }

private:
    static Clock::time_point after(double seconds) {
        return Clock::now() + std::chrono::duration_cast<Clock::duration>(Seconds(seconds));
    }

    bool wantsPicture() const {
        return window_.isShowing() && workspace_.stage() &&
               (workspace_.pictureIsStale || workspace_.isPlaying());
    }
    /// A short --duration still shows the scene once, however long it takes to load.
    bool hasShownWhatItCan() const { return hasDrawn_ || (hasLoaded_ && !wantsPicture()); }

    bool wantsFrame() const { return wantsPicture() || (window_.isShowing() && overlayFrames_ > 0); }

    /// Sleeps for as long as nothing is due, which for a still picture is for ever.
    void waitForEvents(std::optional<Clock::time_point> deadline) {
        for (const auto& due :
             {wantsFrame() || !workspace_.actions.empty() ? std::optional(nextFrame_) : std::nullopt,
              statusDue_})
            if (due && (!deadline || *due < *deadline))
                deadline = due;
        const double seconds =
            deadline ? std::clamp(Seconds(*deadline - Clock::now()).count(), 0.0, 3600.0) : 3600;
        SDL_Event event;
        for (int found = SDL_WaitEventTimeout(&event, static_cast<int>(std::ceil(seconds * 1000)));
             found != 0; found = SDL_PollEvent(&event))
            handle(event);
    }

    void handle(const SDL_Event& event) {
        ImGui_ImplSDL2_ProcessEvent(&event);
        const ImGuiIO& io = ImGui::GetIO();
        const bool isMouse = event.type >= SDL_MOUSEMOTION && event.type <= SDL_MOUSEWHEEL;
        if (event.type == SDL_WINDOWEVENT || (workspace_.showPanel && event.type != SDL_USEREVENT))
            overlayFrames_ = overlaySettlingFrames;

        if (event.type == SDL_QUIT) {
            quit_ = true;
        } else if (event.type == SDL_DROPFILE) {
            // The settings on the command line were meant for the first file.
            reloader_.change([&](Reloader::Wish& wish) {
                wish.load = {event.drop.file, {}, wish.load.includeFolders, true};
            });
            SDL_free(event.drop.file);
        } else if (!workspace_.showPanel || !(isMouse ? io.WantCaptureMouse : io.WantTextInput)) {
            handleInput(event, window_, workspace_);
        }
    }

    void takeReload() {
        Reloader::Update update = reloader_.take();
        if (update.diagnostics) {
            printDiagnostics(*update.diagnostics);
            if (workspace_.diagnostics.hasErrors() && !update.diagnostics->hasErrors())
                std::fputs("diorama: the errors are fixed\n", stderr);
            hasLoaded_ = true;
            // With nothing over the picture before or after, there is no layout to settle.
            if (workspace_.showPanel || workspace_.diagnostics.hasErrors() || update.diagnostics->hasErrors())
                overlayFrames_ = overlaySettlingFrames;
        }
        if (update.animator) {
            if (workspace_.stage() == nullptr)
                workspace_.playback.seek(options_.time);
            follow(update.animator->stage().scene.window, update.file);
            nextFrame_ = Clock::now();
        }
        workspace_.adopt(std::move(update));
    }

    /// A size that the user has dragged the window to stays until the scene's own changes.
    void follow(const WindowSettings& settings, const fs::path& file) {
        if (settings.size != settings_.size && (workspace_.stage() == nullptr || file == workspace_.file()))
            SDL_SetWindowSize(window_.handle(), settings.size.x, settings.size.y);
        if (const std::string title = titleFor(settings, file); title != SDL_GetWindowTitle(window_.handle()))
            SDL_SetWindowTitle(window_.handle(), title.c_str());
        settings_ = settings;
    }

    void step(double frames) {
        constexpr double rate = FrameRequest().framesPerSecond;
        workspace_.playback.setPaused(true);
        workspace_.playback.seek(
            std::max(0.0, std::round(workspace_.playback.time() * rate + frames) / rate));
    }

    void perform(Action action) {
        Workspace& w = workspace_;
        switch (action) {
        case Action::pause: w.playback.setPaused(!w.playback.paused()); break;
        case Action::stepBack: step(-1); break;
        case Action::stepForward: step(1); break;
        case Action::restart: w.playback.seek(0); break;
        case Action::frameScene: w.frameScene(); break;
        case Action::resetCamera: w.resetCamera(); break;
        case Action::wireframe:
            reloader_.change([](Reloader::Wish& wish) { wish.wireframe = !wish.wireframe; });
            break;
        case Action::guides: w.showGuides = !w.showGuides; break;
        case Action::screenshot: attempt([&] { return takeScreenshot(); }); break;
        case Action::save: attempt([&] { return w.save(); }); break;
        case Action::fullscreen: window_.toggleFullscreen(); break;
        case Action::panel: w.showPanel = !w.showPanel; break;
        case Action::help: w.showHelp = !w.showHelp; break;
        case Action::quit: quit_ = true; break;
        }
        w.pictureIsStale = true;
        overlayFrames_ = overlaySettlingFrames;
    }

    /// Says how it went. A failure here is no reason to close the window.
    void attempt(const std::function<std::string()>& job) {
        try {
            notice_ = job();
        } catch (const InputError& error) {
            notice_ = fmt::format("{}; {}", error.what(), error.diagnostic.remedy);
        } catch (const MachineError& error) {
            notice_ = error.what();
        }
        noticeEnds_ = after(4);
        fmt::print(stderr, "diorama: {}\n", printable(notice_));
    }

    std::string takeScreenshot() {
        const std::optional<Image> picture = presenter_.capture();
        if (!picture)
            return "there is no picture yet";
        fs::path path;
        for (int number = 1; path.empty() || stampOf(path).exists(); ++number)
            path = fmt::format("diorama-{:03}.png", number);
        writeFile(path, encodePng(*picture));
        return "wrote " + path.string();
    }

    /// A load is mentioned only once it has taken long enough to be noticed.
    void updateStatus() {
        constexpr double patience = 0.3;
        const std::string activity = reloader_.activity();
        const Clock::time_point now = Clock::now();
        if (activity.empty())
            loadStarted_.reset();
        const double loading =
            activity.empty() ? 0 : Seconds(now - *(loadStarted_ = loadStarted_.value_or(now))).count();
        const std::string status = loading > patience
                                       ? fmt::format("Loading {}   {:.1f} s", activity, loading)
                                   : now < noticeEnds_ ? notice_
                                                       : "";
        if (std::exchange(status_, status) != status)
            overlayFrames_ = overlaySettlingFrames;
        statusDue_ = loadStarted_        ? std::optional(after(0.1))
                     : now < noticeEnds_ ? std::optional(noticeEnds_)
                                         : std::nullopt;
    }

    void describeOverlay() {
        const float top = showDiagnostics(workspace_.diagnostics, workspace_.showPanel);
        float bottom = ImGui::GetIO().DisplaySize.y;
        if (workspace_.showPanel && workspace_.frame()) {
            bottom -= workspace_.stage()->animated ? showTimeline(workspace_) : 0;
            showSidePanel(workspace_, top, bottom);
        }
        if (!status_.empty())
            showStatus(status_, bottom);
        if (workspace_.showHelp)
            showHelp();
    }

    void draw() {
        const Clock::time_point start = Clock::now();
        const std::optional<Size> size = presenter_.fit(settings_.vsync);
        // A software driver's vsync does not wait, so frames are paced here too, a little faster than the
        // display.
        nextFrame_ = settings_.vsync || !size ? after(0.9 / window_.refreshRate()) : start;
        if (!size)
            return;
        if (workspace_.frame() && workspace_.frame()->request.size != *size) {
            workspace_.pictureIsStale = true;
            reloader_.change([&](Reloader::Wish& wish) { wish.size = *size; });
        }
        const Frame* frame = wantsPicture() ? &workspace_.advance(*size) : nullptr;
        try {
            if (!presenter_.show(frame, workspace_.resident(), [&] { describeOverlay(); })) {
                workspace_.pictureIsStale = true;
                return;
            }
        } catch (const MachineError& error) {
            workspace_.reject(error.what());
            printDiagnostics(workspace_.diagnostics);
            overlayFrames_ = overlaySettlingFrames;
            return;
        }
        overlayFrames_ = std::max(overlayFrames_ - 1, 0);
        if (frame) {
            hasDrawn_ = true;
            workspace_.confirm();
            const double seconds = Seconds(Clock::now() - start).count();
            workspace_.frameSeconds =
                workspace_.isPlaying() ? std::lerp(workspace_.frameSeconds, seconds, 0.1) : seconds;
        }
    }

    const ViewerOptions& options_;
    WindowSettings settings_;
    Window window_;
    gpu::Instance instance_;
    vk::raii::SurfaceKHR surface_;
    gpu::Device device_;
    Presenter presenter_;
    StagePreparer preparer_;
    Workspace workspace_;
    Reloader reloader_;

    bool quit_ = false;
    bool hasLoaded_ = false;
    bool hasDrawn_ = false;
    int overlayFrames_ = overlaySettlingFrames;
    Clock::time_point nextFrame_;
    std::string status_;
    std::string notice_;
    Clock::time_point noticeEnds_;
    std::optional<Clock::time_point> loadStarted_;
    std::optional<Clock::time_point> statusDue_;
};

} // namespace

bool runViewer(ViewerOptions options) {
    options.load.withGuides = true;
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
