#include "shader/names.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace diorama {
namespace {

struct AttributeNames {
    Attribute attribute;
    std::string_view whole; ///< Matched against the name without its prefix.
    std::string_view parts; ///< Failing that, looked for anywhere in the name.
};

/// In the order in which parts are tried, which puts the vaguest last.
constexpr std::array<AttributeNames, 6> attributeNames{{
    {Attribute::uv1, "uv1 uv2 texcoord1 texcoord2 lightmapuv", "uv1 texcoord1"},
    {Attribute::uv, "uv uvs uv0 st tc tex coord coords", "texcoord texturecoord uv"},
    {Attribute::normal, "n nor nrm norm", "norm"},
    {Attribute::tangent, "t tan", "tangent"},
    {Attribute::color, "c col rgb rgba", "color colour"},
    {Attribute::position, "p vert vertex vertices point", "pos coord"},
}};

} // namespace

std::vector<std::string> spellingsOf(std::string_view name) {
    std::string plain = lowerCase(name);
    std::erase(plain, '_');
    std::vector<std::string> spellings{plain};
    for (const std::string_view prefix : {"diorama", "in", "u", "i", "a", "v"})
        if (plain.starts_with(prefix) && plain.size() > prefix.size())
            spellings.push_back(plain.substr(prefix.size()));
    return spellings;
}

bool namesMatch(std::string_view a, std::string_view b) {
    const std::vector<std::string> first = spellingsOf(a);
    const std::vector<std::string> second = spellingsOf(b);
    return std::ranges::find(first, second[0]) != first.end() ||
           std::ranges::find(second, first[0]) != second.end();
}

bool namesBones(std::string_view name) {
    const std::string plain = lowerCase(name);
    return contains(plain, "bone") || contains(plain, "joint") || contains(plain, "skin");
}

std::optional<Attribute> attributeNamed(std::string_view name) {
    const std::vector<std::string> spellings = spellingsOf(name);
    if (contains(spellings[0], "bitangent") || contains(spellings[0], "binormal"))
        return Attribute::bitangent;
    if (spellings[0].ends_with("texcoord2"))
        return Attribute::uv1;
    for (const AttributeNames& names : attributeNames)
        for (const std::string& spelling : spellings)
            if (isOneOf(spelling, names.whole))
                return names.attribute;
    for (const AttributeNames& names : attributeNames)
        for (const std::string_view part : split(names.parts, ' '))
            if (contains(spellings[0], part))
                return names.attribute;
    return std::nullopt;
}

} // namespace diorama
