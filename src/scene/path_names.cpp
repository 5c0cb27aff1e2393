#include "scene/path_names.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

std::string readablePath(const Scene& scene, const FormulaSource& formula, PathResolver& paths) {
    std::string_view rest = formula.target;
    const std::string list(takeStep(rest));
    const std::optional<std::size_t> index = takeAbsoluteStep(rest, SIZE_MAX);
    if (!index)
        return formula.target;
    const auto entry = [&](const std::string& name) {
        return name.empty() ? fmt::format("{}[{}]", list, *index) : fmt::format("{}.{}", list, name);
    };
    const std::string owner =
        formula.scope.object < 0 ? "" : "objects." + labelOf(paths.objectWithId(formula.scope.object));
    const std::string& prefix = scene.files[formula.scope.file].prefix;
    std::string path;
    if (list == "objects") {
        path = owner;
        if (std::string_view after = rest; takeName(after, "parts"))
            if (const std::optional<std::size_t> part = takeAbsoluteStep(after, SIZE_MAX))
                return fmt::format("{}.parts.{}.{}", owner,
                                   paths.objectWithId(formula.scope.object).parts[*part].name, after);
    } else if (list == "materials") {
        path = scene.materials[*index].name.empty() && !owner.empty() ? owner + ".material"
                                                                      : entry(scene.materials[*index].name);
    } else if (list == "params") {
        const std::string& name = scene.params[*index].name;
        const Stretch& own = scene.files[formula.scope.file].params;
        path = name.empty()                     ? owner + ".model.text"
               : *index < own.first + own.count ? entry(prefix + name)
                                                : owner + ".with." + name;
    } else {
        const auto nameIn = [&](const auto& entries) {
            return *index < entries.size() ? entries[*index].name : "";
        };
        path = entry(list == "lights"    ? prefix + nameIn(scene.lights)
                     : list == "cameras" ? nameIn(scene.cameras)
                     : list == "passes"  ? nameIn(scene.passes)
                     : list == "models"  ? nameIn(scene.models)
                     : list == "buffers" ? nameIn(scene.buffers)
                                         : "");
    }
    while (!rest.empty()) {
        const std::string_view step = takeStep(rest);
        path += !step.empty() && std::ranges::all_of(step, isDigit) ? fmt::format("[{}]", step)
                                                                    : fmt::format(".{}", step);
    }
    return path;
}

std::string pathOfPass(const Scene& scene, const PassSource& pass) {
    return pass.name.empty() ? fmt::format("passes[{}]", &pass - scene.passes.data()) : "passes." + pass.name;
}

} // namespace diorama
