// Sleeps until some files may have changed. The caller finds out whether they have.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

namespace diorama::platform {

class Watcher {
public:
    /// Gives the file that a path means, which may be spelt in another letter case.
    using Resolver = std::function<std::filesystem::path(const std::filesystem::path&)>;

    /// It also polls whenever the system cannot watch something.
    Watcher(bool alwaysPoll, Resolver resolve);
    ~Watcher();

    /// Watches every folder on the way to each file, through links too, and never the file itself:
    /// editors replace files, and version control replaces folders. Call it again after each wait().
    void watch(std::span<const std::filesystem::path> files);

    void wait();

    /// Ends the wait() in progress, or else the next. The only method that another thread may call.
    void interrupt();

private:
    class System;
    std::unique_ptr<System> system_;
};

} // namespace diorama::platform
