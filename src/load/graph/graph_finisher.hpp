// Completes a wired graph: its state, its picture and previews, and the checks that need the whole of it.
#pragma once

#include "load/purpose.hpp"
#include "load/surfaces/drawable_builder.hpp"

namespace diorama {

struct GraphTools {
    const PassImages& images;
    SurfaceBuilder& surfaces;
    DrawableBuilder& drawables;
    Diagnostics& diagnostics;
};

/// `shown` is the image that is to be the picture.
void finishGraph(Stage& stage, ImageId shown, const Purpose& purpose, const GraphTools& tools);

} // namespace diorama
