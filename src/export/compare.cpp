#include "export/compare.hpp"

#include <algorithm>

namespace diorama {

Comparison compareImages(const Image& actual, const Image& reference, double tolerance) {
    Comparison result{.picture = {actual.size}};
    for (std::size_t i = 0; i < actual.size.pixels(); ++i) {
        const glm::vec4 got = actual.pixel(i);
        const glm::vec4 wanted = reference.pixel(i);
        // The colour under a wholly transparent pixel is whatever the file's writer left there.
        const glm::vec4 gap = got.a == 0 && wanted.a == 0 ? glm::vec4(0) : glm::abs(got - wanted);
        const auto levels = static_cast<int>(std::lround(std::max({gap.r, gap.g, gap.b, gap.a}) * 255));
        result.largest = std::max(result.largest, levels);
        result.mean += levels;
        result.pixelsOver += levels > tolerance ? 1 : 0;
        const float grey = (wanted.r + wanted.g + wanted.b) / 9 * wanted.a;
        result.picture.append(levels > tolerance ? glm::vec4(1, levels / 255.0, 0, 1)
                                                 : glm::vec4(grey, grey, grey, 1));
    }
    result.mean /= static_cast<double>(actual.size.pixels());
    return result;
}

} // namespace diorama
