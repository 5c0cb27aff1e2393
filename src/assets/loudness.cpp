#include "assets/loudness.hpp"

#include <kiss_fftr.h>

#include <memory>

namespace diorama {
namespace {

constexpr int loudnessWindow = 2048;
constexpr int loudnessHop = sampleRate / Loudness::perSecond;
constexpr double highestBass = 250; // In hertz.
constexpr double lowestTreble = 4000;

/// The amplitude of the sine that would have the same power.
glm::vec4 amplitudesOf(std::span<const kiss_fft_cpx> bins) {
    glm::vec4 power(0);
    for (std::size_t bin = 1; bin < bins.size(); ++bin) {
        const double pitch = static_cast<double>(bin) * sampleRate / loudnessWindow;
        power[pitch < highestBass    ? 1
              : pitch < lowestTreble ? 2
                                     : 3] += bins[bin].r * bins[bin].r + bins[bin].i * bins[bin].i;
    }
    power[0] = power[1] + power[2] + power[3];
    constexpr float windowPower = 0.375F; // The mean square of Hann's window.
    return glm::sqrt(power / windowPower) * (2.0F / loudnessWindow);
}

/// A band that is all but silent is not raised to full scale, or its hiss would be.
void scaleToPeaks(std::vector<glm::vec4>& levels) {
    glm::vec4 peaks(1e-3F);
    for (const glm::vec4& level : levels)
        peaks = glm::max(peaks, level);
    peaks = glm::max(peaks, peaks[0] / 10);
    for (glm::vec4& level : levels)
        level /= peaks;
}

} // namespace

Vec4 Loudness::at(double time) const {
    if (time < 0 || levels.empty() || !(duration > 0))
        return Vec4(0);
    const double place = std::fmod(time, duration) * perSecond;
    const std::size_t before = std::min(static_cast<std::size_t>(place), levels.size() - 1);
    return glm::mix(Vec4(levels[before]), Vec4(levels[std::min(before + 1, levels.size() - 1)]),
                    glm::fract(place));
}

Loudness measureLoudness(Sound& sound, double duration) {
    const std::unique_ptr<kiss_fftr_state, void (*)(void*)> plan(
        kiss_fftr_alloc(loudnessWindow, 0, nullptr, nullptr), std::free);
    std::vector<float> hann(loudnessWindow);
    for (int i = 0; i < loudnessWindow; ++i)
        hann[i] = static_cast<float>(0.5 - 0.5 * std::cos(2 * pi * i / loudnessWindow));

    Loudness loudness{{}, duration};
    std::vector<glm::vec2> samples(loudnessWindow);
    std::vector<float> mono(loudnessWindow);
    std::vector<kiss_fft_cpx> bins(loudnessWindow / 2 + 1);
    // Each window is centred on its moment. The sound is read once, in order.
    sound.read(0, std::span(samples).last(loudnessWindow / 2));
    for (std::int64_t hop = 0; static_cast<double>(hop) <= duration * Loudness::perSecond; ++hop) {
        for (int i = 0; i < loudnessWindow; ++i)
            mono[i] = (samples[i].x + samples[i].y) / 2 * hann[i];
        kiss_fftr(plan.get(), mono.data(), bins.data());
        loudness.levels.push_back(amplitudesOf(bins));
        std::shift_left(samples.begin(), samples.end(), loudnessHop);
        sound.read(loudnessWindow / 2 + hop * loudnessHop, std::span(samples).last(loudnessHop));
    }
    scaleToPeaks(loudness.levels);
    return loudness;
}

} // namespace diorama
