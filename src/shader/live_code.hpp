// The statements that main() reaches and whose results are used, and where each name in them gets its value.
// It goes by tokens and names, with no types, so it is for guesses and not for rewrites.
#pragma once

#include "shader/syntax.hpp"

#include <map>
#include <set>

namespace diorama {

/// Some tokens of one function, or of a global variable's initializer.
struct Snippet : Span {
    const ShaderText* text = nullptr;
    std::size_t scope = 0; ///< 0 at file scope; otherwise a number for its function.

    const Token& operator[](std::size_t at) const { return (*text)[at]; }
    Snippet part(Span span) const { return {span, text, scope}; }
};

/// Points into the texts. Their global names are taken as shared, which joins a varying's two ends.
class LiveCode {
public:
    /// All that is assigned to a variable, passed for a parameter, or returned by a function.
    using Values = std::vector<Snippet>;

    explicit LiveCode(std::span<const ShaderText* const> stages);

    const std::vector<Snippet>& statements() const { return statements_; }

    /// For the name at this token. Null for any other token, and for a uniform or an input.
    const Values* valuesOf(const Snippet& snippet, std::size_t at) const;

private:
    using Name = std::pair<std::size_t, std::string_view>; ///< With its scope.

    struct Function {
        std::string_view name;
        Snippet whole; ///< From its list of parameters on.
        Span body;
        std::vector<std::string_view> parameters;
    };

    void readDeclarations(const ShaderText& text);
    void reach(std::string_view name, std::vector<std::string_view>& waiting);
    void addStatement(const Snippet& statement, std::string_view function,
                      std::vector<std::string_view>& waiting);
    Name nameAt(const Snippet& snippet, std::size_t at) const;

    std::multimap<std::string_view, Function> functions_;
    std::multimap<std::string_view, Snippet> initializers_;
    std::set<Name> locals_;
    std::vector<Snippet> statements_;
    std::map<Name, Values> values_;
};

/// Past the name, the number, the call or the bracket at `at`, with any members and subscripts.
std::size_t endOfOperand(const ShaderText& text, std::size_t at);

/// Those of the call whose name is at `at`.
std::vector<Snippet> argumentsOf(const Snippet& snippet, std::size_t at);

} // namespace diorama
