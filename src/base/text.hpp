// Small string helpers. Case means ASCII case throughout, so that the locale never matters.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace diorama {

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

constexpr char lowerCase(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

constexpr bool isWordCharacter(char c) {
    return isDigit(c) || c == '_' || (lowerCase(c) >= 'a' && lowerCase(c) <= 'z');
}

constexpr bool isLineEnd(char c) {
    return c == '\n' || c == '\r';
}

/// Inline, since the reader tries every key of a struct on each one that is written, and most differ in
/// length.
constexpr bool equalIgnoringCase(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, [](char x, char y) { return lowerCase(x) == lowerCase(y); });
}

std::string lowerCase(std::string_view text);

bool contains(std::string_view text, std::string_view part);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

/// One word of a space-separated list.
std::string_view wordAt(std::string_view list, std::size_t index);

/// Whether `word` is in a space-separated list.
bool isOneOf(std::string_view word, std::string_view list);

/// The whole of `text` as a finite number.
std::optional<double> parseNumber(std::string_view text);

/// The shortest decimal that gives this float, so that 0.1F is 0.1 and not 0.10000000149.
double asWritten(float number);

/// The candidate that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> nearestName(std::string_view word, std::span<const std::string> candidates);

/// A remedy for an unknown name: the nearest candidate, or else a list of them.
std::string suggestName(std::string_view word, std::span<const std::string> candidates);

/// The nearest candidate and also the list, for names that the user cannot read in a file of their own.
std::string listNames(std::string_view word, std::span<const std::string> candidates);

} // namespace diorama
