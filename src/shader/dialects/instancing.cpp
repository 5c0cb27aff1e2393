// Uniforms that differ from object to object, as vertex inputs, so that many objects can share a draw.

#include "base/text.hpp"
#include "shader/dialects/dialect.hpp"
#include "shader/syntax.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace diorama {

void takePerInstance(ShaderText& text, std::span<const Uniform> uniforms) {
    const auto countsInstances = [](const Token& token) {
        return isOneOf(token.text, "gl_InstanceID gl_InstanceIndex gl_BaseInstance gl_BaseInstanceARB");
    };
    if (uniforms.empty() || std::ranges::any_of(text.tokens, countsInstances))
        return;
    Patch patch(text);
    const std::vector<Statement> statements = globalStatements(text);
    for (std::size_t i = 0; i < uniforms.size(); ++i) {
        const Uniform& uniform = uniforms[i];
        const std::string input = fmt::format("{}{}", instancePrefix, i);
        patch.insert(0, fmt::format("in {} {};", uniform.type.name(), input));
        for (const Statement& statement : statements) {
            // A parameter or a local of the same name is renamed with its uses, and hides the input as it hid
            // the uniform.
            for (std::size_t at = statement.begin;
                 at < statement.end && (statement.body != 0 || text[at] != "{") && text[at] != "uniform";
                 ++at) {
                const std::size_t start = uniform.blockName.empty() ? at : at - 2;
                if (text[at] == uniform.name && text[start - 1] != "." &&
                    (start == at || (text[start] == uniform.blockName && text[at - 1] == ".")))
                    patch.replace({start, at + 1}, input);
            }
        }
    }
    patch.apply();
}

} // namespace diorama
