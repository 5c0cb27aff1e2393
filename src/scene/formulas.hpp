// A scene's formulas, and what their names stand for.
#pragma once

#include "formula/fields.hpp"
#include "scene/json.hpp"
#include "scene/table.hpp"

namespace diorama {

/// Where something is written, which decides what the names in it mean.
struct NameScope {
    int file = 0;    ///< In Scene::files.
    int copies = -1; ///< In Scene::copies: the innermost around it.
    int object = -1; ///< The id of the innermost object around it.
};

inline constexpr std::string_view audioBands = "level bass mid treble";

/// One number that a formula reads.
struct FormulaInput {
    enum class Kind : std::uint8_t {
        time,
        frame,
        width,
        height,
        audio,
        index,
        count,
        cell,
        parameter,
        path,
        worldPosition
    };

    Kind kind = Kind::time;
    int owner = -1;            ///< The copies of an index, a count or a cell; a parameter; or an object's id.
    std::size_t component = 0; ///< Or the band, for audio.
    std::string name;          ///< As written. For a path, it can be resolved.
    std::size_t at = 0;        ///< Where the name starts in the formula.

    // For a cell.
    std::shared_ptr<const Table> table;
    std::size_t column = 0;
    bool isText = false;
    const double* cells = nullptr; ///< This component in the first row.
    std::size_t stride = 0;

    bool followsTime() const { return kind == Kind::time || kind == Kind::frame || kind == Kind::audio; }
};

struct CompiledFormula {
    formula::Program program;
    std::vector<FormulaInput> inputs; ///< In step with the program's.

    bool reads(FormulaInput::Kind kind) const {
        return std::ranges::count(inputs, kind, &FormulaInput::kind) > 0;
    }
};

struct FormulaSource {
    const Json* json = nullptr;
    std::string text;      ///< Without the "=".
    std::size_t start = 0; ///< Of that text, in the JSON string.
    NameScope scope;
    std::string target;                              ///< The path of the value that it drives.
    std::shared_ptr<const CompiledFormula> compiled; ///< Null if it has a mistake.

    /// The place in the file of a byte of the text.
    Location locate(std::size_t at = 0) const;
};

/// One that was worked out as the scene was read, kept for inspect.
struct FixedFormula {
    FormulaSource source;
    std::string value; ///< As JSON.
};

inline bool isFormula(const Json& json) {
    return json.isString() && json.string.starts_with('=');
}

inline FormulaSource formulaAt(const Json& json, const NameScope& scope) {
    return {&json, json.string.substr(1), 1, scope};
}

/// What an object whose model is a text shows.
struct Caption {
    /// It stands in a text for the next of the fields.
    static constexpr char fieldMark = '\x01';

    /// A number that may change between frames.
    struct Field {
        int parameter = 0; ///< One that has no name, which holds its value.
        formula::NumberFormat format;
    };

    std::vector<std::string> texts; ///< One, or one for each of the copies that are shown.
    int copies = -1;                ///< In Scene::copies, if the text differs between them.
    std::vector<Field> fields;
    std::size_t firstShaped = 0; ///< Where the texts are in the stage's typeset.
};

} // namespace diorama
