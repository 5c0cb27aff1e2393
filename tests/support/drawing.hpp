// Drawing in the test's own process, on lavapipe, with validation.
#pragma once

#include "support/sandbox.hpp"

namespace diorama::gpu {
class Device;
}

namespace diorama {
class Pacer;
}

namespace diorama::test {

struct Pixel {
    int r = 0;
    int g = 0;
    int b = 0;
    int a = 255;
    int tolerance = 1; ///< The larger of the two compared counts.

    bool operator==(const Pixel& other) const;
};

std::ostream& operator<<(std::ostream& out, const Pixel& pixel);

inline constexpr Pixel black{0, 0, 0};
inline constexpr Pixel white{255, 255, 255};
inline constexpr Pixel red{255, 0, 0};
inline constexpr Pixel green{0, 255, 0};
inline constexpr Pixel blue{0, 0, 255};
inline constexpr Pixel yellow{255, 255, 0};

struct Picture : Image {
    std::vector<double> probed; ///< The output that the probe recorded, if it was asked to.

    Pixel at(int x, int y) const;
    glm::vec4 floatsAt(int x, int y) const { return pixel(static_cast<std::size_t>(y) * size.width + x); }
    Close numbersAt(int x, int y) const { return numbersOf(Vec4(floatsAt(x, y))); }
    Pixel centre() const { return at(size.width / 2, size.height / 2); }

    /// Three eighths and five eighths of the way across and down, in reading order.
    std::array<Pixel, 4> quarters() const;

    /// Its top left corner.
    Picture cropped(Size area) const;

    int count(const Pixel& color) const;

    /// The first and last column, then row, that hold anything but the top left pixel's colour.
    Close extent() const;
};

inline constexpr std::array<Pixel, 4> uprightCorners{red, green, blue, yellow};

Picture readPicture(const fs::path& path);

/// A scene of 64 by 64 pixels on black, one sample each, that shows x and y from -1 to 1.
std::string flatScene(std::string_view members);

const gpu::Device& device();

/// Any validation message fails the test. With state, only the request's time counts.
Picture draw(const std::shared_ptr<const Stage>& stage, FrameRequest request = {}, Pacer* pacer = nullptr);

/// The floats of one of the scene's images, or of the last.
Picture drawFloats(const Sandbox& box, std::string_view json, const std::string& image = "", int frame = 0);

/// False if validation has had anything to say, leaks included.
bool closeDevice();

} // namespace diorama::test
