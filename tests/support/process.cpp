#include "support/process.hpp"

#include "base/clock.hpp"
#include "base/text.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

namespace diorama::test {

Process::Process(const Words& command, const fs::path& folder) {
    Words words = command;
    std::vector<char*> argv(words.size() + 1);
    std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (logs_ / "out").c_str(), O_WRONLY | O_CREAT,
                                     0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (logs_ / "err").c_str(), O_WRONLY | O_CREAT,
                                     0600);
    const int error = posix_spawnp(&id_, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::system_error(error, std::generic_category(), command[0]);
}

Process::~Process() {
    if (id_ == 0)
        return;
    kill(id_, SIGTERM); // Lets an X server remove its socket.
    if (!eventually([&] { return waitpid(id_, nullptr, WNOHANG) != 0; }))
        kill(id_, SIGKILL);
}

Outcome Process::wait() {
    int status = 0;
    if (!eventually([&] { return waitpid(id_, &status, WNOHANG) != 0; }))
        throw std::runtime_error("a process never ended: " + err());
    id_ = 0;
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err()};
}

std::string executable() {
    const char* other = std::getenv("DIORAMA_UNDER_TEST");
    return other ? other : DIORAMA_EXECUTABLE;
}

Words dioramaCommand(const Words& arguments, const Words& launcher) {
    Words command = launcher;
    command.push_back(executable());
    command.insert(command.end(), arguments.begin(), arguments.end());
    if (!arguments.empty() && !isOneOf(arguments[0], "new schema check inspect --help --version")) {
        command.emplace_back("--validate");
        if (std::ranges::count(arguments, "--device") == 0)
            command.emplace_back("--device=llvmpipe");
    }
    return command;
}

Outcome run(const Sandbox& sandbox, const Words& command) {
    return Process(command, sandbox.path()).wait();
}

Outcome runDiorama(const Sandbox& sandbox, const Words& arguments, const Words& launcher) {
    return run(sandbox, dioramaCommand(arguments, launcher));
}

bool eventually(const std::function<bool()>& condition) {
    using namespace std::chrono_literals;
    const char* patience = std::getenv("DIORAMA_TEST_PATIENCE");
    const Clock::time_point deadline = after(parseNumber(patience ? patience : "").value_or(60));
    while (!condition()) {
        if (Clock::now() > deadline)
            return false;
        std::this_thread::sleep_for(3ms);
    }
    return true;
}

} // namespace diorama::test
