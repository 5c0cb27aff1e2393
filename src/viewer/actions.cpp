#include "viewer/actions.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

void ask(Ui& ui, Question question) {
    printEvent(event::Notice{question.text});
    ui.question = std::move(question);
}

void saveOrAsk(Ui& ui) {
    const Workspace& workspace = ui.workspace;
    const std::string text = workspace.hasSceneFile() ? workspace.questionBeforeSaving() : "";
    if (text.empty()) {
        ui.send(command::Save());
        return;
    }
    // Stopped on the frame that is showing, so that a key goes where the question says.
    const double time = workspace.frame()->request.time;
    ui.send(command::Pause());
    ui.send(command::Seek{time});
    Question question{text, {{"Save the view (Enter)", command::Save()}}};
    if (workspace.hasUnsavedEdits())
        question.answers.push_back({"Save only the values", command::Save{.withView = false}});
    ask(ui, std::move(question));
}

/// A camera that has been moved is no reason to ask: looking around is not work.
void quitOrAsk(Ui& ui) {
    ui.send(command::EndDrag());
    const std::size_t count = ui.workspace.unsavedEdits().size();
    if (count == 0) {
        ui.send(command::Quit());
        return;
    }
    Question question{fmt::format("{} tuned value{} not saved. Quit?", count, count == 1 ? " is" : "s are"),
                      {{"Quit (Q)", command::Quit()}},
                      true};
    if (ui.workspace.hasSceneFile())
        question.answers.insert(question.answers.begin(), {"Save and quit (Enter)", Action::saveAndQuit});
    ask(ui, std::move(question));
}

void toggleProbe(Ui& ui) {
    ui.turn = 0;
    ui.changeDisplay([&](DisplayOptions& display) {
        display.debug = {.probes = !display.debug.probes, .marksNan = display.debug.marksNan};
        display.probed = ui.pointer;
        display.isPinned = false;
        display.range = DisplayOptions().range;
    });
}

/// Each press closes one thing.
void goBack(Ui& ui, bool wasAsking) {
    if (std::exchange(ui.shaderHasKeys, false))
        ui.tell("the viewer has its keys back");
    else if (wasAsking || std::exchange(ui.popupIsOpen, false) || std::exchange(ui.showHelp, false))
        return;
    else if (ui.workspace.display().debug.probes)
        toggleProbe(ui);
    else if (ui.workspace.playback().runUp())
        ui.send(command::Pause());
    else
        quitOrAsk(ui);
}

} // namespace

void perform(const Intent& intent, Ui& ui, Window& window) {
    const std::optional<Question> asked = std::exchange(ui.question, std::nullopt);
    if (const auto* command = std::get_if<Command>(&intent)) {
        ui.send(*command);
        return;
    }
    const Workspace& workspace = ui.workspace;
    switch (std::get<Action>(intent)) {
    case Action::confirm:
        if (asked)
            perform(asked->answers.front().intent, ui, window);
        break;
    case Action::back: goBack(ui, asked.has_value()); break;
    case Action::quit:
        if (asked && asked->isAboutQuitting)
            ui.send(command::Quit());
        else
            quitOrAsk(ui);
        break;
    case Action::saveAndQuit:
        if (ui.send(command::Save{workspace.questionBeforeSaving().empty()}))
            ui.send(command::Quit());
        break;
    case Action::save: saveOrAsk(ui); break;
    case Action::help: ui.showHelp = !ui.showHelp; break;
    case Action::giveKeys:
        ui.shaderHasKeys = workspace.stage() && workspace.stage()->usesKeyboard;
        ui.tell(ui.shaderHasKeys ? "the shader has every key; Esc takes them back"
                                 : "no shader here reads the keyboard");
        break;
    case Action::fullscreen: window.toggleFullscreen(); break;
    case Action::pause:
        ui.send(workspace.playback().paused() && !workspace.playback().runUp() ? Command(command::Play())
                                                                               : command::Pause());
        break;
    case Action::probe: toggleProbe(ui); break;
    case Action::markNan:
        ui.changeDisplay([](DisplayOptions& d) { d.debug.marksNan = !d.debug.marksNan; });
        break;
    case Action::wireframe: ui.changeDisplay([](DisplayOptions& d) { d.wireframe = !d.wireframe; }); break;
    case Action::guides: ui.changeDisplay([](DisplayOptions& d) { d.showGuides = !d.showGuides; }); break;
    case Action::panel:
        ui.panel = ui.panel != PanelState::hidden && ui.layout.panel == PanelState::open ? PanelState::hidden
                                                                                         : PanelState::open;
        break;
    }
}

} // namespace diorama
