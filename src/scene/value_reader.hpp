// Reads the values that have no keys of their own.
#pragma once

#include "scene/keys.hpp"

#include <span>

namespace diorama {

/// Each read() reports what is wrong, leaves the default in place and returns false.
class ValueReader {
public:
    ValueReader(Diagnostics& sink, const Document& document)
        : diagnostics(sink), sceneFile(*document.sources.front()) {}

    bool read(const Json& json, const Key& key, double& value);
    bool read(const Json& json, const Key& key, int& value);
    bool read(const Json& json, const Key& key, bool& value);
    bool read(const Json& json, const Key& key, std::string& value);
    bool read(const Json& json, const Key& key, Word& value);
    bool read(const Json& json, const Key& key, FileName& value);
    bool read(const Json& json, const Key& key, Color& value);
    bool read(const Json& json, const Key& key, Extent& value);
    bool read(const Json& json, const Key& key, Pair& value);
    bool read(const Json& json, const Key& key, Sides& value);
    bool read(const Json& json, const Key& key, ObjectName& value);
    bool read(const Json& json, const Key& key, Aim& value);
    bool read(const Json& json, const Key& key, Rotation& value);
    bool read(const Json& json, const Key& key, Ease& value);
    bool read(const Json& json, const Key& key, Numbers& value);
    bool read(const Json& json, const Key& key, Uniforms& value);
    bool read(const Json& json, const Key& key, Selection& value);
    bool read(const Json& json, const Key& key, Threads& value);

    template <glm::length_t Length, class Scalar>
    bool read(const Json& json, const Key& key, glm::vec<Length, Scalar>& value) {
        if (!expectList(json, key, Length, Length))
            return false;
        glm::vec<Length, Scalar> result{};
        for (glm::length_t i = 0; i < Length; ++i)
            if (!read(json.items[i], key, result[i]))
                return false;
        value = result;
        return true;
    }

    template <Keyword Enumeration>
    bool read(const Json& json, const Key& key, Enumeration& value) {
        const std::optional<std::size_t> index = readKeyword(json, key, keywordsOf(value));
        if (index)
            value = static_cast<Enumeration>(*index);
        return index.has_value();
    }

protected:
    /// Always false.
    bool wrongType(const Json& json, const Key& key, std::string_view wanted, std::string_view example);
    void reportDuplicate(const Json& member, const Json& first);
    void reportDuplicates(const Json& object);

    Diagnostics& diagnostics;
    const SourceFile& sceneFile;

private:
    bool expectList(const Json& json, const Key& key, std::size_t fewest, std::size_t most);
    std::optional<std::size_t> readKeyword(const Json& json, const Key& key, std::string_view keywords);
    bool readRotationObject(const Json& json, const Key& key, Rotation& value);
    bool appendNumbers(const Json& json, const Key& key, std::vector<double>& list);
    void readUniform(const Json& json, const std::string& name, Uniforms& uniforms);
};

} // namespace diorama
