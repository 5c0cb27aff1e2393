#include "scene/schema.hpp"

#include "base/text.hpp"
#include "scene/color_text.hpp"
#include "scene/keys.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace diorama {
namespace {

using Schema = nlohmann::ordered_json;

Schema typed(std::string_view type) {
    return {{"type", type}};
}

Schema definition(std::string_view name) {
    return {{"$ref", fmt::format("#/definitions/{}", name)}};
}

Schema anyOf(std::initializer_list<Schema> choices) {
    return {{"anyOf", Schema::array_t(choices)}};
}

Schema listOf(const Schema& item, std::size_t fewest, std::size_t most) {
    return {{"type", "array"}, {"items", item}, {"minItems", fewest}, {"maxItems", most}};
}

Schema objectOf(const Schema& properties) {
    return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

Schema plainNumber(double number) {
    return number == std::trunc(number) ? Schema(static_cast<std::int64_t>(number)) : Schema(number);
}

/// The choices stay at one level, so that an editor still offers each of them.
Schema orFormula(Schema schema) {
    if (!schema.contains("anyOf"))
        schema = anyOf({schema});
    schema["anyOf"].push_back(definition("formula"));
    return schema;
}

Schema numberIn(const Range& range, std::string_view type = "number") {
    Schema schema = typed(type);
    if (range.min > -limits::magnitude)
        schema[range.open ? "exclusiveMinimum" : "minimum"] = plainNumber(range.min);
    if (range.max < limits::magnitude)
        schema[range.open ? "exclusiveMaximum" : "maximum"] = plainNumber(range.max);
    return schema;
}

/// A value as a file would write it, or null if it has no fixed default.
template <class T>
Schema defaultOf(const T& value) {
    if constexpr (std::is_same_v<T, bool>) {
        return value;
    } else if constexpr (std::is_same_v<T, Switch>) {
        return static_cast<bool>(value);
    } else if constexpr (std::is_arithmetic_v<T>) {
        return plainNumber(value);
    } else if constexpr (Keyword<T>) {
        return keywordOf(value);
    } else if constexpr (std::is_same_v<T, Color>) {
        const glm::ivec4 bytes(glm::round(value.rgba * 255.0));
        return fmt::format("#{:02x}{:02x}{:02x}", bytes.r, bytes.g, bytes.b);
    } else if constexpr (std::is_same_v<T, Extent>) {
        return plainNumber(value.xyz.x);
    } else if constexpr (std::is_same_v<T, Rotation>) {
        return defaultOf(Vec3(value.numbers));
    } else if constexpr (requires { value.x; }) {
        Schema list = Schema::array();
        for (int i = 0; i < T::length(); ++i)
            list.push_back(plainNumber(value[i]));
        return list;
    } else {
        return nullptr;
    }
}

/// Describes each kind of value. The second argument only selects the overload.
class SchemaWriter {
public:
    explicit SchemaWriter(std::span<const std::string> shapeNames) : shapes_{{"enum", shapeNames}} {}

    Schema write() {
        const Schema number = orFormula(typed("number"));
        const Schema numbers = orFormula(listOf(number, 3, 3));
        Schema schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                         {"title", "Diorama scene"},
                         {"allowComments", true},
                         {"allowTrailingCommas", true}};
        schema.update(members<Scene>());
        schema["definitions"] = {
            {"formula",
             {{"type", "string"},
              {"pattern", "^="},
              {"description", "A GLSL expression after an equals sign."}}},
            {"color", anyOf({definition("formula"),
                             {{"type", "string"}, {"pattern", "\\{"}},
                             {{"type", "string"}, {"pattern", "^#([0-9a-fA-F]{3,4}|([0-9a-fA-F]{2}){3,4})$"}},
                             {{"enum", colorNames()}},
                             listOf(orFormula(numberIn(zeroToOne)), 3, 4)})},
            {"rotation", anyOf({numbers, objectOf({{"axis", numbers}, {"angle", number}}),
                                objectOf({{"quaternion", orFormula(listOf(number, 4, 4))}})})},
            {"model", anyOf({shapes_, typed("string"), members<ModelSource>()})},
            {"texture", anyOf({typed("string"), members<TextureSource>()})},
            {"material", members<Material>()},
            {"object", members<Object>()}};
        return schema;
    }

private:
    template <class T>
    Schema members() {
        Schema properties = Schema::object();
        auto describeKey = [&](const Key& key, const auto& member) {
            Schema property = {{"description", key.help}};
            const Schema shape = key.name == "shape"
                                     ? anyOf({shapes_, {{"type", "string"}, {"pattern", "\\{"}}})
                                     : of(key, member);
            // Draft 7 ignores whatever stands beside a $ref.
            property.update(shape.contains("$ref") ? Schema{{"allOf", Schema::array({shape})}} : shape);
            if (const Schema fallback = defaultOf(member); !fallback.is_null())
                property["default"] = fallback;
            properties[std::string(key.name)] = property;
        };
        T defaults;
        declareKeys(describeKey, defaults);
        return objectOf(properties);
    }

    template <class T>
    Schema of(const Key& key, const T& value) {
        if constexpr (std::is_same_v<T, bool> || std::is_same_v<T, Switch>)
            return orFormula(typed("boolean"));
        else if constexpr (std::is_arithmetic_v<T>)
            return orFormula(numberIn(key.range, std::is_integral_v<T> ? "integer" : "number"));
        else if constexpr (Keyword<T>)
            return {{"enum", split(keywordsOf(value), ' ')}};
        else if constexpr (HasKeys<T>)
            return members<T>();
        else
            return orFormula(listOf(of(key, value.x), T::length(), T::length()));
    }

    template <class T>
    Schema of(const Key& key, const Automatic<T>& /*tag*/) {
        return of(key, T{});
    }

    template <class T>
    Schema of(const Key& key, const std::optional<T>& /*tag*/) {
        return of(key, T{});
    }

    template <class T>
    Schema of(const Key& key, const Boxed<T>& /*tag*/) {
        return of(key, T{});
    }

    template <class T>
    Schema of(const Key& key, const std::vector<T>& /*tag*/) {
        return {{"type", "array"}, {"items", of(key, T{})}};
    }

    template <class T>
    Schema of(const Key& key, const Dictionary<T>& /*tag*/) {
        return {{"type", "object"}, {"additionalProperties", of(key, T{})}};
    }

    Schema of(const Key& key, const Parameter& parameter) {
        Schema forms = of(key, parameter.value);
        forms["anyOf"].erase(forms["anyOf"].size() - 1); // It cannot be a rotation.
        forms["anyOf"].push_back(members<Parameter>());
        return forms;
    }

    Schema of(const Key& /*key*/, const std::vector<KeyFrame>& /*tag*/) {
        const Schema column = typed("string");
        return anyOf({{{"type", "array"}, {"items", members<KeyFrame>()}},
                      objectOf({{"data", typed("string")},
                                {"time", column},
                                {"value", anyOf({column, {{"type", "array"}, {"items", column}}})}})});
    }

    static Schema of(const Key& /*key*/, const DataSource& /*tag*/) {
        return anyOf({typed("string"), {{"type", "array"}, {"items", typed("object")}}});
    }
    static Schema of(const Key& key, const Repeats& /*tag*/) {
        return anyOf({numberIn(key.range, "integer"), typed("string")});
    }
    static Schema of(const Key& key, const CameraChoice& /*tag*/) { return of(key, Word()); }
    static Schema of(const Key& /*key*/, const FontChoice& /*tag*/) { return typed("string"); }
    static Schema of(const Key& /*key*/, const Attachment& /*tag*/) { return typed("string"); }
    static Schema of(const Key& /*key*/, const ParameterValues& /*tag*/) { return typed("object"); }
    static Schema of(const Key& /*key*/, const std::string& /*tag*/) { return typed("string"); }
    static Schema of(const Key& /*key*/, const FileName& /*tag*/) { return typed("string"); }
    static Schema of(const Key& /*key*/, const Uniforms& /*tag*/) { return typed("object"); }
    static Schema of(const Key& /*key*/, const Color& /*tag*/) { return definition("color"); }
    static Schema of(const Key& /*key*/, const Rotation& /*tag*/) { return definition("rotation"); }
    static Schema of(const Key& /*key*/, const ModelSource& /*tag*/) { return definition("model"); }
    static Schema of(const Key& /*key*/, const Reference<ModelSource>& /*tag*/) {
        return definition("model");
    }
    static Schema of(const Key& /*key*/, const TextureSource& /*tag*/) { return definition("texture"); }
    static Schema of(const Key& /*key*/, const Material& /*tag*/) { return definition("material"); }
    static Schema of(const Key& /*key*/, const Object& /*tag*/) { return definition("object"); }

    static Schema of(const Key& /*key*/, const Reference<Material>& /*tag*/) {
        return anyOf({typed("string"), definition("material")});
    }

    static Schema of(const Key& /*key*/, const Word& /*tag*/) {
        return anyOf({typed("string"), typed("number"), typed("boolean")});
    }

    static Schema of(const Key& /*key*/, const Selection& /*tag*/) {
        return anyOf({{{"const", true}}, {{"type", "array"}, {"items", typed("string")}}});
    }

    static Schema of(const Key& key, const Threads& /*tag*/) {
        return orFormula(
            anyOf({numberIn(key.range, "integer"), listOf(orFormula(numberIn(key.range, "integer")), 1, 3)}));
    }

    static Schema of(const Key& /*key*/, const ObjectName& /*tag*/) { return typed("string"); }

    static Schema of(const Key& /*key*/, const Aim& /*tag*/) {
        return anyOf({typed("string"), listOf(orFormula(typed("number")), 3, 3)});
    }

    static Schema of(const Key& key, const Sides& /*tag*/) {
        return orFormula(listOf(
            orFormula(anyOf({numberIn(key.range, "integer"), {{"type", "string"}, {"pattern", "%$"}}})), 2,
            2));
    }

    static Schema of(const Key& key, const Pair& /*tag*/) {
        return orFormula(anyOf({numberIn(key.range), listOf(orFormula(numberIn(key.range)), 2, 2)}));
    }

    static Schema of(const Key& key, const Extent& /*tag*/) {
        return orFormula(anyOf({numberIn(key.range), listOf(orFormula(numberIn(key.range)), 3, 3)}));
    }

    static Schema of(const Key& key, const Numbers& /*tag*/) {
        Schema forms = anyOf(
            {typed("number"), typed("boolean"), typed("array"), definition("color"), definition("rotation")});
        if (key.takesNames)
            forms["anyOf"].push_back(typed("string"));
        return forms;
    }

    static Schema of(const Key& /*key*/, const Ease& /*tag*/) {
        Schema names = Schema::array();
        for (const NamedEase& ease : namedEases)
            names.push_back(ease.name);
        return orFormula(anyOf({{{"enum", names}}, listOf(orFormula(typed("number")), 4, 4)}));
    }

    Schema shapes_;
};

} // namespace

std::string sceneSchema(std::span<const std::string> shapeNames) {
    return SchemaWriter(shapeNames).write().dump(2) + '\n';
}

} // namespace diorama
