// Numbers, dates, colours and the like, as spreadsheets write them in a cell.
#pragma once

#include "base/math.hpp"

#include <optional>
#include <string_view>

namespace diorama {

/// A date is seconds since 1970 began, in UTC, and a time is seconds since midnight.
enum class CellKind : std::uint8_t { number, date, time, boolean, color, vec2, vec3, vec4, text };

/// The other one may separate thousands.
enum class DecimalMark : std::uint8_t { point, comma };

/// How many numbers such a cell has.
std::size_t widthOf(CellKind kind);

/// "a number", "a date", and so on.
std::string_view describe(CellKind kind);

/// Empty, or a word such as "n/a".
bool meansNothing(std::string_view cell);

CellKind kindOfCell(std::string_view cell);

std::optional<double> readCellNumber(std::string_view cell, DecimalMark mark);
std::optional<Vec4> readCell(std::string_view cell, CellKind kind, DecimalMark mark);

} // namespace diorama
