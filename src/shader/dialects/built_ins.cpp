// Where GLSL's specifications allow more of the built-in functions than glslang does.
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

/// In a signature, T is float or any vector of them, f is float, and I is int or a vector of them.
/// The first letter is the result's, and the first signature is the one that a shader can take over.
struct BuiltIns {
    std::string_view names;
    std::string_view signatures;
};

constexpr std::array<BuiltIns, 11> builtIns{{
    {"radians degrees sin cos tan asin acos exp log exp2 log2 sqrt inversesqrt floor ceil fract normalize "
     "round roundEven trunc sinh cosh tanh asinh acosh atanh",
     "TT"},
    {"abs sign", "TT II"},
    {"atan pow reflect", "TTT"},
    {"mod", "TTT TTf"},
    {"min max", "TTT TTf III"},
    {"step", "TTT TfT"},
    {"length", "fT"},
    {"distance dot", "fTT"},
    {"clamp", "TTTT TTff IIII"},
    {"mix", "TTTT TTTf"},
    {"smoothstep", "TTTT TffT"},
}};

using Signature = std::vector<std::string>;

/// With the result's type first.
Signature signatureFor(std::string_view letters, int width) {
    Signature types;
    for (const char letter : letters)
        types.push_back(letter == 'f' || width == 1
                            ? (letter == 'I' ? "int" : "float")
                            : fmt::format("{}vec{}", letter == 'I' ? "i" : "", width));
    return types;
}

Signature signatureAt(const ShaderText& text, std::size_t open) {
    Signature types{text[open - 2].text};
    for (const Span parameter : splitAt(text, {open + 1, closingBracket(text, open)}, ","))
        types.push_back(text[parameter.end - (isNumericType(text[parameter.end - 1].text) ? 1 : 2)].text);
    return types;
}

/// The overloads that the shader does not replace go on to the built-in.
std::string forwarders(std::string_view name, const BuiltIns& group, std::set<Signature> taken) {
    std::string glsl;
    for (const std::string_view letters : split(group.signatures, ' '))
        for (int width = 1; width <= 4; ++width) {
            const Signature types = signatureFor(letters, width);
            std::vector<std::string> parameters;
            std::vector<std::string> arguments;
            for (std::size_t i = 1; i < types.size(); ++i)
                parameters.push_back(types[i] + ' ' + arguments.emplace_back(fmt::format("a{}", i)));
            if (taken.insert(types).second)
                glsl += fmt::format("{0} {1}{2}({3}) {{ return {2}({4}); }}", types[0], renamedPrefix, name,
                                    fmt::join(parameters, ","), fmt::join(arguments, ","));
        }
    return glsl;
}

struct Definitions {
    std::set<Signature> signatures;
    std::vector<Statement> statements;
};

void takeOver(ShaderText& text, const std::string& name, const BuiltIns& group, const Definitions& own,
              Patch& patch) {
    const std::string_view letters = wordAt(group.signatures, 0);
    if (std::ranges::none_of(std::array{1, 2, 3, 4}, [&](int width) {
            return own.signatures.contains(signatureFor(letters, width));
        }))
        return;
    patch.insert(own.statements.front().begin, forwarders(name, group, own.signatures));
    // Before the first definition, and inside one, the name is still the built-in's.
    for (std::size_t at = own.statements.front().begin; at < text.size(); ++at)
        if (text[at] == name && text[at + 1] == "(" && text[at - 1] != "." &&
            splitAt(text, {at + 2, closingBracket(text, at + 1)}, ",").size() + 1 == letters.size() &&
            std::ranges::none_of(own.statements, [&](const Statement& definition) {
                return definition.body != 0 && at > definition.body && at < definition.end;
            }))
            text.tokens[at].text.insert(0, renamedPrefix);
}

} // namespace

void renameRedefinedBuiltIns(ShaderText& text) {
    const auto groupOf = [](std::string_view name) {
        return std::ranges::find_if(builtIns,
                                    [&](const BuiltIns& group) { return isOneOf(name, group.names); });
    };
    std::map<std::string, Definitions> functions;
    for (const Statement& statement : globalStatements(text))
        if (const std::size_t open = findOutsideBrackets(text, statement, "( =");
            text[open] == "(" && open < statement.end && groupOf(text[open - 1].text) != builtIns.end()) {
            functions[text[open - 1].text].signatures.insert(signatureAt(text, open));
            functions[text[open - 1].text].statements.push_back(statement);
        }
    Patch patch(text);
    for (const auto& [name, own] : functions)
        takeOver(text, name, *groupOf(name), own, patch);
    patch.apply();
}

void relaxConstants(ShaderText& text) {
    constexpr std::string_view unfolded =
        "inverse transpose determinant sinh cosh tanh asinh acosh atanh floatBitsToInt floatBitsToUint "
        "intBitsToFloat uintBitsToFloat "
        "packSnorm2x16 unpackSnorm2x16 packUnorm2x16 unpackUnorm2x16 packHalf2x16 unpackHalf2x16 "
        "packUnorm4x8 unpackUnorm4x8 packSnorm4x8 "
        "unpackSnorm4x8 fma ldexp bitCount findLSB findMSB bitfieldExtract bitfieldInsert bitfieldReverse";
    std::set<std::string> relaxed;
    Patch patch(text);
    for (const Statement& statement : globalStatements(text)) {
        bool needsIt = false;
        for (std::size_t at = statement.begin;
             text[statement.begin] == "const" && statement.body == 0 && at < statement.end; ++at)
            needsIt =
                needsIt || (text[at + 1] == "("
                                ? isOneOf(text[at].text, unfolded) || text[at].text.starts_with(renamedPrefix)
                                : text[at - 1] != "." && relaxed.contains(text[at].text));
        if (!needsIt)
            continue;
        patch.replace(statement.begin, "");
        for (const Span declarator : splitAt(text, statement, ",")) {
            std::size_t name = findOutsideBrackets(text, declarator, "=") - 1;
            while (name > declarator.begin && text[name] == "]")
                while (name > declarator.begin && text[name--] != "[") {
                }
            relaxed.insert(text[name].text);
        }
    }
    patch.apply();
}

} // namespace diorama
