// Another program. No shell is involved.
#pragma once

#include "base/descriptor.hpp"

#include <sys/types.h>

#include <vector>

namespace diorama {

class Spawned {
public:
    /// The first argument is looked up on the PATH. A stream that is not open is /dev/null to it.
    /// Throws std::system_error.
    Spawned(std::vector<std::string> arguments, const Descriptor& input, const Descriptor& output,
            const Descriptor& errors);
    Spawned(const Spawned&) = delete;
    Spawned& operator=(const Spawned&) = delete;

    /// Kills it if it is still running.
    ~Spawned();

    /// Whether it exited with status 0; nothing while it runs. It never waits.
    std::optional<bool> outcome();

private:
    pid_t id_ = -1;
    std::optional<bool> outcome_;
};

} // namespace diorama
