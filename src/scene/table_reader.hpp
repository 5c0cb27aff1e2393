// From a CSV, a TSV or a JSON list of objects to a Table. Each function throws InputError.
#pragma once

#include "base/files.hpp"
#include "scene/json.hpp"
#include "scene/table.hpp"

namespace diorama {

/// delimited_table.cpp. Finds the delimiter and the header by itself.
std::shared_ptr<const Table> readDelimitedTable(const Source& source);

std::shared_ptr<const Table> readJsonTable(const Json& list);

/// A file whose bytes are those of a table that is still in use is not parsed again.
std::shared_ptr<const Table> readTableFile(const fs::path& path, FileSet& files, Diagnostics& diagnostics);

/// Called as a table grows, so that one that is too large is refused at once.
void checkTableSize(std::size_t rows, std::size_t columns, const SourceFile& source, std::size_t place);

} // namespace diorama
