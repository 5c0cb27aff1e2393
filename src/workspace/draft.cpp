#include "workspace/draft.hpp"

#include "scene/changes.hpp"
#include "scene/edit.hpp"

namespace diorama {
namespace {

std::vector<std::string> asSettings(const std::vector<Change>& changes) {
    std::vector<std::string> settings;
    std::ranges::transform(changes, std::back_inserter(settings), &Change::asSetting);
    return settings;
}

} // namespace

void Draft::setCurrent(SceneText text) {
    current_ = std::move(text);
    if (current_.source->text() == file_->text())
        current_.source = file_;
}

std::vector<std::string> Draft::follow(const Source& file) {
    if (file_ && file->text() == file_->text() && file->encoding() == file_->encoding())
        return {};
    const Merged merged = isTextEdited() ? mergeChanges(file_, current_.source, file) : Merged{file};
    file_ = file;
    setCurrent({merged.text, current_.settings});
    return asSettings(merged.dropped);
}

void Draft::addStep(SceneText text) {
    done_.push_back({text, current_});
    undone_.clear();
    setCurrent(std::move(text));
    // Each step holds a whole text.
    while (done_.size() > 1 && done_.size() * file_->text().size() > limits::undoBytes)
        done_.pop_front();
}

void Draft::amendStep(SceneText text) {
    retractStep();
    addStep(std::move(text));
}

void Draft::retractStep() {
    if (undo())
        undone_.pop_back();
}

bool Draft::travel(std::deque<Step>& ahead, std::deque<Step>& behind) {
    if (ahead.empty())
        return false;
    const Step step = ahead.back();
    const SceneText left = current_;
    setCurrent({mergeChanges(step.from.source, step.to.source, left.source).text, step.to.settings});
    ahead.pop_back();
    behind.push_back({current_, left});
    return true;
}

std::vector<std::string> Draft::editsElsewhere() const {
    std::vector<std::string> settings = current_.settings;
    std::erase_if(settings,
                  [&](const std::string& each) { return std::ranges::count(commandLine_, each) > 0; });
    return settings;
}

std::vector<std::string> Draft::unsavedEdits() const {
    std::vector<std::string> settings =
        isTextEdited() ? asSettings(changesBetween(*file_, *current_.source)) : std::vector<std::string>();
    std::ranges::copy(editsElsewhere(), std::back_inserter(settings));
    return settings;
}

std::optional<UnsavedText> Draft::unsavedText() const {
    return isTextEdited() ? std::optional(UnsavedText{file_, current_.source}) : std::nullopt;
}

void Draft::save() {
    saveOver(*file_, *current_.source);
    file_ = current_.source;
}

} // namespace diorama
