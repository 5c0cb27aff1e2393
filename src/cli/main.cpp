// Turns each kind of failure into a message and an exit status.
#include "cli/commands.hpp"
#include "export/interrupt.hpp"
#include "gpu/instance.hpp"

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
    // A closed pipe and a full quota should be errors that can be reported, not sudden death.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    gpu::skipDriversWithoutHardware();
    try {
        std::_Exit(run(argc, argv)); // All is written, and a driver that is still open must not be unloaded.
    } catch (const InputError& error) {
        Diagnostics diagnostics;
        diagnostics.add(error.diagnostic);
        printDiagnostics(diagnostics);
        return exitBadInput;
    } catch (const UsageError& error) {
        return failWith(exitUsage, error.what());
    } catch (const Interrupted& interrupt) {
        // Dying of the signal, rather than exiting, is what stops a shell loop too.
        failWith(exitMachine, "interrupted; nothing was left half written");
        std::signal(interrupt.signal, SIG_DFL);
        std::raise(interrupt.signal);
        return exitMachine;
    } catch (const vk::DeviceLostError&) {
        return failWith(exitMachine,
                        "the Vulkan device was lost; a shader that loops for too long can cause this");
    } catch (const std::bad_alloc&) {
        return failWith(exitMachine, "out of memory; use a smaller size or smaller assets");
    } catch (const std::exception& error) {
        return failWith(exitMachine, error.what());
    }
}
