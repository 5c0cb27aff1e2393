// #define, and the expansion of what it defines.
#pragma once

#include "shader/token.hpp"

#include <span>
#include <unordered_map>

namespace diorama {

/// Every method throws InputError.
class Macros {
public:
    /// `line` is what follows "#define".
    void define(std::span<const Token> line);
    void undefine(const std::string& name) { macros_.erase(name); }
    bool isDefined(const std::string& name) const { return macros_.contains(name); }

    /// What a macro expands to is placed on the line where the macro is used.
    Tokens expand(Tokens input) { return expand(std::move(input), 0); }

    /// Counts tokens against limits::shaderTokens, which bounds the time and memory of a whole shader.
    void spend(std::span<const Token> tokens, const Token& cause);

private:
    struct Macro {
        bool takesArguments = false;
        std::vector<std::string> parameters;
        Tokens body;
        bool expanding = false;
    };

    /// Tokens still to be read, last first, and the macros that stay in expansion until they are.
    struct Pending {
        Tokens tokens;
        std::vector<std::pair<std::size_t, Macro*>> open;

        Token take();
    };

    Tokens expand(Tokens input, std::size_t depth);
    static std::vector<Tokens> takeArguments(Pending& pending, const Token& name, const Macro& macro);
    Tokens substitute(const Macro& macro, const std::vector<Tokens>& arguments, const Token& use,
                      std::size_t depth);

    std::unordered_map<std::string, Macro> macros_;
    std::size_t spent_ = 0;
};

/// The value of what follows "#if".
bool evaluateCondition(const Token& directive, std::span<const Token> line, Macros& macros);

} // namespace diorama
