// GLSL 1.10, 1.20 and ES 1.00. Drivers accept these spellings in later versions too, so all get them.
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

/// Keywords and built-in functions, with the versions that took them.
struct Reserved {
    int desktop;
    int es;
    std::string_view words;
};

constexpr int never = 1000;

constexpr std::array<Reserved, 8> reservedWords{{
    {120, 300, "centroid transpose outerProduct"},
    {130, 300,
     "flat smooth noperspective uint uvec2 uvec3 uvec4 case layout texture textureProj textureLod "
     "textureGrad "
     "textureSize textureOffset texelFetch round roundEven trunc modf sinh cosh tanh asinh acosh atanh isnan "
     "isinf"},
    {140, 300, "inverse"},
    {150, 300, "determinant"},
    {330, 300, "floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat"},
    {400, 310,
     "double dvec2 dvec3 dvec4 dmat2 dmat3 dmat4 uaddCarry usubBorrow umulExtended imulExtended "
     "fma frexp ldexp bitCount findLSB findMSB bitfieldExtract bitfieldInsert bitfieldReverse textureGather "
     "packUnorm4x8 unpackUnorm4x8 packSnorm4x8 unpackSnorm4x8"},
    {430, 320,
     "sample patch precise subroutine buffer shared coherent restrict readonly writeonly volatile image1D "
     "image2D image3D imageCube imageSize "
     "imageLoad imageStore barrier atomicAdd"},
    {never, never,
     "sampler samplerShadow texture1D texture2D texture3D textureCube texture2DArray textureBuffer "
     "subpassInput "
     "texture1DArray texture2DRect textureCubeArray demote nonprivate "
     "min3 max3 mid3 "
     "filter active common partition resource superp input output half fixed noise1 noise2 noise3 noise4"},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> oldFunctions{{
    {"texture", "texture1D texture2D texture3D textureCube texture2DArray"},
    {"textureProj", "texture2DProj"},
    {"textureLod", "texture2DLod textureCubeLod texture2DLodEXT textureCubeLodEXT"},
    {"textureProjLod", "texture2DProjLod texture2DProjLodEXT"},
    {"textureGrad", "texture2DGrad texture2DGradEXT texture2DGradARB textureCubeGradEXT textureCubeGradARB"},
}};

struct OldVariable {
    std::string_view name;
    std::string_view replacement;
    std::string_view
        declaration; ///< {} stands for the replacement, and "varying" is turned to suit the stage.
};

constexpr std::array<OldVariable, 13> oldVariables{{
    {"gl_FragColor", "diorama_fragColor", "layout(location = 0) out vec4 {};"},
    {"gl_FragData", "diorama_fragData", "layout(location = 0) out vec4 {}[{}];"},
    {"gl_FragDepthEXT", "gl_FragDepth", ""},
    {"gl_Vertex", "diorama_position", "in vec4 {};"},
    {"gl_Normal", "diorama_normal", "in vec3 {};"},
    {"gl_MultiTexCoord0", "diorama_uv", "in vec4 {};"},
    {"gl_TexCoord", "diorama_texCoord", "varying vec4 {}[2];"},
    {"gl_FrontColor", "diorama_frontColor", "varying vec4 {};"},
    {"gl_Color", "diorama_color", "in vec4 {};"},
    {"gl_NormalMatrix", "diorama_viewNormalMatrix", "uniform mat3 {};"},
    {"gl_ModelViewMatrix", "diorama_modelView", "uniform mat4 {};"},
    {"gl_ProjectionMatrix", "diorama_projection", "uniform mat4 {};"},
    {"gl_ModelViewProjectionMatrix", "diorama_mvp", "uniform mat4 {};"},
}};

/// How much of gl_FragData is written, since each element is an image of a pass.
int fragDataLength(const ShaderText& text) {
    constexpr double most = 8;
    double length = 1;
    for (std::size_t at = 0; at < text.size(); ++at)
        if (text[at] == "gl_FragData")
            length = std::max(length,
                              text[at + 3] == "]" ? parseNumber(text[at + 2].text).value_or(most) + 1 : most);
    return static_cast<int>(std::min(length, most));
}

void declareOldVariables(ShaderText& text) {
    const int outputs = fragDataLength(text);
    Patch patch(text);
    for (std::size_t at = 0; at < text.size(); ++at)
        if (text[at] == "ftransform" && text[at + 1] == "(" && text[at + 2] == ")")
            patch.replace({at, at + 3}, "(gl_ModelViewProjectionMatrix * gl_Vertex)");
    patch.apply();
    if (text.stage == ShaderStage::fragment)
        renameAll(text, "gl_Color", "gl_FrontColor");

    for (const OldVariable& variable : oldVariables) {
        if (!mentions(text, variable.name))
            continue;
        renameAll(text, variable.name, variable.replacement);
        patch.insert(0, fmt::format(fmt::runtime(variable.declaration), variable.replacement, outputs));
    }
    patch.apply();
}

} // namespace

void renameReservedWords(ShaderText& text, Dialect dialect) {
    const bool isToy = dialect == Dialect::shadertoy && text.version == 0;
    const int version = isToy ? 300 : text.version;
    std::set<std::string> types{"void"};
    std::set<std::string> declared;
    for (std::size_t at = 1; at < text.size(); ++at) {
        const std::string& before = text[at - 1].text;
        if (before == "struct")
            types.insert(text[at].text);
        // After a type, or later in a list such as "float a, sample = 1.0;".
        const bool isDeclared =
            text[at].isWord() &&
            (isNumericType(before) || isSamplerType(before) || types.contains(before) ||
             isOneOf(before, "struct ]") || (before == "," && isOneOf(text[at + 1].text, "= ; , [")));
        const auto takesIt = [&](const Reserved& group) {
            return version < (text.es || isToy ? group.es : group.desktop) &&
                   isOneOf(text[at].text, group.words);
        };
        if (isDeclared && std::ranges::any_of(reservedWords, takesIt))
            declared.insert(text[at].text);
    }
    for (Token& token : text.tokens)
        if (declared.contains(token.text))
            token.text.insert(0, renamedPrefix);
}

void rewriteLegacy(ShaderText& text) {
    declareOldVariables(text);
    renameAll(text, "attribute", "in");
    renameAll(text, "varying", text.stage == ShaderStage::vertex ? "out" : "in");
    for (std::size_t at = 0; at < text.size(); ++at)
        for (const auto& [modern, old] : oldFunctions)
            if (text[at + 1] == "(" && isOneOf(text[at].text, old))
                text.tokens[at].text = modern;
}

} // namespace diorama
