#include "platform/process.hpp"

#include "platform/cleanup.hpp"
#include "platform/linux/descriptor.hpp"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

namespace diorama::platform {
namespace {

/// The end to read from, and the end to write to.
std::pair<Descriptor, Descriptor> openPipe() {
    std::array<int, 2> ends{};
    checked(pipe2(ends.data(), O_CLOEXEC));
    fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

/// `streams` become its standard input, output and error.
pid_t spawn(std::vector<std::string>& arguments, const std::array<const Descriptor*, 3>& streams) {
    std::vector<char*> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string& argument : arguments)
        argv.push_back(argument.data());
    argv.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int number = 0; number < std::ssize(streams); ++number)
        posix_spawn_file_actions_adddup2(&actions, streams[number]->get(), number);
    // In a group of its own, Ctrl-C reaches only this process, which then stops the child.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    pid_t id = -1;
    const int error = posix_spawnp(&id, argv[0], &actions, &attributes, argv.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::system_error(error, std::generic_category());
    return id;
}

} // namespace

struct Process::Handles {
    Descriptor input;
    Descriptor output;
    pid_t id = -1;
    std::optional<Cleanup> killer;
};

Process::Process(std::vector<std::string> arguments, Output output) : handles_(std::make_unique<Handles>()) {
    Descriptor childInput;
    Descriptor childOutput;
    std::tie(childInput, handles_->input) = openPipe();
    fcntl(handles_->input.get(), F_SETFL, O_NONBLOCK);
    if (output == Output::streamed)
        std::tie(handles_->output, childOutput) = openPipe();
    else
        handles_->output = Descriptor(checked(memfd_create("output", MFD_CLOEXEC)));
    const Descriptor nowhere(checked(open("/dev/null", O_WRONLY | O_CLOEXEC)));

    const auto postponed = postponeCleanups();
    handles_->id = output == Output::streamed
                       ? spawn(arguments, {&childInput, &childOutput, &nowhere})
                       : spawn(arguments, {&childInput, &handles_->output, &handles_->output});
    handles_->killer.emplace([id = handles_->id] {
        kill(-id, SIGKILL);
        TEMP_FAILURE_RETRY(waitpid(id, nullptr, 0));
    });
}

Process::~Process() {
    // The child is reaped only here, so until now its number cannot have come to mean another process.
    const auto postponed = postponeCleanups();
    handles_->killer->run();
    handles_->killer.reset();
}

bool Process::write(std::string_view bytes, TimePoint deadline) {
    while (!bytes.empty() && handles_->input.waitFor(POLLOUT, deadline)) {
        const ssize_t written = ::write(handles_->input.get(), bytes.data(), bytes.size());
        if (written >= 0)
            bytes.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EAGAIN && errno != EINTR)
            break;
    }
    return bytes.empty();
}

void Process::closeInput() {
    handles_->input = Descriptor();
}

std::optional<std::size_t> Process::read(std::span<std::byte> bytes, TimePoint deadline) {
    std::size_t filled = 0;
    while (filled < bytes.size()) {
        if (!handles_->output.waitFor(POLLIN, deadline))
            return std::nullopt;
        const ssize_t count =
            TEMP_FAILURE_RETRY(::read(handles_->output.get(), &bytes[filled], bytes.size() - filled));
        if (count <= 0)
            break;
        filled += static_cast<std::size_t>(count);
    }
    return filled;
}

bool Process::finish() {
    closeInput();
    siginfo_t ending{};
    return TEMP_FAILURE_RETRY(waitid(P_PID, handles_->id, &ending, WEXITED | WNOWAIT)) == 0 &&
           ending.si_code == CLD_EXITED && ending.si_status == 0;
}

std::string Process::collectedOutput() const {
    lseek(handles_->output.get(), 0, SEEK_SET);
    return handles_->output.readAll();
}

} // namespace diorama::platform
