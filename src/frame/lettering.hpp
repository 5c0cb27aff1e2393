// Lays out a text with the values that its fields have now. Allocates nothing.
#pragma once

#include "stage/stage.hpp"

namespace diorama {

inline formula::SpelledValue spellField(const Caption::Field& field, const Scene& scene) {
    const Numbers& value = scene.params[field.parameter].value.value;
    return {value.list,
            value.kind == Numbers::Kind::boolean ? formula::Type::Kind::boolean : formula::Type::Kind::number,
            field.format};
}

/// `which` is in Caption::texts.
inline std::string spellCaption(const Caption& caption, std::size_t which, const Scene& scene) {
    std::string text;
    auto field = caption.fields.begin();
    for (const char& character : caption.texts[which])
        text += character == Caption::fieldMark ? spellField(*field++, scene).text()
                                                : std::string_view(&character, 1);
    return text;
}

/// Calls `visit(part, origin, scale)` for each glyph that is not blank. The lines are centred on y = 0.
void forEachGlyph(const Object& object, std::size_t which, const Scene& scene, const Typeset& typeset,
                  const auto& visit) {
    const ModelSource& source = scene.models[object.model.index].value;
    const SetText& text = typeset.texts[object.caption->firstShaped + which];
    const SetFont& font = typeset.fonts[text.font];
    const double scale = source.lineHeight() / font.lineHeight;
    const auto walk = [&](const std::vector<SetGlyph>& line, const auto& take) {
        for (const SetGlyph& glyph : line) {
            if (glyph.field < 0) {
                take(glyph);
                continue;
            }
            const formula::SpelledValue value = spellField(object.caption->fields[glyph.field], scene);
            for (const char character : value.text())
                take(font.ascii[character]);
        }
    };

    Vec2 pen(0, static_cast<double>(text.lines.size()) * font.lineHeight / 2 - font.ascent);
    for (const std::vector<SetGlyph>& line : text.lines) {
        double width = 0;
        walk(line, [&](const SetGlyph& glyph) { width += glyph.advance; });
        pen.x = source.align == Align::left ? 0 : source.align == Align::right ? -width : -width / 2;
        walk(line, [&](const SetGlyph& glyph) {
            if (glyph.part >= 0)
                visit(glyph.part, (pen + glyph.offset) * scale, scale);
            pen.x += glyph.advance;
        });
        pen.y -= font.lineHeight;
    }
}

} // namespace diorama
