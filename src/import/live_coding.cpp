// glslsandbox, Bonzomatic and twigl: one shader that fills the picture, and can read its last frame.
#include "base/text.hpp"
#include "import/importers.hpp"
#include "shader/syntax.hpp"

namespace diorama {
namespace {

struct HostName {
    const char* type;
    const char* name;
    const char* source;
};

constexpr std::array<HostName, 12> bonzomaticNames{{
    {"float", "fGlobalTime", "$time"},
    {"float", "fFrameTime", "$timeDelta"},
    {"vec2", "v2Resolution", "$resolution"},
    {"sampler1D", "texFFT", "$audio"},
    {"sampler1D", "texFFTSmoothed", "$audio"},
    {"sampler1D", "texFFTIntegrated", "$audio"},
    {"sampler2D", "texNoise", "$sample.stone"},
    {"sampler2D", "texChecker", "$sample.checker"},
    {"sampler2D", "texTex1", "$sample.wood"},
    {"sampler2D", "texTex2", "$sample.rust"},
    {"sampler2D", "texTex3", "$sample.stone"},
    {"sampler2D", "texTex4", "$sample.picture"},
}};

constexpr std::array<HostName, 4> twiglNames{{{"vec2", "r", "$resolution"},
                                              {"float", "t", "$time"},
                                              {"vec2", "m", "$mouseFraction"},
                                              {"float", "f", "$frame"}}};

void feed(const HostName& name, SceneJson& material) {
    material[std::string_view(name.type).starts_with("sampler") ? "textures" : "uniforms"][name.name] =
        name.source;
}

/// Whether its first mention, other than as a member, is not one that declares it.
bool usesHostName(const ShaderText& text, std::string_view name) {
    for (std::size_t at = 0; at < text.size(); ++at)
        if (text[at] == name && text[at - 1] != ".")
            return !text[at - 1].isWord() && text[at + 1] != "=" &&
                   !(text[at - 1] == "," && isOneOf(text[at + 1].text, ", ;"));
    return false;
}

/// In its two shortest modes nothing is declared, and in the very shortest there is no main.
bool wrapTwigl(const ShaderOutline& shader, SceneJson& material, Project& project) {
    const ShaderText& text = shader.text;
    if (!shader.uniforms.empty() || mentions(text, "mainImage") || mentions(text, "include") ||
        !usesHostName(text, "r") || !(mentions(text, "FC") || mentions(text, "gl_FragCoord")))
        return false;
    const bool hasMain = mentions(text, "main");
    std::string head = hasMain ? "" : "#define TWIGL_BODY\n";
    head += "#include <diorama/twigl.glsl>\n";
    head += mentions(text, "gl_FragColor") ? "" : "out vec4 o;\n";
    material["fragment"] = project.addShader("twigl.frag", head + (hasMain ? "" : "void main() {\n"),
                                             shader.source, hasMain ? "" : "}\n");
    return true;
}

} // namespace

std::string applyLiveCodingNames(const ShaderOutline& shader, SceneJson& material, Project& project) {
    for (const HostName& name : bonzomaticNames)
        if (shader.declares(name.name, name.type))
            feed(name, material);
    if (shader.declares("fGlobalTime") && mentions(shader.text, "sampler1D"))
        material["fragment"] =
            project.addShader("bonzomatic.frag", "#include <diorama/bonzomatic.glsl>\n", shader.source);

    const bool isWrapped = wrapTwigl(shader, material, project);
    const bool isTwigl = isWrapped || shader.declares("r", "vec2");
    for (const HostName& name : twiglNames)
        if (isWrapped || (isTwigl && shader.declares(name.name, name.type)))
            feed(name, material);
    if (shader.declares("mouse", "vec2") &&
        (shader.declares("resolution") || mentions(shader.text, "surfacePosition")))
        feed({"vec2", "mouse", "$mouseFraction"}, material);

    for (const std::string name : {"backbuffer", "texPreviousFrame", "b"})
        if (name == "b" ? isTwigl && (shader.declares(name) || (isWrapped && usesHostName(shader.text, name)))
                        : shader.declares(name)) {
            material["textures"][name] = {{"source", "$shader"},
                                          {"filter", name == "backbuffer" ? "nearest" : "linear"}};
            return name;
        }
    return "";
}

} // namespace diorama
