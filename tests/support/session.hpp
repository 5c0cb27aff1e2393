// A workspace in the test's own process, worked by commands.
#pragma once

#include "base/alarm.hpp"
#include "support/drawing.hpp"
#include "workspace/workspace.hpp"

namespace diorama::test {

/// It starts paused, on lavapipe. A validation message fails the test.
class Session {
public:
    explicit Session(const fs::path& file, const Settings& settings = {});
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    /// Each waits until the picture shows the effect, and returns why the command was refused, or "".
    std::string attempt(const Command& command);
    std::string attempt(std::string_view line);
    /// Commands with semicolons between them, none of which may be refused.
    void run(std::string_view lines);

    Close numbersAt(const std::string& path) const;
    Picture picture() const { return {workspace_.drawn().picture}; }
    double time() const { return workspace_.frame()->request.time; }

    /// What `render` gives at this time, with what is not saved as its --set options.
    Picture rendered() const;
    bool showsWhatRenders() const;

    Workspace& workspace() { return workspace_; }
    /// All that there have been.
    const std::vector<Event>& events() const { return events_; }

private:
    std::string settle();

    std::size_t earlierMessages_;
    Alarm alarm_;
    Workspace workspace_;
    std::vector<Event> events_;
};

/// As `render` draws it.
Picture renderedAt(const fs::path& file, double time, const Settings& settings = {});

} // namespace diorama::test
