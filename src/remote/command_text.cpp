#include "remote/command_text.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// What follows a command's name. Each method takes from the front, and throws UsageError with the command's
/// form.
class CommandWords {
public:
    CommandWords(std::string_view text, std::string form) : text_(trimmed(text)), form_(std::move(form)) {}

    bool empty() const { return text_.empty(); }

    /// In double quotes it may hold blanks. A backslash is only a backslash, as a path on Windows needs.
    std::string word() {
        const bool isQuoted = text_.starts_with('"');
        const std::size_t end =
            isQuoted ? text_.find('"', 1) : std::min(text_.find_first_of(" \t"), text_.size());
        expect(!empty() && end != std::string_view::npos);
        const std::string_view taken = isQuoted ? text_.substr(1, end - 1) : text_.substr(0, end);
        text_ = trimmed(text_.substr(end + (isQuoted ? 1 : 0)));
        return std::string(taken);
    }

    /// All that is left, as it is.
    std::string rest() {
        expect(!empty());
        return std::string(std::exchange(text_, {}));
    }

    /// The last argument needs no quotes for its blanks.
    std::string lastWord() { return text_.starts_with('"') ? word() : rest(); }

    double number() {
        const std::optional<double> parsed = parseNumber(word());
        expect(parsed && std::abs(*parsed) <= limits::magnitude);
        return *parsed;
    }

    int wholeNumber() {
        const double parsed = number();
        expect(parsed == std::trunc(parsed) && std::abs(parsed) <= 1e9);
        return static_cast<int>(parsed);
    }

    void expect(bool holds) const {
        if (!holds)
            throw UsageError(fmt::format("write it as: {}", form_));
    }

private:
    std::string_view text_;
    std::string form_;
};

struct CommandForm {
    std::string_view name;
    std::string_view arguments;
    Request (*read)(CommandWords&);
};

template <class Plain>
Request withoutArguments(CommandWords& /*words*/) {
    return Plain();
}

Request readOpen(CommandWords& words) {
    command::Open open{{words.word()}};
    while (!words.empty())
        open.files.emplace_back(words.word());
    return open;
}

// The members of a braced list are read in order.
// clang-format off
constexpr std::array<CommandForm, 22> commandForms{{
    {"set", "PATH VALUE", [](CommandWords& w) -> Request { return command::Set{w.word(), w.rest()}; }},
    {"get", "PATH", [](CommandWords& w) -> Request { return GetValue{w.lastWord()}; }},
    {"key", "PATH [VALUE]", [](CommandWords& w) -> Request { return command::Key{w.word(), w.empty() ? std::nullopt : std::optional(w.rest())}; }},
    {"undo", "", withoutArguments<command::Undo>},
    {"redo", "", withoutArguments<command::Redo>},
    {"save", "", withoutArguments<command::Save>},
    {"time", "SECONDS", [](CommandWords& w) -> Request { return command::Seek{w.number()}; }},
    {"play", "", withoutArguments<command::Play>},
    {"pause", "", withoutArguments<command::Pause>},
    {"step", "[FRAMES]", [](CommandWords& w) -> Request { return command::Step{w.empty() ? 1.0 : w.wholeNumber()}; }},
    {"restart", "", withoutArguments<command::Restart>},
    {"orbit", "RIGHT DOWN", [](CommandWords& w) -> Request { return command::Orbit{Vec2{w.number(), w.number()}}; }},
    {"pan", "RIGHT DOWN", [](CommandWords& w) -> Request { return command::Pan{Vec2{w.number(), w.number()}}; }},
    {"zoom", "STEPS", [](CommandWords& w) -> Request { return command::Zoom{w.number()}; }},
    {"frame", "", withoutArguments<command::FrameScene>},
    {"reset-view", "", withoutArguments<command::ResetView>},
    {"select", "[NAME]", [](CommandWords& w) -> Request { return command::Select{w.empty() ? "" : w.lastWord()}; }},
    {"open", "FILE...", readOpen},
    {"reload", "", withoutArguments<command::Reload>},
    {"screenshot", "[FILE]", [](CommandWords& w) -> Request { return command::Screenshot{w.empty() ? "" : w.lastWord()}; }},
    {"probe", "X Y", [](CommandWords& w) -> Request { return command::Probe{glm::ivec2{w.wholeNumber(), w.wholeNumber()}}; }},
    {"quit", "", withoutArguments<command::Quit>},
}};
// clang-format on

} // namespace

Request parseRequest(std::string_view line) {
    line = trimmed(line);
    const std::string_view name = line.substr(0, line.find_first_of(" \t"));
    std::vector<std::string> names;
    for (const CommandForm& form : commandForms) {
        if (!equalIgnoringCase(names.emplace_back(form.name), name))
            continue;
        CommandWords words(line.substr(name.size()),
                           std::string(trimmed(fmt::format("{} {}", form.name, form.arguments))));
        Request request = form.read(words);
        words.expect(words.empty());
        return request;
    }
    throw UsageError(fmt::format("there is no command \"{:.60}\"; {}", name, suggestName(name, names)));
}

} // namespace diorama
