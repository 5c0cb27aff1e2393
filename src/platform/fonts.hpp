// The typefaces that the system has.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace diorama::platform {

/// The path of a DejaVu font such as "DejaVuSans.ttf". Empty if it is not installed.
std::filesystem::path findDejaVu(std::string_view fileName);

struct SystemFont {
    std::filesystem::path file;
    int index = 0;                                         ///< Among the fonts in that file.
    std::vector<std::pair<char32_t, char32_t>> characters; ///< The first and the last of each range.
};

/// In the order in which the desktop would turn to them, and without coloured fonts.
std::vector<SystemFont> listSystemFonts();

/// By its family, as in "Noto Serif", its full name, as in "DejaVu Sans Bold", or a kind such as "monospace".
std::optional<SystemFont> findSystemFont(std::string_view name);

} // namespace diorama::platform
