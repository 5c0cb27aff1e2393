#include "support/session.hpp"

#include "base/text.hpp"
#include "remote/command_text.hpp"

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

namespace diorama::test {

Session::Session(const fs::path& file, const Settings& settings)
    : earlierMessages_(gpu::validationMessageCount()),
      workspace_({.load = {file, settings}, .device = {"llvmpipe", true}, .paused = true},
                 {.secondsPerFrame = 0.001}, Loader(DiskCache::forUser()), [this] { alarm_.ring(); }) {
    settle();
}

Session::~Session() {
    CHECK(gpu::validationMessageCount() == earlierMessages_);
}

std::string Session::settle() {
    workspace_.send(command::Settle());
    std::string refusal;
    for (const Clock::time_point giveUp = after(120); Clock::now() < giveUp;
         alarm_.wait(earliest({workspace_.nextUpdate(), giveUp}))) {
        const std::vector<Event> events = workspace_.update();
        events_.insert(events_.end(), events.begin(), events.end());
        if (const auto* refused = findEvent<event::EditRefused>(events))
            refusal = refused->reason;
        if (findEvent<event::Settled>(events))
            return refusal;
    }
    throw std::runtime_error("the workspace never settled");
}

std::string Session::attempt(const Command& command) {
    const std::optional<std::string> refusal = workspace_.send(command);
    return refusal ? *refusal : settle();
}

std::string Session::attempt(std::string_view line) {
    return attempt(std::get<Command>(parseRequest(line)));
}

void Session::run(std::string_view lines) {
    for (const std::string_view line : split(lines, ';')) {
        const std::string refusal = attempt(line);
        REQUIRE_MESSAGE(refusal.empty(), std::string(line), ": ", refusal);
    }
}

Close Session::numbersAt(const std::string& path) const {
    const auto value = nlohmann::json::parse(workspace_.valueAt(path));
    return {value.is_array() ? value.get<std::vector<double>>() : std::vector{value.get<double>()}};
}

Picture Session::rendered() const {
    return renderedAt(workspace_.file(), time(), workspace_.unsavedEdits());
}

bool Session::showsWhatRenders() const {
    const Picture expected = rendered();
    return picture().size == expected.size && picture().data == expected.data;
}

Picture renderedAt(const fs::path& file, double time, const Settings& settings) {
    const LoadResult loaded = Loader(DiskCache::forUser()).load({file, settings, {}, {.defersImages = true}});
    REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
    return draw(loaded.stage, {.time = time});
}

} // namespace diorama::test
