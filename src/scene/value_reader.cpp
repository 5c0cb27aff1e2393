#include "scene/value_reader.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "scene/color_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace diorama {
namespace {

bool hasCommaBetweenDigits(std::string_view text) {
    for (std::size_t at = 1; at + 1 < text.size(); ++at)
        if (text[at] == ',' && isDigit(text[at - 1]) && isDigit(text[at + 1]))
            return true;
    return false;
}

std::string describeRange(const Range& range) {
    if (range.max < limits::magnitude || range.min <= -limits::magnitude)
        return range.open ? fmt::format("above {} and below {}", range.min, range.max)
                          : fmt::format("from {} to {}", range.min, range.max);
    return fmt::format("{} {}, up to {:g}", range.open ? "above" : "from", range.min, range.max);
}

bool isColorText(const Json& json) {
    return json.isString() && (trimmed(json.string).starts_with('#') || parseColor(trimmed(json.string)));
}

} // namespace

bool ValueReader::wrongType(const Json& json, const Key& key, std::string_view wanted,
                            std::string_view example) {
    if (!diagnostics.full())
        diagnostics.error(Code::wrongType, json.location(),
                          fmt::format("\"{}\" needs {} here, not {}", key.name, wanted, json.describe()),
                          fmt::format("write it like {}", example));
    return false;
}

void ValueReader::reportDuplicate(const Json& member, const Json& first) {
    if (!diagnostics.full())
        diagnostics.error(Code::duplicateKey, member.keyLocation(),
                          fmt::format("duplicate key \"{}\": it is already on line {}", member.key,
                                      first.keyLocation().line),
                          "remove one of the two");
}

void ValueReader::reportDuplicates(const Json& object) {
    std::unordered_map<std::string_view, const Json*> seen;
    for (const Json& member : object.items)
        if (const auto [first, isNew] = seen.emplace(member.key, &member); !isNew)
            reportDuplicate(member, *first->second);
}

bool ValueReader::expectList(const Json& json, const Key& key, std::size_t fewest, std::size_t most) {
    if (json.isArray() && json.items.size() >= fewest && json.items.size() <= most)
        return true;
    const std::string count = fewest == most ? std::to_string(most) : fmt::format("{} or {}", fewest, most);
    const std::string example = fmt::format("[{}]", fmt::join(std::vector<int>(fewest, 1), ", "));
    if (!json.isArray())
        return wrongType(json, key, fmt::format("a list of {} numbers", count), example);

    const std::string message =
        fmt::format("\"{}\" needs {} numbers, not {}", key.name, count, json.items.size());
    if (json.items.size() > most && contains(json.spelling(), ", ") && hasCommaBetweenDigits(json.spelling()))
        diagnostics.error(Code::decimalComma, json.location(), message + "; it seems to have decimal commas",
                          "write decimal points, as in 1.5");
    else
        diagnostics.error(Code::wrongLength, json.location(), message, "write it like " + example);
    return false;
}

bool ValueReader::read(const Json& json, const Key& key, double& value) {
    std::optional<double> number;
    if (json.type == Json::Type::number)
        number = json.number;
    else if (json.isString())
        number = parseNumber(json.string);

    if (!number && json.isString() && hasCommaBetweenDigits(json.string)) {
        diagnostics.error(
            Code::decimalComma, json.location(),
            fmt::format("the comma in \"{}\" could be a decimal comma or a separator", json.string),
            "write a decimal point and no separators, as in 1234.5");
        return false;
    }
    if (!number)
        return wrongType(json, key, "a number", "1.5");
    if (!key.range.holds(*number)) {
        diagnostics.error(Code::outOfRange, json.location(),
                          fmt::format("\"{}\" cannot be {}", key.name, *number),
                          "use a number " + describeRange(key.range));
        return false;
    }
    value = *number;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, int& value) {
    double number = 0;
    if (!read(json, key, number))
        return false;
    if (number != std::trunc(number))
        return wrongType(json, key, "a whole number", "4");
    value = static_cast<int>(number);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, bool& value) {
    const std::string word = lowerCase(json.isString() ? trimmed(json.string) : json.spelling().substr(0, 6));
    if (!isOneOf(word, "true false 1 0"))
        return wrongType(json, key, "true or false", "true");
    value = word == "true" || word == "1";
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, std::string& value) {
    if (!json.isString() && json.type != Json::Type::number)
        return wrongType(json, key, "text", "\"name\"");
    value = json.isString() ? json.string : json.spelling();
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Word& value) {
    if (json.type == Json::Type::boolean) {
        value = {json.number != 0 ? "1" : "0", true};
        return true;
    }
    value.isNumber = !json.isString();
    return read(json, key, value.text);
}

bool ValueReader::read(const Json& json, const Key& key, FileName& value) {
    if (!json.isString() || trimmed(json.string).empty())
        return wrongType(json, key, "a file's path", "\"folder/name.png\"");
    // A shell completes a path from the working folder, so for a --set that is looked in first.
    const bool isInWorkingFolder = isSetting(json) && stampOf(resolvePath({}, trimmed(json.string))).exists();
    const fs::path folder = (isSetting(json) ? sceneFile : *json.source).path().parent_path();
    value = {resolvePath(isInWorkingFolder ? fs::path() : folder, trimmed(json.string)), &json};
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Color& value) {
    if (json.isString()) {
        const std::optional<Vec4> color = parseColor(trimmed(json.string));
        const auto nearest = color ? std::nullopt : nearestName(json.string, colorNames());
        if (color)
            value.rgba = *color;
        else
            diagnostics.error(
                Code::badColor, json.location(), fmt::format("\"{}\" is not a colour", json.string),
                nearest
                    ? fmt::format("did you mean \"{}\"?", *nearest)
                    : R"(write "#rgb", "#rrggbb", "#rrggbbaa", a CSS name, or three or four numbers from 0 to 1)");
        return color.has_value();
    }
    if (!json.isArray())
        return wrongType(json, key, "a colour", R"("#ff8000" or [1, 0.5, 0])");
    if (!expectList(json, key, 3, 4))
        return false;

    Vec4 color(1);
    for (std::size_t i = 0; i < json.items.size(); ++i)
        if (!read(json.items[i], {key.name, {}, key.motion, notNegative}, color[static_cast<int>(i)]))
            return false;
    if (std::max({color.r, color.g, color.b, color.a}) > 1) {
        const Vec4 meant(Vec3(color) / 255.0, color.a > 1 ? color.a / 255 : color.a);
        diagnostics.warning(Code::colorRange, json.location(),
                            fmt::format("\"{}\" goes above 1, as if colours ran from 0 to 255", key.name),
                            fmt::format("they run from 0 to 1: write [{:.3g}]",
                                        fmt::join(&meant[0], &meant[0] + json.items.size(), ", ")));
    }
    value.rgba = color;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Extent& value) {
    if (json.isArray())
        return read(json, key, value.xyz);
    double factor = 0;
    if (!read(json, key, factor))
        return false;
    value.xyz = Vec3(factor);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Pair& value) {
    if (json.isArray())
        return read(json, key, value.xy);
    const bool isGood = read(json, key, value.xy.x);
    value.xy.y = value.xy.x;
    return isGood;
}

bool ValueReader::read(const Json& json, const Key& key, Sides& value) {
    if (!expectList(json, key, 2, 2))
        return false;
    for (int i = 0; i < 2; ++i) {
        Json side = json.items[i];
        const bool isShare = side.string.ends_with('%');
        side.string.resize(side.string.size() - (isShare ? 1 : 0));
        if (isShare ? !read(side, {key.name, {}, key.motion, {0, 1600, true}}, value.shares[i])
                    : !read(side, key, value.pixels[i]))
            return false;
    }
    value.shares /= 100;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, ObjectName& value) {
    if (!read(json, key, value.name))
        return false;
    value.json = &json;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Aim& value) {
    return json.isArray() ? read(json, key, value.point.emplace()) : read(json, key, value.object);
}

bool ValueReader::read(const Json& json, const Key& key, Rotation& value) {
    if (json.isObject())
        return readRotationObject(json, key, value);
    Vec3 angles(0);
    if (!read(json, key, angles))
        return false;
    value = {Vec4(angles, 0)};
    return true;
}

bool ValueReader::readRotationObject(const Json& json, const Key& key, Rotation& value) {
    const Json* quaternion = json.find("quaternion");
    const Json* axis = json.find("axis");
    const Json* angle = json.find("angle");
    Rotation result{Vec4(0), quaternion ? RotationForm::quaternion : RotationForm::axisAngle};
    if (quaternion && json.items.size() == 1) {
        if (!read(*quaternion, {"quaternion"}, result.numbers))
            return false;
    } else if (axis && json.items.size() == (angle ? 2 : 1)) {
        Vec3 direction(0);
        if (!read(*axis, {"axis"}, direction) || (angle && !read(*angle, {"angle"}, result.numbers.w)))
            return false;
        result.numbers = Vec4(direction, result.numbers.w);
    } else {
        return wrongType(json, key, "an axis and an angle, or a quaternion",
                         R"({"axis": [0, 1, 0], "angle": 90} or {"quaternion": [0, 0, 0, 1]})");
    }
    if (Vec3(result.numbers) == Vec3(0) && (axis || result.numbers.w == 0)) {
        diagnostics.error(Code::outOfRange, json.location(),
                          "this rotation is all zeros, so it has no direction",
                          axis ? "give an axis such as [0, 1, 0]" : "for no rotation write [0, 0, 0, 1]");
        return false;
    }
    value = result;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Ease& value) {
    if (json.isString()) {
        std::string names;
        for (const NamedEase& ease : namedEases)
            names.append(names.empty() ? "" : " ").append(ease.name);
        const std::optional<std::size_t> index = readKeyword(json, key, names);
        if (index)
            value.points = glm::make_vec4(namedEases[*index].points.data());
        return index.has_value();
    }
    Vec4 points(0);
    if (!read(json, key, points))
        return false;
    if (!zeroToOne.holds(points[0]) || !zeroToOne.holds(points[2])) {
        diagnostics.error(Code::outOfRange, json.location(), "this ease would run backwards in time",
                          "keep its first and third numbers from 0 to 1");
        return false;
    }
    value.points = points;
    return true;
}

bool ValueReader::appendNumbers(const Json& json, const Key& key, std::vector<double>& list) {
    if (json.isArray())
        return std::ranges::all_of(json.items,
                                   [&](const Json& item) { return appendNumbers(item, key, list); });
    if (json.type != Json::Type::boolean && !isOneOf(lowerCase(json.string), "true false"))
        return read(json, key, list.emplace_back());
    bool flag = false;
    read(json, key, flag);
    list.push_back(flag ? 1 : 0);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Numbers& value) {
    const auto assign = [&](const Vec4& numbers, Numbers::Kind kind) {
        value = {{numbers.x, numbers.y, numbers.z, numbers.w}, kind};
        return true;
    };
    if (isColorText(json)) {
        Color color;
        return read(json, key, color) && assign(color.rgba, Numbers::Kind::color);
    }
    if (json.isObject()) {
        Rotation rotation;
        return readRotationObject(json, key, rotation) &&
               assign(rotation.numbers, rotation.form == RotationForm::quaternion ? Numbers::Kind::quaternion
                                                                                  : Numbers::Kind::axisAngle);
    }
    std::vector<double> list;
    if (!appendNumbers(json, key, list))
        return false;
    if (list.empty())
        return wrongType(json, key, "at least one number", "[1, 2, 3]");
    value = {std::move(list)};
    return true;
}

void ValueReader::readUniform(const Json& json, const std::string& name, Uniforms& uniforms) {
    const auto standsAlone = [](const Json& item) { return item.isObject() || isColorText(item); };
    if (diagnostics.full() || json.isNull())
        return;
    if (json.isObject()) {
        reportDuplicates(json);
        for (const Json& member : json.items)
            readUniform(member, name.empty() ? member.key : name.substr(0, 256) + '.' + member.key, uniforms);
    } else if (std::ranges::any_of(json.items, standsAlone)) {
        for (std::size_t i = 0; i < json.items.size(); ++i)
            readUniform(json.items[i], fmt::format("{:.256}[{}]", name, i), uniforms);
    } else if (json.string.starts_with('$')) {
        uniforms.entries.push_back({name, {{}, json.string}, &json});
    } else if (Numbers numbers; read(json, {name}, numbers)) {
        uniforms.entries.push_back({name, {std::move(numbers)}, &json});
    }
}

bool ValueReader::read(const Json& json, const Key& key, Uniforms& value) {
    if (!json.isObject())
        return wrongType(json, key, "an object", R"({"strength": 0.5})");
    readUniform(json, "", value);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Selection& value) {
    value.json = &json;
    if (json.isArray())
        return std::ranges::all_of(
            json.items, [&](const Json& item) { return read(item, key, value.names.emplace_back()); });
    value.all = json.isString() ? equalIgnoringCase(trimmed(json.string), "true") : json.number == 1;
    return value.all ||
           wrongType(json, key, "true, or a list of objects' names", R"(true or ["floor", "box"])");
}

bool ValueReader::read(const Json& json, const Key& key, Threads& value) {
    if (!json.isArray())
        return read(json, key, value.count.x);
    if (json.items.empty() || json.items.size() > 3)
        return expectList(json, key, 3, 3);
    for (std::size_t i = 0; i < json.items.size(); ++i)
        if (!read(json.items[i], key, value.count[static_cast<int>(i)]))
            return false;
    return true;
}

std::optional<std::size_t> ValueReader::readKeyword(const Json& json, const Key& key,
                                                    std::string_view keywords) {
    const std::vector<std::string_view> words = split(keywords, ' ');
    for (std::size_t i = 0; i < words.size(); ++i)
        if (equalIgnoringCase(words[i], trimmed(json.string)))
            return i;
    if (json.isString())
        diagnostics.error(Code::unknownName, json.location(),
                          fmt::format("\"{}\" cannot be \"{}\"", key.name, json.string),
                          suggestName(json.string, std::vector<std::string>(words.begin(), words.end())));
    else
        wrongType(json, key, fmt::format("one of {}", fmt::join(words, ", ")),
                  fmt::format("\"{}\"", words[0]));
    return std::nullopt;
}

} // namespace diorama
