// From a formula's text to a program. The way in to this folder.
#pragma once

#include "formula/mistake.hpp"
#include "formula/program.hpp"

#include <functional>
#include <optional>

namespace diorama::formula {

/// One part of a name such as row["Two words"].x.
struct NameStep {
    std::string text;
    std::size_t at = 0; ///< A byte of the formula's text.
};

/// What a name stands for. The caller numbers the inputs as it likes.
struct Variable {
    std::size_t steps = 1; ///< How many of the name's steps it takes. The rest must be swizzles.
    Type type;
    std::size_t firstInput = 0;           ///< The other components follow it.
    std::optional<double> constant;       ///< In place of an input.
    std::optional<std::size_t> textInput; ///< If it can also be read as a text.
    std::string hint;                     ///< The remedy if it is a text where a number is wanted.
};

/// Throws Mistake for a name that stands for nothing.
using Names = std::function<Variable(std::span<const NameStep>)>;

/// Whether a step could choose components, as "x", "rgb" and "2" do.
bool isSwizzle(std::string_view step);

/// `text` has no "=" in front. With `prefersText`, a result that can be read as a text is. Throws Mistake.
Program compile(std::string_view text, const Names& names, bool prefersText = false);

/// Whether one of these words, a space-separated list, starts a name in the text.
bool mentionsAny(std::string_view text, std::string_view words);

} // namespace diorama::formula
