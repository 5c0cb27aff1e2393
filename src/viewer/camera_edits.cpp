#include "viewer/camera_edits.hpp"

#include "frame/curves.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// To a hundred-thousandth or so of `scale`, which no eye can tell and a file can hold in a few digits.
double roundedAt(double scale, double number) {
    const int decimals = std::max(0, 5 - static_cast<int>(std::floor(std::log10(std::max(scale, 1e-30)))));
    return std::round(number * std::pow(10.0, decimals)) / std::pow(10.0, decimals) + 0.0;
}

void addKey(const Track& track, const Numbers& value, const Scene& scene, double time,
            std::vector<Edit>& edits) {
    const std::vector<Json>& written = scene.animation.json->find("tracks")->items;
    const std::string path = fmt::format("animation.tracks[{}]", track.json - written.data());
    const double keyTime = std::max(std::round(keyTimeAt(track, time) * 1000) / 1000, 0.0);
    edits.push_back({path, value, keyTime});
    // A loop that closed goes on closing.
    if (keyTime == 0 && track.loop == Loop::repeat &&
        track.keys.front().value.list == track.keys.back().value.list)
        edits.push_back({path, value, track.keys.back().time});
}

} // namespace

std::vector<Edit> editsForView(const Viewpoint& view, const Animator& animator, double time) {
    const Scene& scene = animator.stage().scene;
    std::vector<Edit> edits;
    const auto aim = [&](const std::string& path, std::span<const double> wanted, double scale) {
        const std::vector<Adjustable> numbers =
            animator.adjustablesAt(path == "camera.lookAt" ? "camera.target" : path);
        Numbers bases;
        std::map<const Track*, Numbers> keys;
        bool usesBase = false;
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            const Adjustable& number = numbers[i];
            if (number.isKeyed())
                keys[number.track].list.push_back(roundedAt(scale, wanted[i]));
            usesBase = usesBase || !number.isKeyed();
            bases.list.push_back(
                roundedAt(scale, number.isKeyed() ? number.base : wanted[i] - (number.now - number.base)));
        }
        if (usesBase)
            edits.push_back({path, bases});
        for (const auto& [track, value] : keys)
            addKey(*track, value, scene, time, edits);
    };
    const double distance = glm::distance(view.position, view.target);
    if (!scene.camera.lookAt.object)
        aim(scene.camera.lookAt.point ? "camera.lookAt" : "camera.target", {&view.target.x, 3}, distance);
    aim("camera.position", {&view.position.x, 3}, distance);
    if (scene.projection.type == ProjectionType::orthographic)
        aim("projection.height", {&view.height, 1}, view.height);
    return edits;
}

} // namespace diorama
