// FreeType, HarfBuzz and FriBidi, which are loaded only when a scene has text.
#pragma once

#include "platform/library.hpp"

#include <freetype/ftoutln.h>
#include <fribidi.h>
#include <hb-ft.h>

namespace diorama {

/// Each function has its own name here, so that it can be looked up in its library's manual.
struct TextLibraries {
    platform::Library freetype{"freetype", 6};
    platform::Library harfbuzz{"harfbuzz", 0};
    platform::Library fribidi{"fribidi", 0};

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member.
#define DIORAMA_FROM(library, name) decltype(&::name) name = library.function<decltype(::name)>(#name)
    DIORAMA_FROM(freetype, FT_Init_FreeType);
    DIORAMA_FROM(freetype, FT_Done_FreeType);
    DIORAMA_FROM(freetype, FT_New_Memory_Face);
    DIORAMA_FROM(freetype, FT_Set_Pixel_Sizes);
    DIORAMA_FROM(freetype, FT_Get_Char_Index);
    DIORAMA_FROM(freetype, FT_Load_Glyph);
    DIORAMA_FROM(freetype, FT_Outline_Decompose);
    DIORAMA_FROM(harfbuzz, hb_ft_font_create);
    DIORAMA_FROM(harfbuzz, hb_font_destroy);
    DIORAMA_FROM(harfbuzz, hb_buffer_create);
    DIORAMA_FROM(harfbuzz, hb_buffer_destroy);
    DIORAMA_FROM(harfbuzz, hb_buffer_add_utf32);
    DIORAMA_FROM(harfbuzz, hb_buffer_set_direction);
    DIORAMA_FROM(harfbuzz, hb_buffer_set_script);
    DIORAMA_FROM(harfbuzz, hb_buffer_get_glyph_infos);
    DIORAMA_FROM(harfbuzz, hb_buffer_get_glyph_positions);
    DIORAMA_FROM(harfbuzz, hb_shape);
    DIORAMA_FROM(harfbuzz, hb_unicode_funcs_get_default);
    DIORAMA_FROM(harfbuzz, hb_unicode_script);
    DIORAMA_FROM(fribidi, fribidi_get_bidi_types);
    DIORAMA_FROM(fribidi, fribidi_get_bracket_types);
    DIORAMA_FROM(fribidi, fribidi_get_par_embedding_levels_ex);
#undef DIORAMA_FROM
};

/// Throws MachineError.
const TextLibraries& textLibraries();

} // namespace diorama
