#include "base/isolate.hpp"

#include "base/descriptor.hpp"
#include "base/diagnostic.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

namespace diorama {
namespace {

rlim_t addressSpaceInUse() {
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * static_cast<rlim_t>(sysconf(_SC_PAGESIZE));
}

void lowerLimit(decltype(RLIMIT_AS) resource, rlim_t most) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
}

[[noreturn]] void runChild(const Allowance& allowance, const std::function<std::string()>& job,
                           const Descriptor& output) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (const int crash : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE}) // The parent's handlers are not for this copy.
        std::signal(crash, SIG_DFL);
    lowerLimit(RLIMIT_AS, addressSpaceInUse() + allowance.memoryBytes);
    lowerLimit(RLIMIT_CPU, static_cast<rlim_t>(allowance.processorTime.count()));
    lowerLimit(RLIMIT_CORE, 0);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO); // A library's dying words are not for the user.
    try {
        _exit(output.writeAll(job()) ? 0 : 1);
    } catch (...) {
        _exit(1);
    }
}

} // namespace

std::optional<std::string> runIsolated(const Allowance& allowance, const std::function<std::string()>& job) {
    Pipe pipe = openPipe();
    const pid_t child = fork();
    if (child < 0)
        throw MachineError("cannot start a process: " + lastSystemError());
    if (child == 0)
        runChild(allowance, job, pipe.writer);

    pipe.writer.close();
    std::optional<std::string> result = pipe.reader.readAll();
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 0)
        result.reset();
    return result;
}

} // namespace diorama
