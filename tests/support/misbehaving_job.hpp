// A job for the helper process that does what a damaged file can make a library do.
#pragma once

#include "base/isolate.hpp"
#include "base/limits.hpp"

#include <thread>

namespace diorama::test {

/// Any other input is given back.
inline constexpr IsolatedJob misbehavingJob{"misbehave", [](std::string_view input) {
                                                if (input == "crash")
                                                    std::abort();
                                                if (input == "wait")
                                                    std::this_thread::sleep_for(std::chrono::hours(1));
                                                return input == "grow"
                                                           ? std::string(512 * limits::mebibyte, 'x')
                                                           : std::string(input);
                                            }};

} // namespace diorama::test
