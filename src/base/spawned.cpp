#include "base/spawned.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <system_error>

namespace diorama {

Spawned::Spawned(std::vector<std::string> arguments, const Descriptor& input, const Descriptor& output,
                 const Descriptor& errors) {
    std::vector<char*> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string& argument : arguments)
        argv.push_back(argument.data());
    argv.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const auto& [stream, number] : {std::pair(&input, STDIN_FILENO), std::pair(&output, STDOUT_FILENO),
                                         std::pair(&errors, STDERR_FILENO)}) {
        if (*stream)
            posix_spawn_file_actions_adddup2(&actions, stream->get(), number);
        else
            posix_spawn_file_actions_addopen(&actions, number, "/dev/null", O_RDWR, 0);
    }
    // In a group of its own, Ctrl-C reaches only this process, which then stops it.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawnp(&id_, argv[0], &actions, &attributes, argv.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::system_error(error, std::generic_category());
}

Spawned::~Spawned() {
    if (outcome_)
        return;
    kill(-id_, SIGKILL);
    waitpid(id_, nullptr, 0);
}

std::optional<bool> Spawned::outcome() {
    if (int status = 0; !outcome_ && waitpid(id_, &status, WNOHANG) != 0)
        outcome_ = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    return outcome_;
}

} // namespace diorama
