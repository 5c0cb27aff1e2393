// What is wrong with a formula. Whoever knows where the formula is written makes a diagnostic of it.
#pragma once

#include "base/codes.hpp"

#include <stdexcept>
#include <string>

namespace diorama::formula {

class Mistake : public std::runtime_error {
public:
    Mistake(const std::string& message, std::string cure, std::size_t where = 0, Code kind = Code::badFormula)
        : std::runtime_error(message), remedy(std::move(cure)), at(where), code(kind) {}

    std::string remedy;
    std::size_t at; ///< A byte of the formula's text.
    Code code;
};

} // namespace diorama::formula
