#include "viewer/actions.hpp"

#include "base/pending_file.hpp"
#include "export/encode.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

void stepBy(double frames, Playback& playback) {
    constexpr double rate = Playback::rate;
    playback.setPaused(true);
    playback.seek(std::max(0.0, std::round(playback.time() * rate + frames) / rate));
}

/// Says how it went. A failure here is no reason to close the window.
bool attempt(Workspace& workspace, const std::function<std::string()>& job) {
    try {
        workspace.tell(job());
        return true;
    } catch (const InputError& error) {
        workspace.tell(fmt::format("{}; {}", error.what(), error.diagnostic.remedy));
    } catch (const MachineError& error) {
        workspace.tell(error.what());
    }
    return false;
}

std::string takeScreenshot(const Image& picture) {
    if (picture.data.empty())
        return "there is no picture yet";
    fs::path path;
    for (int number = 1; path.empty() || stampOf(path).exists(); ++number)
        path = fmt::format("diorama-{:03}.png", number);
    writeFile(path, encodePng(picture));
    return "wrote " + path.string();
}

void ask(Workspace& workspace, Question question) {
    fmt::print(stderr, "diorama: {}\n", question.text);
    workspace.question = std::move(question);
}

bool viewNeedsKey(const Workspace& workspace) {
    return std::ranges::any_of(workspace.viewEdits(),
                               [](const Edit& edit) { return edit.keyTime.has_value(); });
}

bool save(Workspace& workspace, bool withView) {
    return attempt(workspace,
                   [&] { return workspace.save(withView ? workspace.viewEdits() : std::vector<Edit>()); });
}

void saveOrAsk(Workspace& workspace) {
    if (!workspace.hasSceneFile() || !viewNeedsKey(workspace)) {
        save(workspace, true);
        return;
    }
    // Stopped on the frame that is showing, so that the key goes where the question says.
    const double time = workspace.frame()->request.time;
    workspace.playback.setPaused(true);
    workspace.playback.seek(time);
    Question question{fmt::format("The camera follows keys. Add this view as a key at {:.2f} s?", time),
                      {{"Add the key (Enter)", Action::saveWithKey}}};
    if (!workspace.tunings().unsaved().empty())
        question.answers.push_back({"Save only the values", Action::saveWithoutView});
    ask(workspace, std::move(question));
}

/// A camera that has been moved is no reason to ask: looking around is not work.
bool quitOrAsk(Workspace& workspace) {
    const std::size_t count = workspace.tunings().unsaved().size();
    if (count == 0)
        return true;
    Question question{fmt::format("{} tuned value{} not saved. Quit?", count, count == 1 ? " is" : "s are"),
                      {{"Quit (Q)", Action::quitUnsaved}}};
    if (workspace.hasSceneFile())
        question.answers.insert(question.answers.begin(), {"Save and quit (Enter)", Action::saveAndQuit});
    ask(workspace, std::move(question));
    return false;
}

} // namespace

bool perform(Action action, Workspace& workspace, Window& window) {
    Workspace& w = workspace;
    const std::optional<Question> asked = std::exchange(w.question, std::nullopt);
    w.overlayIsStale = true;
    switch (action) {
    case Action::confirm: return asked && perform(asked->answers.front().action, w, window);
    case Action::back:
        if (std::exchange(w.shaderHasKeys, false)) {
            w.tell("the viewer has its keys back");
            return false;
        }
        if (!asked && !w.popupIsOpen && !w.showHelp && w.debugger.debug.probes)
            return perform(Action::probe, w, window);
        return !asked && !std::exchange(w.popupIsOpen, false) && !std::exchange(w.showHelp, false) &&
               !w.playback.interrupt() && quitOrAsk(w);
    case Action::quit: return (asked && asked->answers.back().action == Action::quitUnsaved) || quitOrAsk(w);
    case Action::quitUnsaved: return true;
    case Action::saveAndQuit: return save(w, !viewNeedsKey(w));
    case Action::save: saveOrAsk(w); return false;
    case Action::saveWithKey: save(w, true); return false;
    case Action::saveWithoutView: save(w, false); return false;
    case Action::screenshot: attempt(w, [&] { return takeScreenshot(w.drawn().picture); }); return false;
    case Action::help: w.showHelp = !w.showHelp; return false;
    case Action::giveKeys:
        w.shaderHasKeys = w.stage() && w.stage()->usesKeyboard;
        w.tell(w.shaderHasKeys ? "the shader has every key; Esc takes them back"
                               : "no shader here reads the keyboard");
        return false;
    case Action::fullscreen: window.toggleFullscreen(); return false;
    case Action::pause:
        if (!w.playback.interrupt())
            w.playback.setPaused(!w.playback.paused());
        break;
    case Action::probe:
        w.debugger = {{.probes = !w.debugger.debug.probes, .marksNan = w.debugger.debug.marksNan},
                      w.debugger.pointer,
                      w.debugger.pointer};
        break;
    case Action::markNan: w.debugger.debug.marksNan = !w.debugger.debug.marksNan; break;
    case Action::stepBack: stepBy(-1, w.playback); break;
    case Action::stepForward: stepBy(1, w.playback); break;
    case Action::restart:
        w.playback.seek(0);
        w.resume();
        break;
    case Action::frameScene: w.frameScene(); break;
    case Action::resetCamera: w.resetCamera(); break;
    case Action::wireframe: w.wireframe = !w.wireframe; break;
    case Action::guides: w.showGuides = !w.showGuides; break;
    case Action::panel:
        w.panel = w.panel != PanelState::hidden && w.layout.panel == PanelState::open ? PanelState::hidden
                                                                                      : PanelState::open;
        break;
    }
    w.pictureIsStale = true;
    return false;
}

} // namespace diorama
