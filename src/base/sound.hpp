// Sound is always stereo floats at one rate.
#pragma once

#include "base/math.hpp"

#include <span>

namespace diorama {

inline constexpr int sampleRate = 44'100;

/// A sound shader fills a square of samples at a time.
inline constexpr int soundBlockSide = 512;

/// As on Shadertoy.
inline constexpr double soundShaderSeconds = 180;

/// For one thread at a time.
class Sound {
public:
    virtual ~Sound() = default;

    /// The same samples always give the same values. Throws MachineError.
    virtual void read(std::int64_t first, std::span<glm::vec2> samples) = 0;
};

} // namespace diorama
