#include "workspace/camera_edits.hpp"

#include "frame/camera.hpp"
#include "frame/curves.hpp"
#include "scene/key_hash.hpp"
#include "workspace/key_edits.hpp"

namespace diorama {
namespace {

/// A part of a viewpoint, and the path of the value that gives it.
struct ViewPart {
    std::string_view owner; ///< The scene's key that has it, where no named camera does.
    std::string_view key;
    std::vector<double> (*of)(const Viewpoint&);

    std::string pathIn(const Frame& frame) const {
        return fmt::format("{}.{}", pathOfCamera(frame, owner), key);
    }
};

std::vector<double> listOf(const Vec3& vector) {
    return {vector.x, vector.y, vector.z};
}

constexpr ViewPart eyePart{"camera", "position", [](const Viewpoint& view) { return listOf(view.position); }};
constexpr ViewPart targetPart{"camera", "target", [](const Viewpoint& view) { return listOf(view.target); }};
constexpr ViewPart upPart{"camera", "up", [](const Viewpoint& view) { return listOf(view.up); }};
constexpr ViewPart heightPart{"projection", "height",
                              [](const Viewpoint& view) { return std::vector{view.height}; }};

/// In the file's order.
std::set<const Track*> cameraTracks(const Animator& animator, const Frame& frame) {
    std::set<const Track*> tracks;
    for (const ViewPart& part : {eyePart, targetPart, upPart, heightPart})
        for (const Adjustable& number : animator.adjustablesAt(part.pathIn(frame), 0))
            if (number.track)
                tracks.insert(number.track);
    return tracks;
}

/// To a hundred-thousandth or so of `scale`, which no eye can tell and a file can hold in a few digits.
double roundedAt(double scale, double number) {
    const int decimals = std::max(0, 5 - static_cast<int>(std::floor(std::log10(std::max(scale, 1e-30)))));
    return std::round(number * std::pow(10.0, decimals)) / std::pow(10.0, decimals) + 0.0;
}

/// In the space in which the file gives the camera.
Viewpoint asWritten(const Viewpoint& view, const Camera& camera, const Frame& frame) {
    const Mat4 toParent = camera.parent ? glm::inverse(spaceOf(camera, frame)) : Mat4(1);
    return {transformPoint(toParent, view.position), transformPoint(toParent, view.target),
            Mat3(toParent) * view.up, view.height};
}

class ViewSaver {
public:
    ViewSaver(const std::shared_ptr<const Stage>& stage, const FrameRequest& request)
        : animator_(stage), scene_(stage->scene), time_(request.time), size_(request.size) {
        const Frame& frame = animator_.frame({time_, size_});
        camera_ = frame.camera;
        projection_ = frame.projection;
        for (const ViewPart& part : {eyePart, targetPart, upPart, heightPart})
            paths_[part.key] = part.pathIn(frame);
        paths_["lookAt"] = pathOfCamera(frame, "camera") + ".lookAt";
        paths_["type"] = pathOfCamera(frame, "projection") + ".type";
        for (const Track* track : cameraTracks(animator_, frame)) {
            for (const KeyFrame& key : track->keys) // A loop is back at its start at its very last key.
                keyTimes_.push_back(track->delay + key.time -
                                    (&key == &track->keys.back() && key.time > 0 ? 1e-10 : 0));
            if (!track->keys.empty() && (!longest_ || track->keys.back().time > longest_->keys.back().time))
                longest_ = track;
        }
    }

    ViewEdits run(const Viewpoint& inWorld) {
        const Viewpoint view = asWritten(inWorld, *camera_, animator_.frame({time_, size_}));
        const Viewpoint before = sceneViewAt(time_);
        const double distance = glm::distance(view.position, view.target);
        if (!std::isfinite(distance))
            return {};

        const ObjectName& followed = camera_->lookAt.object;
        const Vec3 toFollowed = unitOr(before.target - view.position, Vec3(0));
        const bool leavesFollowed =
            followed && glm::distance(toFollowed, (view.target - view.position) / distance) > 1e-5;
        if (leavesFollowed)
            edits_.push_back({paths_["lookAt"], Edit::Remove()});
        if (!followed || leavesFollowed)
            aim(targetPart, view, distance);
        aim(eyePart, view, distance);
        if (glm::distance(view.up, before.up) > 1e-5 * glm::length(view.up))
            aim(upPart, view, glm::length(view.up));
        if (projection_->type == ProjectionType::orthographic) {
            aim(heightPart, view, view.height);
            // The type of a model's camera would yield to a written height.
            if (!has(projection_->json, "type"))
                edits_.push_back({paths_["type"], Edit::Text{R"("orthographic")"}});
        }

        std::string question;
        if (leavesFollowed)
            question = fmt::format(R"(This view no longer looks at "{}", so "lookAt" would be removed. )",
                                   followed.name);
        if (replacesFormula_)
            question += "A formula moves the camera, and would be replaced. ";
        if (shiftsEveryFrame_)
            question += "A rate or a wave moves the camera, so every frame would be shifted. ";
        if (addsKey_)
            question += fmt::format("The camera follows keys. Add this view as a key at {:.2f} s?", time_);
        else if (!question.empty())
            question += "Save the view?";
        return {std::move(edits_), std::move(question)};
    }

private:
    Viewpoint sceneViewAt(double time) {
        const Frame& frame = animator_.frame({time, size_});
        return asWritten(viewpointOf(*camera_, *projection_, frame), *camera_, frame);
    }

    /// The keys that put `count` numbers from `first` on where they are wanted now, and hold them at the
    /// other keys' times.
    std::vector<Edit::Key> keysFor(const ViewPart& part, std::size_t first, std::size_t count,
                                   const Track& timing, const Viewpoint& view, double scale) {
        const auto valueIn = [&](const Viewpoint& each) {
            Numbers value;
            for (std::size_t i = first; i < first + count; ++i)
                value.list.push_back(roundedAt(scale, part.of(each)[i]));
            return value;
        };
        std::vector<Edit::Key> keys{{writtenKeyTime(timing, time_), valueIn(view)}};
        for (const double time : keyTimes_) {
            const double own = writtenKeyTime(timing, time);
            if (std::ranges::none_of(
                    keys, [&](const Edit::Key& key) { return std::abs(key.time - own) < sameKeyTime; }))
                keys.push_back({own, valueIn(sceneViewAt(time))});
        }
        addsKey_ = true;
        return keys;
    }

    void changeTrack(const Track& track, std::span<const Edit::Key> keys) {
        for (const Edit::Key& key : keys)
            if (&key == keys.data() || std::ranges::none_of(track.keys, [&](const KeyFrame& known) {
                    return std::abs(known.time - key.time) < sameKeyTime;
                }))
                addKey(track, key, scene_, edits_);
    }

    void addTrack(const std::string& target, std::vector<Edit::Key> keys) {
        std::ranges::sort(keys, {}, &Edit::Key::time);
        edits_.push_back(newTrack(target, keys, *longest_, scene_));
    }

    void aim(const ViewPart& part, const Viewpoint& view, double scale) {
        const std::string& path = paths_[part.key];
        const bool isAtFollowed = part.key == targetPart.key && camera_->lookAt.object;
        const std::vector<double> wanted = part.of(view);
        const std::vector<double> before = part.of(sceneViewAt(time_));
        const std::vector<Adjustable> numbers = animator_.adjustablesAt(path, time_);
        const auto changes = [&](std::size_t first, std::size_t count) {
            bool any = isAtFollowed;
            for (std::size_t i = first; i < first + count; ++i)
                any = any || std::abs(wanted[i] - before[i]) > scale * 1e-5;
            return any;
        };

        const bool isPoint = part.key == targetPart.key && camera_->lookAt.point;
        const std::string& written = isPoint ? paths_["lookAt"] : path;
        if (std::ranges::any_of(numbers, &Adjustable::formula)) {
            if (!changes(0, numbers.size()))
                return;
            Numbers plain;
            for (std::size_t i = 0; i < numbers.size(); ++i)
                plain.list.push_back(roundedAt(
                    scale, wanted[i] - (numbers[i].isKeyed() ? 0 : numbers[i].now - numbers[i].base)));
            edits_.push_back({written, Edit::Text{spellValue(plain)}});
            replacesFormula_ = true;
            return;
        }

        Numbers bases;
        const bool hasNoTrack = std::ranges::none_of(numbers, &Adjustable::track);
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            const Adjustable& number = numbers[i];
            const bool movesBase = number.track ? !number.isKeyed() : longest_ == nullptr;
            bases.list.push_back(movesBase ? roundedAt(scale, wanted[i] - (number.now - number.base))
                                           : number.base);
            shiftsEveryFrame_ = shiftsEveryFrame_ || (movesBase && longest_ && changes(i, 1));

            const std::size_t count = number.isKeyed() ? number.track->keys[0].value.list.size()
                                      : hasNoTrack     ? numbers.size()
                                                       : 1;
            if (movesBase || i % count != 0 || !changes(i, count))
                continue;
            std::vector<Edit::Key> keys =
                keysFor(part, i, count, number.track ? *number.track : *longest_, view, scale);
            if (number.track)
                changeTrack(*number.track, keys);
            else
                addTrack(hasNoTrack ? path : fmt::format("{}.{}", path, "xyz"[i]), std::move(keys));
        }
        // Even where nothing changed, since a camera that frames the scene would otherwise frame it anew.

        if (!std::ranges::all_of(numbers, &Adjustable::isKeyed))
            edits_.push_back({written, bases});
    }

    Animator animator_;
    const Scene& scene_;
    double time_;
    Size size_;
    const Camera* camera_ = nullptr; ///< These two are in use at that time.
    const Projection* projection_ = nullptr;
    std::map<std::string_view, std::string> paths_; ///< Of their keys.
    std::vector<double> keyTimes_;                  ///< Of all the camera's keys, on the timeline.
    const Track* longest_ = nullptr; ///< Of its keyed tracks. New tracks run in step with this one.

    std::vector<Edit> edits_;
    bool addsKey_ = false;
    bool replacesFormula_ = false;
    bool shiftsEveryFrame_ = false;
};

} // namespace

ViewEdits editsForView(const Viewpoint& view, const std::shared_ptr<const Stage>& stage,
                       const FrameRequest& request) {
    return ViewSaver(stage, request).run(view);
}

Hash cameraFingerprint(const Animator& animator) {
    const Scene& scene = animator.stage().scene;
    Hash hash = hashOfKeys(scene.camera, scene.projection.height, scene.cameras);
    const auto movesView = [](const std::string& target) {
        const std::string path = lowerCase(trimmed(target));
        return path.starts_with("camera") || path.starts_with("projection.height");
    };
    for (const Track& track : scene.animation.tracks)
        if (movesView(track.target))
            hash = hashOfKeys(hash, track);
    for (const FormulaSource& formula : scene.formulas)
        if (movesView(formula.target))
            hash = hashOf(hash, formula.target, formula.text);
    return hash;
}

} // namespace diorama
