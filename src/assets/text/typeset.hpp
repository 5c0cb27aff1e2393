// All of a scene's texts, shaped, with one mesh for each glyph that they need. Lengths are in ems.
#pragma once

#include "assets/image.hpp"
#include "assets/model.hpp"
#include "assets/text/font.hpp"

namespace diorama {

/// In order from left to right.
struct SetGlyph {
    int part = -1;  ///< Of the typeset's model. A space has none.
    int field = -1; ///< In place of a glyph, the value of this field of the caption.
    Vec2 offset{0};
    double advance = 0;
};

struct SetText {
    std::size_t font = 0;
    std::vector<std::vector<SetGlyph>> lines;
    std::u32string missing; ///< The characters that no font has.
};

struct SetFont {
    double ascent = 0;
    double lineHeight = 1;
    std::array<SetGlyph, 128> ascii{}; ///< Only those that a field's value can need.
};

struct Typeset {
    static constexpr int curvesPerRow = 512; ///< As in shaders/outline.glsl.

    Model model; ///< Each glyph is a part, whose mesh is its filled outline.
    /// Two texels for each curve: its start and its control point, and then its end.
    Image curves{{2 * curvesPerRow, 0}, PixelFormat::floats};
    std::vector<SetFont> fonts;
    std::vector<SetText> texts;
};

struct TextToSet {
    std::size_t font = 0;
    std::string text; ///< With Caption::fieldMark for each field.
};

/// A character that its font lacks comes from one of the system's. Throws InputError and MachineError.
Typeset typesetTexts(std::span<const FontSource> fonts, std::span<const TextToSet> texts, FileSet& files);

} // namespace diorama
