// Sleeps until some files may have changed. Whether they have is for FileSet::changed to say.
#pragma once

#include "base/descriptor.hpp"
#include "base/files.hpp"

#include <set>

namespace diorama {

class Watcher {
public:
    /// It also polls whenever inotify cannot watch something.
    explicit Watcher(bool alwaysPoll);

    /// Watches every folder on the way to each file, through links too, and never the file itself:
    /// editors replace files, and version control replaces folders. Call it again after each wait().
    void watch(const FileSet& files);

    void wait();

    /// Ends the wait() in progress, or else the next. The only method that another thread may call.
    void interrupt();

private:
    enum class News : std::uint8_t { none, writing, written };

    using Names = std::map<int, std::set<std::string>>;

    void watchPath(const fs::path& path, Names& names, int linksFollowed);
    News readEvents();

    Descriptor inotify_;
    Descriptor wake_;
    Names names_; ///< By watch descriptor. An empty name stands for any.
    bool polling_ = false;
};

} // namespace diorama
