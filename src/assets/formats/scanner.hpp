// Words and numbers from the text of a model file.

#pragma once

#include "base/encoding.hpp"
#include "base/math.hpp"
#include "base/text.hpp"

#include <charconv>

#include <algorithm>

namespace diorama {

class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    bool atEnd() {
        while (!rest_.empty() && isSpace(rest_.front()))
            rest_.remove_prefix(1);
        return rest_.empty();
    }

    /// Empty at the end.
    std::string_view word() {
        atEnd();
        return take(std::ranges::find_if(rest_, isSpace) - rest_.begin());
    }

    /// With the space before it, and without its line end.
    std::string_view line() {
        const std::string_view text = take(rest_.find(lineEnd()));
        take(1);
        return text;
    }

    /// Takes the next word only if it starts with one.
    std::optional<double> number() {
        double value = 0;
        if (atEnd())
            return std::nullopt;
        const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), value);
        if (error != std::errc() || (end != rest_.end() && !isSpace(*end)))
            return untidyNumber();
        take(end - rest_.begin());
        return value;
    }

    /// As many as there are, or as fit.
    std::size_t numbers(std::span<double> values) {
        std::size_t count = 0;
        for (std::optional<double> next; count < values.size() && (next = number());)
            values[count++] = *next;
        return count;
    }

    std::string_view rest() const { return rest_; }

private:
    static bool isSpace(char c) { return static_cast<unsigned char>(c) <= ' '; }

    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    /// Files from the old Mac OS have only carriage returns.
    char lineEnd() {
        if (lineEnd_ == 0) {
            const std::string_view start = rest_.substr(0, 4096);
            lineEnd_ = std::ranges::count(start, '\r') > 2 * std::ranges::count(start, '\n') + 1 ||
                               (!contains(start, "\n") && contains(start, "\r"))
                           ? '\r'
                           : '\n';
        }
        return lineEnd_;
    }

    /// With a plus sign, a decimal comma, something after it, or too small a value.
    std::optional<double> untidyNumber() {
        Scanner after = *this;
        std::string text(after.word());
        std::ranges::replace(text, ',', '.');
        double value = 0;
        if (std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), value)
                .ec == std::errc::invalid_argument)
            return std::nullopt;
        *this = after;
        return value;
    }

    std::string_view rest_;
    char lineEnd_ = 0;
};

/// Text with no byte order mark, and not in UTF-16. Other bytes stay as they are. `storage` may come to hold
/// it.
inline std::string_view narrowText(std::string_view bytes, std::string& storage) {
    if (bytes.starts_with("\xEF\xBB\xBF"))
        return bytes.substr(3);
    const bool isWide = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
                        bytes.substr(0, 2).find('\0') != std::string_view::npos;
    return isWide ? storage = decodeText(bytes).text : bytes;
}

} // namespace diorama
