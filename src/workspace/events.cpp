#include "workspace/events.hpp"

#include "platform/terminal.hpp"

#include <fmt/format.h>

namespace diorama {

void printEvent(const Event& event) {
    const auto say = [](std::string_view text) { fmt::print(stderr, "diorama: {}\n", printable(text)); };
    if (const auto* problems = std::get_if<event::Problems>(&event)) {
        printDiagnostics(problems->added);
        if (problems->areErrorsFixed)
            say("the errors are fixed");
    } else if (const auto* notice = std::get_if<event::Notice>(&event)) {
        say(notice->text);
    } else if (const auto* refused = std::get_if<event::EditRefused>(&event)) {
        say(refused->reason);
    } else if (const auto* dropped = std::get_if<event::EditsDropped>(&event);
               dropped && !dropped->settings.empty()) {
        std::string options;
        for (const std::string& setting : dropped->settings)
            options += " --set " + platform::quotedForShell(setting);
        say("not saved:" + options);
    }
}

std::string summaryOf(const Diagnostic& diagnostic) {
    return fmt::format("{}; {}", diagnostic.message, diagnostic.remedy);
}

} // namespace diorama
