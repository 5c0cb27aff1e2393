// The gap between JSON as people write it and JSON as a strict parser reads it.
#pragma once

#include "base/diagnostic.hpp"

namespace diorama {

/// The text with comments, trailing commas and other forgiven forms made strict. Every byte keeps its offset.
std::string toStrictJson(const SourceFile& source, bool mayHoldPaths);

/// One past the closing quote of the string that opens at `begin`, or the line's end if there is none.
std::size_t endOfJsonString(std::string_view text, std::size_t begin);

/// Names the likely cause. `lastGood` is the end of the last valid token; `stop` is where the parser gave up.
InputError explainSyntaxError(const SourceFile& source, std::string_view strict, std::size_t lastGood,
                              std::size_t stop, std::string_view parserMessage);

} // namespace diorama
