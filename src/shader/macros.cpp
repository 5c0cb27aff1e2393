#include "shader/macros.hpp"

#include "base/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

void Macros::define(std::span<const Token> line) {
    const Token& name = line.front();
    if (!name.isWord())
        failAt(name, "#define needs a name", "write #define NAME value");
    Macro macro;
    std::size_t at = 1;
    if (at < line.size() && line[at] == "(" && !line[at].followsSpace) {
        macro.takesArguments = true;
        for (++at; at < line.size() && (line[at].isWord() || line[at] == ","); ++at)
            if (line[at].isWord())
                macro.parameters.push_back(line[at].text);
        if (at == line.size() || line[at++] != ")" || macro.parameters.size() > limits::nesting)
            failAt(name, fmt::format("the parameters of macro {} are not a short list of names", name.text),
                   "write #define NAME(a, b) value");
    }
    macro.body.assign(line.begin() + static_cast<std::ptrdiff_t>(at), line.end());
    macros_[name.text] = std::move(macro);
}

void Macros::spend(std::span<const Token> tokens, const Token& cause) {
    spent_ += 1;
    for (const Token& token : tokens)
        spent_ += 1 + token.text.size() / 16;
    if (spent_ > limits::shaderTokens)
        failAt(cause,
               fmt::format("includes and macros expand past the limit of {} tokens", limits::shaderTokens),
               "guard includes with #pragma once, and use functions for macros that nest", Code::limit);
}

Token Macros::Pending::take() {
    for (; !open.empty() && open.back().first >= tokens.size(); open.pop_back())
        open.back().second->expanding = false;
    Token token = std::move(tokens.back());
    tokens.pop_back();
    return token;
}

std::vector<Tokens> Macros::takeArguments(Pending& pending, const Token& name, const Macro& macro) {
    std::vector<Tokens> arguments(1);
    pending.take();
    for (int depth = 0;;) {
        if (pending.tokens.empty())
            failAt(name, fmt::format("the arguments of macro {} are never closed", name.text),
                   "add the missing )");
        Token token = pending.take();
        depth += token == "(" ? 1 : token == ")" ? -1 : 0;
        if (depth < 0)
            break;
        if (depth == 0 && token == ",")
            arguments.emplace_back();
        else
            arguments.back().push_back(std::move(token));
    }
    if (macro.parameters.empty() && arguments.size() == 1 && arguments[0].empty())
        arguments.clear();
    if (arguments.size() != macro.parameters.size())
        failAt(name,
               fmt::format("macro {} takes {} arguments, not {}", name.text, macro.parameters.size(),
                           arguments.size()),
               "match its #define");
    return arguments;
}

Tokens Macros::substitute(const Macro& macro, const std::vector<Tokens>& arguments, const Token& use,
                          std::size_t depth) {
    Tokens result;
    std::size_t operandStart = 0;
    for (std::size_t i = 0; i < macro.body.size(); ++i) {
        if (macro.body[i] == "##")
            continue;
        const bool pastedLeft = i > 0 && macro.body[i - 1] == "##";
        const bool pasted = pastedLeft || (i + 1 < macro.body.size() && macro.body[i + 1] == "##");
        const auto parameter = std::ranges::find(macro.parameters, macro.body[i].text);
        Tokens piece;
        if (parameter == macro.parameters.end()) {
            piece = {macro.body[i]};
            piece[0].file = use.file;
            piece[0].line = use.line;
        } else {
            const Tokens& argument = arguments[parameter - macro.parameters.begin()];
            spend(argument, use);
            piece = pasted ? argument : expand(argument, depth + 1);
        }
        spend(piece, use);
        if (!pastedLeft)
            operandStart = result.size();
        const bool joins = pastedLeft && result.size() > operandStart && !piece.empty();
        if (joins)
            result.back().text += piece[0].text;
        result.insert(result.end(), piece.begin() + (joins ? 1 : 0), piece.end());
    }
    return result;
}

Tokens Macros::expand(Tokens input, std::size_t depth) {
    if (depth > limits::nesting && !input.empty())
        failAt(input[0], fmt::format("macro arguments nest deeper than the limit of {}", limits::nesting),
               "use variables for the inner values", Code::limit);
    Tokens output;
    std::ranges::reverse(input);
    Pending pending{std::move(input)};
    while (!pending.tokens.empty()) {
        Token token = pending.take();
        if (token == "__LINE__" || token == "__FILE__")
            token = {token == "__LINE__" ? std::to_string(token.line) : "0", token.file, token.line,
                     Token::Kind::number};
        const auto found = token.isWord() && !token.neverExpands ? macros_.find(token.text) : macros_.end();
        Macro* macro = found == macros_.end() ? nullptr : &found->second;
        token.neverExpands = token.neverExpands || (macro && macro->expanding);
        if (!macro || token.neverExpands ||
            (macro->takesArguments && (pending.tokens.empty() || pending.tokens.back() != "("))) {
            output.push_back(std::move(token));
            continue;
        }
        const auto arguments =
            macro->takesArguments ? takeArguments(pending, token, *macro) : std::vector<Tokens>();
        Tokens replacement = substitute(*macro, arguments, token, depth);
        macro->expanding = true;
        pending.open.emplace_back(pending.tokens.size(), macro);
        pending.tokens.insert(pending.tokens.end(), std::move_iterator(replacement.rbegin()),
                              std::move_iterator(replacement.rend()));
    }
    for (const auto& entry : pending.open)
        entry.second->expanding = false;
    return output;
}

} // namespace diorama
