// Reads the values that have no keys of their own.
#pragma once

#include "scene/formula_compiler.hpp"
#include "scene/keys.hpp"
#include "scene/trail.hpp"

#include <span>

namespace diorama {

/// Each read() reports what is wrong, leaves the default in place and returns false.
class ValueReader {
public:
    /// Without a compiler, a formula is only a text.
    ValueReader(Diagnostics& sink, const Document& document, FormulaCompiler* compiler = nullptr)
        : diagnostics(sink), sceneFile(*document.sources.front()), formulas(compiler) {}

    bool read(const Json& json, const Key& key, double& value);
    bool read(const Json& json, const Key& key, int& value);
    bool read(const Json& json, const Key& key, bool& value);
    bool read(const Json& json, const Key& key, Switch& value);
    bool read(const Json& json, const Key& key, CameraChoice& value);
    bool read(const Json& json, const Key& key, Attachment& value);
    bool read(const Json& json, const Key& key, ParameterValues& value);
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
        if (takesFormula(json))
            return readFormula(json, key, value);
        if (!expectList(json, key, Length, Length))
            return false;
        glm::vec<Length, Scalar> result = value;
        for (glm::length_t i = 0; i < Length; ++i)
            if (!readComponent(json.items[i], key, i, result[i]))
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

    bool takesFormula(const Json& json) const { return formulas != nullptr && isFormula(json); }
    /// The value of a formula that reads only parameters and data. Reports a mistake.
    std::optional<Json> fixedJson(const Json& json);

    Diagnostics& diagnostics;
    const SourceFile& sceneFile;
    FormulaCompiler* formulas;
    NameScope scope;
    Trail trail;

private:
    /// For a key that can be animated it is only noted, and the value keeps its default.
    template <class T>
    bool readFormula(const Json& json, const Key& key, T& value) {
        if (key.motion == Motion::animatable) {
            addFormula(json);
            return true;
        }
        const std::optional<Json> literal = fixedJson(json);
        return literal && (!takesFormula(*literal) ? read(*literal, key, value)
                                                   : wrongType(*literal, key, "a number", "1.5"));
    }

    template <class Scalar>
    bool readComponent(const Json& json, const Key& key, std::size_t index, Scalar& value) {
        if (!takesFormula(json))
            return read(json, key, value);
        const Trail::Step step = trail.component(index);
        return readFormula(json, key, value);
    }

    void addFormula(const Json& json);
    bool readSide(const Json& json, const Key& key, int side, bool isWhole, Sides& value);
    bool expectList(const Json& json, const Key& key, std::size_t fewest, std::size_t most);
    std::optional<std::size_t> readKeyword(const Json& json, const Key& key, std::string_view keywords);
    bool readRotationObject(const Json& json, const Key& key, Rotation& value);
    bool appendNumbers(const Json& json, const Key& key, std::vector<double>& list);
    void readUniform(const Json& json, const std::string& name, Uniforms& uniforms);
};

} // namespace diorama
