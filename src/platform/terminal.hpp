// Who is reading standard error, and the shell that they type in.
#pragma once

#include <string>
#include <string_view>

namespace diorama::platform {

bool errorsGoToTerminal();

/// The text as one word of a command line, ready to paste.
std::string quotedForShell(std::string_view text);

} // namespace diorama::platform
