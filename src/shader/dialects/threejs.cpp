// three.js's ShaderMaterial, which declares its inputs and matrices ahead of the user's code.
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

namespace diorama {

void declareThreeJsNames(ShaderText& text) {
    // An undeclared "position" alone is more likely a mistake, and should be reported as one.
    const bool isVertex = text.stage == ShaderStage::vertex;
    if (isVertex && !usesUndeclared(text, "projectionMatrix"))
        return;
    Patch patch(text);
    for (const std::string_view declaration :
         {"uniform mat4 viewMatrix", "uniform vec3 cameraPosition", "uniform mat4 projectionMatrix",
          "uniform mat4 modelMatrix", "uniform mat4 modelViewMatrix", "uniform mat3 normalMatrix",
          "in vec3 position", "in vec3 normal", "in vec2 uv"})
        if ((isVertex || declaration.starts_with("uniform")) &&
            usesUndeclared(text, split(declaration, ' ').back()))
            patch.insert(0, std::string(declaration) + ';');
    patch.apply();
}

} // namespace diorama
