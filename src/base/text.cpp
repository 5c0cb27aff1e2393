#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <set>

namespace diorama {
namespace {

/// Edits between two words, where swapping neighbours counts as one.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> previous(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

std::string listOfChoices(std::span<const std::string> candidates) {
    if (candidates.empty())
        return "there are none to choose from; define it or remove this";
    // Every list of keys or sources fits. Only a scene's own names can be more.
    const auto shown = candidates.first(std::min<std::size_t>(candidates.size(), 80));
    return fmt::format("use one of: {}{}", fmt::join(shown, ", "),
                       shown.size() < candidates.size()
                           ? fmt::format(", or {} more", candidates.size() - shown.size())
                           : "");
}

} // namespace

std::string lowerCase(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        c = lowerCase(c);
    return result;
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

bool isOneOf(std::string_view word, std::string_view list) {
    if (word.empty())
        return false;
    for (std::size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' '))
            return true;
    }
    return false;
}

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

std::string_view wordAt(std::string_view list, std::size_t index) {
    return split(list, ' ').at(index);
}

double asWritten(float number) {
    return parseNumber(fmt::format("{}", number)).value_or(number);
}

std::optional<std::string> nearestName(std::string_view word, std::span<const std::string> candidates) {
    constexpr std::size_t longestCompared = 64;
    constexpr std::size_t mostCompared = 5000;
    const std::string wanted = lowerCase(word.substr(0, longestCompared));
    std::optional<std::string> best;
    std::size_t bestDistance = std::max<std::size_t>(1, (wanted.size() + 1) / 3) + 1;
    for (const std::string& candidate : candidates.first(std::min(candidates.size(), mostCompared))) {
        const std::string name = lowerCase(std::string_view(candidate).substr(0, longestCompared));
        std::size_t distance = editDistance(wanted, name);
        if (std::min(wanted.size(), name.size()) >= 3 && (contains(name, wanted) || contains(wanted, name)))
            distance = std::min<std::size_t>(distance, wanted.size() < 5 ? 1 : 2);
        if (distance < bestDistance) {
            bestDistance = distance;
            best = candidate;
        }
    }
    return best;
}

std::string suggestName(std::string_view word, std::span<const std::string> candidates) {
    if (const auto nearest = nearestName(word, candidates))
        return fmt::format("did you mean \"{}\"?", *nearest);
    return listOfChoices(candidates);
}

std::string listNames(std::string_view word, std::span<const std::string> candidates) {
    std::vector<std::string> distinct;
    std::set<std::string_view> seen;
    for (const std::string& name : candidates)
        if (!name.empty() && seen.insert(name).second)
            distinct.push_back(name);
    const std::optional<std::string> nearest = nearestName(word, distinct);
    return (nearest ? fmt::format("did you mean \"{}\"? If not, ", *nearest) : "") + listOfChoices(distinct);
}

} // namespace diorama
