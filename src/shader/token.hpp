// GLSL as tokens, each of which remembers the file and line that the user wrote it on.
#pragma once

#include "base/diagnostic.hpp"

#include <span>

namespace diorama {

struct Token {
    enum class Kind : std::uint8_t { word, number, string, symbol };

    std::string text;
    const SourceFile* file = nullptr; ///< Not owned: ShaderText::sources keeps it alive.
    int line = 0;
    Kind kind = Kind::symbol;
    bool startsLine = false;
    bool followsSpace = false;
    bool neverExpands = false; ///< A macro's name, met inside that macro's own expansion.

    bool isWord() const { return kind == Kind::word; }
    bool operator==(std::string_view other) const { return text == other; }
    Location location() const;

    /// Whether it comes from one of Diorama's own files.
    bool isOurs() const;
};

using Tokens = std::vector<Token>;

/// Drops comments and joins continued lines. Only from GLSL 4.20 and ES 3.00 on does a // comment continue.
/// Throws InputError.
Tokens tokenize(std::string_view written, const SourceFile* file, bool commentsContinue = false);

/// The tokens as they were written, give or take the width of their gaps.
std::string spell(std::span<const Token> tokens);

[[noreturn]] void failAt(const Token& token, const std::string& message, std::string remedy,
                         Code code = Code::shaderError);

} // namespace diorama
