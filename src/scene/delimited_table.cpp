// CSV and TSV, as spreadsheets save them.
#include "scene/table_reader.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// Stands for no delimiter, in a table of one column.
constexpr char noDelimiter = '\n';

/// Goes through a file's cells, one record after another.
class CellScanner {
public:
    CellScanner(const SourceFile& source, char delimiter, std::size_t start)
        : source_(source), text_(source.text()), delimiter_(delimiter), at_(start) {}

    bool atEnd() const { return at_ >= text_.size(); }
    std::size_t place() const { return std::min(at_, text_.size()); }

    /// Calls `visit(cell, place)` on each of the next record's cells, without quotes or blanks around it.
    void record(const auto& visit) {
        for (bool goesOn = true; goesOn;) {
            skipBlanks();
            const std::size_t start = at_;
            visit(at_ < text_.size() && text_[at_] == '"' ? quotedCell() : plainCell(), start);
            goesOn = at_ < text_.size() && !isLineEnd(text_[at_]);
            at_ += text_.substr(at_, 2) == "\r\n" ? 2 : 1;
        }
    }

private:
    bool isBlank(char c) const { return c != delimiter_ && (c == ' ' || c == '\t'); }
    bool endsCell() const { return at_ == text_.size() || text_[at_] == delimiter_ || isLineEnd(text_[at_]); }

    void skipBlanks() {
        while (at_ < text_.size() && isBlank(text_[at_]))
            ++at_;
    }

    std::string_view plainCell() {
        const std::size_t start = at_;
        while (!endsCell())
            ++at_;
        std::size_t end = at_;
        while (end > start && isBlank(text_[end - 1]))
            --end;
        return text_.substr(start, end - start);
    }

    std::string_view quotedCell() {
        const std::size_t start = at_++;
        quoted_.clear();
        for (; at_ < text_.size() && (text_[at_] != '"' || text_.substr(at_, 2) == "\"\""); ++at_) {
            at_ += text_[at_] == '"' || text_.substr(at_, 2) == "\r\n" ? 1 : 0;
            quoted_ += text_[at_] == '\r' ? '\n' : text_[at_];
        }
        const bool isClosed = at_ < text_.size();
        at_ += isClosed ? 1 : 0;
        skipBlanks();
        if (isClosed && endsCell())
            return trimmed(quoted_);
        if (!isClosed || contains(quoted_, "\n"))
            throw InputError(Code::badTable, source_.locate(start),
                             "the quote that opens this cell is never closed",
                             R"(close it, and write a quote inside the cell as "")");
        at_ = start; // As in: "Big" Apple
        return plainCell();
    }

    const SourceFile& source_;
    std::string_view text_;
    char delimiter_;
    std::size_t at_;
    std::string quoted_;
};

/// One of a file's first records that is not empty.
struct SampledRecord {
    std::size_t start = 0;
    std::size_t cells = 0;
    std::size_t reach = 0; ///< The cells up to the last that is not empty.
    std::size_t filled = 0;
    std::size_t words = 0; ///< The cells that hold no number.
    bool startsEmpty = false;
    bool isComment = false;
    bool followsGap = false;
};

struct TableSample {
    char delimiter = noDelimiter;
    std::vector<SampledRecord> records;
    std::size_t usualCells = 0;
    std::size_t agreeing = 0; ///< The records that have that many.
};

TableSample sampleWith(const SourceFile& source, char delimiter, std::size_t start) {
    constexpr std::size_t mostRecords = 60;
    TableSample sample{delimiter};
    std::map<std::size_t, std::size_t> counts;
    bool followsGap = false;
    for (CellScanner scanner(source, delimiter, start);
         !scanner.atEnd() && sample.records.size() < mostRecords;) {
        SampledRecord record{.start = scanner.place(), .followsGap = followsGap};
        try {
            scanner.record([&](std::string_view cell, std::size_t /*place*/) {
                if (record.cells++ == 0) {
                    record.startsEmpty = cell.empty();
                    record.isComment = cell.starts_with("# ");
                }
                if (cell.empty())
                    return;
                record.reach = record.cells;
                ++record.filled;
                record.words +=
                    record.cells > limits::tableColumns || kindOfCell(cell) != CellKind::number ? 1 : 0;
            });
        } catch (const InputError&) {
            break; // It is reported if this turns out to be the delimiter.
        }
        followsGap = record.filled == 0;
        if (followsGap)
            continue;
        sample.records.push_back(record);
        if (record.cells > 1 && ++counts[record.cells] >= sample.agreeing) {
            sample.agreeing = counts[record.cells];
            sample.usualCells = record.cells;
        }
    }
    return sample;
}

/// The first record that is no title. A title has fewer cells than the rows, or a gap parts it from a header.
const SampledRecord& headerIn(const TableSample& sample) {
    std::size_t width = 1;
    for (const SampledRecord& record : sample.records)
        if (record.cells == sample.usualCells)
            width = std::max(width, record.reach);
    const std::vector<SampledRecord>& records = sample.records;
    for (std::size_t i = 0; i + 1 < records.size(); ++i) {
        const SampledRecord& record = records[i];
        const SampledRecord& next = records[i + 1];
        const bool nextIsWords = next.words == next.filled;
        // A first column of row numbers often has no name.
        const std::size_t named = record.filled + (record.startsEmpty && record.reach == width ? 1 : 0);
        const auto* fuller =
            std::find_if(&next, records.data() + records.size(), [&](const SampledRecord& later) {
                return later.filled > named || later.words < later.filled;
            });
        const bool headerFollows =
            fuller != records.data() + records.size() && fuller->words == fuller->filled;
        const bool isSparse = named < width && (named == 1 || headerFollows);
        const bool standsApart = next.followsGap && nextIsWords && !records.back().followsGap &&
                                 records.back().words < records.back().filled;
        const bool isTooWide =
            record.cells > sample.usualCells && width > 1 && next.cells == sample.usualCells && nextIsWords;
        if (!isSparse && !standsApart && !record.isComment && !isTooWide)
            return record;
    }
    return records.back();
}

/// The delimiter that most records agree on. A decimal comma can make as many agree, so the comma comes last.
TableSample chooseDelimiter(const SourceFile& source) {
    const std::string_view text = source.text();
    if (equalIgnoringCase(text.substr(0, 4), "sep=") && text.size() > 5 &&
        isLineEnd(text[5])) // As Excel has it.
        return sampleWith(source, text[4], 5);
    TableSample best = sampleWith(source, noDelimiter, 0);
    const bool holdsOneNumber = best.records.size() > 1 && best.records.back().words == 0;
    for (const char delimiter : {'\t', ';', ',', '|'}) {
        TableSample sample = sampleWith(source, delimiter, 0);
        if (sample.agreeing <= best.agreeing ||
            (sample.agreeing == 1 && sample.records.size() > 2 && sample.records[0].cells == 1))
            continue;
        // One column of numbers with commas in them has no header that the comma would split.
        if (!holdsOneNumber || headerIn(sample).words > 0 || sample.records[0].cells > 1)
            best = std::move(sample);
    }
    return best;
}

} // namespace

std::shared_ptr<const Table> readDelimitedTable(const Source& source) {
    if (const std::size_t zero = source->text().find('\0'); zero != std::string::npos)
        throw InputError(Code::badTable, source->locate(zero), "this file is not text",
                         "save the table as CSV");
    const TableSample sample = chooseDelimiter(*source);
    if (!sample.records.empty() && headerIn(sample).words == 0)
        throw InputError(Code::badTable, source->locate(headerIn(sample).start),
                         "the table's first row holds only numbers, so its columns have no names",
                         "add a first row of names, such as x,y,z");
    CellScanner scanner(*source, sample.delimiter, sample.records.empty() ? 0 : headerIn(sample).start);
    std::vector<Column> columns;
    scanner.record([&](std::string_view cell, std::size_t place) {
        columns.push_back({std::string(cell)});
        checkTableSize(0, columns.size(), *source, place);
    });
    if (sample.records.empty())
        throw InputError(Code::badTable, source->locate(0), "this table is empty",
                         "give it a first row of names");

    std::size_t rows = 0;
    while (!scanner.atEnd()) {
        const std::size_t start = scanner.place();
        std::size_t seen = 0;
        std::size_t added = 0; // Empty cells wait until it is known that the row is not empty.
        const auto fillUpTo = [&](std::size_t column) {
            for (; added < column; ++added)
                columns[added].add("", start);
        };
        scanner.record([&](std::string_view cell, std::size_t place) {
            if (++seen; cell.empty())
                return;
            if (seen > columns.size())
                throw InputError(
                    Code::badTable, source->locate(place),
                    fmt::format("row {} has a cell in column {}, and the header names {}", rows + 1, seen,
                                columns.size()),
                    fmt::format("put quotes around a cell that holds a \"{}\", or name every column",
                                sample.delimiter));
            fillUpTo(seen - 1);
            columns[added++].add(cell, place);
        });
        if (added > 0) {
            fillUpTo(columns.size());
            checkTableSize(++rows, columns.size(), *source, start);
        }
    }
    return std::make_shared<const Table>(source, std::move(columns), rows, sample.delimiter);
}

} // namespace diorama
