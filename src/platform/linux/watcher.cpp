#include "platform/watcher.hpp"

#include "platform/file_system.hpp"
#include "platform/linux/descriptor.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <cstring>
#include <map>
#include <optional>
#include <set>

namespace diorama::platform {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
namespace fs = std::filesystem;

constexpr auto pollInterval = 200ms;

/// How long a file that is half written or gone gets to become whole, before it is read as it is.
constexpr auto settlingTime = 150ms;

} // namespace

class Watcher::System {
public:
    System(bool alwaysPoll, Resolver resolve)
        : resolve_(std::move(resolve)), inotify_(alwaysPoll ? -1 : inotify_init1(IN_NONBLOCK | IN_CLOEXEC)),
          wake_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)) {}

    void watch(std::span<const fs::path> files);
    void wait();
    void interrupt() const { eventfd_write(wake_.get(), 1); }

private:
    enum class News : std::uint8_t { none, writing, written };
    using Names = std::map<int, std::set<std::string>>;

    void watchPath(const fs::path& path, Names& names, int linksFollowed);
    News readEvents();

    Resolver resolve_;
    Descriptor inotify_;
    Descriptor wake_;
    Names names_; ///< By watch descriptor. An empty name stands for any.
    bool polling_ = false;
};

void Watcher::System::watchPath(const fs::path& path, Names& names, int linksFollowed) {
    constexpr int mostLinks = 16;
    constexpr std::uint32_t events =
        IN_CLOSE_WRITE | IN_MODIFY | IN_ATTRIB | IN_CREATE | IN_DELETE | IN_MOVE | IN_ONLYDIR;
    fs::path folder = path.root_path();
    for (const fs::path& name : path.relative_path()) {
        const int watch = inotify_add_watch(inotify_.get(), folder.c_str(), events);
        const fs::path next = resolve_(folder / name);
        const bool exists = stampOf(next).exists();
        if (watch >= 0)
            names[watch].insert(exists ? next.filename().string()
                                       : ""); // It may arrive in another letter case.
        polling_ = polling_ || (watch < 0 && errno != ENOTDIR);

        std::error_code notALink;
        if (const fs::path target = fs::read_symlink(next, notALink); !notALink && linksFollowed < mostLinks)
            watchPath(folder / target, names, linksFollowed + 1);
        if (!exists)
            return;
        folder = next;
    }
}

void Watcher::System::watch(std::span<const fs::path> files) {
    polling_ = !inotify_;
    if (polling_)
        return;
    Names names;
    std::error_code ignored;
    for (const fs::path& file : files)
        watchPath(fs::absolute(file, ignored), names, 0);
    for (const auto& entry : names_)
        if (!names.contains(entry.first))
            inotify_rm_watch(inotify_.get(), entry.first);
    names_ = std::move(names);
}

Watcher::System::News Watcher::System::readEvents() {
    News news = News::none;
    std::array<char, 16384> buffer{};
    // One read, not as many as there are: in a busy folder there might always be another.
    const ssize_t length = std::max<ssize_t>(read(inotify_.get(), buffer.data(), buffer.size()), 0);
    for (const char* at = buffer.data(); at < buffer.data() + length;) {
        inotify_event event{};
        std::memcpy(&event, at, sizeof event);
        const std::string name = event.len > 0 ? at + sizeof event : "";
        at += sizeof event + event.len;
        const auto watched = names_.find(event.wd);
        const bool concernsUs =
            watched != names_.end() && (watched->second.contains(name) || watched->second.contains(""));
        if (concernsUs || (event.mask & IN_Q_OVERFLOW) != 0)
            news = (event.mask & (IN_CLOSE_WRITE | IN_MOVED_TO)) != 0 ? News::written : News::writing;
    }
    return news;
}

void Watcher::System::wait() {
    std::optional<Clock::time_point> deadline;
    if (polling_)
        deadline = Clock::now() + pollInterval;
    while (!deadline || Clock::now() < *deadline) {
        std::array<pollfd, 2> sources{{{wake_.get(), POLLIN}, {inotify_.get(), POLLIN}}};
        const auto patience =
            deadline ? std::max(std::chrono::ceil<std::chrono::milliseconds>(*deadline - Clock::now()), 0ms)
                     : -1ms;
        poll(sources.data(), sources.size(), static_cast<int>(patience.count()));
        eventfd_t count = 0;
        const News news = readEvents();
        if (eventfd_read(wake_.get(), &count) == 0 || news == News::written)
            return;
        if (news == News::writing && !deadline)
            deadline = Clock::now() + settlingTime;
    }
}

Watcher::Watcher(bool alwaysPoll, Resolver resolve)
    : system_(std::make_unique<System>(alwaysPoll, std::move(resolve))) {}

Watcher::~Watcher() = default;

void Watcher::watch(std::span<const fs::path> files) {
    system_->watch(files);
}

void Watcher::wait() {
    system_->wait();
}

void Watcher::interrupt() {
    system_->interrupt();
}

} // namespace diorama::platform
