#include "assets/text/font.hpp"

#include "assets/text/libraries.hpp"
#include "base/limits.hpp"

#include <fmt/format.h>

#include <utility>

namespace diorama {
namespace {

// So large that rounding to FreeType's 64ths of a pixel cannot be seen.
constexpr int pixelsPerEm = 2048;
constexpr double unitsPerEm = pixelsPerEm * 64.0;

/// What FreeType's callbacks draw with.
struct OutlinePen {
    Outline outline;
    Vec2 at{0};

    static Vec2 inEms(const FT_Vector* point) { return Vec2(point->x, point->y) / unitsPerEm; }
    static OutlinePen& of(void* pen) { return *static_cast<OutlinePen*>(pen); }

    int curveTo(const Vec2& control, const Vec2& end) {
        addCurve(outline, {std::exchange(at, end), control, end});
        return 0;
    }
};

constexpr FT_Outline_Funcs penStrokes{
    [](const FT_Vector* to, void* pen) {
        OutlinePen::of(pen).at = OutlinePen::inEms(to);
        return 0;
    },
    [](const FT_Vector* to, void* pen) {
        return OutlinePen::of(pen).curveTo((OutlinePen::of(pen).at + OutlinePen::inEms(to)) / 2.0,
                                           OutlinePen::inEms(to));
    },
    [](const FT_Vector* control, const FT_Vector* to, void* pen) {
        return OutlinePen::of(pen).curveTo(OutlinePen::inEms(control), OutlinePen::inEms(to));
    },
    [](const FT_Vector* first, const FT_Vector* second, const FT_Vector* to, void* pen) {
        addCubic(OutlinePen::of(pen).outline,
                 {std::exchange(OutlinePen::of(pen).at, OutlinePen::inEms(to)), OutlinePen::inEms(first),
                  OutlinePen::inEms(second), OutlinePen::inEms(to)});
        return 0;
    },
    0,
    0};

} // namespace

const TextLibraries& textLibraries() {
    try {
        static const TextLibraries libraries;
        return libraries;
    } catch (const std::runtime_error& failure) {
        throw MachineError(
            fmt::format("text needs FreeType, HarfBuzz and FriBidi: {}; on Debian, install libfreetype6, "
                        "libharfbuzz0b and libfribidi0",
                        failure.what()));
    }
}

struct Font::Handles {
    const TextLibraries& call = textLibraries();
    std::unique_ptr<FT_LibraryRec_, decltype(call.FT_Done_FreeType)> library{nullptr, call.FT_Done_FreeType};
    FT_Face face = nullptr; ///< The library owns it.
    std::unique_ptr<hb_font_t, decltype(call.hb_font_destroy)> shaper{nullptr, call.hb_font_destroy};
};

Font::Font(const FontSource& source, FileSet& files)
    : bytes_(files.read(source.file, limits::assetBytes)), handles_(std::make_unique<Handles>()) {
    auto& [call, library, face, shaper] = *handles_;
    FT_Library started = nullptr;
    if (call.FT_Init_FreeType(&started) != 0)
        throw MachineError("FreeType did not start");
    library.reset(started);
    if (call.FT_New_Memory_Face(started, reinterpret_cast<const FT_Byte*>(bytes_.data()), std::ssize(bytes_),
                                source.index, &face) != 0 ||
        !FT_IS_SCALABLE(face) || face->ascender <= face->descender ||
        call.FT_Set_Pixel_Sizes(face, 0, pixelsPerEm) != 0)
        throw InputError(
            Code::badFont, {},
            fmt::format("\"{}\" is not a font with outlines, or is damaged", source.file.string()),
            "name a TrueType or an OpenType font");
    shaper.reset(call.hb_ft_font_create(face, nullptr));
}

Font::~Font() = default;

bool Font::has(char32_t character) const {
    return handles_->call.FT_Get_Char_Index(handles_->face, character) != 0;
}

double Font::ascent() const {
    return static_cast<double>(handles_->face->ascender) / handles_->face->units_per_EM;
}

double Font::lineHeight() const {
    return ascent() - static_cast<double>(handles_->face->descender) / handles_->face->units_per_EM;
}

std::vector<ShapedGlyph> Font::shape(std::span<const std::uint32_t> line, const TextRun& run) const {
    const TextLibraries& call = handles_->call;
    const std::unique_ptr<hb_buffer_t, decltype(call.hb_buffer_destroy)> buffer(call.hb_buffer_create(),
                                                                                call.hb_buffer_destroy);
    // No language is set, so that the locale makes no difference.
    call.hb_buffer_add_utf32(buffer.get(), line.data(), static_cast<int>(line.size()), run.first,
                             static_cast<int>(run.count));
    call.hb_buffer_set_direction(buffer.get(), run.level % 2 == 0 ? HB_DIRECTION_LTR : HB_DIRECTION_RTL);
    call.hb_buffer_set_script(buffer.get(), static_cast<hb_script_t>(run.script));
    call.hb_shape(handles_->shaper.get(), buffer.get(), nullptr, 0);

    unsigned count = 0;
    const hb_glyph_info_t* glyphs = call.hb_buffer_get_glyph_infos(buffer.get(), &count);
    const hb_glyph_position_t* places = call.hb_buffer_get_glyph_positions(buffer.get(), &count);
    std::vector<ShapedGlyph> shaped;
    shaped.reserve(count);
    for (unsigned i = 0; i < count; ++i)
        shaped.push_back({glyphs[i].codepoint, glyphs[i].cluster,
                          Vec2(places[i].x_offset, places[i].y_offset) / unitsPerEm,
                          places[i].x_advance / unitsPerEm});
    return shaped;
}

Outline Font::outlineOf(std::uint32_t glyph) const {
    const auto& [call, library, face, shaper] = *handles_;
    OutlinePen pen;
    if (call.FT_Load_Glyph(face, glyph, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP) != 0 ||
        call.FT_Outline_Decompose(&face->glyph->outline, &penStrokes, &pen) != 0)
        return {};
    return std::move(pen.outline);
}

} // namespace diorama
