#include "shader/overloads.hpp"

#include "base/text.hpp"
#include "shader/compiler.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

constexpr std::string_view marker = "diorama_call";

/// From glslang's wording, such as "temp highp 3-component vector of float".
std::string glslTypeOf(std::string_view wording) {
    const std::vector<std::string_view> words = split(trimmed(wording.substr(0, wording.find('{'))), ' ');
    const std::string_view scalar = words.back();
    const std::string_view prefix = scalar == "float" ? "" : scalar.substr(0, 1);
    std::string type(scalar == "structure" ? "a struct" : scalar);
    std::string length;
    for (std::size_t i = 1; i < words.size(); ++i) {
        const std::string_view before = words[i - 1];
        if (words[i] == "vector")
            type = fmt::format("{}vec{}", prefix, before[0]);
        else if (words[i] == "matrix")
            type = before[0] == before.back() ? fmt::format("{}mat{}", prefix, before[0])
                                              : fmt::format("{}mat{}x{}", prefix, before[0], before.back());
        else if (words[i] == "array")
            length += fmt::format("[{}]", before.substr(0, before.find('-')));
    }
    return type + length;
}

} // namespace

// Adding a struct to an argument is an error that names the argument's type, and glslang goes on with the
// argument alone. Each call has a struct of its own, so the error before the call's tells which call it is.
std::optional<std::string> describeFailedCall(const ShaderText& text, const Token& line,
                                              std::string_view function) {
    ShaderText probe = text;
    Patch patch(probe);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at].file != line.file || text[at].line != line.line ||
            originalName(text[at].text) != function || text[at + 1] != "(")
            continue;
        const std::size_t close = closingBracket(text, at + 1);
        if (text[close + 1] == "{" || close == at + 2)
            continue;
        patch.insert(0, fmt::format("struct {0}Type{1} {{ int {0}{1}; }};", marker, at));
        for (const Span argument : splitAt(text, {at + 2, close}, ",")) {
            patch.insert(argument.begin, "((");
            patch.insert(argument.end, fmt::format(") + {}Type{}(0))", marker, at));
        }
    }
    patch.apply();

    const std::string log = compileGlsl(makeListing(probe).glsl, text.stage).log;
    std::map<std::string_view, std::vector<std::string>> calls;
    std::string_view last;
    for (const std::string_view entry : split(log, '\n')) {
        constexpr std::string_view lead = "left-hand operand of type '";
        if (contains(entry, "no matching overloaded") && !last.empty())
            return fmt::format("{}({})", function, fmt::join(calls[last], ", "));
        if (!contains(entry, lead) || !contains(entry, marker))
            continue;
        const std::string_view type = entry.substr(entry.find(lead) + lead.size());
        last = entry.substr(entry.rfind(marker));
        calls[last].push_back(glslTypeOf(type.substr(0, type.find('\''))));
    }
    return std::nullopt;
}

} // namespace diorama
