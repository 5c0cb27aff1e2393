// Turns each kind of failure into a message and an exit status.
#include "assets/isolated_jobs.hpp"
#include "cli/commands.hpp"
#include "gpu/instance.hpp"
#include "platform/drivers.hpp"
#include "platform/signals.hpp"

#include <fmt/format.h>

namespace {

using namespace diorama;

int failWith(int status, std::string_view message) {
    std::fputs(fmt::format("diorama: error: {}\n", printable(message)).c_str(), stderr);
    return status;
}

int run(int argc, const char* const* argv) {
    const int status = runCommandLine(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
        return failWith(exitMachine, "cannot write to standard output");
    if (const std::size_t messages = gpu::validationMessageCount(); messages > 0)
        return failWith(exitMachine,
                        fmt::format("validation gave {} messages; please report them as a bug", messages));
    return status;
}

} // namespace

int main(int argc, char** argv) {
    serveIsolatedReader(argc, argv);
    platform::surviveFailedWrites();
    platform::configureDrivers();
    try {
        std::_Exit(run(argc, argv)); // All is written, and a driver that is still open must not be unloaded.
    } catch (const InputError& error) {
        Diagnostics diagnostics;
        diagnostics.add(error.diagnostic);
        printDiagnostics(diagnostics);
        return exitBadInput;
    } catch (const UsageError& error) {
        return failWith(exitUsage, error.what());
    } catch (const vk::DeviceLostError&) {
        return failWith(exitMachine,
                        "the Vulkan device was lost; a shader that loops for too long can cause this");
    } catch (const std::bad_alloc&) {
        return failWith(exitMachine, "out of memory; use a smaller size or smaller assets");
    } catch (const std::exception& error) {
        return failWith(exitMachine, error.what());
    }
}
