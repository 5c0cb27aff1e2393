#include "frame/drivers.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

constexpr double instant = 1e-4; ///< Seconds over which a direction of travel is taken.

} // namespace

Drivers::Drivers(const Stage& stage, Scene& scene, PathResolver& paths, std::function<Vec3(int)> positionOf)
    : stage_(stage), scene_(scene), paths_(paths), tracks_(scene, problems_),
      plan_(scene, paths, tracks_, problems_), positionOf_(std::move(positionOf)) {
    problems_ = {}; // Loading has reported those.
}

void Drivers::setTime(CopyClock& clock, double time) const {
    clock.time = time;
    clock.frame = std::floor(time * framesPerSecond_ + 1e-6);
    if (stage_.loudness)
        clock.audio = stage_.loudness->at(time);
}

void Drivers::setCopy(int copies, std::size_t index, double time) {
    CopyClock& clock = plan_.clockOf(copies);
    clock.row = index;
    clock.index = static_cast<double>(index);
    setTime(clock, time);
}

void Drivers::reportNotFinite(const BoundFormula& bound) {
    if (shift_ != 0 || !reported_.insert(bound.source->json).second)
        return;
    const int copies = bound.source->scope.copies;
    problems_.warning(
        Code::notFinite, bound.source->locate(),
        "this formula gives no finite number, so the key keeps its default",
        fmt::format(
            "look for a division by zero, the root of a negative number, or an empty cell, at time {:g}{}",
            timeIn(-1), copies < 0 ? "" : fmt::format(" and index {}", indexIn(copies))));
}

void Drivers::runFormula(const BoundFormula& bound) {
    formula::Result result = formula::evaluate(bound.source->compiled->program, [&](std::size_t i) {
        const BoundFormula::Input& input = bound.inputs[i];
        return input.first[*input.row * input.stride];
    });
    // Infinity and NaN both give NaN when multiplied by zero.
    if (std::isnan(result[0] * 0 + result[1] * 0 + result[2] * 0 + result[3] * 0)) {
        reportNotFinite(bound);
        result = bound.fallback;
    }
    for (std::size_t i = 0; i < bound.width; ++i)
        *bound.outputs[i] = bound.isBoolean ? (result[i] != 0 ? 1 : 0)
                                            : std::clamp(result[i], bound.bounds.x, bound.bounds.y);
}

void Drivers::run(const Job& job) {
    switch (job.kind) {
    case Job::Kind::formula: runFormula(plan_.formulas[job.index]); break;
    case Job::Kind::track: tracks_.play(job.index, timeIn(job.copies)); break;
    case Job::Kind::position:
        plan_.positions[job.index].value = positionOf_(plan_.positions[job.index].object);
        break;
    case Job::Kind::firstCopy:
        const Copies& copies = scene_.copies[job.index];
        const double lag = copies.first == 0 ? 0 : paths_.objectWithId(copies.around.object).lag();
        setCopy(job.index, copies.first, timeIn(job.copies) - static_cast<double>(copies.first) * lag);
    }
}

void Drivers::start(const FrameRequest& request, double time) {
    framesPerSecond_ = request.framesPerSecond;
    plan_.size = {request.size.width, request.size.height};
    tracks_.playObject(-1, time);
    enterCopy(-1, 0, time);
}

void Drivers::enterCopy(int copies, std::size_t index, double time) {
    setCopy(copies, index, time);
    for (const Job& job : plan_.jobs[copies + 1])
        run(job);
}

Vec3 Drivers::positionAfter(const Object& object, double seconds) {
    const double before = std::exchange(shift_, shift_ + seconds);
    for (const Job& job : plan_.travelJobs.at(object.id)) {
        CopyClock& clock = plan_.clockOf(job.copies);
        const CopyClock now = clock;
        if (job.kind == Job::Kind::formula)
            setTime(clock, timeIn(job.copies));
        run(job);
        clock = now;
    }
    shift_ = before;
    return object.position;
}

/// The way that it moves in an instant, later or earlier by `sign`. A jump, as where a loop starts again, is
/// no way.
Vec3 Drivers::stepOf(const Object& object, double from, double sign) {
    const Vec3 start = positionAfter(object, from);
    const Vec3 middle = positionAfter(object, from + sign * instant);
    const Vec3 end = positionAfter(object, from + 2 * sign * instant);
    return glm::length(middle - start) > 100 * glm::length(end - middle) ? Vec3(0) : (middle - start) * sign;
}

/// For an object at rest: its step where the rest began or will end.
Vec3 Drivers::nearestStepOf(const Object& object, double sign) {
    constexpr double horizon = 3600;
    const Vec3 here = positionAfter(object, 0);
    const auto restsAt = [&](double distance) { return positionAfter(object, sign * distance) == here; };
    double resting = 0;
    double moved = instant;
    for (; restsAt(moved); moved *= 2)
        if (resting = moved; resting > horizon)
            return Vec3(0);
    while (moved - resting > instant / 2)
        (restsAt((resting + moved) / 2) ? resting : moved) = (resting + moved) / 2;
    return stepOf(object, sign * resting, sign);
}

Vec3 Drivers::travelOf(const Object& object) {
    if (plan_.travelJobs.at(object.id).empty())
        return Vec3(0);
    Vec3 way = stepOf(object, 0, -1) + stepOf(object, 0, 1);
    for (const double sign : {-1.0, 1.0})
        if (way == Vec3(0))
            way = nearestStepOf(object, sign);
    positionAfter(object, 0);
    return way;
}

} // namespace diorama
