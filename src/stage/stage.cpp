#include "stage/stage.hpp"

#include <set>

namespace diorama {

std::vector<int> Stage::surfacesOf(const Step& step) const {
    if (const auto* dispatch = std::get_if<Dispatch>(&step.job))
        return {dispatch->surface};
    if (std::holds_alternative<Transfer>(step.job))
        return {};
    std::set<int> found;
    const auto add = [&](int drawable) {
        found.insert(drawables[drawable].surface);
        if (const auto tracer = debugging.tracers.find(drawable); tracer != debugging.tracers.end())
            found.insert(drawables[tracer->second].surface);
    };
    const auto* objects = std::get_if<DrawObjects>(&step.job);
    if (const auto* fill = std::get_if<FillImage>(&step.job))
        add(fill->drawable);
    else
        for (const std::optional<int>& variant :
             objects ? objects->variants : std::get<DrawShadows>(step.job).variants)
            if (variant)
                add(*variant);
    if (objects && objects->under)
        add(*objects->under);
    return {found.begin(), found.end()};
}

} // namespace diorama
