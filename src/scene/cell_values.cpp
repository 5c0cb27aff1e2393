#include "scene/cell_values.hpp"

#include "base/text.hpp"
#include "scene/color_text.hpp"

#include <charconv>
#include <chrono>

namespace diorama {
namespace {

using Symbols = std::initializer_list<std::string_view>;

// The last three are a no-break space, a narrow one and a thin one.
const Symbols cellSpaces{" ", "\u00A0", "\u202F", "\u2009"};
const Symbols currencySigns{"$", "€", "£", "¥", "₹"};

bool takeFront(std::string_view& text, Symbols symbols) {
    const auto* found =
        std::ranges::find_if(symbols, [&](std::string_view s) { return text.starts_with(s); });
    text.remove_prefix(found == symbols.end() ? 0 : found->size());
    return found != symbols.end();
}

bool takeBack(std::string_view& text, Symbols symbols) {
    const auto* found = std::ranges::find_if(symbols, [&](std::string_view s) { return text.ends_with(s); });
    text.remove_suffix(found == symbols.end() ? 0 : found->size());
    return found != symbols.end();
}

std::string_view takeDigits(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

/// Moves the whole part's digits to `plain`. False if they are not in groups of three, or India's of two.
bool takeGroupedDigits(std::string_view& text, std::string_view separator, std::string& plain) {
    const std::string_view first = takeDigits(text);
    plain += first;
    std::size_t last = 3;
    while (takeFront(text, {separator, "'", "’"}) || takeFront(text, cellSpaces)) {
        const std::string_view group = takeDigits(text);
        plain += group;
        last = group.size();
        if (last < 2 || last > 3 || first.empty() || first.size() > 3 || first[0] == '0')
            return false;
    }
    return last == 3;
}

/// Exactly that many digits, or with a `count` of 0, one or more. -1 if they are not there.
int takeCount(std::string_view& text, std::size_t count) {
    const std::size_t length = std::min(text.find_first_not_of("0123456789"), text.size());
    int value = 0;
    const std::string_view digits = text.substr(0, count > 0 ? count : length);
    if (length < count ||
        std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
        return -1;
    text.remove_prefix(digits.size());
    return value;
}

/// hh:mm, or hh:mm:ss with any fraction.
std::optional<double> takeClockTime(std::string_view& text) {
    const int hours = takeCount(text, 0);
    const int minutes = takeFront(text, {":"}) ? takeCount(text, 2) : -1;
    const int seconds = takeFront(text, {":"}) ? takeCount(text, 2) : 0;
    if (std::min({hours, minutes, seconds}) < 0 || minutes > 59 || seconds > 60)
        return std::nullopt;
    const double fraction =
        takeFront(text, {".", ","}) ? parseNumber("0." + std::string(takeDigits(text))).value_or(0) : 0;
    return hours * 3600.0 + minutes * 60.0 + seconds + fraction;
}

/// Z, +hh, +hhmm or +hh:mm, in seconds ahead of UTC. With none it is UTC, so that every machine agrees.
std::optional<double> readZone(std::string_view text) {
    takeFront(text, {" "});
    if (text.empty() || isOneOf(text, "Z z UTC"))
        return 0;
    const double sign = text[0] == '-' ? -1 : 1;
    const int hours = takeFront(text, {"+", "-"}) ? takeCount(text, 2) : -1;
    takeFront(text, {":"});
    const int minutes = text.empty() ? 0 : takeCount(text, 2);
    return std::min(hours, minutes) >= 0 && text.empty() ? std::optional(sign * (hours * 3600 + minutes * 60))
                                                         : std::nullopt;
}

std::optional<double> readDate(std::string_view text) {
    const int year = takeCount(text, 4);
    const int month = takeFront(text, {"-"}) ? takeCount(text, 2) : -1;
    const int day = text.empty() ? 1 : takeFront(text, {"-"}) ? takeCount(text, 2) : -1;
    const std::optional<double> time = takeFront(text, {"T", "t", " "}) ? takeClockTime(text) : 0;
    const std::optional<double> zone = readZone(text);
    if (std::min({year, month, day}) < 0 || !time || !zone)
        return std::nullopt;
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    const auto days = static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
    return date.ok() ? std::optional(days * 86'400 + *time - *zone) : std::nullopt;
}

std::optional<double> readTimeOfDay(std::string_view text) {
    const std::optional<double> time = takeClockTime(text);
    const std::optional<double> zone = readZone(text);
    return time && zone ? std::optional(*time - *zone) : std::nullopt;
}

std::optional<Vec4> readList(std::string_view text, std::size_t width) {
    if (!takeFront(text, {"["}) || !takeBack(text, {"]"}))
        return std::nullopt;
    const std::vector<std::string_view> parts = split(text, ',');
    Vec4 vector(0);
    for (std::size_t i = 0; i < width; ++i) {
        const std::optional<double> number = parts.size() == width ? parseNumber(parts[i]) : std::nullopt;
        if (!number)
            return std::nullopt;
        vector[static_cast<int>(i)] = *number;
    }
    return vector;
}

} // namespace

std::size_t widthOf(CellKind kind) {
    return kind == CellKind::vec2                              ? 2
           : kind == CellKind::vec3                            ? 3
           : kind == CellKind::vec4 || kind == CellKind::color ? 4
                                                               : 1;
}

std::string_view describe(CellKind kind) {
    return std::array{"a number",
                      "an ISO date",
                      "a time",
                      "true or false",
                      "a colour",
                      "a list of 2 numbers",
                      "a list of 3 numbers",
                      "a list of 4 numbers",
                      "text"}[static_cast<std::size_t>(kind)];
}

bool meansNothing(std::string_view cell) {
    return cell.empty() || (cell.size() <= 4 && isOneOf(lowerCase(cell), "- . .. ? na n/a #n/a nan null"));
}

std::optional<double> readCellNumber(std::string_view cell, DecimalMark mark) {
    // Nearly every cell is as simple as this.
    double value = 0;
    if (const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
        error == std::errc() && end == cell.data() + cell.size() && std::isfinite(value) &&
        (mark == DecimalMark::point || !contains(cell, ".")))
        return value;

    const bool isInBrackets = cell.ends_with(')') && takeFront(cell, {"("}) && takeBack(cell, {")"});
    bool isNegative = takeFront(cell, {"-", "−"});
    if (takeFront(cell, currencySigns)) {
        takeFront(cell, cellSpaces);
        isNegative = isNegative || takeFront(cell, {"-", "−"});
    } else if (!isNegative) {
        takeFront(cell, {"+"});
    }
    const bool isPercentage = takeBack(cell, {"%"});
    if (isPercentage || takeBack(cell, currencySigns))
        takeBack(cell, cellSpaces);

    std::string plain = isNegative || isInBrackets ? "-" : "";
    if (!takeGroupedDigits(cell, mark == DecimalMark::point ? "," : ".", plain))
        return std::nullopt;
    if (takeFront(cell, {mark == DecimalMark::point ? "." : ","}))
        plain.append(".").append(takeDigits(cell));
    if (!cell.empty() && lowerCase(cell[0]) != 'e')
        return std::nullopt;
    // As an exponent, so that 7% is exactly what 0.07 is.
    return parseNumber(plain.append(cell).append(isPercentage ? "e-2" : ""));
}

std::optional<Vec4> readCell(std::string_view cell, CellKind kind, DecimalMark mark) {
    const auto widened = [](std::optional<double> number) {
        return number ? std::optional(Vec4(*number)) : std::nullopt;
    };
    switch (kind) {
    case CellKind::number: return widened(readCellNumber(cell, mark));
    case CellKind::date: return widened(readDate(cell));
    case CellKind::time: return widened(readTimeOfDay(cell));
    case CellKind::boolean:
        return isOneOf(lowerCase(cell), "true yes")   ? widened(1)
               : isOneOf(lowerCase(cell), "false no") ? widened(0)
                                                      : std::nullopt;
    case CellKind::color: return parseColor(cell);
    case CellKind::text: return std::nullopt;
    default: return readList(cell, widthOf(kind));
    }
}

CellKind kindOfCell(std::string_view cell) {
    using enum CellKind;
    for (const CellKind kind : {number, date, time, boolean, color, vec2, vec3, vec4})
        if (readCell(cell, kind, DecimalMark::point))
            return kind;
    return readCellNumber(cell, DecimalMark::comma) ? number : text;
}

} // namespace diorama
