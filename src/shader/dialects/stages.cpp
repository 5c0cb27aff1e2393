// What a stage needs because of its place in the pipeline, in any dialect.
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Stages that are compiled apart agree on the block only if each has the whole of it.
void dropPerVertexBlocks(ShaderText& text) {
    Patch patch(text);
    for (const Statement& statement : globalStatements(text))
        if (isOneOf(text[statement.begin].text, "in out") && text[statement.begin + 1] == "gl_PerVertex")
            patch.replace(statement, "");
    patch.apply();
}

bool emitsPoints(const ShaderText& text, const ShaderUse& use) {
    if (text.stage != ShaderStage::geometry)
        return text.stage == ShaderStage::vertex ? use.drawsPoints : mentions(text, "point_mode");
    return !mentions(text, "line_strip") && !mentions(text, "triangle_strip");
}

} // namespace

void finishVertices(ShaderText& text, const ShaderUse& use, const StageRole& role) {
    // Vulkan leaves a point's size undefined unless the shader writes it.
    const bool needsSize = role.feedsRasterizer && emitsPoints(text, use);
    if (needsSize || role.hasMiddleStages)
        dropPerVertexBlocks(text);
    const bool isGeometry = text.stage == ShaderStage::geometry;
    const std::string_view size =
        needsSize && !(isGeometry && mentions(text, "gl_PointSize")) ? "gl_PointSize = 1.0;" : "";
    const std::string_view clip =
        role.feedsRasterizer && role.hasOpenGlClip
            ? "gl_Position.yz = vec2(-gl_Position.y, 0.5 * (gl_Position.z + gl_Position.w));"
            : "";
    if (size.empty() && clip.empty())
        return;
    if (!isGeometry) {
        wrapMain(text, "vertex", size, clip);
        return;
    }
    // The position is put back, since many shaders go on from it for their next vertex.
    renameAll(text, "EmitVertex", "diorama_emit");
    Patch patch(text);
    patch.insert(0, "void diorama_emit();");
    patch.append(fmt::format("void diorama_emit() {{ vec4 diorama_kept = gl_Position; {} {} EmitVertex(); "
                             "gl_Position = diorama_kept; }}",
                             size, clip));
    patch.apply();
}

void skipSpareInvocations(ShaderText& text) {
    if (std::ranges::any_of(text.tokens, [](const Token& token) {
            return token == "barrier" || token.text.starts_with("subgroup");
        }))
        return;
    Patch patch(text);
    patch.insert(0, "uniform uvec3 diorama_threads;");
    patch.apply();
    wrapMain(text, "thread", "if (any(greaterThanEqual(gl_GlobalInvocationID, diorama_threads))) return;",
             "");
}

} // namespace diorama
