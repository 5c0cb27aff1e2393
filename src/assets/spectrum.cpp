#include "assets/spectrum.hpp"

#include <kiss_fftr.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr int windowLength = 2048;

/// The site blends each frame's spectrum into the last one's. Summing that over the frames that still
/// matter gives the same, with no state.
constexpr double smoothing = 0.8;
constexpr int framesSmoothed = 24;
constexpr int samplesInFrame = sampleRate / 60;

std::vector<double> magnitudesOf(std::span<const glm::vec2> samples) {
    const std::unique_ptr<kiss_fftr_state, void (*)(void*)> plan(
        kiss_fftr_alloc(windowLength, 0, nullptr, nullptr), std::free);
    std::vector<float> blackman(windowLength);
    for (int i = 0; i < windowLength; ++i)
        blackman[i] = static_cast<float>(0.42 - 0.5 * std::cos(2 * pi * i / windowLength) +
                                         0.08 * std::cos(4 * pi * i / windowLength));

    std::vector<double> magnitudes(spectrumSize.width);
    std::vector<float> mono(windowLength);
    std::vector<kiss_fft_cpx> bins(windowLength / 2 + 1);
    for (int frame = 0; frame < framesSmoothed; ++frame, samples = samples.subspan(samplesInFrame)) {
        for (int i = 0; i < windowLength; ++i)
            mono[i] = (samples[i].x + samples[i].y) / 2 * blackman[i];
        kiss_fftr(plan.get(), mono.data(), bins.data());
        for (int i = 0; i < spectrumSize.width; ++i)
            magnitudes[i] = std::lerp(std::hypot(double{bins[i].r}, double{bins[i].i}) / windowLength,
                                      magnitudes[i], smoothing);
    }
    return magnitudes;
}

class Tune final : public Sound {
public:
    void read(std::int64_t first, std::span<glm::vec2> samples) override {
        for (glm::vec2& sample : samples)
            sample = glm::vec2(static_cast<float>(levelAt(first++)));
    }

private:
    static double levelAt(std::int64_t sample) {
        const double time = static_cast<double>(sample) / sampleRate;
        const double sinceBeat = glm::fract(time * 2) / 2;
        const double root =
            55 * std::array{1.0, 1.0, 1.189, 0.891}[static_cast<std::uint64_t>(sample) / sampleRate % 4];
        const auto saw = [&](double pitch) { return glm::fract(time * pitch) - 0.5; };
        std::uint32_t bits = static_cast<std::uint32_t>(sample) * 0x9E3779B1U;
        bits = (bits ^ bits >> 15) * 0x85EBCA77U;
        const double hiss = (bits ^ bits >> 13) / 4294967296.0 - 0.5;
        return 0.45 * std::sin(2 * pi * 60 * sinceBeat) * std::exp(-9 * sinceBeat) + 0.16 * saw(root) +
               0.05 * (saw(root * 6) + saw(root * 8)) * std::exp(-3 * glm::fract(time * 4)) +
               0.2 * hiss * std::exp(-8 * glm::fract(time * 2 + 0.5));
    }
};

} // namespace

Image spectrumAt(Sound* sound, double time) {
    std::vector<glm::vec2> samples(windowLength + framesSmoothed * samplesInFrame);
    const std::int64_t length = std::ssize(samples) - samplesInFrame;
    if (sound)
        sound->read(std::llround(std::clamp(time, -1e9, 1e9) * sampleRate) - length,
                    std::span(samples).first(length));
    Image image{spectrumSize};
    for (const double magnitude : magnitudesOf(samples))
        image.append({(20 * std::log10(std::max(magnitude, 1e-9)) + 100) / 70, 0, 0, 1});
    for (const glm::vec2& sample :
         std::span(samples).subspan(length - spectrumSize.width, spectrumSize.width))
        image.append({0.5F + (sample.x + sample.y) / 4, 0, 0, 1});
    return image;
}

std::unique_ptr<Sound> standInTune() {
    return std::make_unique<Tune>();
}

} // namespace diorama
