#include "export/child_process.hpp"

#include "export/interrupt.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

namespace diorama {
namespace {

/// How often a wait looks up to see whether it has been interrupted.
constexpr int glanceMilliseconds = 10;

} // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments)
    : input_(openPipe()), output_(memfd_create("output", MFD_CLOEXEC)),
      process_(std::move(arguments), input_.reader, output_, output_) {
    input_.reader.close();
    fcntl(input_.writer.get(), F_SETFL, O_NONBLOCK);
    fcntl(input_.writer.get(), F_SETPIPE_SZ, 1 << 20);
}

bool ChildProcess::feed(std::string_view bytes) {
    while (!bytes.empty()) {
        throwIfInterrupted();
        pollfd ready{input_.writer.get(), POLLOUT};
        poll(&ready, 1, glanceMilliseconds);
        const ssize_t written = write(input_.writer.get(), bytes.data(), bytes.size());
        if (written >= 0)
            bytes.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EAGAIN && errno != EINTR)
            return false;
    }
    return true;
}

bool ChildProcess::finish() {
    input_.writer.close();
    while (!process_.outcome()) {
        throwIfInterrupted();
        poll(nullptr, 0, glanceMilliseconds);
    }
    return process_.outcome() == true;
}

std::string ChildProcess::output() const {
    lseek(output_.get(), 0, SEEK_SET);
    return output_.readAll().value_or("");
}

} // namespace diorama
