#include "shader/companion.hpp"

#include "base/text.hpp"
#include "shader/names.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr std::string_view vertexHeader = R"(#version 450
#pragma diorama vulkan
in vec4 diorama_position;
in vec3 diorama_normal;
in vec2 diorama_uv;
in vec2 diorama_uv1;
in vec4 diorama_color;
in vec4 diorama_tangent;
uniform mat4 diorama_mvp;
uniform mat4 diorama_model;
uniform mat3 diorama_worldNormalMatrix;
uniform vec3 diorama_cameraPosition;
uniform mat3 diorama_sky;
uniform vec2 diorama_surfaceSize;
)";

/// A leaf of a varying, as the generated shader refers to it.
struct Leaf {
    std::string expression;
    std::string name;
    ValueType type;
};

/// Reflection gives back the user's names, which may be keywords here. It will strip this prefix again.
std::string safeName(const Varying& varying) {
    return fmt::format("{}{}", renamedPrefix,
                       varying.name.empty() ? std::to_string(varying.id) : varying.name);
}

/// Appends the varying's declaration and returns its leaves.
std::vector<Leaf> declare(const Varying& varying, std::string_view direction, std::string& glsl) {
    std::vector<Leaf> leaves;
    const auto declarator = [&](const Varying& leaf, const std::string& owner) {
        leaves.push_back({owner + safeName(leaf) + (leaf.arraySize > 0 ? "[0]" : ""), leaf.name, leaf.type});
        return fmt::format("{} {}{};", leaf.type.name(), safeName(leaf),
                           leaf.arraySize > 0 ? fmt::format("[{}]", leaf.arraySize) : "");
    };
    if (!varying.used || (!varying.members.empty() && !varying.isBlock))
        return {};
    const auto isFlat = [](const Varying& leaf) { return leaf.type.scalar != Scalar::float32; };
    if (varying.location >= 0)
        glsl += fmt::format("layout(location = {}) ", varying.location);
    if (isFlat(varying) || std::ranges::any_of(varying.members, isFlat))
        glsl += "flat ";
    if (!varying.isBlock) {
        glsl += fmt::format("{} {}\n", direction, declarator(varying, ""));
        return leaves;
    }
    const std::string instance = fmt::format("diorama_block{}", varying.id);
    glsl += fmt::format("{} {} {{", direction, safeName(varying));
    for (const Varying& member : varying.members)
        glsl += declarator(member, instance + '.');
    glsl += fmt::format("}} {};\n", instance);
    return leaves;
}

/// A vec4 or a mat3 expression, or nothing.
std::optional<std::string> valueFor(const Leaf& leaf, const ShaderUse& use, bool upwardUv) {
    const std::string plain = spellingsOf(leaf.name)[0];
    const auto says = [&](std::string_view word) { return contains(plain, word); };
    const bool isLocal = says("local") || says("object") || says("modelspace");
    const std::string world = "(diorama_model * diorama_position)";
    const std::string normal = "normalize(diorama_worldNormalMatrix * diorama_normal)";
    const std::string tangent = "normalize(mat3(diorama_model) * diorama_tangent.xyz)";
    const std::string bitangent = fmt::format("cross({}, {}) * diorama_tangent.w", normal, tangent);
    if (leaf.type.isMatrix() && says("tbn"))
        return fmt::format("mat3({}, {}, {})", tangent, bitangent, normal);
    if (leaf.type.isMatrix() || says("light") || says("shadow"))
        return std::nullopt;
    if (use.fillsPicture && plain == "surfaceposition")
        return "vec4(diorama_position.xy * diorama_surfaceSize * 0.5, 0, 1)";
    if (use.isPass && leaf.type.rows == 3 && (says("raydir") || plain.ends_with("direction")) &&
        !says("view"))
        return "vec4(diorama_sky * vec3(diorama_position.x, -diorama_position.y, 1), 0)";
    if (says("viewdir") || says("eyedir") || says("viewvec") || says("tocamera"))
        return fmt::format("vec4(diorama_cameraPosition - {}.xyz, 0)", world);

    std::optional<Attribute> attribute = attributeNamed(leaf.name);
    if (leaf.type.rows == 2 && (!attribute || attribute == Attribute::position) && !says("pos"))
        attribute = Attribute::uv;
    if (!attribute)
        return std::nullopt;
    switch (*attribute) {
    case Attribute::position: return isLocal ? "diorama_position" : world;
    case Attribute::normal: return fmt::format("vec4({}, 0)", isLocal ? "diorama_normal" : normal);
    case Attribute::uv:
        return upwardUv ? "vec4(diorama_uv.x, 1.0 - diorama_uv.y, 0, 1)" : "vec4(diorama_uv, 0, 1)";
    case Attribute::uv1: return "vec4(diorama_uv1, 0, 1)";
    case Attribute::color: return "diorama_color";
    case Attribute::tangent: return fmt::format("vec4({}, diorama_tangent.w)", tangent);
    case Attribute::bitangent: return fmt::format("vec4({}, 0)", bitangent);
    }
    return std::nullopt;
}

/// What takes a varying normal to world space. Beside a model-view matrix, one is usually in view space.
std::string_view normalToWorld(const Leaf& leaf, const Reflection& writer) {
    const auto says = [](std::string_view name, std::string_view word) {
        return contains(spellingsOf(name)[0], word);
    };
    if (says(leaf.name, "world"))
        return "";
    if (says(leaf.name, "local") || says(leaf.name, "object"))
        return "diorama_worldNormalMatrix *";
    bool takesModelView = false;
    bool takesNormalMatrix = false;
    for (const ReflectedBlock& block : writer.blocks)
        for (const std::vector<Uniform>& element : block.elements)
            for (const Uniform& uniform : element) {
                takesModelView = takesModelView || says(uniform.name, "modelviewmat") ||
                                 spellingsOf(uniform.name)[0].ends_with("modelview");
                takesNormalMatrix =
                    takesNormalMatrix || (uniform.used && says(uniform.name, "normal") &&
                                          !says(uniform.name, "world") && uniform.type.isMatrix());
            }
    return says(leaf.name, "view") || says(leaf.name, "eye") || (takesModelView && takesNormalMatrix)
               ? "diorama_inverseView *"
               : "";
}

} // namespace

std::string litFragmentShader(const Reflection& before) {
    std::string glsl = "#version 450\n#define OWN_VERTEX\n";
    std::map<std::string_view, std::string> macros;
    for (const Varying& output : before.outputs)
        for (const Leaf& leaf : declare(output, "in", glsl)) {
            const std::optional<Attribute> attribute = attributeNamed(leaf.name);
            if (leaf.type.isMatrix() || leaf.type.scalar != Scalar::float32 || leaf.type.rows < 2)
                continue;
            if (attribute == Attribute::uv || attribute == Attribute::uv1)
                macros.emplace(attribute == Attribute::uv ? "OWN_UV" : "OWN_UV1", leaf.expression + ".xy");
            else if (attribute == Attribute::normal && leaf.type.rows >= 3)
                macros.emplace("OWN_NORMAL",
                               fmt::format("({} {}.xyz)", normalToWorld(leaf, before), leaf.expression));
            else if (attribute == Attribute::color && leaf.type.rows >= 3)
                macros.emplace("OWN_COLOR", leaf.type.rows == 3 ? fmt::format("vec4({}, 1)", leaf.expression)
                                                                : leaf.expression);
        }
    for (const auto& [name, value] : macros)
        glsl += fmt::format("#define {} {}\n", name, value);
    return glsl + "#include <diorama/lit.frag>\n";
}

std::string companionVertexShader(std::span<const Varying> inputs, const ShaderUse& use, bool upwardUv) {
    std::string glsl(vertexHeader);
    std::string body;
    for (const Varying& input : inputs)
        for (const Leaf& leaf : declare(input, "out", glsl))
            if (const auto value = valueFor(leaf, use, upwardUv))
                body += fmt::format("{} = {}({});\n", leaf.expression, leaf.type.name(), *value);
    return fmt::format("{}void main() {{\n{}gl_Position = diorama_mvp * diorama_position;\n}}\n", glsl, body);
}

std::string companionFragmentShader(std::span<const Varying> vertexOutputs, bool textured) {
    std::string glsl = "#version 450\n#pragma diorama vulkan\nout vec4 diorama_result;\n"
                       "uniform vec4 diorama_baseColor;\nuniform sampler2D diorama_texture;\n";
    std::map<Attribute, std::string> steps;
    for (const Varying& output : vertexOutputs)
        for (const Leaf& leaf : declare(output, "in", glsl)) {
            const std::optional<Attribute> attribute = attributeNamed(leaf.name);
            if (leaf.type.isMatrix() || leaf.type.scalar != Scalar::float32)
                continue;
            if (attribute == Attribute::color && leaf.type.rows >= 3)
                steps.emplace(*attribute, fmt::format("diorama_result.{} *= {};\n",
                                                      leaf.type.rows == 3 ? "rgb" : "rgba", leaf.expression));
            else if (attribute == Attribute::uv && leaf.type.rows >= 2 && textured)
                steps.emplace(*attribute, fmt::format("diorama_result *= texture(diorama_texture, {}.xy);\n",
                                                      leaf.expression));
            else if (attribute == Attribute::normal && leaf.type.rows >= 3)
                steps.emplace(
                    *attribute,
                    fmt::format(
                        "diorama_result.rgb *= 0.6 + 0.4 * dot(normalize({}.xyz), vec3(0.36, 0.8, 0.48));\n",
                        leaf.expression));
        }
    glsl += "void main() {\ndiorama_result = diorama_baseColor;\n";
    for (const auto& step : steps)
        glsl += step.second;
    return glsl + "}\n";
}

} // namespace diorama
