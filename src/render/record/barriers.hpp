// Every barrier and change of layout in a frame, worked out from what its steps say that they use.
// It needs no device.
#pragma once

#include "gpu/texture.hpp"
#include "stage/graph.hpp"

namespace diorama {

/// What the queue has last been asked to do with an image or a buffer.
struct ResourceState {
    vk::ImageLayout layout = vk::ImageLayout::eUndefined;
    gpu::Access write{};   ///< A change of layout counts as one.
    gpu::Access readers{}; ///< Since then. The write has been made visible to each.
};

struct Barrier {
    gpu::Access from;
    gpu::Access to;
};

struct Need {
    Role role = Role::sampled;
    bool isCompute = false;
    bool isBuffer = false;
    bool keepsContents = true; ///< False if all of it is about to be overwritten.
};

gpu::Access accessFor(const Need& need);

/// The barrier that must come before this use, if any. Moves the state on to after the use.
std::optional<Barrier> barrierFor(const Need& need, ResourceState& state);

} // namespace diorama
