// Another program, fed through its standard input.
#pragma once

#include "base/spawned.hpp"

namespace diorama {

class ChildProcess {
public:
    /// The first argument is looked up on the PATH. Throws std::system_error.
    explicit ChildProcess(std::vector<std::string> arguments);

    /// False if it has stopped reading. SIGPIPE must be ignored. This and finish() throw Interrupted.
    bool feed(std::string_view bytes);

    /// Closes its input and waits. Whether it exited with status 0.
    bool finish();

    /// What it has written to standard output and standard error.
    std::string output() const;

private:
    Pipe input_;
    Descriptor output_; ///< A file in memory, so that it can never block on writing.
    Spawned process_;
};

} // namespace diorama
