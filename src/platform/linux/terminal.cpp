#include "platform/terminal.hpp"

#include <unistd.h>

namespace diorama::platform {

bool errorsGoToTerminal() {
    return isatty(STDERR_FILENO) != 0;
}

std::string quotedForShell(std::string_view text) {
    std::string word = "'";
    for (const char c : text)
        word += c == '\'' ? std::string_view(R"('\'')") : std::string_view(&c, 1);
    return word + '\'';
}

} // namespace diorama::platform
