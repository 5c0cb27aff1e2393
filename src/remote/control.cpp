#include "remote/control.hpp"

#include "remote/probe_json.hpp"

namespace diorama {
namespace {

OutputJson failure(const std::string& error) {
    return {{"ok", false}, {"error", error}};
}

void answer(const OutputJson& json) {
    printJson(json, -1);
    std::fflush(stdout);
}

} // namespace

void Control::update(Workspace& workspace, std::span<const Event> events) {
    if (phase_ == Phase::starting) {
        workspace.send(command::Settle());
        phase_ = Phase::waiting;
    }
    if (const auto* refused = findEvent<event::EditRefused>(events); refused && unanswered_)
        refusal_ = refused->reason;
    if (phase_ == Phase::waiting && findEvent<event::Settled>(events)) {
        if (unanswered_)
            answer(answerTo(*unanswered_, workspace));
        unanswered_.reset();
        refusal_.reset();
        phase_ = Phase::ready;
    }
    while (const std::optional<std::string> line = phase_ == Phase::ready ? lines_.take() : std::nullopt)
        start(*line, workspace);
}

void Control::start(const std::string& line, Workspace& workspace) {
    try {
        const Request request = parseRequest(line);
        if (const auto* get = std::get_if<GetValue>(&request)) {
            answer(
                {{"ok", true}, {"value", OutputJson::parse(workspace.valueAt(get->path), nullptr, false)}});
            return;
        }
        const auto& command = std::get<Command>(request);
        if (const std::optional<std::string> refusal = workspace.send(command)) {
            answer(failure(*refusal));
        } else if (std::holds_alternative<command::Quit>(command)) {
            answer({{"ok", true}});
            phase_ = Phase::quit;
        } else {
            workspace.send(command::Settle());
            unanswered_ = command;
            phase_ = Phase::waiting;
        }
    } catch (const UsageError& error) {
        answer(failure(error.what()));
    } catch (const InputError& error) {
        answer(failure(summaryOf(error.diagnostic)));
    }
}

OutputJson Control::answerTo(const Command& command, const Workspace& workspace) const {
    if (refusal_)
        return failure(*refusal_);
    const bool probes = std::holds_alternative<command::Probe>(command);
    if (probes || std::holds_alternative<command::Open>(command) ||
        std::holds_alternative<command::Reload>(command))
        for (const Diagnostic& problem : workspace.diagnostics().all())
            if (problem.severity == Severity::error)
                return failure(fmt::format("{}: {}", problem.location.text(), summaryOf(problem)));
    if (!probes)
        return {{"ok", true}};
    const std::optional<ProbeReading>& reading = workspace.probe();
    if (!reading || !reading->result.pass || !workspace.frame())
        return failure("the pass that is shown does not run in this frame; go to time 0 to probe it");
    return {{"ok", true}, {"value", resultAsJson(*workspace.frame(), reading->result)}};
}

} // namespace diorama
