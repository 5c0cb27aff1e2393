#include "frame/drivers.hpp"

#include <fmt/format.h>

namespace diorama {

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

Vec3 Drivers::travelOf(const Object& object) {
    constexpr double instant = 1e-4;
    constexpr int doublings = 24;
    if (plan_.travelJobs.at(object.id).empty())
        return Vec3(0);
    const Vec3 here = object.position;
    const Vec3 came = here - positionAfter(object, -instant);
    const Vec3 goes = positionAfter(object, instant) - here;
    // Where a loop starts again, one of the two is the jump back to its start.
    const double shorter = std::min(glm::length(came), glm::length(goes));
    const bool jumps = shorter > 0 && std::max(glm::length(came), glm::length(goes)) > 100 * shorter;
    Vec3 way = !jumps && came + goes != Vec3(0) ? came + goes : glm::length(goes) == shorter ? goes : came;
    for (const double sign : {-1.0, 1.0})
        for (int step = 1; step <= doublings && way == Vec3(0); ++step)
            way = (positionAfter(object, sign * std::ldexp(instant, step)) - here) * sign;
    positionAfter(object, 0);
    return way;
}

} // namespace diorama
