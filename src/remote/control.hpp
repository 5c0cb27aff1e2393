// --control: commands from standard input, each answered with a line of JSON on standard output.
#pragma once

#include "remote/command_text.hpp"
#include "remote/json_output.hpp"
#include "remote/line_reader.hpp"
#include "workspace/workspace.hpp"

namespace diorama {

/// It takes one command at a time, and the first only once the scene is showing.
class Control final : public WorkspaceClient {
public:
    explicit Control(std::function<void()> wake) : lines_(std::move(wake)) {}

    void update(Workspace& workspace, std::span<const Event> events) override;

    /// Its input has ended, and every command has its answer.
    bool isDone() const { return phase_ == Phase::ready && lines_.hasEnded(); }

private:
    enum class Phase : std::uint8_t { starting, waiting, ready, quit };

    void start(const std::string& line, Workspace& workspace);
    OutputJson answerTo(const Command& command, const Workspace& workspace) const;

    LineReader lines_;
    Phase phase_ = Phase::starting;
    std::optional<Command> unanswered_;
    std::optional<std::string> refusal_; ///< That came after the command had been taken.
};

} // namespace diorama
