#include "frame/printf.hpp"

#include "base/text.hpp"

#include <fmt/printf.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

namespace diorama {
namespace {

std::string formatNumber(const std::string& flags, char conversion, double number) {
    const std::string format = '%' + flags + conversion;
    if (contains("aAeEfFgG", {&conversion, 1}))
        return fmt::sprintf(format, number);
    const auto whole = static_cast<std::int64_t>(std::isfinite(number) ? std::clamp(number, -9e18, 9e18) : 0);
    return contains("di", {&conversion, 1}) ? fmt::sprintf(format, whole)
                                            : fmt::sprintf(format, static_cast<std::uint32_t>(whole));
}

} // namespace

std::string formatPrint(std::string_view format, std::span<const std::vector<double>> arguments) {
    std::string text;
    while (!format.empty()) {
        const std::size_t flagsEnd = std::min(format.find_first_not_of("0123456789.+- #", 1), format.size());
        const std::size_t end = std::min(format.find_first_not_of("v234l", flagsEnd), format.size() - 1);
        const std::string flags(format.substr(1, flagsEnd - 1));
        std::size_t used = 1;
        if (format.starts_with("%%") || format.starts_with("\\n")) {
            text += format[0] == '%' ? '%' : ' ';
            used = 2;
        } else if (format[0] == '%' && !arguments.empty() && flags.size() < 6 &&
                   contains("diouxXaAeEfFgG", format.substr(end, 1))) {
            try {
                for (const char* separator = ""; const double number : arguments.front())
                    text += std::exchange(separator, ", ") + formatNumber(flags, format[end], number);
            } catch (const fmt::format_error&) {
                text += format.substr(0, end + 1);
            }
            arguments = arguments.subspan(1);
            used = end + 1;
        } else {
            text += format[0];
        }
        format.remove_prefix(used);
    }
    return std::string(trimmed(text));
}

} // namespace diorama
