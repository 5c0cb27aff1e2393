#include "load/binding/term_names.hpp"

#include "base/text.hpp"
#include "shader/names.hpp"

#include <algorithm>
#include <set>

namespace diorama {
namespace {

using KnownWords = std::set<std::string_view>;

/// In each list, the first stands for them all. Those that stand for "-" say nothing.
constexpr std::array<std::string_view, 43> vocabulary{
    "- space value factor term of the main scene uniform data info params source props properties plane clip "
    "coefficient coeff attr z cos cosine inv",
    "light lights lamp lamps",
    "sun",
    "point",
    "spot flash",
    "directional",
    "material mat mtl surface object obj model base",
    "camera cam",
    "world ws",
    "view eye vs",
    "position positions pos location",
    "direction directions dir vector vec",
    "target",
    "color colors colour colours col rgb tint",
    "diffuse diff kd ld",
    "albedo",
    "specular spec ks ls",
    "ambient amb ambience ka la",
    "emissive emission ke",
    "intensity intensities strength power brightness radiance l",
    "attenuation atten att falloff",
    "constant const kc",
    "linear kl",
    "quadratic quad kq",
    "cone cutoff cut",
    "angle",
    "inner",
    "outer",
    "exponent exp",
    "range radius",
    "enabled enable active on",
    "type",
    "count num number n nr",
    "matrix projection proj vp",
    "shadow",
    "shininess shine shiny gloss glossiness ns",
    "metallic metalness metal",
    "roughness rough",
    "occlusion ao",
    "opacity alpha",
    "near",
    "far",
    "gamma"};

struct Reading {
    KnownWords words;
    std::optional<int> number;
};

/// Longer words are tried first. A name is short, and few of its splits get far.
bool segment(std::string_view text, Reading& reading, int& triesLeft) {
    if (text.empty())
        return true;
    if (isDigit(text[0])) {
        const auto length = static_cast<std::size_t>(std::ranges::find_if_not(text, isDigit) - text.begin());
        reading.number = static_cast<int>(std::min(parseNumber(text.substr(0, length)).value_or(0), 1e6));
        return segment(text.substr(length), reading, triesLeft);
    }
    for (std::size_t length = std::min<std::size_t>(text.size(), 11); length > 0 && --triesLeft > 0;
         --length) {
        const auto* list = std::ranges::find_if(
            vocabulary, [&](std::string_view words) { return isOneOf(text.substr(0, length), words); });
        if (list != vocabulary.end() && segment(text.substr(length), reading, triesLeft)) {
            reading.words.insert(wordAt(*list, 0));
            // The old texts' La, Ld and Ls are a light's, and their Ka, Kd and Ks a material's.
            if (length == 2 && isOneOf(text.substr(0, 2), "la ld ls ka kd ks"))
                reading.words.insert(text[0] == 'l' ? "light" : "material");
            return true;
        }
    }
    return false;
}

std::optional<Reading> readName(std::string name) {
    std::erase_if(name, [](char c) { return c == '.' || c == '[' || c == ']'; });
    std::vector<std::string> spellings = spellingsOf(name);
    if (name.size() > 2 && isOneOf(lowerCase(name.substr(0, 1)), "g m f") &&
        (name[1] == '_' || lowerCase(name[1]) != name[1]))
        spellings.push_back(spellings[0].substr(1));
    for (const std::string& spelling : spellings) {
        int tries = 400;
        if (Reading reading; segment(spelling, reading, tries)) {
            reading.words.erase("-");
            return reading;
        }
    }
    return std::nullopt;
}

struct TermRule {
    std::string_view
        words; ///< All that the name has, but for whose it is. In alphabetical order, with + between.
    std::string_view types;
    Quantity quantity;
    double scale = 1;
};

constexpr std::string_view vectorTypes = "vec3 vec4";
constexpr std::string_view wholeTypes = "int uint float";

constexpr std::array<TermRule, 20> lightRules{{
    {". position", vectorTypes, Quantity::position},
    {"direction", vectorTypes, Quantity::direction},
    {"target", vectorTypes, Quantity::target},
    {"color intensity color+intensity diffuse color+diffuse diffuse+intensity specular color+specular "
     "intensity+specular",
     vectorTypes, Quantity::lightColor},
    {"ambient ambient+color ambient+intensity", vectorTypes, Quantity::lightAmbient},
    {"ambient ambient+intensity", "float", Quantity::lightAmbient},
    {"intensity diffuse diffuse+intensity", "float", Quantity::intensity},
    {"specular intensity+specular", "float", Quantity::fixed},
    {"attenuation", vectorTypes, Quantity::attenuation},
    {"constant attenuation+constant", "float", Quantity::constant},
    {"linear attenuation+linear", "float", Quantity::linear},
    {"quadratic attenuation attenuation+quadratic attenuation+exponent", "float", Quantity::quadratic},
    {"cone inner cone+inner angle+inner angle+cone+inner", "float", Quantity::innerCone},
    {"outer cone+outer angle angle+cone angle+outer angle+cone+outer", "float", Quantity::outerCone},
    {"exponent", "float", Quantity::spotExponent},
    {"range", "float", Quantity::range},
    {"enabled", wholeTypes, Quantity::enabled},
    {"type", wholeTypes, Quantity::type},
    {"count count+enabled", wholeTypes, Quantity::count},
    {". matrix matrix+shadow", "mat4", Quantity::shadowMatrix},
}};

constexpr std::array<TermRule, 15> surfaceRules{{
    {"color diffuse albedo color+diffuse albedo+color", vectorTypes, Quantity::color},
    {"ambient ambient+color", vectorTypes, Quantity::ambient},
    {"ambient ambient+intensity", "float", Quantity::fixed},
    {"ambient+intensity", vectorTypes, Quantity::fixed},
    {"specular color+specular", vectorTypes, Quantity::specular},
    {"diffuse diffuse+intensity occlusion intensity+occlusion emissive+intensity", "float", Quantity::fixed},
    {"specular intensity+specular", "float", Quantity::fixed, 0.5},
    {"emissive color+emissive", vectorTypes, Quantity::emissive},
    {"shininess shininess+specular exponent+specular", "float int", Quantity::shininess},
    {"metallic", "float", Quantity::metallic},
    {"roughness", "float", Quantity::roughness},
    {"opacity", "float", Quantity::opacity},
    {"near", "float", Quantity::near},
    {"far", "float", Quantity::far},
    {"gamma", "float", Quantity::fixed, 2.2},
}};

std::optional<NamedTerm> interpret(Reading reading, const Uniform& uniform) {
    KnownWords& words = reading.words;
    const auto take = [&](std::string_view word) { return words.erase(word) > 0; };
    const std::string plain = spellingsOf(uniform.name)[0];
    NamedTerm named{.term = {.index = reading.number.value_or(0)},
                    .isAngle = words.contains("angle"),
                    .isAmbient = words.contains("ambient")};
    if (take("directional") || words.contains("sun") || contains(plain, "dirlight") ||
        contains(plain, "directionlight"))
        named.term.kind = LightType::directional;
    else if (take("point"))
        named.term.kind = LightType::point;
    else if (take("spot") && !lowerCase(uniform.name).starts_with("light.") && !contains(plain, "].spot"))
        named.term.kind = LightType::spot;
    if (contains(plain, "dirlight") && !contains(plain.substr(plain.find("dirlight") + 3), "dir"))
        take("direction");
    const bool isMaterial = take("material");
    const bool isCamera = take("camera");
    const bool isLight = static_cast<int>(take("light")) + static_cast<int>(take("sun")) > 0 ||
                         named.term.kind || words.contains("shadow");
    named.space = take("world")              ? NamedTerm::Space::world
                  : take("view") || isCamera ? NamedTerm::Space::view
                                             : NamedTerm::Space::unsaid;
    if (words.contains("specular") && (contains(plain, "power") || contains(plain, "hardness")) &&
        take("intensity"))
        words.insert("exponent");

    std::string key;
    for (const std::string_view word : words)
        key.append(key.empty() ? "" : "+").append(word);
    for (const TermRule& rule : isLight && !isMaterial ? std::span<const TermRule>(lightRules) : surfaceRules)
        if (isOneOf(key.empty() ? "." : key, rule.words) && isOneOf(uniform.type.name(), rule.types)) {
            named.term.quantity = rule.quantity;
            named.term.scale = rule.scale;
            return named;
        }
    return std::nullopt;
}

} // namespace

std::optional<NamedTerm> termNamed(const Uniform& uniform) {
    if (uniform.type.isMatrix() && namesBones(uniform.name))
        return NamedTerm();
    for (const std::string& name : {uniform.blockName + '.' + uniform.name, uniform.name})
        if (const std::optional<Reading> reading = readName(name))
            return interpret(*reading, uniform);
    // params.lightPos is a light's, but fog.color is not the surface's.
    const std::optional<Reading> member = readName(uniform.name.substr(uniform.name.find('.') + 1));
    return member && (member->words.contains("light") || member->words.contains("material"))
               ? interpret(*member, uniform)
               : std::nullopt;
}

} // namespace diorama
