// Which of a model's clips, variants, parts and cameras a scene asks for.

#pragma once

#include "assets/model_names.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// These names have a meaning of their own, unless the model has one that is called so.
inline constexpr std::string_view restClip = "rest";
inline constexpr std::string_view allClips = "all";
inline constexpr std::string_view defaultVariant = "default";

/// Empty for the rest pose.
std::vector<ClipPlay> clipsFor(const Object& object, const Model& model, Diagnostics& diagnostics);

std::optional<std::size_t> variantFor(const Object& object, const Model& model, Diagnostics& diagnostics);

int materialOf(const Model& model, const Part& part, std::optional<std::size_t> variant);

struct ChosenParts {
    std::vector<PartReach> reaches;             ///< In step with the object's parts.
    std::vector<Reference<Material>> materials; ///< For each of the model's parts. Empty if no entry has one.
};

ChosenParts partsFor(const Object& object, const Model& model, std::optional<std::size_t> variant,
                     Diagnostics& diagnostics);

/// Finds the node that each of its children is attached to.
void attachChildren(Object& object, const Model& model, Diagnostics& diagnostics);

/// Finds the camera that each name means: in "camera", in a track's keys and in a frustum. A model's own
/// camera is put where the model has it, with its lens. The objects must have their appearances.
void chooseCameras(Stage& stage, Diagnostics& diagnostics);

} // namespace diorama
