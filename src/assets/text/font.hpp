// One font file: its glyphs' outlines from FreeType, and their places from HarfBuzz. Lengths are in ems.
#pragma once

#include "assets/text/outline.hpp"
#include "base/files.hpp"

namespace diorama {

struct FontSource {
    fs::path file;
    int index = 0; ///< Among the fonts in that file.

    auto operator<=>(const FontSource&) const = default;
};

/// Some of a line's characters that have one script and one direction.
struct TextRun {
    std::size_t first = 0;
    std::size_t count = 0;
    std::uint32_t script = 0; ///< As HarfBuzz has it.
    int level = 0;            ///< Unicode's embedding level: odd runs from right to left.
};

struct ShapedGlyph {
    std::uint32_t glyph = 0;
    std::size_t character = 0; ///< The first of the line's that it shows.
    Vec2 offset{0};
    double advance = 0;
};

/// For one thread at a time.
class Font {
public:
    /// Throws InputError, with no location, and MachineError.
    Font(const FontSource& source, FileSet& files);
    Font(const Font&) = delete;
    Font& operator=(const Font&) = delete;
    ~Font();

    bool has(char32_t character) const;
    double ascent() const;
    double lineHeight() const;

    /// From left to right.
    std::vector<ShapedGlyph> shape(std::span<const std::uint32_t> line, const TextRun& run) const;

    /// Empty for a space.
    Outline outlineOf(std::uint32_t glyph) const;

private:
    struct Handles;

    std::string bytes_;
    std::unique_ptr<Handles> handles_;
};

} // namespace diorama
