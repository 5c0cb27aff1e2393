#include "frame/curves.hpp"

#include <algorithm>

namespace diorama {
namespace {

double bezier(double first, double second, double t) {
    return 3 * (1 - t) * t * ((1 - t) * first + t * second) + t * t * t;
}

/// With no delay a track extends back before time 0, so that staggered copies are all under way.
double delayedTime(const Track& track, double time) {
    return track.delay > 0 ? std::max(time - track.delay, 0.0) : time - track.delay;
}

double loopedTime(const Track& track, double time) {
    const double last = track.keys.back().time;
    if (track.loop == Loop::once || last <= 0)
        return time;
    if (track.loop == Loop::repeat)
        return wrapped(time, last);
    return last - std::abs(wrapped(time, 2 * last) - last);
}

/// Fritsch and Butland's mean of the slopes on either side, which never carries the curve past a key.
double monotoneSlope(const Vec2& before, const Vec2& after) {
    if (before.y * after.y <= 0)
        return 0;
    const double first = 2 * after.x + before.x;
    const double second = after.x + 2 * before.x;
    return (first + second) / (first * before.x / before.y + second * after.x / after.y);
}

/// Catmull-Rom, or monotone. At either end it is level, unless the track closes into a loop.
double slopeAt(const Track& track, std::size_t key, std::size_t component) {
    const std::vector<KeyFrame>& keys = track.keys;
    const auto rise = [&](std::size_t from) {
        return keys[from + 1].value.list[component] - keys[from].value.list[component];
    };
    const auto run = [&](std::size_t from) { return keys[from + 1].time - keys[from].time; };
    const bool isEnd = key == 0 || key + 1 == keys.size();
    if (isEnd && (track.loop != Loop::repeat || keys.front().value.list != keys.back().value.list))
        return 0;
    const std::size_t before = isEnd ? keys.size() - 2 : key - 1;
    const std::size_t after = isEnd ? 0 : key;
    // Two keys at one time are a cut, which the curve on either side should not lean towards.
    if (run(before) <= 0 || run(after) <= 0)
        return 0;
    if (track.interpolation == Interpolation::monotone)
        return monotoneSlope({run(before), rise(before)}, {run(after), rise(after)});
    return (rise(before) + rise(after)) / (run(before) + run(after));
}

void slerpKeys(const KeyFrame& from, const KeyFrame& to, double blend, std::span<double> value) {
    const auto quaternion = [](const KeyFrame& key) {
        return glm::normalize(Quat(key.value.list[3], glm::make_vec3(key.value.list.data())));
    };
    const Quat result = glm::slerp(quaternion(from), quaternion(to), blend);
    std::ranges::copy(std::array{result.x, result.y, result.z, result.w}, value.begin());
}

void evaluateKeys(const Track& track, double time, std::span<double> value) {
    const std::vector<KeyFrame>& keys = track.keys;
    time = loopedTime(track, time);
    const auto next =
        static_cast<std::size_t>(std::ranges::upper_bound(keys, time, {}, &KeyFrame::time) - keys.begin());
    const KeyFrame& from = keys[next == 0 ? 0 : next - 1];
    if (next == 0 || next == keys.size() || track.interpolation == Interpolation::step ||
        (from.ease && from.ease->holds)) {
        std::ranges::copy(from.value.list, value.begin());
        return;
    }
    const KeyFrame& to = keys[next];
    const double span = to.time - from.time;
    const double progress = (time - from.time) / span;
    const double t = from.ease ? eased(*from.ease, progress) : progress;
    const bool smooth = track.interpolation != Interpolation::linear;
    const double blend = smooth ? t * t * (3 - 2 * t) : t;
    if (from.value.kind == Numbers::Kind::quaternion) {
        slerpKeys(from, to, blend, value);
        return;
    }
    for (std::size_t i = 0; i < value.size(); ++i) {
        value[i] = std::lerp(from.value.list[i], to.value.list[i], blend);
        if (smooth)
            value[i] +=
                span * t * (1 - t) * ((1 - t) * slopeAt(track, next - 1, i) - t * slopeAt(track, next, i));
    }
}

} // namespace

double eased(const Ease& ease, double progress) {
    if (progress <= 0 || progress >= 1)
        return progress;
    // Bisection, because Newton's method stalls where the curve is vertical.
    double low = 0;
    double high = 1;
    for (int step = 0; step < 40; ++step) {
        const double middle = (low + high) / 2;
        (bezier(ease.points[0], ease.points[2], middle) < progress ? low : high) = middle;
    }
    return bezier(ease.points[1], ease.points[3], (low + high) / 2);
}

double keyTimeAt(const Track& track, double time) {
    return loopedTime(track, delayedTime(track, time));
}

void evaluateTrack(const Track& track, double time, std::span<const double> base, std::span<double> value) {
    time = delayedTime(track, time);
    if (track.rate) {
        for (std::size_t i = 0; i < value.size(); ++i)
            value[i] = base[i] + track.rate->list[i] * time;
    } else if (track.wave) {
        const Wave& wave = *track.wave;
        const double sine =
            std::sin(2 * pi * std::fmod(time, wave.period) / wave.period + toRadians(wave.phase));
        for (std::size_t i = 0; i < value.size(); ++i)
            value[i] = base[i] + wave.amplitude.list[i] * sine;
    } else {
        evaluateKeys(track, time, value);
    }
}

double trackLength(const Track& track, bool isAngle) {
    double length = 0;
    if (track.wave)
        length = track.wave->period;
    else if (!track.rate)
        length = track.keys.back().time * (track.loop == Loop::pingpong ? 2 : 1);
    else if (isAngle)
        for (const double rate : track.rate->list)
            length = std::max(length, std::abs(rate) < 1e-9 ? 0 : 360 / std::abs(rate));
    return length > 0 ? length + std::max(track.delay, 0.0) : 0;
}

} // namespace diorama
