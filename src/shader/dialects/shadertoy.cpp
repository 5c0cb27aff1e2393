// Shadertoy's image shaders.
#include "base/sound.hpp"
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

struct ToyUniform {
    std::string_view type;
    std::string_view name;
    std::string_view array;
};

constexpr std::array<ToyUniform, 11> toyUniforms{{{"vec3", "iResolution"},
                                                  {"float", "iTime"},
                                                  {"float", "iGlobalTime"},
                                                  {"float", "iTimeDelta"},
                                                  {"float", "iFrameRate"},
                                                  {"int", "iFrame"},
                                                  {"vec4", "iMouse"},
                                                  {"vec4", "iDate"},
                                                  {"float", "iSampleRate"},
                                                  {"float", "iChannelTime", "[4]"},
                                                  {"vec3", "iChannelResolution", "[4]"}}};

void addMain(ShaderText& text, const ShaderUse& use) {
    Patch patch(text);
    // Many shaders add to their colour without setting it first, which in WebGL starts at zero.
    for (std::size_t at = 0; at < text.size(); ++at)
        if (isOneOf(text[at].text, "mainImage mainCubemap") && text[at + 1] == "(" && text[at + 2] == "out")
            patch.replace(at + 2, "inout");
    const std::string_view entry = toyEntryOf(text);
    if (entry == "mainSound") {
        const bool takesSample = std::ranges::any_of(globalStatements(text), [&](const Statement& statement) {
            const std::size_t open = findOutsideBrackets(text, statement, "(");
            return statement.body != 0 && text[open - 1] == entry &&
                   hasOutsideBrackets(text, {open + 1, statement.body}, ",");
        });
        // Each frame is one block of samples, in reading order.
        patch.append(fmt::format("uniform int diorama_frame; void main() {{ int n = (diorama_frame * {0} + "
                                 "{0} - 1 - int(gl_FragCoord.y)) * {0} + int(gl_FragCoord.x);"
                                 "gl_FragColor = vec4(mainSound({1} float(n) / {2}.0), 0, 1); }}",
                                 soundBlockSide, takesSample ? "n," : "", sampleRate));
    } else if (entry == "mainCubemap") { // A face's first row is its top one.
        patch.append("in vec3 diorama_rayDir; void main() { vec4 color = vec4(0);"
                     "mainCubemap(color, vec2(gl_FragCoord.x, iResolution.y - gl_FragCoord.y), vec3(0), "
                     "normalize(diorama_rayDir)); gl_FragColor = color; }");
    } else {
        patch.append(fmt::format(
            "{} void main() {{ vec4 color = vec4(0); mainImage(color, {}); gl_FragColor = color; }}",
            use.fillsPicture ? "" : "in vec2 v_texcoord;",
            use.fillsPicture ? "gl_FragCoord.xy"
                             : "vec2(v_texcoord.x, 1.0 - v_texcoord.y) * iResolution.xy"));
    }
    patch.apply();
}

/// The site's newer names: iCh0.sampler and its kin, and st_assert, which does nothing when true.
void replaceNewerNames(ShaderText& text) {
    Patch patch(text);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (!isOneOf(text[at].text, "iCh0 iCh1 iCh2 iCh3") || text[at + 1] != "." ||
            declaresGlobal(text, text[at].text))
            continue;
        const Token& member = text[at + 2];
        const char* meaning = originalName(member.text) == "sampler" ? "iChannel{}"
                              : member == "size"                     ? "iChannelResolution[{}]"
                              : member == "time"                     ? "iChannelTime[{}]"
                                                                     : "1";
        patch.replace({at, at + 3}, fmt::format(fmt::runtime(meaning), text[at].text.back()));
    }
    patch.apply();
    if (mentions(text, "st_assert") && !definesFunction(text, "st_assert"))
        patch.insert(0, "void st_assert(bool holds) {} void st_assert(bool holds, int channel) {}");
    patch.apply();
}

} // namespace

std::string_view toyEntryOf(const ShaderText& text) {
    // A Common tab may define any of them for all, so the pragma can say which is meant.
    for (const std::string_view entry : {"mainImage", "mainCubemap", "mainSound"})
        if (definesFunction(text, entry) && (!text.dialectPragma.starts_with("shadertoy_") ||
                                             text.dialectPragma.ends_with(lowerCase(entry.substr(4)))))
            return entry;
    return {};
}

bool assumesToyUniforms(const ShaderText& text) {
    return std::ranges::any_of(text.tokens,
                               [](const Token& token) { return token.text.starts_with("iChannel"); }) ||
           std::ranges::any_of(toyUniforms,
                               [&](const ToyUniform& uniform) { return usesUndeclared(text, uniform.name); });
}

void rewriteShadertoy(ShaderText& text, const ShaderUse& use) {
    replaceNewerNames(text);
    const bool hasMain = definesFunction(text, "main");
    if (!hasMain)
        addMain(text, use);

    Patch patch(text);
    const auto declare = [&](const ToyUniform& uniform) {
        if (mentions(text, uniform.name) && !declaresGlobal(text, uniform.name))
            patch.insert(0, fmt::format("uniform {} {}{};", uniform.type, uniform.name, uniform.array));
    };
    std::ranges::for_each(toyUniforms, declare);
    for (std::size_t i = 0; i < use.cubeChannels.size(); ++i)
        declare({use.cubeChannels[i] ? "samplerCube" : "sampler2D", fmt::format("iChannel{}", i)});

    // UV space is square, so on a model the canvas is too, and circles stay round.
    if (!hasMain && !use.fillsPicture && !declaresGlobal(text, "iResolution"))
        for (std::size_t at = 0; at < text.size(); ++at)
            if (text[at] == "iResolution" && !isNumericType(text[at - 1].text))
                patch.replace(at, "iResolution.yyz");
    patch.apply();
}

} // namespace diorama
