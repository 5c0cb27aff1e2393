// Starting values that the compiler would otherwise lose.
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// `type` is where a declaration such as "float a, b = 1.0;" starts. Returns where it ends.
std::size_t zeroDeclarators(const ShaderText& text, std::size_t type, Patch& patch) {
    const std::size_t end = findOutsideBrackets(text, {type + 1, text.size()}, "; ) }");
    for (const Span declarator : splitAt(text, {type + 1, end}, ","))
        if (declarator.end == declarator.begin + 1 && text[end] == ";")
            patch.insert(declarator.end, fmt::format("= {}(0)", text[type].text));
    return end;
}

} // namespace

void zeroVariables(ShaderText& text) {
    Patch patch(text);
    for (const Statement& statement : globalStatements(text)) {
        if (statement.body == 0) {
            if (isNumericType(text[statement.begin].text))
                zeroDeclarators(text, statement.begin, patch);
            continue;
        }
        for (std::size_t at = statement.body + 1; at < statement.end; ++at) {
            const bool startsStatement =
                isOneOf(text[at - 1].text, "{ } ; :") || (text[at - 1] == "(" && text[at - 2] == "for");
            if (text[at] == "struct")
                at = findOutsideBrackets(text, {at, statement.end}, ";");
            else if (startsStatement && isNumericType(text[at].text) && text[at + 1].isWord())
                at = zeroDeclarators(text, at, patch);
        }
    }
    patch.apply();
}

void keepUniformInitializers(ShaderText& text) {
    Patch patch(text);
    for (const Statement& statement : globalStatements(text)) {
        const std::size_t keyword = findOutsideBrackets(text, statement, "uniform");
        if (statement.body != 0 || keyword == statement.end)
            continue;
        const std::size_t names =
            text[keyword + 2] == "[" ? closingBracket(text, keyword + 2) + 1 : keyword + 2;
        const std::string type = spell(text, {keyword + 1, names});
        const std::vector<Span> declarators = splitAt(text, {names, statement.end - 1}, ",");
        if (!hasOutsideBrackets(text, statement, "="))
            continue;

        // "uniform T a = x, b;" becomes "const T c = x; T initial_a = c; uniform T a; uniform T b;".
        // The constant makes the compiler fold x, and the variable gets the result into the SPIR-V.
        std::string glsl;
        for (const Span declarator : declarators) {
            const std::size_t equals = findOutsideBrackets(text, declarator, "=");
            const std::string constant =
                fmt::format("{}constant_{}", privatePrefix, text[declarator.begin].text);
            const std::string name = spell(text, {declarator.begin, equals});
            std::string declaration = type + name;
            if (equals < declarator.end)
                glsl +=
                    fmt::format("const {0}{1} {2}; {0}{3}{4} = {1};", type, constant,
                                spell(text, {declarator.begin + 1, declarator.end}), initializerPrefix, name);
            if (const std::size_t unsized = declaration.find("[ ]"); unsized != std::string::npos)
                declaration.insert(unsized + 1, constant + ".length()");
            glsl += fmt::format("uniform {};", declaration);
        }
        patch.replace(statement, glsl);
    }
    patch.apply();
}

} // namespace diorama
