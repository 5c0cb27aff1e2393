#include "viewer/ui.hpp"

namespace diorama {

bool Ui::send(const Command& command) {
    const std::optional<std::string> refusal = workspace.send(command);
    if (refusal)
        tell(*refusal);
    return !refusal;
}

void Ui::changeDisplay(const std::function<void(DisplayOptions&)>& change) {
    DisplayOptions display = workspace.display();
    change(display);
    send(display);
}

void Ui::tell(const std::string& text) {
    if (text != notice || Clock::now() > noticeEnds)
        printEvent(event::Notice{text});
    notice = text;
    noticeEnds = after(4);
}

bool Ui::isProbeLow() const {
    const std::optional<glm::ivec2>& pixel = workspace.display().probed;
    return pixel && pixel->y > layout.picturePixels.height * 0.6;
}

} // namespace diorama
