// Reading the images that a model names or holds.

#pragma once

#include "assets/image.hpp"
#include "assets/model.hpp"
#include "base/files.hpp"

namespace diorama {

/// All that it takes to read one.
struct DeferredImage {
    ModelImage source;
    fs::path model;
};

/// Never fails, since a model is still worth seeing without a texture. Its warning has no place.
Image readModelImage(const ModelImage& image, const fs::path& model, FileSet& files,
                     Diagnostics& diagnostics);

} // namespace diorama
