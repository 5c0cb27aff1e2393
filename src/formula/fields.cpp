#include "formula/fields.hpp"

#include "base/text.hpp"
#include "formula/mistake.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace diorama::formula {
namespace {

NumberFormat readFormat(std::string_view text, std::size_t at) {
    const std::string_view whole = text;
    const auto take = [&](char c) {
        const bool isNext = text.starts_with(c);
        text.remove_prefix(isNext ? 1 : 0);
        return isNext;
    };
    const auto takeCount = [&] {
        int count = 0;
        for (int digits = 0; digits < 2 && !text.empty() && isDigit(text[0]); ++digits, text.remove_prefix(1))
            count = count * 10 + (text[0] - '0');
        return count;
    };
    NumberFormat format{take('+'), take('0')};
    format.width = takeCount();
    format.groupsThousands = take(',');
    format.precision = take('.') ? takeCount() : -1;
    for (const char style : std::string_view("fdeg%"))
        if (format.style == 0 && take(style))
            format.style = style;
    if (!text.empty() || format.width > 20 || format.precision > 20)
        throw Mistake(fmt::format("\"{}\" is not a format for a number", whole),
                      "write it like {x:.2f}, {x:,.0f}, {x:03d} or {x:.0%}, with up to 20 digits", at);
    return format;
}

/// The field whose brace is at `open`. Returns where its closing brace is.
std::size_t readField(std::string_view text, std::size_t open, Field& field) {
    std::size_t colon = 0;
    int choices = 0; // Each "?" has a colon of its own.
    char quote = 0;
    for (std::size_t at = open + 1; at < text.size(); ++at) {
        const char c = text[at];
        if (quote != 0 || c == '"' || c == '\'') {
            quote = quote == 0 ? c : c == quote ? '\0' : quote;
        } else if (c == '?') {
            ++choices;
        } else if (c == ':' && choices-- == 0) {
            colon = at;
        } else if (c == '}') {
            field.at = open + 1;
            field.formula = text.substr(field.at, (colon > 0 ? colon : at) - field.at);
            if (colon > 0)
                field.format = readFormat(trimmed(text.substr(colon + 1, at - colon - 1)), colon + 1);
            return at;
        }
    }
    throw Mistake("this brace is never closed", "add a }, or write {{ for a brace that is only text", open);
}

} // namespace

FieldText splitFields(std::string_view text) {
    FieldText result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const bool isDoubled = text.substr(at, 2) == "{{" || text.substr(at, 2) == "}}";
        if (text[at] == '{' && !isDoubled) {
            at = readField(text, at, result.fields.emplace_back(Field{std::exchange(result.rest, {})}));
        } else {
            result.rest += text[at];
            at += isDoubled ? 1 : 0;
        }
    }
    return result;
}

SpelledValue::SpelledValue(std::span<const double> numbers, Type::Kind kind, const NumberFormat& format) {
    for (const double& number : numbers) {
        add(&number == numbers.data() ? "" : ", ");
        if (kind == Type::Kind::boolean && format.style == 0)
            add(number != 0 ? "true" : "false");
        else
            addNumber(number, format);
    }
}

void SpelledValue::add(std::string_view text) {
    size_ += text.copy(characters_.data() + size_, characters_.size() - size_);
}

void SpelledValue::addNumber(double number, const NumberFormat& format) {
    std::array<char, 48> buffer{};
    const auto write = [&](std::string_view pattern, double value, int precision) {
        const char* end =
            fmt::format_to_n(buffer.data(), buffer.size(), fmt::runtime(pattern), value, precision).out;
        return std::string_view(buffer.data(), end);
    };
    const double size = std::abs(number) * (format.style == '%' ? 100 : 1);
    const int precision = format.precision >= 0                        ? format.precision
                          : format.style == 'd' || format.style == '%' ? 0
                                                                       : 6;
    const bool isShortest = format.precision < 0 && format.style == 0;
    const std::string_view digits = isShortest            ? write("{:.{}g}", size, size < 1e9 ? 10 : 15)
                                    : format.style == 'g' ? write("{:.{}g}", size, precision)
                                    : format.style == 'e' ? write("{:.{}e}", size, precision)
                                                          : write("{:.{}f}", size, precision);
    // What rounds to zero has no sign, or a number that hovers there would flicker.
    const bool isNegative = number < 0 && digits.find_first_not_of("0.") != std::string_view::npos;
    const std::string_view sign = isNegative ? "-" : format.showsPlus ? "+" : "";
    const std::string_view unit = format.style == '%' ? "%" : "";
    const std::size_t whole = std::min(digits.find_first_not_of("0123456789"), digits.size());
    const std::size_t commas = format.groupsThousands && whole > 0 ? (whole - 1) / 3 : 0;

    add(format.padsWithZeros ? sign : "");
    for (std::size_t length = sign.size() + digits.size() + commas + unit.size();
         std::cmp_less(length, format.width); ++length)
        add(format.padsWithZeros ? "0" : " ");
    add(format.padsWithZeros ? "" : sign);
    for (std::size_t i = 0; i < digits.size(); ++i) {
        add(commas > 0 && i > 0 && i < whole && (whole - i) % 3 == 0 ? "," : "");
        add(digits.substr(i, 1));
    }
    add(unit);
}

} // namespace diorama::formula
