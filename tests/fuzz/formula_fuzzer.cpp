// A text, as a formula and as a text with fields, through compiling, running and writing the result.
#include "formula/fields.hpp"
#include "formula/parser.hpp"

#include <cstdlib>

namespace {

using namespace diorama::formula;

/// A name's first letter chooses its type.
Variable anyName(std::span<const NameStep> name) {
    const auto letter = static_cast<std::size_t>(static_cast<unsigned char>(name[0].text[0]));
    const Type type{letter % 5 == 0 ? Type::Kind::boolean : Type::Kind::number,
                    static_cast<std::uint8_t>(letter % 4 + 1)};
    return {.type = type,
            .firstInput = letter,
            .textInput = letter % 3 == 0 ? std::optional(letter) : std::nullopt};
}

void runAndSpell(std::string_view text, const NumberFormat& format) {
    try {
        const Program program = compile(text, anyName);
        const Result result =
            evaluate(program, [&](std::size_t i) { return static_cast<double>(program.inputs[i]) - 100; });
        const SpelledValue spelled(std::span(result).first(program.type.width), program.type.kind, format);
        if (spelled.text().find_first_not_of(valueCharacters) != std::string_view::npos)
            std::abort();
    } catch (const Mistake& mistake) {
        if (mistake.at > text.size())
            std::abort();
    }
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    runAndSpell({data, size}, {});
    try {
        for (const Field& field : splitFields({data, size}).fields)
            runAndSpell(field.formula, field.format);
    } catch (const Mistake&) {
        return 0;
    }
    return 0;
}
