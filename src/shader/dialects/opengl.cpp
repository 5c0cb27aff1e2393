// OpenGL's conventions, kept on a Vulkan framebuffer whose first row is the top one.
// gl_FrontFacing needs nothing: in both, it follows the winding that the picture shows.
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// Returns whether the shader asked for the origin that Vulkan has anyway.
bool dropFragCoordDeclaration(ShaderText& text) {
    const bool upperLeft = mentions(text, "origin_upper_left");
    Patch patch(text);
    for (const Statement& statement : globalStatements(text))
        if (statement.body == 0 && text[statement.end - 2] == "gl_FragCoord" &&
            text[statement.end - 3] == "vec4")
            patch.replace(statement, "");
    patch.apply();
    return upperLeft;
}

void flipFragmentY(ShaderText& text, const ShaderUse& use) {
    const std::string centre = mentions(text, "pixel_center_integer") ? "- vec4(0.5, 0.5, 0, 0)" : "";
    const bool upperLeft = dropFragCoordDeclaration(text);
    // diorama_rows is the offset and the factor that count a row from the bottom, and then from the top.
    const std::string_view row = upperLeft ? "diorama_rows.z - diorama_rows.y * gl_FragCoord.y"
                                           : "diorama_rows.x + diorama_rows.y * gl_FragCoord.y";
    Patch patch(text);
    bool needsRows = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == "gl_FragCoord") {
            patch.replace(at, fmt::format("(vec4(gl_FragCoord.x, {}, gl_FragCoord.zw){})", row, centre));
            needsRows = true;
        } else if (isOneOf(text[at].text, "dFdy dFdyFine dFdyCoarse") && text[at + 1] == "(") {
            patch.insert(at, use.isPass ? "(diorama_rows.y *" : "(-");
            patch.insert(closingBracket(text, at + 1), ")");
            needsRows = needsRows || use.isPass;
        }
    }
    if (needsRows)
        patch.insert(0, "uniform vec3 diorama_rows;");
    patch.apply();
}

/// Vulkan has only the explicit block layouts.
void useStd140(ShaderText& text) {
    for (std::size_t at = 0; at < text.size(); ++at)
        if (text[at] == "layout" && text[at + 1] == "(")
            for (const Span qualifier : splitAt(text, {at + 2, closingBracket(text, at + 1)}, ","))
                if (isOneOf(text[qualifier.begin].text, "shared packed"))
                    text.tokens[qualifier.begin].text = "std140";
}

} // namespace

void dropPrecision(ShaderText& text) {
    Patch patch(text);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (!isOneOf(text[at].text, "lowp mediump highp"))
            continue;
        if (text[at - 1] == "precision" && text[at + 2] == ";")
            patch.replace({at - 1, at + 3}, "");
        else
            patch.replace(at, "");
    }
    patch.apply();
}

void rewriteOpenGl(ShaderText& text, const ShaderUse& use) {
    useStd140(text);
    if (text.stage == ShaderStage::fragment)
        flipFragmentY(text, use);
    renameAll(text, "gl_VertexID", "gl_VertexIndex");
    renameAll(text, "gl_InstanceID", "gl_InstanceIndex");
}

} // namespace diorama
