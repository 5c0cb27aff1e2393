// A global array that is indexed by a variable is copied for every pixel, and by glslang for every lookup if
// it is const. OpenGL's drivers make such a table a uniform, and so does this.

#include "base/text.hpp"
#include "shader/dialects/dialect.hpp"
#include "shader/syntax.hpp"

#include <set>

#include <algorithm>

namespace diorama {
namespace {

/// By something other than a number. A name that is also a member's is left alone.
bool isLookedUp(const ShaderText& text, const std::string& name, std::size_t from) {
    bool found = false;
    for (std::size_t at = from; at < text.size(); ++at) {
        if (text[at] == name && text[at - 1] == ".")
            return false;
        found = found || (text[at] == name && text[at + 1] == "[" &&
                          (text[at + 2].kind != Token::Kind::number || text[at + 3] != "]"));
    }
    return found;
}

} // namespace

bool makeTablesUniform(ShaderText& text) {
    std::set<std::string> structs;
    std::vector<std::string> tables;
    Patch patch(text);
    for (const Statement& statement : globalStatements(text)) {
        if (text[statement.begin] == "struct")
            structs.insert(text[statement.begin + 1].text);
        const std::size_t type = statement.begin + (text[statement.begin] == "const" ? 1 : 0);
        const std::size_t name = text[type + 1] == "[" ? closingBracket(text, type + 1) + 1 : type + 1;
        const Span values{findOutsideBrackets(text, statement, "=") + 1, statement.end - 1};
        const auto isType = [&](const Token& token) {
            return isNumericType(token.text) || structs.contains(token.text);
        };
        if (statement.body != 0 || !isType(text[type]) || (name == type + 1 && text[name + 1] != "[") ||
            values.begin >= values.end || hasOutsideBrackets(text, statement, ",") ||
            !isLookedUp(text, text[name].text, statement.end))
            continue;
        const auto tokens = std::span(text.tokens).subspan(values.begin, values.end - values.begin);
        constexpr int fewestNumbers = 32; // A driver unrolls or selects among fewer.
        if (std::ranges::count(tokens, Token::Kind::number, &Token::kind) < fewestNumbers ||
            std::ranges::any_of(tokens, [&](const Token& token) { return token.isWord() && !isType(token); }))
            continue;
        patch.replace({statement.begin, type + 1}, "uniform " + text[type].text);
        tables.push_back(text[name].text);
    }
    patch.apply();
    for (const std::string& name : tables)
        renameAll(text, name, std::string(tablePrefix) + name);
    return !tables.empty();
}

} // namespace diorama
