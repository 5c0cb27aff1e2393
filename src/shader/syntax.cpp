#include "shader/syntax.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

bool opens(const Token& token) {
    return token == "(" || token == "[" || token == "{";
}

} // namespace

std::string originalName(std::string_view name) {
    std::string result(name);
    for (const auto& [from, to] : {std::pair(renamedPrefix, ""), std::pair(memberSeparator, ".")})
        for (std::size_t at = result.find(from); at != std::string::npos; at = result.find(from, at))
            result.replace(at, from.size(), to);
    return result;
}

std::size_t closingBracket(const ShaderText& text, std::size_t open) {
    int depth = 0;
    for (std::size_t at = open; at < text.size(); ++at) {
        depth += opens(text[at]) ? 1 : text[at] == ")" || text[at] == "]" || text[at] == "}" ? -1 : 0;
        if (depth <= 0)
            return at;
    }
    return text.size();
}

std::size_t findOutsideBrackets(const ShaderText& text, Span span, std::string_view words) {
    for (std::size_t at = span.begin; at < span.end; ++at) {
        if (isOneOf(text[at].text, words))
            return at;
        if (opens(text[at]))
            at = closingBracket(text, at);
    }
    return span.end;
}

std::vector<Span> splitAt(const ShaderText& text, Span span, std::string_view separator) {
    std::vector<Span> pieces;
    while (span.begin < span.end) {
        const std::size_t end = findOutsideBrackets(text, span, separator);
        pieces.push_back({span.begin, end});
        span.begin = end + 1;
    }
    return pieces;
}

std::vector<Statement> globalStatements(const ShaderText& text) {
    std::vector<Statement> statements;
    for (std::size_t begin = 0; begin < text.size(); begin = statements.back().end) {
        const std::size_t stop = findOutsideBrackets(text, {begin, text.size()}, "; {");
        const bool isFunction = text[stop] == "{" && text[stop - 1] == ")";
        const std::size_t last =
            isFunction ? closingBracket(text, stop) : findOutsideBrackets(text, {stop, text.size()}, ";");
        statements.push_back({{begin, std::min(last + 1, text.size())}, isFunction ? stop : 0});
    }
    return statements;
}

bool mentions(const ShaderText& text, std::string_view word) {
    return std::ranges::find(text.tokens, word, &Token::text) != text.tokens.end();
}

bool hasOutsideBrackets(const ShaderText& text, Span span, std::string_view words) {
    return findOutsideBrackets(text, span, words) < span.end;
}

bool usesUndeclared(const ShaderText& text, std::string_view name) {
    bool used = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == name && isNumericType(text[at - 1].text))
            return false;
        used = used || (text[at] == name && text[at - 1] != ".");
    }
    return used && !declaresGlobal(text, name);
}

bool declaresGlobal(const ShaderText& text, std::string_view name) {
    return std::ranges::any_of(globalStatements(text), [&](const Statement& statement) {
        return statement.body == 0 &&
               hasOutsideBrackets(text, {statement.begin, findOutsideBrackets(text, statement, "=")}, name);
    });
}

bool definesFunction(const ShaderText& text, std::string_view name) {
    return std::ranges::any_of(globalStatements(text), [&](const Statement& statement) {
        return statement.body != 0 && text[findOutsideBrackets(text, statement, "(") - 1] == name;
    });
}

bool isNumericType(std::string_view word) {
    return isOneOf(
        word, "float int uint bool double vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 bvec3 "
              "bvec4 dvec2 dvec3 dvec4 mat2 mat3 mat4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 "
              "mat4x3 mat4x4");
}

bool isSamplerType(std::string_view word) {
    return isOneOf(word, "sampler1D sampler2D sampler3D samplerCube sampler2DArray sampler2DShadow "
                         "sampler2DRect isampler2D usampler2D samplerCubeShadow sampler2DArrayShadow");
}

std::string spell(const ShaderText& text, Span span) {
    std::string glsl;
    for (std::size_t at = span.begin; at < span.end; ++at)
        glsl.append(text[at].text).append(" ");
    return glsl;
}

void renameAll(ShaderText& text, std::string_view from, std::string_view to) {
    for (Token& token : text.tokens)
        if (token == from)
            token.text = to;
}

void Patch::replace(Span span, std::string_view glsl) {
    insert(span.begin, glsl);
    changes_[span.begin].removed = std::max(span.end, span.begin) - span.begin;
}

void Patch::apply() {
    if (changes_.empty())
        return;
    Tokens result;
    result.reserve(text_.size());
    std::size_t next = 0;
    const auto copyUpTo = [&](std::size_t end) {
        for (; next < std::min(end, text_.size()); ++next)
            result.push_back(text_[next]);
    };
    for (const auto& [at, change] : changes_) {
        copyUpTo(at);
        const Token& neighbour = text_[std::min(at, text_.size() - 1)];
        for (Token& token : tokenize(change.inserted, neighbour.file)) {
            token.line = neighbour.line;
            result.push_back(std::move(token));
        }
        next = std::max(next, at + change.removed);
    }
    copyUpTo(text_.size());
    text_.tokens = std::move(result);
    changes_.clear();
}

void wrapMain(ShaderText& text, std::string_view tag, std::string_view before, std::string_view after) {
    const std::string inner = fmt::format("{}{}Main", privatePrefix, tag);
    renameAll(text, "main", inner);
    Patch patch(text);
    patch.append(fmt::format("void main() {{ {} {}(); {} }}", before, inner, after));
    patch.apply();
}

} // namespace diorama
