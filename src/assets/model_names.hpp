// The names by which a scene can reach into a model.
#pragma once

#include "assets/model.hpp"

namespace diorama {

/// Each one's name, or else its number.
std::vector<std::string> labelsOf(const auto& list) {
    std::vector<std::string> labels;
    labels.reserve(list.size());
    for (const auto& each : list)
        labels.push_back(each.name.empty() ? std::to_string(labels.size()) : each.name);
    return labels;
}

/// Each name stands once in its list.
struct ModelNames {
    std::vector<std::string> parts; ///< The nodes that are no bones.
    std::vector<std::string> materials;
    std::vector<std::string> bones;
    std::vector<std::string> clips;
};

ModelNames namesOf(const Model& model);

/// The nodes of this name, or failing any, of this name in another letter case.
std::vector<int> nodesCalled(const Model& model, std::string_view name);
std::vector<int> materialsCalled(const Model& model, std::string_view name);

} // namespace diorama
