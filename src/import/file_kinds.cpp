#include "import/file_kinds.hpp"

#include "assets/media.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// Null for an image.
fs::path* placeFor(const fs::path& file, OpenedFiles& opened) {
    // As in toon.vert.spv.
    const bool hasInnerEnding = isOneOf(extensionOf(file), ".spv .glsl") && file.stem().has_extension();
    for (const auto& [key, endings] :
         {std::pair("vertex", ".vert .vs .vsh .vertex"), std::pair("geometry", ".geom .gs"),
          std::pair("tessControl", ".tesc"), std::pair("tessEvaluation", ".tese")})
        if (isOneOf(extensionOf(hasInnerEnding ? file.stem() : file), endings))
            return &opened.otherStages[key];
    if (isVideoFile(file) || isOneOf(extensionOf(file), ".png .jpg .jpeg .bmp .tga .gif .webp .hdr .exr"))
        return nullptr;
    return isShaderFile(file) ? &opened.fragment : isSoundFile(file) ? &opened.sound : &opened.model;
}

} // namespace

bool isSceneFile(const fs::path& file) {
    return isOneOf(extensionOf(file), ".json .jsonc");
}

bool isShaderFile(const fs::path& file) {
    return isOneOf(extensionOf(file), ".frag .fs .fsh .fragment .glsl .spv");
}

OpenedFiles sortFiles(const fs::path& first, const std::vector<fs::path>& others) {
    if (others.empty())
        return isShaderFile(first) ? OpenedFiles{.fragment = first} : OpenedFiles{.model = first};
    OpenedFiles opened;
    for (std::size_t i = 0; i <= others.size(); ++i) {
        const fs::path& file = i == 0 ? first : others[i - 1];
        fs::path* place = placeFor(file, opened);
        if (isSceneFile(file))
            throw InputError(Code::conflictingKeys, wholeFile(file),
                             "a scene or a project names its own files, and takes no others",
                             "open it alone; --set changes its values");
        if (place && !place->empty())
            throw InputError(
                Code::conflictingKeys, wholeFile(file),
                fmt::format("\"{}\" is already given, and is the same kind of file", place->string()),
                "give one of each, or write a scene for more");
        if (place)
            *place = file;
        else
            opened.images.push_back(file);
    }
    return opened;
}

} // namespace diorama
