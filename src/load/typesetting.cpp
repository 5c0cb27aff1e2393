#include "load/typesetting.hpp"

#include <fmt/format.h>

namespace diorama {

void typesetCaptions(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics) {
    Scene& scene = stage.scene;
    std::vector<FontSource> fonts;
    std::vector<TextToSet> texts;
    std::vector<const Json*> places; // In step with the texts.
    std::size_t characters = 0;
    bool hasFonts = true;
    forEachObject(scene.objects, [&](Object& object) {
        if (!object.caption)
            return;
        const ModelSource& source = scene.models[object.model.index].value;
        const std::shared_ptr<const FontSource> font = fetcher.font(source);
        hasFonts = hasFonts && font;
        if (!hasFonts)
            return;
        const auto index = static_cast<std::size_t>(std::ranges::find(fonts, *font) - fonts.begin());
        if (index == fonts.size())
            fonts.push_back(*font);
        object.caption->firstShaped = texts.size();
        for (const std::string& text : object.caption->texts) {
            texts.push_back({index, text});
            places.push_back(source.json->find("text"));
            characters += text.size();
        }
        if (characters > limits::drawnParts)
            throw InputError(Code::limit, locate(source.json, "text"),
                             fmt::format("with this text the scene has more than the limit of {} characters",
                                         limits::drawnParts),
                             "label fewer rows");
    });
    if (texts.empty() || !hasFonts)
        return;
    stage.typeset = fetcher.typeset(fonts, texts, places.front());
    for (std::size_t i = 0; stage.typeset && i < texts.size(); ++i)
        for (const char32_t character : stage.typeset->texts[i].missing)
            diagnostics.warning(
                Code::missingGlyph, locate(places[i]),
                fmt::format("no font has the character U+{:04X}, so a box stands for it",
                            static_cast<std::uint32_t>(character)),
                R"(install a font that has it, such as one of Noto's, or name one in "font")");
}

} // namespace diorama
