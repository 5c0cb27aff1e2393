// A table of data: its cells as they are written, and each column's values once something asks for them.
#pragma once

#include "base/diagnostic.hpp"
#include "scene/cell_values.hpp"

#include <map>
#include <mutex>

namespace diorama {

struct Column {
    std::string name;
    std::string characters;            ///< Of every cell, one after another.
    std::vector<std::uint32_t> ends;   ///< Of each cell, in `characters`.
    std::vector<std::uint32_t> places; ///< Of each cell, in the file.

    void add(std::string_view cell, std::size_t place);

    std::string_view operator[](std::size_t row) const {
        const std::size_t start = row == 0 ? 0 : ends[row - 1];
        return std::string_view(characters).substr(start, ends[row] - start);
    }
};

struct ColumnValues {
    std::vector<double> numbers; ///< Row after row. NaN for a cell that has none.
    Diagnostics problems;
    double min = 0; ///< These three leave such cells out.
    double max = 0;
    double sum = 0;
};

/// Threads may share it.
class Table {
public:
    /// `delimiter` says which decimal mark is likelier. It is 0 for JSON, which has only the point.
    Table(Source source, std::vector<Column> columns, std::size_t rows, char delimiter)
        : source_(std::move(source)), columns_(std::move(columns)), rows_(rows), delimiter_(delimiter) {}

    const Source& source() const { return source_; }
    const std::vector<Column>& columns() const { return columns_; }
    std::size_t rows() const { return rows_; }
    Location placeOf(std::size_t row, std::size_t column) const;

    /// What most of its cells hold.
    CellKind kindOf(std::size_t column) const;
    /// Only for a column that is not of text. Valid for as long as the table is.
    const ColumnValues& valuesOf(std::size_t column) const;
    /// formula::codeOf() for each cell.
    const std::vector<double>& codesOf(std::size_t column) const;
    /// As a label shows it. A number is written plainly, so that the way it was saved makes no difference.
    std::string labelOf(std::size_t row, std::size_t column) const;

private:
    DecimalMark markOf(std::size_t column, Diagnostics& problems) const;
    ColumnValues readValues(std::size_t column) const;

    Source source_;
    std::vector<Column> columns_;
    std::size_t rows_;
    char delimiter_;

    mutable std::recursive_mutex mutex_;
    mutable std::map<std::size_t, CellKind> kinds_;
    mutable std::map<std::size_t, ColumnValues> values_;
    mutable std::map<std::size_t, std::vector<double>> codes_;
};

} // namespace diorama
