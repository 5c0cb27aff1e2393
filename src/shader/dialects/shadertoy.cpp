// Shadertoy's image shaders.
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
        if (text[at] == "mainImage" && text[at + 1] == "(" && text[at + 2] == "out")
            patch.replace(at + 2, "inout");
    if (!use.fillsPicture)
        patch.append("in vec2 v_texcoord;");
    patch.append(fmt::format(
        "void main() {{ vec4 color = vec4(0); mainImage(color, {}); gl_FragColor = color; }}",
        use.fillsPicture ? "gl_FragCoord.xy" : "vec2(v_texcoord.x, 1.0 - v_texcoord.y) * iResolution.xy"));
    patch.apply();
}

} // namespace

void rewriteShadertoy(ShaderText& text, const ShaderUse& use) {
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
