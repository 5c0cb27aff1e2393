#include "assets/text/typeset.hpp"

#include "assets/text/libraries.hpp"
#include "base/text.hpp"
#include "platform/fonts.hpp"

#include <utf8proc.h>

#include <utility>

namespace diorama {
namespace {

using Characters = std::vector<std::uint32_t>;

std::vector<Characters> linesIn(std::string_view text) {
    std::vector<Characters> lines(1);
    while (!text.empty()) {
        utf8proc_int32_t code = 0;
        const utf8proc_ssize_t length =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::max<utf8proc_ssize_t>(length, 1));
        if (code == '\n' || code == '\r')
            lines.emplace_back();
        else if (code == '\t')
            lines.back().insert(lines.back().end(), 4, ' ');
        else
            lines.back().push_back(length > 0 ? code : 0xFFFD);
    }
    return lines;
}

/// By Unicode's bidirectional algorithm.
std::vector<FriBidiLevel> embeddingLevelsOf(const Characters& line) {
    const TextLibraries& call = textLibraries();
    const auto length = static_cast<FriBidiStrIndex>(line.size());
    std::vector<FriBidiCharType> types(line.size());
    std::vector<FriBidiBracketType> brackets(line.size());
    std::vector<FriBidiLevel> levels(line.size());
    FriBidiParType direction = FRIBIDI_PAR_ON;
    call.fribidi_get_bidi_types(line.data(), length, types.data());
    call.fribidi_get_bracket_types(line.data(), length, types.data(), brackets.data());
    if (call.fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), length, &direction,
                                                 levels.data()) == 0)
        throw std::bad_alloc();
    return levels;
}

struct FontRun {
    TextRun run;
    const Font* font = nullptr;
};

/// From the order in which they are read to that in which they are seen.
void reorderRuns(std::vector<FontRun>& runs) {
    int deepest = 0;
    for (const FontRun& each : runs)
        deepest = std::max(deepest, each.run.level);
    for (int level = deepest; level > 0; --level) {
        const auto isInside = [&](const FontRun& each) { return each.run.level >= level; };
        for (auto start = std::ranges::find_if(runs, isInside); start != runs.end();) {
            const auto end = std::find_if_not(start, runs.end(), isInside);
            std::reverse(start, end);
            start = std::find_if(end, runs.end(), isInside);
        }
    }
}

class Typesetter {
public:
    explicit Typesetter(FileSet& files) : files_(files) {}

    Typeset run(std::span<const FontSource> fonts, std::span<const TextToSet> texts) {
        result_.model.nodes.emplace_back();
        for (const FontSource& source : fonts)
            result_.fonts.push_back({fontAt(source).ascent(), fontAt(source).lineHeight()});
        std::vector<bool> hasValues(fonts.size());
        for (const auto& [font, text] : texts) {
            SetText& set = result_.texts.emplace_back(SetText{font});
            int fields = 0;
            for (const Characters& line : linesIn(text))
                set.lines.push_back(setLine(line, fontAt(fonts[font]), fields, set.missing));
            if (fields > 0 && !hasValues[font])
                setValueCharacters(fontAt(fonts[font]), result_.fonts[font]);
            hasValues[font] = hasValues[font] || fields > 0;
        }
        Image& curves = result_.curves;
        curves.size.height = static_cast<int>(curveCount_) / Typeset::curvesPerRow + 1;
        curves.data.resize(curves.size.pixels() * curves.pixelBytes());
        return std::move(result_);
    }

private:
    const Font& fontAt(const FontSource& source) {
        return fonts_.try_emplace(source, source, files_).first->second;
    }

    /// Null if no font has it.
    const Font* fallbackFor(char32_t character) {
        if (!systemFonts_)
            systemFonts_ = platform::listSystemFonts();
        const auto covers = [&](const auto& range) {
            return range.first <= character && character <= range.second;
        };
        for (platform::SystemFont& font : *systemFonts_) {
            try {
                if (std::ranges::any_of(font.characters, covers))
                    return &fontAt({font.file, font.index});
            } catch (const InputError&) {
                font.characters.clear(); // The next font may do.
            }
        }
        return nullptr;
    }

    std::vector<FontRun> runsOf(const Characters& line, const Font& own, std::u32string& missing) {
        const TextLibraries& call = textLibraries();
        const std::vector<FriBidiLevel> levels = embeddingLevelsOf(line);
        std::vector<FontRun> runs;
        for (std::size_t i = 0; i < line.size(); ++i) {
            FontRun* last = runs.empty() ? nullptr : &runs.back();
            const hb_script_t script = call.hb_unicode_script(call.hb_unicode_funcs_get_default(), line[i]);
            const bool isUnseen =
                utf8proc_get_property(static_cast<utf8proc_int32_t>(line[i]))->ignorable != 0;
            // An accent or a joiner stays with its letter, and a word stays in the font that it started in.
            const bool clings = last && (isUnseen || (last->font->has(line[i]) &&
                                                      (script == HB_SCRIPT_INHERITED || !own.has(line[i]))));
            const Font* font = clings                         ? last->font
                               : isUnseen || own.has(line[i]) ? &own
                                                              : fallbackFor(line[i]);
            if (font == nullptr && missing.find(line[i]) == std::u32string::npos)
                missing += static_cast<char32_t>(line[i]);
            font = font ? font : &own;

            const bool suitsAny = script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED;
            if (last && last->font == font && last->run.level == levels[i] &&
                (suitsAny || last->run.script == script || last->run.script == HB_SCRIPT_COMMON)) {
                ++last->run.count;
                last->run.script = suitsAny ? last->run.script : static_cast<std::uint32_t>(script);
            } else {
                runs.push_back({{i, 1, suitsAny ? HB_SCRIPT_COMMON : script, levels[i]}, font});
            }
        }
        reorderRuns(runs);
        return runs;
    }

    std::vector<SetGlyph> setLine(Characters line, const Font& own, int& fields, std::u32string& missing) {
        // A field is shaped as a digit, so that it takes a number's place among words that run either way.
        std::map<std::size_t, int> fieldAt;
        for (std::size_t i = 0; i < line.size(); ++i)
            if (line[i] == Caption::fieldMark) {
                fieldAt[i] = fields++;
                line[i] = '0';
            }
        std::vector<SetGlyph> glyphs;
        for (const auto& [run, font] : line.empty() ? std::vector<FontRun>() : runsOf(line, own, missing))
            for (const ShapedGlyph& shaped : font->shape(line, run)) {
                const auto field = fieldAt.extract(shaped.character);
                glyphs.push_back(
                    field ? SetGlyph{.field = field.mapped()}
                          : SetGlyph{partFor(*font, shaped.glyph), -1, shaped.offset, shaped.advance});
            }
        return glyphs;
    }

    /// Each is shaped alone, so a number's digits do not shift as it changes.
    void setValueCharacters(const Font& font, SetFont& set) {
        int fields = 0;
        std::u32string missing;
        for (const char character : formula::valueCharacters)
            if (const std::vector<SetGlyph> glyphs =
                    setLine({static_cast<std::uint32_t>(character)}, font, fields, missing);
                !glyphs.empty())
                set.ascii[character] = glyphs.front();
    }

    int partFor(const Font& font, std::uint32_t glyph) {
        const auto [known, isNew] = parts_.try_emplace({&font, glyph}, -1);
        const Outline outline = isNew ? font.outlineOf(glyph) : Outline();
        Mesh mesh = fillOutline(outline);
        if (mesh.indices.empty())
            return known->second;
        mesh.curves = {std::exchange(curveCount_, curveCount_ + outline.size()), outline.size()};
        for (const auto& [start, control, end] : outline) {
            result_.curves.append(Vec4(start, control));
            result_.curves.append(Vec4(end, 0, 0));
        }
        Model& model = result_.model;
        known->second = static_cast<int>(model.parts.size());
        model.parts.push_back({.mesh = known->second});
        model.meshes.push_back(std::move(mesh));
        return known->second;
    }

    FileSet& files_;
    Typeset result_;
    std::map<FontSource, Font> fonts_;
    std::optional<std::vector<platform::SystemFont>> systemFonts_;
    std::map<std::pair<const Font*, std::uint32_t>, int> parts_;
    std::size_t curveCount_ = 0;
};

} // namespace

Typeset typesetTexts(std::span<const FontSource> fonts, std::span<const TextToSet> texts, FileSet& files) {
    return Typesetter(files).run(fonts, texts);
}

} // namespace diorama
