// Files that the build copies into the executable, so that it needs nothing from the checkout.
#pragma once

#include <span>
#include <string_view>

namespace diorama {

/// Paths that start with this name an embedded file, as in "<built-in>/shaders/surface.vert".
inline constexpr std::string_view embeddedRoot = "<built-in>/";

struct EmbeddedFile {
    std::string_view path; ///< From the top of the checkout.
    std::string_view bytes;
};

/// Defined by the file that tools/embed.py writes.
std::span<const EmbeddedFile> embeddedFiles();

} // namespace diorama
