#include "import/import.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/json.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

constexpr std::string_view sceneForShader = R"({{
  "window": {{ "samples": 1 }},
  "materials": {{ "shader": {{ "fragment": {} }} }},
  "objects": [{{ "name": "screen", "model": "screen", "material": "shader" }}]
}})";

constexpr std::string_view sceneForModel = R"({{
  "projection": {{ "fov": 30 }},
  "objects": [{{ "name": "model", "model": {{ "file": {} }} }}]
}})";

} // namespace

bool isSceneFile(const fs::path& file) {
    return isOneOf(extensionOf(file), ".json .jsonc");
}

Source importScene(const fs::path& file, FileSet& files, Diagnostics& diagnostics) {
    if (file.empty())
        return files.readText(embeddedPath("scenes/cube.json"), limits::sceneBytes, diagnostics);
    if (isSceneFile(file))
        return files.readText(file, limits::sceneBytes, diagnostics);
    const bool isShader = isOneOf(extensionOf(file), ".frag .fs .fsh .fragment .glsl .spv");
    return makeSource(file,
                      fmt::format(fmt::runtime(isShader ? sceneForShader : sceneForModel),
                                  quoteJson(file.filename().string())),
                      true);
}

} // namespace diorama
