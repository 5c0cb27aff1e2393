// Just enough of GLSL's grammar to find things in a token list, and a way to change it.
#pragma once

#include "shader/shader_text.hpp"

#include <map>
#include <optional>

namespace diorama {

/// Names that the rewrites make up start with this.
inline constexpr std::string_view privatePrefix = "diorama_";

/// Put before a user's name that GLSL 4.50 has taken for itself.
inline constexpr std::string_view renamedPrefix = "dioramaName_";

/// Stands for the dot in the name of a sampler that was taken out of a struct.
inline constexpr std::string_view memberSeparator = "_dioramaDot_";

/// After the name of an array of such structs: where the subscript goes in the sampler's name.
inline constexpr std::string_view subscriptMarker = "_dioramaAt";

/// Before the number of a vertex input that stands for a uniform.
inline constexpr std::string_view instancePrefix = "diorama_instance";
/// Before the name of a table that has been made a uniform.
inline constexpr std::string_view tablePrefix = "diorama_table_";
/// Before the name of the variable that holds a uniform's initializer.
inline constexpr std::string_view initializerPrefix = "dioramaInitial_";

/// A global that alpha is multiplied by, after the shader has run.
inline constexpr std::string_view fadeVariable = "diorama_fade";

/// Calls of these are for the probe, and cost nothing otherwise.
inline constexpr std::string_view printingFunctions = "debugPrintfEXT diorama_report";

/// The name as the user wrote it.
std::string originalName(std::string_view name);

/// Tokens from `begin` up to `end`.
struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// A declaration or a function at file scope.
struct Statement : Span {
    std::size_t body = 0; ///< Where a function's { is, or 0.
};

std::vector<Statement> globalStatements(const ShaderText& text);

/// The partner of the bracket at `open`.
std::size_t closingBracket(const ShaderText& text, std::size_t open);

/// The first of `words`, a space-separated list, that is in the span and outside any brackets; else its end.
std::size_t findOutsideBrackets(const ShaderText& text, Span span, std::string_view words);

/// The pieces between separators that are outside any brackets.
std::vector<Span> splitAt(const ShaderText& text, Span span, std::string_view separator);

bool hasOutsideBrackets(const ShaderText& text, Span span, std::string_view words);

/// Whether the name is used with no declaration at file scope, nor any that follows its type at once.
bool usesUndeclared(const ShaderText& text, std::string_view name);

bool mentions(const ShaderText& text, std::string_view word);
bool declaresGlobal(const ShaderText& text, std::string_view name);
bool definesFunction(const ShaderText& text, std::string_view name);

/// A scalar, vector or matrix type.
bool isNumericType(std::string_view word);
bool isSamplerType(std::string_view word);

/// The span's tokens with a space after each.
std::string spell(const ShaderText& text, Span span);

void renameAll(ShaderText& text, std::string_view from, std::string_view to);

/// Collects changes by the positions that tokens have now, and makes them all at once.
/// New tokens take the file and line of those that they are put beside.
class Patch {
public:
    explicit Patch(ShaderText& text) : text_(text) {}

    void insert(std::size_t before, std::string_view glsl) {
        changes_[before].inserted.append(glsl).append(" ");
    }
    void append(std::string_view glsl) { insert(text_.size(), glsl); }
    void replace(Span span, std::string_view glsl);
    void replace(std::size_t at, std::string_view glsl) { replace({at, at + 1}, glsl); }
    void apply();

private:
    struct Change {
        std::string inserted;
        std::size_t removed = 0;
    };

    ShaderText& text_;
    std::map<std::size_t, Change> changes_;
};

/// Makes main run `before` first and `after` last, however it returns.
void wrapMain(ShaderText& text, std::string_view tag, std::string_view before, std::string_view after);

} // namespace diorama
