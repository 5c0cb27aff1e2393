#include "export/child_process.hpp"

#include "export/interrupt.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <system_error>

namespace diorama {
namespace {

/// How often a wait looks up to see whether it has been interrupted.
constexpr int glanceMilliseconds = 10;

} // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments)
    : output_(memfd_create("output", MFD_CLOEXEC)) {
    std::vector<char*> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string& argument : arguments)
        argv.push_back(argument.data());
    argv.push_back(nullptr);

    Pipe pipe = openPipe();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, pipe.reader.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output_.get(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output_.get(), STDERR_FILENO);
    // In a group of its own, Ctrl-C reaches only this process, which then stops it.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawnp(&id_, argv[0], &actions, &attributes, argv.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::system_error(error, std::generic_category());

    input_ = std::move(pipe.writer);
    fcntl(input_.get(), F_SETFL, O_NONBLOCK);
    fcntl(input_.get(), F_SETPIPE_SZ, 1 << 20);
}

ChildProcess::~ChildProcess() {
    if (id_ < 0)
        return;
    kill(-id_, SIGKILL);
    waitpid(id_, nullptr, 0);
}

bool ChildProcess::feed(std::string_view bytes) {
    while (!bytes.empty()) {
        throwIfInterrupted();
        pollfd ready{input_.get(), POLLOUT};
        poll(&ready, 1, glanceMilliseconds);
        const ssize_t written = write(input_.get(), bytes.data(), bytes.size());
        if (written >= 0)
            bytes.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EAGAIN && errno != EINTR)
            return false;
    }
    return true;
}

bool ChildProcess::finish() {
    input_.close();
    int status = 0;
    while (waitpid(id_, &status, WNOHANG) == 0) {
        throwIfInterrupted();
        poll(nullptr, 0, glanceMilliseconds);
    }
    id_ = -1;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string ChildProcess::output() const {
    lseek(output_.get(), 0, SEEK_SET);
    return output_.readAll().value_or("");
}

} // namespace diorama
