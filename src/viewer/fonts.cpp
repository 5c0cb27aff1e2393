#include "viewer/fonts.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "platform/fonts.hpp"
#include "viewer/imgui_backend.hpp"

#include <imgui.h>
#include <stb_truetype.h>

#include <algorithm>

namespace diorama {
namespace {

/// Latin, Greek, Cyrillic and punctuation, as pairs of first and last.
constexpr std::array<ImWchar, 7> everydayRanges{0x20, 0x17F, 0x370, 0x4FF, 0x2010, 0x2026, 0};

struct Fallback : platform::SystemFont {
    std::optional<std::string> bytes; ///< Once it has been read. Empty if ImGui could not use it.
    std::vector<ImWchar> wanted;      ///< As ranges, without the closing 0.
    std::vector<ImWchar> loaded;      ///< ImGui keeps a pointer to this.
};

bool covers(const Fallback& font, char32_t code) {
    return std::ranges::any_of(
        font.characters, [&](const auto& range) { return range.first <= code && code <= range.second; });
}

/// ImGui stops the program on a font that stb_truetype cannot read, so that is tried here first.
bool isUsable(Fallback& font) {
    if (font.bytes)
        return !font.bytes->empty();
    font.bytes.emplace();
    try {
        std::string bytes = isOneOf(extensionOf(font.file), ".ttf .ttc .otf .otc")
                                ? FileSet().read(font.file, limits::assetBytes)
                                : "";
        const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
        const int offset = bytes.size() > 1024 ? stbtt_GetFontOffsetForIndex(data, font.index) : -1;
        if (stbtt_fontinfo info{}; offset >= 0 && stbtt_InitFont(&info, data, offset) != 0)
            font.bytes = std::move(bytes);
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): the next font may do.
    }
    return !font.bytes->empty();
}

/// Global, as ImGui's own state is.
struct FontLibrary {
    bool hasDejaVu = false;
    bool hasListed = false;
    std::vector<Fallback> fallbacks;
    std::map<char32_t, bool> asked;
    bool lacksCharacters = false;

    bool canShow(char32_t code) {
        for (std::size_t i = 0; everydayRanges[i] != 0; i += 2)
            if (code >= everydayRanges[i] && code <= everydayRanges[i + 1] && (hasDejaVu || code <= 0xFF))
                return true;
        const auto [known, isNew] = asked.try_emplace(code, false);
        if (!isNew || code > std::numeric_limits<ImWchar>::max())
            return known->second;
        if (!std::exchange(hasListed, true))
            for (platform::SystemFont& font : platform::listSystemFonts())
                fallbacks.push_back({std::move(font)});
        for (Fallback& font : fallbacks)
            if (covers(font, code) && isUsable(font)) {
                font.wanted.insert(font.wanted.end(), 2, static_cast<ImWchar>(code));
                return known->second = lacksCharacters = true;
            }
        return false;
    }
};

FontLibrary library;

/// DejaVu where it is installed, and otherwise ImGui's own bitmap font.
void addFont(std::string_view name, float pixels) {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    const fs::path found = platform::findDejaVu(name);
    library.hasDejaVu = !found.empty();
    if (ImFontConfig config; found.empty()) {
        config.SizePixels = 13 * std::max(1.0F, std::round(pixels / 13));
        atlas.AddFontDefault(&config);
    } else {
        atlas.AddFontFromFileTTF(found.c_str(), pixels, nullptr, everydayRanges.data());
    }

    for (Fallback& font : library.fallbacks) {
        ImFontConfig config;
        config.MergeMode = true;
        config.FontNo = font.index;
        config.FontDataOwnedByAtlas = false;
        if (!font.wanted.empty())
            atlas.AddFontFromMemoryTTF(font.bytes->data(), static_cast<int>(font.bytes->size()), pixels,
                                       &config, font.loaded.data());
    }
}

} // namespace

std::string legible(std::string_view text) {
    return printable(text, [](char32_t code) { return library.canShow(code); });
}

bool fontsLackCharacters() {
    return library.lacksCharacters;
}

void loadFonts(double scale, double pixelsPerPoint) {
    ImGui::GetIO().Fonts->Clear();
    for (Fallback& font : library.fallbacks) {
        font.loaded = font.wanted;
        font.loaded.push_back(0);
    }
    library.lacksCharacters = false;
    const float factor = static_cast<float>(scale) * prepareFontsFor(pixelsPerPoint);
    addFont("DejaVuSans.ttf", std::round(15 * factor));
    addFont("DejaVuSansMono.ttf", std::round(14 * factor));
}

void pushMonospaceFont() {
    pushFont(ImGui::GetIO().Fonts->Fonts[1]);
}

} // namespace diorama
