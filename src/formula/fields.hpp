// Text with formulas in it, as in "FOV {projection.fov:.0f}", and how their values are written.
#pragma once

#include "formula/program.hpp"

namespace diorama::formula {

/// What follows the colon, as in Python: "+", a width that may start with 0, ",", ".2", and one of "fdeg%".
struct NumberFormat {
    bool showsPlus = false;
    bool padsWithZeros = false;
    bool groupsThousands = false;
    char style = 0; ///< 0 for as few digits as do.
    int width = 0;
    int precision = -1;

    bool operator==(const NumberFormat&) const = default;
};

struct Field {
    std::string before; ///< The plain text since the field before.
    std::string formula;
    std::size_t at = 0; ///< The byte of the whole text at which the formula starts.
    NumberFormat format;
};

struct FieldText {
    std::vector<Field> fields;
    std::string rest; ///< After the last field.
};

/// "{{" and "}}" are plain braces. Throws Mistake.
FieldText splitFields(std::string_view text);

/// Every character that a SpelledValue can have.
inline constexpr std::string_view valueCharacters = "0123456789+-., %aefilnrstu";

/// A number, a boolean or a vector as text. Allocates nothing.
class SpelledValue {
public:
    SpelledValue(std::span<const double> numbers, Type::Kind kind, const NumberFormat& format);

    std::string_view text() const { return {characters_.data(), size_}; }

private:
    void add(std::string_view text);
    void addNumber(double number, const NumberFormat& format);

    std::array<char, 256> characters_{};
    std::size_t size_ = 0;
};

} // namespace diorama::formula
