#include "scene/value_reader.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "formula/parser.hpp"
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

bool lacksEqualsSign(const Json& json) {
    return json.isString() && !isFormula(json) && json.string.size() < 200 &&
           (json.string.find_first_of("(*") != std::string::npos ||
            formula::mentionsAny(json.string, "time index row pi params"));
}

} // namespace

bool ValueReader::wrongType(const Json& json, const Key& key, std::string_view wanted,
                            std::string_view example) {
    if (!diagnostics.full())
        diagnostics.error(
            Code::wrongType, json.location(),
            fmt::format("\"{}\" needs {} here, not {}", key.name, wanted, json.describe()),
            contains(wanted, "number") && lacksEqualsSign(json)
                ? fmt::format("start a formula with an equals sign, as in {}", quoteJson('=' + json.string))
                : fmt::format("write it like {}", example));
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

void ValueReader::addFormula(const Json& json) {
    std::vector<FormulaSource>& list = formulas->scene().formulas;
    list.push_back(formulaAt(json, scope));
    list.back().target = trail.path();
}

std::optional<Json> ValueReader::fixedJson(const Json& json) {
    try {
        FormulaSource source = formulaAt(json, scope);
        source.target = trail.path();
        std::optional<Json> value = formulas->fixedJson(source, formulas->compile(source));
        formulas->scene().fixedFormulas.push_back({std::move(source), value ? plainJson(*value) : "null"});
        return value;
    } catch (const InputError& error) {
        formulas->report(error, scope);
        return std::nullopt;
    }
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
    if (takesFormula(json))
        return readFormula(json, key, value);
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
    if (takesFormula(json))
        return readFormula(json, key, value);
    double number = 0;
    if (!read(json, key, number))
        return false;
    if (number != std::trunc(number))
        return wrongType(json, key, "a whole number",
                         json.spelling().starts_with("\"=") ? "=round(...)" : "4");
    value = static_cast<int>(number);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, bool& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
    const bool isPlain = json.type == Json::Type::boolean || json.type == Json::Type::number;
    const std::string word = isPlain ? plainJson(json) : lowerCase(trimmed(json.string));
    if (!isOneOf(word, "true false 1 0"))
        return wrongType(json, key, "true or false", "true");
    value = word == "true" || word == "1";
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Switch& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
    bool isOn = false;
    if (!read(json, key, isOn))
        return false;
    value.value = isOn ? 1 : 0;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, CameraChoice& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
    return read(json, key, value.word.emplace());
}

bool ValueReader::read(const Json& json, const Key& key, Attachment& value) {
    value.json = &json;
    return read(json, key, value.name);
}

bool ValueReader::read(const Json& json, const Key& key, ParameterValues& value) {
    if (!json.isObject())
        return wrongType(json, key, "an object", R"({"height": 2})");
    reportDuplicates(json);
    value.json = &json;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, std::string& value) {
    if (!json.isString() && json.type != Json::Type::number)
        return wrongType(json, key, "text", "\"name\"");
    value = json.isString() ? json.string : json.spelling();
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Word& value) {
    // A macro may stand for an operator, such as "==".
    if (takesFormula(json) && std::ranges::any_of(json.string, isWordCharacter)) {
        const std::optional<Json> literal = fixedJson(json);
        if (!literal || literal->isArray())
            return literal && wrongType(*literal, key, "a single value", "4");
        value = {literal->isString() ? literal->string : fmt::format("{}", literal->number),
                 !literal->isString()};
        return true;
    }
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
    if (takesFormula(json))
        return readFormula(json, key, value);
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

    Vec4 color(Vec3(value.rgba), 1);
    for (std::size_t i = 0; i < json.items.size(); ++i)
        if (!readComponent(json.items[i], {key.name, {}, key.motion, notNegative}, i,
                           color[static_cast<int>(i)]))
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
    if (takesFormula(json))
        return readFormula(json, key, value);
    if (json.isArray())
        return read(json, key, value.xyz);
    double factor = 0;
    if (!read(json, key, factor))
        return false;
    value.xyz = Vec3(factor);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Pair& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
    if (json.isArray())
        return read(json, key, value.xy);
    const bool isGood = read(json, key, value.xy.x);
    value.xy.y = value.xy.x;
    return isGood;
}

/// With `isWhole`, the JSON is one formula for both sides.
bool ValueReader::readSide(const Json& json, const Key& key, int side, bool isWhole, Sides& value) {
    if (!takesFormula(json)) {
        Json number = json;
        const bool isShare = number.string.ends_with('%');
        number.string.resize(number.string.size() - (isShare ? 1 : 0));
        return isShare ? read(number, {key.name, {}, key.motion, {0, 1600, true}}, value.shares[side])
                       : read(number, key, value.pixels[side]);
    }
    try {
        const FormulaSource source = formulaAt(json, scope);
        const CompiledFormula compiled = formulas->compile(source);
        const formula::Type wanted{formula::Type::Kind::number, static_cast<std::uint8_t>(isWhole ? 2 : 1)};
        if (compiled.program.type != wanted)
            throw InputError(Code::wrongType, source.locate(),
                             fmt::format("\"{}\" needs a {} here, and this formula gives a {}", key.name,
                                         wanted.name(), compiled.program.type.name()),
                             R"(write it like ["=width / 2", "=height / 2"])");
        if (compiled.reads(FormulaInput::Kind::width) || compiled.reads(FormulaInput::Kind::height)) {
            value.formulas[side] = formulas->sideFormula(source, compiled, isWhole ? side : 0);
            return true;
        }
        std::optional<Json> literal = formulas->fixedJson(source, compiled);
        if (!literal)
            return false;
        Json& number = isWhole ? literal->items[side] : *literal;
        number.number = std::floor(number.number);
        return read(number, key, value.pixels[side]);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
        return false;
    }
}

bool ValueReader::read(const Json& json, const Key& key, Sides& value) {
    const bool isWhole = takesFormula(json);
    if (!isWhole && !expectList(json, key, 2, 2))
        return false;
    for (int side = 0; side < 2; ++side)
        if (!readSide(isWhole ? json : json.items[side], key, side, isWhole, value))
            return false;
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
    if (!json.isArray() && !takesFormula(json))
        return read(json, key, value.object);
    // A point is the camera's target by another name, so its formulas drive that.
    const std::size_t first = formulas ? formulas->scene().formulas.size() : 0;
    const bool isGood = read(json, {key.name, {}, Motion::animatable}, value.point.emplace(0));
    if (formulas)
        for (FormulaSource& source : std::span(formulas->scene().formulas).subspan(first))
            source.target.replace(source.target.rfind(key.name), key.name.size(), "target");
    return isGood;
}

bool ValueReader::read(const Json& json, const Key& key, Rotation& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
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
    const auto readMember = [&](const Json& member, std::string_view name, auto& numbers) {
        const Trail::Step step = trail.key(name);
        return read(member, {name, {}, key.motion}, numbers);
    };
    const auto isWorkedOut = [&](const Json& member) {
        return key.motion == Motion::animatable &&
               (takesFormula(member) || std::ranges::any_of(member.items, isFormula));
    };
    if (quaternion && json.items.size() == 1) {
        result.numbers.w = 1;
        if (!readMember(*quaternion, "quaternion", result.numbers))
            return false;
    } else if (axis && json.items.size() == (angle ? 2 : 1)) {
        Vec3 direction(0);
        if (!readMember(*axis, "axis", direction) ||
            (angle && !readMember(*angle, "angle", result.numbers.w)))
            return false;
        result.numbers = Vec4(direction, result.numbers.w);
    } else {
        return wrongType(json, key, "an axis and an angle, or a quaternion",
                         R"({"axis": [0, 1, 0], "angle": 90} or {"quaternion": [0, 0, 0, 1]})");
    }
    if (Vec3(result.numbers) == Vec3(0) && (axis || result.numbers.w == 0) &&
        !isWorkedOut(axis ? *axis : *quaternion)) {
        diagnostics.error(Code::outOfRange, json.location(),
                          "this rotation is all zeros, so it has no direction",
                          axis ? "give an axis such as [0, 1, 0]" : "for no rotation write [0, 0, 0, 1]");
        return false;
    }
    value = result;
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Ease& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
    if (json.isString()) {
        std::string names;
        for (const NamedEase& ease : namedEases)
            names.append(names.empty() ? "" : " ").append(ease.name);
        const std::optional<std::size_t> index = readKeyword(json, key, names);
        if (index)
            value = {glm::make_vec4(namedEases[*index].points.data()), namedEases[*index].holds};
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
    if (json.type != Json::Type::boolean && !isOneOf(lowerCase(json.string), "true false")) {
        list.push_back(0);
        return readComponent(json, key, list.size() - 1, list.back());
    }
    bool flag = false;
    read(json, key, flag);
    list.push_back(flag ? 1 : 0);
    return true;
}

bool ValueReader::read(const Json& json, const Key& key, Numbers& value) {
    if (takesFormula(json))
        return readFormula(json, key, value);
    const auto assign = [&](const Vec4& numbers, Numbers::Kind kind) {
        value = {{numbers.x, numbers.y, numbers.z, numbers.w}, kind};
        return true;
    };
    if (key.takesNames && json.isString()) {
        // Only its target tells whether "red" is a colour or a camera.
        const bool isName =
            !isColorText(json) && !parseNumber(json.string) && !isOneOf(lowerCase(json.string), "true false");
        if (isName)
            value = {{0}, Numbers::Kind::name};
        const bool isGood = isName || read(json, {key.name, {}, key.motion, key.range}, value);
        value.name = json.string;
        return isGood;
    }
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
    } else {
        const Trail::Step step = trail.key(name);
        const int formula = takesFormula(json) ? static_cast<int>(formulas->scene().formulas.size()) : -1;
        if (Numbers numbers; read(json, {name, {}, Motion::animatable}, numbers))
            uniforms.entries.push_back({name, {.numbers = std::move(numbers), .formula = formula}, &json});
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
    if (takesFormula(json))
        return readFormula(json, key, value);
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
