// A model at a moment of one of its clips. Skins and morphs are worked out here, on the CPU, so that
// they also move under a vertex shader that knows nothing of them.
#pragma once

#include "assets/model.hpp"

namespace diorama {

/// Reused from frame to frame, so that posing allocates nothing.
struct Pose {
    std::vector<Node> nodes;
    std::vector<Node> incoming; ///< Scratch space for a clip that is fading in.
    std::vector<Mat4> matrices; ///< From each node's space to the model's.
    std::vector<Mat4> joints;   ///< Scratch space for deform.
};

/// One entry of a list of what a model plays.
struct ClipPlay {
    int firstClip = 0;
    int clipCount = 0; ///< They play together. With none, it is the rest pose.
    double at = 0;
    double blend = 0;
    double speed = 1;
    bool loops = true;

    /// Of the longest of its clips, at their own speed.
    double lengthIn(const Model& model) const;
};

/// Sets the pose's nodes. The list is in order of time.
void playClips(const Model& model, std::span<const ClipPlay> list, double time, Pose& pose);

/// Works out the pose's matrices from its nodes.
void placeNodes(Pose& pose);

/// From the node's space to its parent's.
Mat4 localMatrix(const Node& node);

/// Both steps, for one clip that loops. A negative `clip` gives the rest pose.
void poseModel(const Model& model, int clip, double time, Pose& pose);

bool deforms(const Model& model, const Part& part);

/// The part's vertices as morphed and skinned.
void deform(const Model& model, const Part& part, Pose& pose, Vertices& out);

/// From the space of the part's vertices to the model's.
Mat4 partMatrix(const Model& model, const Part& part, const Pose& pose);

} // namespace diorama
