// The scene's text as it has been edited, and the way back. An edit is a change to that text and nothing
// else, so the window shows what `render` gives once the text is saved.
#pragma once

#include "load/loader.hpp"

#include <deque>

namespace diorama {

struct SceneText {
    Source source;
    /// In force on top of the text: those of the command line, and edits to what an included file defines.
    std::vector<std::string> settings;
};

class Draft {
public:
    explicit Draft(std::vector<std::string> commandLine)
        : commandLine_(commandLine), current_{nullptr, std::move(commandLine)} {}

    /// Its source is null until the file has first been read.
    const SceneText& current() const { return current_; }

    /// The file has been read again. Returns the edits that it has overruled, as PATH=VALUE.
    std::vector<std::string> follow(const Source& file);

    void addStep(SceneText text);
    /// These two are for the step that was last added.
    void amendStep(SceneText text);
    void retractStep();

    /// False if there is no step to take.
    bool undo() { return travel(done_, undone_); }
    bool redo() { return travel(undone_, done_); }

    bool hasUnsavedEdits() const { return isTextEdited() || !editsElsewhere().empty(); }
    /// As PATH=VALUE.
    std::vector<std::string> unsavedEdits() const;
    std::vector<std::string> editsElsewhere() const;
    std::optional<UnsavedText> unsavedText() const;

    /// Throws as saveOver() does.
    void save();

private:
    /// It leads from the present, as that was when the step was made or last taken, to another text.
    struct Step {
        SceneText from;
        SceneText to;
    };

    bool isTextEdited() const { return current_.source != file_; }
    void setCurrent(SceneText text);
    bool travel(std::deque<Step>& ahead, std::deque<Step>& behind);

    std::vector<std::string> commandLine_;
    Source file_;
    SceneText current_;
    std::deque<Step> done_;
    std::deque<Step> undone_;
};

} // namespace diorama
