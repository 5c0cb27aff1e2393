#include "base/diagnostic.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "platform/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

namespace diorama {
namespace {

/// The byte at which the character with this zero-based number starts.
std::size_t byteOfCharacter(std::string_view text, std::size_t character) {
    for (std::size_t at = 0; at < text.size(); ++at)
        if (countCharacters(text.substr(at, 1)) == 1 && character-- == 0)
            return at;
    return text.size();
}

struct Excerpt {
    std::string text;
    std::size_t caret = 0;
};

/// The line, cut down to the part around the caret if it is long.
Excerpt excerptAt(const Location& location) {
    constexpr std::size_t context = 80;
    const std::string_view line = location.file->line(location.line);
    const int column = location.column > 0 ? location.column : location.caretHint;
    const std::size_t indent = line.find_first_not_of(" \t");
    const std::size_t character =
        column > 0 ? static_cast<std::size_t>(column - 1) : (indent == std::string_view::npos ? 0 : indent);

    const std::size_t first = byteOfCharacter(line, character > context ? character - context : 0);
    const std::size_t caret = byteOfCharacter(line, character);
    const std::size_t last = byteOfCharacter(line, character + context);
    const std::string before = (first > 0 ? "..." : "") + printable(line.substr(first, caret - first));
    return {before + printable(line.substr(caret, last - caret)) + (last < line.size() ? "..." : ""),
            countCharacters(before)};
}

/// Messages quote the input, which can be any length.
void shorten(std::string& text, std::size_t longest) {
    if (text.size() > longest)
        text = text.substr(0, byteOfCharacter(text, longest)) + "...";
}

} // namespace

void Diagnostics::add(Diagnostic diagnostic) {
    // Each severity has its own allowance, so that a flood of warnings cannot hide an error.
    const bool isError = diagnostic.severity == Severity::error;
    if (isError ? ++errors_ > limits::diagnostics : warnings_ == limits::diagnostics)
        return;
    shorten(diagnostic.message, 600);
    shorten(diagnostic.remedy, 2000); // It may be a list to choose from.
    const auto same = [&](const Diagnostic& other) {
        return other.message == diagnostic.message && other.location.text() == diagnostic.location.text();
    };
    if (std::ranges::any_of(list_, same))
        return;
    warnings_ += isError ? 0 : 1;
    list_.push_back(std::move(diagnostic));
}

void Diagnostics::add(const Diagnostics& others) {
    for (const Diagnostic& diagnostic : others.list_)
        add(diagnostic);
}

void Diagnostics::error(Code code, Location location, std::string message, std::string remedy) {
    add({Severity::error, code, std::move(location), std::move(message), std::move(remedy)});
}

void Diagnostics::warning(Code code, Location location, std::string message, std::string remedy) {
    add({Severity::warning, code, std::move(location), std::move(message), std::move(remedy)});
}

void Diagnostics::placeAt(const Location& location) {
    for (Diagnostic& diagnostic : list_)
        if (!diagnostic.location.file)
            diagnostic.location = location;
}

bool Diagnostics::full() const {
    return errors_ >= limits::diagnostics;
}

std::string_view nameOf(Severity severity) {
    return severity == Severity::error ? "error" : "warning";
}

std::string causeOf(const std::system_error& failure) {
    std::string text = failure.code().message();
    text[0] = lowerCase(text[0]);
    return text;
}

std::string formatDiagnostic(const Diagnostic& diagnostic, bool colored) {
    const auto paint = [&](std::string_view style, std::string_view text) {
        return colored ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
    };
    const std::string_view accent = diagnostic.severity == Severity::error ? "1;31" : "1;35";
    const Location& location = diagnostic.location;
    std::string text = fmt::format("{} {} {} [{}]\n", paint("1", printable(location.text()) + ':'),
                                   paint(accent, fmt::format("{}:", nameOf(diagnostic.severity))),
                                   printable(diagnostic.message), nameOf(diagnostic.code));
    if (location.file && location.line > 0) {
        const Excerpt excerpt = excerptAt(location);
        text +=
            fmt::format("  {}\n  {}{}\n", excerpt.text, std::string(excerpt.caret, ' '), paint(accent, "^"));
    }
    return text + fmt::format("  {}\n", paint("32", printable(diagnostic.remedy)));
}

void printDiagnostics(const Diagnostics& diagnostics) {
    const char* noColor = std::getenv("NO_COLOR");
    const bool colored = platform::errorsGoToTerminal() && (noColor == nullptr || *noColor == 0);
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics.all())
        text += formatDiagnostic(diagnostic, colored);
    if (diagnostics.full())
        text += fmt::format("diorama: stopped after {} errors\n", limits::diagnostics);
    std::fputs(text.c_str(), stderr);
}

} // namespace diorama
