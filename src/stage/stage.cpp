#include "stage/stage.hpp"

#include <set>

namespace diorama {

std::vector<int> Stage::surfacesOf(const Step& step) const {
    if (const auto* fill = std::get_if<FillImage>(&step.job))
        return {drawables[fill->drawable].surface};
    if (const auto* dispatch = std::get_if<Dispatch>(&step.job))
        return {dispatch->surface};
    if (std::holds_alternative<Transfer>(step.job))
        return {};
    const auto* objects = std::get_if<DrawObjects>(&step.job);
    std::set<int> found;
    for (const std::optional<int>& variant :
         objects ? objects->variants : std::get<DrawShadows>(step.job).variants)
        if (variant)
            found.insert(drawables[*variant].surface);
    return {found.begin(), found.end()};
}

} // namespace diorama
