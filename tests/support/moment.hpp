// One frame of a scene, worked out with no device.
#pragma once

#include "frame/animator.hpp"
#include "support/sandbox.hpp"

namespace diorama::test {

class Moment {
public:
    /// The scene must load with no error.
    Moment(const Sandbox& box, std::string_view json, double time = 0, const Settings& settings = {})
        : animator_(box.load(json, settings)),
          frame_(animator_.frame({.time = time, .size = {200, 100}, .listObjects = true})) {}

    explicit Moment(std::string_view json, double time = 0, const Settings& settings = {})
        : Moment(Sandbox(), json, time, settings) {}

    const Frame& frame() const { return frame_; }
    Animator& animator() { return animator_; }

    /// In the order in which they are drawn.
    std::vector<PlacedObject> copiesOf(std::string_view label) const {
        std::vector<PlacedObject> copies;
        std::ranges::copy_if(frame_.objects, std::back_inserter(copies),
                             [&](const PlacedObject& each) { return labelOf(*each.object) == label; });
        return copies;
    }

    /// One column of the matrix of each copy, one after another. Column 3 is the place in the world.
    Close columnOf(std::string_view label, int column = 3) const {
        Close numbers;
        for (const PlacedObject& copy : copiesOf(label))
            numbers.numbers.insert(numbers.numbers.end(), &copy.matrix[column].x, &copy.matrix[column].x + 3);
        return numbers;
    }

    Close valueAt(std::string_view path) const {
        const std::span<const double> numbers = animator_.paths().resolve(path).numbers;
        return {{numbers.begin(), numbers.end()}};
    }

private:
    Animator animator_;
    const Frame& frame_;
};

/// All that is printed for a scene that must not load.
inline std::string refusalOf(const Sandbox& box, std::string_view json) {
    const LoadResult result = box.tryLoad(json);
    return result.stage ? "it loaded" : describe(result.diagnostics);
}

} // namespace diorama::test
