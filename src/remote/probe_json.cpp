#include "remote/probe_json.hpp"

namespace diorama {
namespace {

OutputJson valuesAsJson(const std::vector<TracedValue>& values, bool withPlaces) {
    OutputJson list = OutputJson::array();
    for (const TracedValue& value : values) {
        list.push_back(withPlaces ? OutputJson{{"file", value.location.file->path().string()},
                                               {"line", value.location.line}}
                                  : OutputJson::object());
        list.back().update({{"name", value.name}, {"value", toJson(value.numbers)}});
    }
    return list;
}

OutputJson fragmentAsJson(const Scene& scene, const Fragment& fragment) {
    const bool isDrawn = fragment.surface != nullptr && !fragment.surface->material.isPass();
    return {{"object", fragment.object ? OutputJson(labelOf(*fragment.object)) : nullptr},
            {"material", isDrawn ? OutputJson(materialLabelOf(scene, *fragment.surface)) : nullptr},
            {"depth", isDrawn ? toJson(std::array{fragment.depth})[0] : nullptr},
            {"value", toJson(fragment.value)},
            {"inputs", valuesAsJson(fragment.inputs, false)},
            {"trace", valuesAsJson(fragment.trace, true)},
            {"firstNan", fragment.firstNan ? OutputJson(*fragment.firstNan) : nullptr},
            {"printed", fragment.printed},
            {"truncated", fragment.isTruncated},
            {"surface", valuesAsJson(fragment.reports, false)}};
}

} // namespace

std::vector<double> backgroundOf(const Frame& frame) {
    const auto pass =
        std::ranges::find_if(frame.passes, [&](const Pass& each) { return isProbed(frame, each); });
    if (pass == frame.passes.end())
        return {};
    return {pass->background.r, pass->background.g, pass->background.b, pass->background.a};
}

OutputJson resultAsJson(const Frame& frame, const ProbeResult& result) {
    OutputJson json{{"pixel", {result.pixel.x, result.pixel.y}}, {"pass", result.pass->name}};
    json.update(fragmentAsJson(*frame.scene, result.shown.value_or(Fragment{.value = backgroundOf(frame)})));
    json.update({{"background", !result.shown}, {"others", OutputJson::array()}});
    json["truncated"] = json["truncated"] == true || result.hasMore;
    for (const Fragment& other : result.others) {
        json["others"].push_back({{"reason", describe(other.fate)}});
        json["others"].back().update(fragmentAsJson(*frame.scene, other));
    }
    return json;
}

} // namespace diorama
