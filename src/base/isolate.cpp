#include "base/isolate.hpp"

#include "base/clock.hpp"
#include "base/diagnostic.hpp"
#include "platform/folders.hpp"
#include "platform/isolation.hpp"
#include "platform/process.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace diorama {
namespace {

constexpr std::string_view helperOption = "--isolated-job";

std::optional<std::string> exchangeWith(platform::Process& helper, std::string_view input,
                                        Clock::time_point deadline) {
    if (!helper.write(input, deadline))
        return std::nullopt;
    helper.closeInput();
    std::string output;
    std::vector<char> chunk(std::size_t{1} << 20);
    while (const auto count = helper.read(std::as_writable_bytes(std::span(chunk)), deadline)) {
        output.append(chunk.data(), *count);
        if (*count < chunk.size())
            return helper.finish() ? std::optional(std::move(output)) : std::nullopt;
    }
    return std::nullopt;
}

} // namespace

std::optional<std::string> runIsolated(const IsolatedJob& job, std::string_view input,
                                       const Allowance& allowance) {
    try {
        platform::Process helper({platform::runningProgram().string(), std::string(helperOption),
                                  std::string(job.name), std::to_string(allowance.memoryBytes),
                                  std::to_string(allowance.processorTime.count())},
                                 platform::Process::Output::streamed);
        return exchangeWith(helper, input, Clock::now() + allowance.wallTime);
    } catch (const std::system_error& failure) {
        throw MachineError("cannot start a process: " + causeOf(failure));
    }
}

void serveIsolatedJob(int argc, const char* const* argv, std::span<const IsolatedJob* const> jobs) {
    if (argc != 5 || argv[1] != helperOption)
        return;
    const auto job = std::ranges::find(jobs, argv[2], &IsolatedJob::name);
    if (job == jobs.end())
        std::_Exit(exitUsage);
    try {
        const std::string input = platform::readStandardInput();
        platform::confineThisProcess(std::stoull(argv[3]), std::chrono::seconds(std::stoll(argv[4])));
        platform::writeStandardOutput((*job)->run(input));
    } catch (...) {
        std::_Exit(exitBadInput);
    }
    std::_Exit(exitDone);
}

} // namespace diorama
