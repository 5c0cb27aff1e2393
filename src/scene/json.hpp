// JSON in which every value knows where it stands in its file.
#pragma once

#include "base/diagnostic.hpp"

namespace diorama {

struct Json {
    enum class Type : std::uint8_t { null, boolean, number, string, array, object };

    Type type = Type::null;
    std::uint32_t keyBegin = 0; ///< For a member of an object. These three are byte offsets.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    const SourceFile* source = nullptr; ///< Not owned: whoever holds the tree holds its sources.

    double number = 0; ///< 0 or 1 for a boolean.
    std::string string;
    std::string key;
    std::vector<Json> items; ///< An array's elements or an object's members, in file order.

    bool isNull() const { return type == Type::null; }
    bool isString() const { return type == Type::string; }
    bool isArray() const { return type == Type::array; }
    bool isObject() const { return type == Type::object; }

    /// The member with this key in any letter case, or null.
    const Json* find(std::string_view name) const;

    /// The value as it is written.
    std::string_view spelling() const { return std::string_view(source->text()).substr(begin, end - begin); }

    /// "a list", "the number 3", and so on, for messages.
    std::string describe() const;

    Location location() const { return source->locate(begin); }
    Location keyLocation() const { return source->locate(keyBegin); }
};

/// Where member `key` of `object` is written, or else where the object is. `object` may be null.
Location locate(const Json* object, std::string_view key = {});

/// The name of the source of each --set's value.
inline constexpr std::string_view settingSource = "--set";

inline bool isSetting(const Json& json) {
    return json.source->path().native() == settingSource;
}

/// Whether `object`, which may be null, has the key with a value that is not null.
bool has(const Json* object, std::string_view key);

/// Accepts comments and trailing commas, and Windows' backslashes in what looks like a path. Throws
/// InputError.
Json parseJson(const SourceFile& source, bool mayHoldPaths = true);

/// On one line, with no comments, and the same for equal values however they are written.
std::string plainJson(const Json& json);

/// A JSON string literal.
std::string quoteJson(std::string_view text);

} // namespace diorama
