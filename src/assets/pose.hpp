// A model at a moment of one of its clips. Skins and morphs are worked out here, on the CPU, so that
// they also move under a vertex shader that knows nothing of them.
#pragma once

#include "assets/model.hpp"

namespace diorama {

/// Reused from frame to frame, so that posing allocates nothing.
struct Pose {
    std::vector<Node> nodes;
    std::vector<Mat4> matrices; ///< From each node's space to the model's.
    std::vector<Mat4> joints;   ///< Scratch space for deform.
};

/// The clip loops. A negative `clip` gives the rest pose.
void poseModel(const Model& model, int clip, double time, Pose& pose);

bool deforms(const Model& model, const Part& part);

/// The part's vertices as morphed and skinned.
void deform(const Model& model, const Part& part, Pose& pose, Vertices& out);

/// From the space of the part's vertices to the model's.
Mat4 partMatrix(const Model& model, const Part& part, const Pose& pose);

} // namespace diorama
