// What comes back from a frame.
#pragma once

#include "assets/image.hpp"

#include <optional>

namespace diorama {

struct Drawn {
    Image picture;
    std::vector<Image> thumbnails;                  ///< By preview, if they were asked for.
    std::vector<std::optional<double>> passSeconds; ///< By the graph's passes, likewise.
    std::string downloaded;                         ///< The buffer that the graph asks for.
};

} // namespace diorama
