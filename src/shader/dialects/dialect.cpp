#include "shader/dialects/dialect.hpp"

#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

bool hasLayout(const ShaderText& text, Span span, std::string_view qualifiers) {
    for (std::size_t at = span.begin; at < span.end; ++at)
        if (text[at] == "layout" && text[at + 1] == "(")
            if (hasOutsideBrackets(text, {at + 2, closingBracket(text, at + 1)}, qualifiers))
                return true;
    return false;
}

bool needsVulkan(const ShaderText& text) {
    for (std::size_t at = 0; at < text.size(); ++at)
        if (isOneOf(text[at].text, "gl_VertexIndex gl_InstanceIndex") ||
            (text[at] == "uniform" && isOneOf(text[at + 1].text, "texture2D textureCube sampler")))
            return true;
    return hasLayout(text, {0, text.size()}, "set push_constant constant_id");
}

/// Vulkan GLSL gives every variable of the interface a location or a binding, and has no loose uniforms.
bool needsOpenGl(const ShaderText& text) {
    const auto isUnplaced = [&](const Statement& statement) {
        const std::size_t storage =
            findOutsideBrackets(text, statement, "uniform buffer in out varying attribute");
        if (statement.body != 0 || storage == statement.end || text[storage].isOurs() ||
            text[storage + 1].text.starts_with("gl_") || text[storage + 2].text.starts_with("gl_") ||
            text[storage + 1] == ";")
            return false;
        return !hasLayout(text, statement,
                          isOneOf(text[storage].text, "uniform buffer") ? "binding" : "location");
    };
    return mentions(text, "gl_VertexID") || mentions(text, "gl_InstanceID") ||
           mentions(text, "gl_FragColor") || std::ranges::any_of(globalStatements(text), isUnplaced);
}

bool mayHaveEffect(const ShaderText& text, Span expression) {
    for (std::size_t at = expression.begin; at < expression.end; ++at) {
        const std::string& word = text[at].text;
        if (isOneOf(word, "++ -- = += -= *= /= %= <<= >>= &= |= ^= modf frexp") ||
            word.starts_with("atomic") || word.starts_with("imageAtomic") ||
            (text[at + 1] == "(" && definesFunction(text, word)))
            return true;
    }
    return false;
}

/// A user's arguments that change something still run, so that the picture is the one that is probed.
void dropPrints(ShaderText& text) {
    Patch patch(text);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (!isOneOf(text[at].text, printingFunctions) || text[at + 1] != "(")
            continue;
        const std::size_t close = closingBracket(text, at + 1);
        std::string effects;
        if (text[at] == "debugPrintfEXT")
            for (const Span argument : splitAt(text, {at + 2, close}, ","))
                if (mayHaveEffect(text, argument))
                    effects += spell(text, argument) + ", ";
        patch.replace({at, close + 1}, effects.empty() ? "0" : '(' + effects + "0)");
        at = close;
    }
    patch.apply();
}

void refuseBufferReferences(const ShaderText& text) {
    for (const Statement& statement : globalStatements(text))
        if (hasLayout(text, statement, "buffer_reference")) {
            const Token& name =
                text[std::min(findOutsideBrackets(text, statement, "buffer") + 1, statement.end - 1)];
            failAt(
                name,
                fmt::format("\"{}\" is a buffer reference, and a scene has no address to give it", name.text),
                "make it an ordinary storage block, named in the scene's \"buffers\"",
                Code::unsupportedShader);
        }
}

} // namespace

std::optional<Dialect> recogniseDialect(const ShaderText& text) {
    const bool isOld = text.version < 130;
    if (text.stage == ShaderStage::fragment && !definesFunction(text, "main") && !toyEntryOf(text).empty())
        return Dialect::shadertoy;
    if (text.dialectPragma == "vulkan" || (text.dialectPragma != "opengl" && !isOld && needsVulkan(text)))
        return Dialect::vulkan;
    if (isOld)
        return Dialect::legacy;
    // Before 4.20 a Vulkan shader has to ask for these qualifiers, and early Vulkan samples all do.
    const auto asksForBindings = [](const Token& line) {
        return contains(line.text, "GL_ARB_shading_language_420pack") ||
               contains(line.text, "GL_ARB_separate_shader_objects");
    };
    const bool couldBeVulkan = text.version >= (text.es ? 310 : 420) ||
                               std::ranges::any_of(text.extensions, asksForBindings) ||
                               hasLayout(text, {0, text.size()}, "binding");
    if (text.dialectPragma == "opengl" || !couldBeVulkan || needsOpenGl(text))
        return Dialect::opengl;
    return std::nullopt;
}

void translate(ShaderText& text, Dialect dialect, const ShaderUse& use, const StageRole& role) {
    if (dialect != Dialect::shadertoy && !definesFunction(text, "main"))
        throw InputError(Code::shaderError, text.sources[0]->locate(0),
                         fmt::format("this {} shader has no main function", nameOf(text.stage)),
                         "define void main(), or Shadertoy's mainImage");
    refuseBufferReferences(text);
    dropPrints(text);
    dropPrecision(text);
    if (dialect != Dialect::vulkan) {
        renameReservedWords(text, dialect);
        renameRedefinedBuiltIns(text);
        if (dialect != Dialect::opengl || text.es)
            zeroVariables(text);
        if (dialect == Dialect::shadertoy || mentions(text, "mainImage") ||
            (text.version == 0 && text.stage == ShaderStage::fragment && assumesToyUniforms(text)))
            rewriteShadertoy(text, use);
        if (text.version == 0)
            declareThreeJsNames(text);
        rewriteLegacy(text);
        rewriteOpenGl(text, use);
    }
    relaxConstants(text);
    liftSamplersFromStructs(text);
    keepUniformInitializers(text);
    if (precedesRasterizer(text.stage))
        finishVertices(text, use, role);
    if (text.stage == ShaderStage::compute)
        skipSpareInvocations(text);
}

} // namespace diorama
