// What the window keeps besides the workspace: its panel, its questions and what the pointer is on.
#pragma once

#include "viewer/layout.hpp"
#include "workspace/workspace.hpp"

namespace diorama {

/// What a key or a button does, where that depends on what the window is showing.
enum class Action : std::uint8_t {
    pause,
    wireframe,
    guides,
    save,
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
};

using Intent = std::variant<Action, Command>;

/// It can always be dismissed, besides.
struct Question {
    struct Answer {
        std::string label;
        Intent intent;
    };

    std::string text;
    std::vector<Answer> answers;
    bool isAboutQuitting = false;
};

struct Ui {
    Workspace& workspace;

    Layout layout;
    PanelState panel = PanelState::automatic;
    std::vector<Inset> insets; ///< Where the panel has left room for thumbnails.
    bool popupIsOpen = false;  ///< The panel sets it, and closes its popup when it finds it cleared.
    bool showHelp = false;
    bool shaderHasKeys = false; ///< Even those that are shortcuts.

    std::vector<Intent> intents; ///< Asked for and not yet done.
    std::optional<Question> question;
    std::string notice;
    Clock::time_point noticeEnds;

    std::optional<glm::ivec2> pointer; ///< In the picture, from its top left.
    bool scrollsToNan = false;         ///< The source view does, once.
    int turn = 0;                      ///< Of any loop in the source view.

    /// Tells the user if it could not be carried out, and then returns false.
    bool send(const Command& command);

    void changeDisplay(const std::function<void(DisplayOptions&)>& change);

    /// A line that shows for a few seconds, and goes to standard error.
    void tell(const std::string& text);

    /// The source view then lies along the top, rather than the bottom.
    bool isProbeLow() const;
};

} // namespace diorama
