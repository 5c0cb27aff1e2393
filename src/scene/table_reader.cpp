#include "scene/table_reader.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {

void checkTableSize(std::size_t rows, std::size_t columns, const SourceFile& source, std::size_t place) {
    for (const auto& [count, most, what] :
         {std::tuple(rows, limits::tableRows, "rows"), std::tuple(columns, limits::tableColumns, "columns"),
          std::tuple(rows * columns, limits::tableCells, "cells")})
        if (count > most)
            throw InputError(Code::limit, source.locate(place),
                             fmt::format("this table has more than the limit of {} {}", most, what),
                             "save only the rows and columns that the scene needs");
}

std::shared_ptr<const Table> readJsonTable(const Json& list) {
    const auto refuse = [](const Json& json) {
        return InputError(
            Code::badTable, json.location(),
            fmt::format("a table in JSON is a list of objects, and this is {}", json.describe()),
            R"(write it like [{"name": "Oslo", "people": 700000}, ...])");
    };
    if (!list.isArray())
        throw refuse(list);
    // A value from --set is in another text than the rest.
    const auto placeOf = [&](const Json& json) {
        return json.source == list.source ? json.begin : list.begin;
    };
    std::vector<Column> columns;
    std::map<std::string, std::size_t> columnByKey;
    for (const Json& row : list.items) {
        if (!row.isObject())
            throw refuse(row);
        for (const Json& cell : row.items)
            if (columnByKey.try_emplace(lowerCase(cell.key), columns.size()).second) {
                columns.push_back({cell.key});
                checkTableSize(list.items.size(), columns.size(), *list.source, placeOf(cell));
            }
    }
    std::size_t rows = 0;
    for (const Json& row : list.items) {
        ++rows;
        for (const Json& cell : row.items) {
            Column& column = columns[columnByKey.at(lowerCase(cell.key))];
            if (column.ends.size() == rows)
                throw InputError(Code::duplicateKey, cell.keyLocation(),
                                 fmt::format("row {} has the key \"{}\" twice", rows, cell.key),
                                 "remove one of the two");
            column.add(cell.isNull()     ? ""
                       : cell.isString() ? std::string(trimmed(cell.string))
                                         : plainJson(cell),
                       placeOf(cell));
        }
        for (Column& column : columns)
            if (column.ends.size() < rows)
                column.add("", placeOf(row));
    }
    return std::make_shared<const Table>(list.source->shared_from_this(), std::move(columns), rows, '\0');
}

std::shared_ptr<const Table> readTableFile(const fs::path& path, FileSet& files, Diagnostics& diagnostics) {
    // Every edit reads the scene again, and should not wait for a million rows.
    static std::mutex mutex;
    static std::map<fs::path, std::weak_ptr<const Table>> tables;

    if (isOneOf(extensionOf(path), ".xlsx .xls .ods .numbers"))
        throw InputError(Code::unknownFormat, {},
                         fmt::format("\"{}\" is a workbook, which is not read", path.string()),
                         "save the sheet as CSV");
    const Source source = files.readText(path, limits::tableBytes, diagnostics);
    {
        const std::scoped_lock lock(mutex);
        std::erase_if(tables, [](const auto& entry) { return entry.second.expired(); });
        if (auto known = tables[path].lock(); known && known->source()->text() == source->text())
            return known;
    }
    auto table = isOneOf(extensionOf(path), ".json .jsonc") ? readJsonTable(parseJson(*source, false))
                                                            : readDelimitedTable(source);
    const std::scoped_lock lock(mutex);
    tables[path] = table;
    return table;
}

} // namespace diorama
