// Touching fresh memory costs a fault for each page, which is most of the time that a large model takes to
// load.
#pragma once

#include <cstddef>

namespace diorama::platform {

inline constexpr std::size_t hugePageBytes = std::size_t{2} << 20;

/// Only a hint: it does nothing to a card's memory, or where the kernel has no huge pages.
void askForHugePages(void* memory, std::size_t bytes);

} // namespace diorama::platform
