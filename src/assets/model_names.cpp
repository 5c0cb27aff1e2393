#include "assets/model_names.hpp"

#include "base/text.hpp"

#include <set>

namespace diorama {
namespace {

std::vector<int> indicesOfName(std::span<const std::string> names, std::string_view name) {
    std::vector<int> found;
    for (const bool isExact : {true, false}) {
        for (int i = 0; i < std::ssize(names) && !name.empty(); ++i)
            if (isExact ? names[i] == name : equalIgnoringCase(names[i], name))
                found.push_back(i);
        if (!found.empty())
            break;
    }
    return found;
}

} // namespace

ModelNames namesOf(const Model& model) {
    ModelNames names{.clips = labelsOf(model.clips)};
    std::set<int> joints;
    for (const Skin& skin : model.skins)
        joints.insert(skin.joints.begin(), skin.joints.end());
    std::set<std::string_view> seen{""};
    for (int node = 0; node < std::ssize(model.nodeNames); ++node)
        if (const std::string& name = model.nodeNames[node]; seen.insert(name).second)
            (joints.contains(node) ? names.bones : names.parts).push_back(name);
    seen = {""};
    for (const std::string& name : model.materialNames)
        if (seen.insert(name).second)
            names.materials.push_back(name);
    return names;
}

std::vector<int> nodesCalled(const Model& model, std::string_view name) {
    return indicesOfName(model.nodeNames, name);
}

std::vector<int> materialsCalled(const Model& model, std::string_view name) {
    return indicesOfName(model.materialNames, name);
}

} // namespace diorama
