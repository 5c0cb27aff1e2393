#include "shader/conventions.hpp"

#include "base/text.hpp"
#include "shader/syntax.hpp"

namespace diorama {
namespace {

/// reflect() wants a ray that arrives, so a minus there says nothing of what other uses expect.
bool isNegation(const ShaderText& text, std::size_t at) {
    return text[at] == "-" && isOneOf(text[at - 1].text, "( , = * return") &&
           !(text[at - 1] == "(" && text[at - 2] == "reflect");
}

/// Past the name, the call or the bracket at `at`, with any members and subscripts.
std::size_t endOfOperand(const ShaderText& text, std::size_t at) {
    at += text[at].isWord() ? 1 : 0;
    while (isOneOf(text[at].text, "( [ ."))
        at = text[at] == "." ? at + 2 : closingBracket(text, at) + 1;
    return at;
}

} // namespace

void Conventions::observe(const ShaderText& text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string word = lowerCase(text[at].text);
        const bool isNumber = text[at].kind == Token::Kind::number;
        encodesGamma = encodesGamma || (isNumber ? isOneOf(word, "2.2 2.2f") || word.starts_with("0.454")
                                                 : contains(word, "srgb") || word == "gamma");
        usesPi = usesPi || word.starts_with("3.14");
        const bool dividesBySquare = word == "/" && text[at + 1] == "(" && text[at + 3] == "*" &&
                                     text[at + 2].text == text[at + 4].text &&
                                     contains(lowerCase(text[at + 2].text), "dist");
        attenuates =
            attenuates || dividesBySquare || contains(word, "attenuat") || isOneOf(word, "atten att falloff");
        takesArcCosine = takesArcCosine || word == "acos";
        takesRadians = takesRadians || word == "radians";
        if (isNegation(text, at))
            for (std::size_t part = at + 1, end = endOfOperand(text, part); part < end; ++part)
                negated.insert(text[part].text);
    }
}

} // namespace diorama
