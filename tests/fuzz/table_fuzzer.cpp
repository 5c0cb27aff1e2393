// A table's bytes, through reading it and every column of it.
#include "base/encoding.hpp"
#include "scene/table_reader.hpp"

#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace diorama;
    const Source source = std::make_shared<SourceFile>("fuzz.csv", decodeText({data, size}), false);
    try {
        const auto table = source->text().starts_with('[') ? readJsonTable(parseJson(*source, false))
                                                           : readDelimitedTable(source);
        for (std::size_t column = 0; column < table->columns().size(); ++column) {
            const CellKind kind = table->kindOf(column);
            if (table->codesOf(column).size() != table->rows() ||
                (kind != CellKind::text &&
                 table->valuesOf(column).numbers.size() != table->rows() * widthOf(kind)))
                std::abort();
            for (std::size_t row = 0; row < table->rows(); ++row) {
                table->labelOf(row, column);
                table->placeOf(row, column);
            }
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
