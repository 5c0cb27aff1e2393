#include "frame/tracks.hpp"

#include "base/text.hpp"
#include "scene/color_text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

RotationForm formOf(const Numbers& value) {
    if (value.kind == Numbers::Kind::axisAngle)
        return RotationForm::axisAngle;
    return value.list.size() == 4 ? RotationForm::quaternion : RotationForm::euler;
}

/// Keys replace a rotation altogether, so theirs is the form that counts.
void adoptRotationForm(Track& track, Slot& slot) {
    const RotationForm form = track.keys.empty() ? slot.rotation->form : formOf(track.keys[0].value);
    if (track.keys.empty() && form != RotationForm::euler)
        throw InputError(Code::wrongType, locate(track.json, "target"),
                         "a rate or a wave cannot be added to an axis and angle or to a quaternion",
                         "target rotation.angle, or use keys");
    for (KeyFrame& key : track.keys) {
        if (formOf(key.value) != form)
            throw InputError(Code::wrongType, locate(key.json, "value"),
                             "this key's rotation is written in another form than the first key's",
                             "use three angles, an axis and angle, or a quaternion throughout");
        if (form == RotationForm::quaternion)
            key.value.kind = Numbers::Kind::quaternion;
    }
    slot.rotation->form = form;
    slot.numbers = {&slot.rotation->numbers.x, form == RotationForm::euler ? 3U : 4U};
}

/// `isOffset` is for a rate or an amplitude, which is added to the value rather than replacing it.
void fitValue(Numbers& value, const Track& track, const Slot& slot, bool isOffset, const Json* owner,
              std::string_view key) {
    std::vector<double>& list = value.list;
    const std::size_t width = slot.numbers.size();
    const bool isColor = slot.kind == Slot::Kind::color;
    if (const std::optional<Vec4> color =
            value.kind == Numbers::Kind::name ? parseColor(value.name) : std::nullopt)
        value = {{color->r, color->g, color->b, color->a}, Numbers::Kind::color};
    if (value.kind == Numbers::Kind::name) {
        const bool hasComma = contains(value.name, ",") && isDigit(value.name.back());
        throw InputError(isColor    ? Code::badColor
                         : hasComma ? Code::decimalComma
                                    : Code::wrongType,
                         locate(owner, key),
                         fmt::format(R"("{}" needs {} here, not the text "{:.60}")", track.writtenTarget(),
                                     isColor ? "a colour" : "a number", value.name),
                         isColor ? suggestName(value.name, colorNames())
                                 : "write it like 1.5, with a decimal point");
    }
    if (list.size() == 1 &&
        (slot.kind == Slot::Kind::extent || (isOffset && slot.kind != Slot::Kind::rotation)))
        list.assign(isColor ? 3 : width, double{list[0]});
    if (isColor && list.size() == 3 && width == 4)
        list.push_back(isOffset ? 0 : 1);
    if (value.kind == Numbers::Kind::color && width == 3 && slot.material != nullptr)
        list.resize(3);
    if (list.size() != width)
        throw InputError(Code::wrongLength, locate(owner, key),
                         fmt::format("\"{}\" holds {} number{}, and this gives {}", track.writtenTarget(),
                                     width, width == 1 ? "" : "s", list.size()),
                         "give as many, or aim at one component by adding .x, .y or .z to the target");
    for (const double number : list)
        if (!isOffset && !slot.key.range.holds(number))
            throw InputError(Code::outOfRange, locate(owner, key),
                             fmt::format("\"{}\" cannot be {}", track.writtenTarget(), number),
                             "keep every key within the range that the file itself may give");
}

Slot resolveTarget(PathResolver& resolver, const Track& track) {
    try {
        const Slot slot = resolver.resolve(track.target, track.scope);
        if (slot.key.motion != Motion::animatable)
            throw InputError(Code::unknownTarget, {},
                             fmt::format("\"{}\" cannot change between frames", track.writtenTarget()),
                             "animate a value that needs nothing loaded, such as the object's scale");
        return slot;
    } catch (InputError& error) {
        error.diagnostic.location = locate(track.json, "target");
        throw;
    }
}

BoundTrack bindTrack(Scene& scene, PathResolver& resolver, Track& track) {
    Slot slot = resolveTarget(resolver, track);
    if (slot.kind == Slot::Kind::rotation)
        adoptRotationForm(track, slot);
    if (slot.kind == Slot::Kind::boolean || slot.kind == Slot::Kind::camera) {
        if (track.keys.empty())
            throw InputError(Code::wrongType, locate(track.json, "target"),
                             fmt::format("a rate or a wave cannot be added to \"{}\"", track.writtenTarget()),
                             "use keys, or a formula");
        track.interpolation = Interpolation::step; // It has no values between.
    }
    for (KeyFrame& key : track.keys)
        fitValue(key.value, track, slot, false, key.json, "value");
    if (track.rate)
        fitValue(*track.rate, track, slot, true, track.json, "rate");
    if (track.wave)
        fitValue(track.wave->amplitude, track, slot, true, track.wave->json, "amplitude");

    // Where the camera frames the scene, a track that adds to it or moves one axis starts from there.
    const auto isOf = [&](const Camera& camera, const Projection& projection) {
        return slot.given == &camera.position.given || slot.given == &camera.target.given ||
               slot.given == &projection.height.given;
    };
    const bool isFramed = isOf(scene.camera, scene.projection) ||
                          std::ranges::any_of(scene.cameras, [&](const Named<NamedCamera>& named) {
                              return isOf(named.value.camera, named.value.projection);
                          });
    if (slot.given && (!isFramed || (!track.keys.empty() && !slot.isComponent)))
        *slot.given = true;
    return {&track, slot.numbers, slot.object ? slot.object->id : -1, slot.key.name == "rotation"};
}

} // namespace

std::vector<BoundTrack> bindTracks(Scene& scene, Diagnostics& diagnostics) {
    PathResolver resolver(scene);
    std::vector<BoundTrack> bound;
    for (Track& track : scene.animation.tracks) {
        try {
            if (!diagnostics.full())
                bound.push_back(bindTrack(scene, resolver, track));
        } catch (const InputError& error) {
            diagnostics.add(error.diagnostic);
        }
    }

    std::ranges::stable_sort(bound, {}, [](const BoundTrack& t) {
        return std::pair(t.object, reinterpret_cast<std::uintptr_t>(t.value.data()));
    });
    for (std::size_t i = 1, reach = 0; i < bound.size() && !diagnostics.full(); ++i) {
        const std::less<> before;
        const BoundTrack& other = bound[reach];
        if (other.object != bound[i].object ||
            !before(bound[i].value.data(), std::to_address(other.value.end()))) {
            reach = i;
            continue;
        }
        const auto [first, second] = std::minmax(other.track, bound[i].track);
        diagnostics.error(Code::trackConflict, locate(second->json, "target"),
                          fmt::format("two tracks drive \"{}\"; the other is on line {}",
                                      second->writtenTarget(), locate(first->json, "target").line),
                          "remove one, or put the object in a parent and let each track move one of them");
    }
    return bound;
}

} // namespace diorama
