#include "scene/table.hpp"

#include "base/text.hpp"
#include "formula/fields.hpp"

#include <fmt/format.h>

#include <cmath>

namespace diorama {
namespace {

/// The mark that most of the cells which can be read only one way have.
std::optional<DecimalMark> provenMarkIn(const Column& column) {
    constexpr int enough = 100;
    int points = 0;
    int commas = 0;
    for (std::size_t row = 0; row < column.ends.size() && points + commas < enough; ++row) {
        const std::string_view cell = column[row];
        if (std::ranges::none_of(cell, [](char c) { return c == '.' || c == ','; }))
            continue;
        const bool withPoint = readCellNumber(cell, DecimalMark::point).has_value();
        if (withPoint != readCellNumber(cell, DecimalMark::comma).has_value())
            ++(withPoint ? points : commas);
    }
    if (points + commas == 0)
        return std::nullopt;
    return commas > points ? DecimalMark::comma : DecimalMark::point;
}

} // namespace

void Column::add(std::string_view cell, std::size_t place) {
    characters.append(cell);
    ends.push_back(static_cast<std::uint32_t>(characters.size()));
    places.push_back(static_cast<std::uint32_t>(place));
}

Location Table::placeOf(std::size_t row, std::size_t column) const {
    return source_->locate(columns_[column].places[row]);
}

CellKind Table::kindOf(std::size_t column) const {
    constexpr std::size_t mostLookedAt = 500;
    const std::scoped_lock lock(mutex_);
    if (const auto known = kinds_.find(column); known != kinds_.end())
        return known->second;
    std::map<CellKind, std::size_t> counts{{CellKind::number, 0}};
    for (std::size_t row = 0, seen = 0; row < rows_ && seen < mostLookedAt; ++row)
        if (const std::string_view cell = columns_[column][row]; !meansNothing(cell)) {
            ++counts[kindOfCell(cell)];
            ++seen;
        }
    // Of two that are as common, the earlier kind wins, and text is the last.
    return kinds_[column] =
               std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
}

DecimalMark Table::markOf(std::size_t column, Diagnostics& problems) const {
    const Column& cells = columns_[column];
    if (const std::optional<DecimalMark> own = delimiter_ == 0 ? DecimalMark::point : provenMarkIn(cells))
        return *own;
    const auto isAmbiguous = [&](std::size_t row) {
        return cells[row].find_first_of(".,") != std::string_view::npos &&
               readCellNumber(cells[row], DecimalMark::point) !=
                   readCellNumber(cells[row], DecimalMark::comma);
    };
    std::size_t row = 0;
    while (row < rows_ && !isAmbiguous(row))
        ++row;
    if (row == rows_)
        return DecimalMark::point;
    for (std::size_t other = 0; other < columns_.size(); ++other)
        if (const std::optional<DecimalMark> mark =
                kindOf(other) == CellKind::number ? provenMarkIn(columns_[other]) : std::nullopt)
            return *mark;

    const bool hasComma = contains(cells[row], ",");
    const DecimalMark mark = hasComma && delimiter_ == ';' ? DecimalMark::comma : DecimalMark::point;
    const DecimalMark other = mark == DecimalMark::point ? DecimalMark::comma : DecimalMark::point;
    if (hasComma || delimiter_ == ';') // Elsewhere, "1.234" is what any program writes for a fraction.
        problems.warning(Code::ambiguousNumber, placeOf(row, column),
                         fmt::format(R"(row {}, column "{}": "{}" was read as {}, but could be {})", row + 1,
                                     cells.name, cells[row], readCellNumber(cells[row], mark).value_or(0),
                                     readCellNumber(cells[row], other).value_or(0)),
                         "save it without thousands separators, or with more or fewer than three decimals");
    return mark;
}

ColumnValues Table::readValues(std::size_t column) const {
    constexpr std::size_t mostReported = 5;
    const Column& cells = columns_[column];
    const CellKind kind = kindOf(column);
    const std::size_t width = widthOf(kind);
    ColumnValues values{std::vector<double>(rows_ * width), {}, infinity, -infinity};
    const DecimalMark mark = kind == CellKind::number ? markOf(column, values.problems) : DecimalMark::point;

    std::vector<std::size_t> unread;
    for (std::size_t row = 0; row < rows_; ++row) {
        const std::optional<Vec4> value = readCell(cells[row], kind, mark);
        for (std::size_t i = 0; i < width; ++i)
            values.numbers[row * width + i] = value ? (*value)[static_cast<int>(i)] : std::nan("");
        if (!value) {
            unread.push_back(row);
            continue;
        }
        values.min = std::min(values.min, value->x);
        values.max = std::max(values.max, value->x);
        values.sum += value->x;
    }
    for (std::size_t i = 0; i < std::min(unread.size(), mostReported); ++i) {
        const std::string_view cell = cells[unread[i]];
        const std::size_t more = i + 1 == mostReported ? unread.size() - mostReported : 0;
        values.problems.warning(
            Code::badCell, placeOf(unread[i], column),
            fmt::format(R"(row {}, column "{}": {}{})", unread[i] + 1, cells.name,
                        cell.empty() ? "the cell is empty"
                                     : fmt::format("\"{:.60}\" is not {}", cell, describe(kind)),
                        more > 0 ? fmt::format("; {} more cells of this column have no value", more) : ""),
            fmt::format("write {} there, or remove the row", describe(kind)));
    }
    return values;
}

const ColumnValues& Table::valuesOf(std::size_t column) const {
    const std::scoped_lock lock(mutex_);
    const auto known = values_.find(column);
    return known != values_.end() ? known->second : values_[column] = readValues(column);
}

const std::vector<double>& Table::codesOf(std::size_t column) const {
    const std::scoped_lock lock(mutex_);
    std::vector<double>& codes = codes_[column];
    while (codes.size() < rows_)
        codes.push_back(formula::codeOf(columns_[column][codes.size()]));
    return codes;
}

std::string Table::labelOf(std::size_t row, std::size_t column) const {
    const std::string_view cell = columns_[column][row];
    const bool isCode =
        cell.size() > 1 && (cell[0] == '0' || cell.size() > 15) && std::ranges::all_of(cell, isDigit);
    if (kindOf(column) != CellKind::number || isCode || std::isnan(valuesOf(column).numbers[row]))
        return std::string(cell);
    return std::string(formula::SpelledValue({&valuesOf(column).numbers[row], 1}, {}, {}).text());
}

} // namespace diorama
