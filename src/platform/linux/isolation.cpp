#include "platform/isolation.hpp"

#include "platform/linux/descriptor.hpp"

#include <algorithm>
#include <csignal>
#include <fstream>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

namespace diorama::platform {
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

} // namespace

void confineThisProcess(std::size_t memoryBytes, std::chrono::seconds processorTime) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    lowerLimit(RLIMIT_AS, addressSpaceInUse() + memoryBytes);
    lowerLimit(RLIMIT_CPU, static_cast<rlim_t>(processorTime.count()));
    lowerLimit(RLIMIT_CORE, 0);
}

std::string readStandardInput() {
    return Descriptor(checked(dup(STDIN_FILENO))).readAll();
}

void writeStandardOutput(std::string_view bytes) {
    Descriptor(checked(dup(STDOUT_FILENO))).writeAll(bytes);
}

} // namespace diorama::platform
