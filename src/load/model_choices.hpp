// Which of a model's clips, variants and cameras a scene asks for.

#pragma once

#include "stage/stage.hpp"

namespace diorama {

/// These two names mean none, unless the model has one that is called so.
inline constexpr std::string_view restClip = "rest";
inline constexpr std::string_view defaultVariant = "default";

/// Each one's name, or else its number.
std::vector<std::string> labelsOf(const auto& list) {
    std::vector<std::string> labels;
    labels.reserve(list.size());
    for (const auto& each : list)
        labels.push_back(each.name.empty() ? std::to_string(labels.size()) : each.name);
    return labels;
}

/// -1 for the rest pose.
int clipFor(const Object& object, const Model& model, Diagnostics& diagnostics);

std::optional<std::size_t> variantFor(const Object& object, const Model& model, Diagnostics& diagnostics);

int materialOf(const Model& model, const Part& part, std::optional<std::size_t> variant);

/// Puts each camera that has a name where its model's is, with that one's lens. The objects must have their
/// appearances.
void useModelCameras(Stage& stage, Diagnostics& diagnostics);

} // namespace diorama
