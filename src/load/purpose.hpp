// What a stage is wanted for, as far as that changes how it is built.
#pragma once

#include "shader/probe/debug_options.hpp"

#include <string>
#include <vector>

namespace diorama {

struct Purpose {
    bool isForWindow = false; ///< It gets guides, and a preview and a thumbnail of every image.
    std::string shown;        ///< The image that is to be the picture, if not the last.
    bool keepsFloats = false;
    DebugOptions debug;
    std::string debuggedPass; ///< The pass that is probed, if not the one that is shown.
    std::string readBuffer;   ///< One whose bytes each frame brings back.
    bool defersImages =
        false; ///< Models' textures are left to be decoded, and checked, as they are uploaded.

    bool operator==(const Purpose&) const = default;
};

} // namespace diorama
