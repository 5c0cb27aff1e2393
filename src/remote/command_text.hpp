// The commands as lines of text.
#pragma once

#include "workspace/commands.hpp"

namespace diorama {

/// It changes nothing, so it is no command of the workspace's.
struct GetValue {
    std::string path;
};

using Request = std::variant<Command, GetValue>;

/// Throws UsageError.
Request parseRequest(std::string_view line);

} // namespace diorama
