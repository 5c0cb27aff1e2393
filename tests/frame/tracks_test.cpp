#include "support/sandbox.hpp"

namespace diorama::test {
namespace {

std::shared_ptr<const Stage> withTrack(const std::string& target, const std::string& track) {
    return Sandbox().load(fmt::format(
        R"({{"camera": {{"position": [0, 0, 5]}}, "lights": [{{"name": "l"}}], "materials": {{"m": {{}}}},
        "objects": [{{"name": "a", "model": "cube", "position": [10, 0, 0]}}], "animation": {{"tracks": [{{"target": "{}", {}}}]}}}})",
        target, track));
}

/// An object's x, which is 10 in the file, at each time.
Close xAt(const std::string& track, const std::vector<double>& times) {
    Animator animator(withTrack("objects.a.position.x", track));
    Close values;
    for (const double time : times)
        values.numbers.push_back(animator.frame({time, {1, 1}}).items.at(0).matrix[3].x);
    return values;
}

Close xAxisAt(const std::string& target, const std::string& track, double time) {
    return numbersOf(Vec3(Animator(withTrack(target, track)).frame({time, {1, 1}}).items.at(0).matrix[0]));
}

const std::string ramp =
    R"("keys": [{"time": 0, "value": 0}, {"time": 2, "value": 4}, {"time": 4, "value": 2}])";

} // namespace

TEST_CASE("a rate and a wave add to the value in the file") {
    CHECK(xAt(R"("rate": 2)", {0, 1.5, 0.5}) == Close{{10, 13, 11}});
    CHECK(xAt(R"("rate": 2, "delay": 1)", {0.5, 2}) == Close{{10, 12}});
    CHECK(xAt(R"("wave": {"amplitude": 3, "period": 4})", {0, 1, 3}) == Close{{10, 13, 7}});
    CHECK(xAt(R"("wave": {"amplitude": 3, "period": 4, "phase": 30})", {0}) == Close{{11.5}});
}

TEST_CASE("keys interpolate and loop in each mode") {
    CHECK(xAt(ramp, {1, 3, 4, 5}) == Close{{2, 3, 0, 2}});
    CHECK(xAt(ramp + R"(, "loop": "once")", {4, 9}) == Close{{2, 2}});
    CHECK(xAt(ramp + R"(, "loop": "pingpong")", {4, 5, 7, 8.5}) == Close{{2, 3, 2, 1}});
    CHECK(xAt(ramp + R"(, "interpolation": "step")", {1.99, 2, 3.99}) == Close{{0, 4, 4}});
    CHECK(xAt(ramp + R"(, "delay": 3)", {2, 4, 8}) == Close{{0, 2, 2}});
    // Hermite at the middle of a span is the mean plus span * (m0 - m1) / 8. The slopes are 0, 0.5 and 0.
    CHECK(xAt(ramp + R"(, "interpolation": "smooth")", {1, 3}) == Close{{1.875, 3.125}});
}

TEST_CASE("eases follow the CSS curves") {
    // Each is the curve at its parameter 0.5, where a coordinate is (3 * (p1 + p2) + 1) / 8.
    for (const auto& [ease, time, value] :
         {std::tuple("\"ease\"", 0.3125, 0.5375), std::tuple("\"ease-in\"", 0.6575, 0.5),
          std::tuple("\"ease-out\"", 0.3425, 0.5), std::tuple("\"ease-in-out\"", 0.5, 0.5),
          std::tuple("\"linear\"", 0.2, 0.2), std::tuple("[0, 2, 1, 2]", 0.5, 1.625)})
        CHECK(xAt(fmt::format(R"("keys": [{{"time": 0, "value": 0, "ease": {}}}, {{"time": 1, "value": 1}}])",
                              ease),
                  {time}) == Close{{value}});
}

TEST_CASE("angles interpolate as written, and quaternions by slerp") {
    CHECK(xAxisAt("objects.a.rotation",
                  R"("keys": [{"time": 0, "value": [0, 0, 0]}, {"time": 4, "value": [0, 0, 360]}])",
                  1) == Close{{0, 1, 0}});
    CHECK(
        xAxisAt(
            "objects.a.rotation",
            R"("keys": [{"time": 0, "value": {"axis": [0, 0, 1], "angle": 0}}, {"time": 4, "value": {"axis": [0, 0, 1], "angle": 720}}])",
            1) == Close{{-1, 0, 0}});
    // A third of a right angle. The second key is negated, and must still be reached the short way.
    CHECK(
        xAxisAt(
            "objects.a.rotation",
            R"("keys": [{"time": 0, "value": {"quaternion": [0, 0, 0, 1]}}, {"time": 3, "value": {"quaternion": [0, 0, -1, -1]}}])",
            1) == Close{{std::sqrt(3) / 2, 0.5, 0}});
    CHECK(xAxisAt("objects.a.scale", R"("keys": [{"time": 0, "value": 1}, {"time": 2, "value": 3}])", 1) ==
          Close{{2, 0, 0}});
}

TEST_CASE("motion is as exact after a million seconds") {
    CHECK(xAxisAt("objects.a.rotation.z", R"("rate": 90)", 1e6 + 1) == Close{{0, 1, 0}, 1e-15});
    CHECK(xAt(ramp, {1e6 + 0.25}) == Close{{0.5}, 0});
    CHECK(xAt(R"("wave": {"amplitude": 3, "period": 4})", {1e6 + 2}) == Close{{10}, 1e-14});
}

TEST_CASE("tracks drive the camera, the projection, the background, lights and materials") {
    const auto at2 = [](const std::string& target, const std::string& track, const auto& read) {
        Animator animator(withTrack(target, track));
        return read(animator.frame({2, {1, 1}}));
    };
    CHECK(at2("camera.position", R"("rate": [1, 0, 0])", [](const Frame& f) { return f.view.eye; }) ==
          Vec3(2, 0, 5));
    CHECK(at2("projection.fov", R"("rate": 15)", [](const Frame& f) { return f.view.projection[1][1]; }) ==
          doctest::Approx(-1));
    CHECK(at2("lights.l.intensity", R"("rate": 1)", [](const Frame& f) { return f.lights[0].radiance.r; }) ==
          doctest::Approx(5));
    CHECK(at2("materials.m.roughness", R"("rate": 0.125)",
              [](const Frame& f) { return f.scene->materials[0].value.roughness; }) == 0.75);
    CHECK(at2("background", R"("keys": [{"time": 0, "value": "#000"}, {"time": 4, "value": [1, 0, 0]}])",
              [](const Frame& f) { return f.scene->background.rgba; }) == Vec4(0.5, 0, 0, 1));
}

TEST_CASE("a target's name is found in any letter case, the exact spelling and the longest name first") {
    Animator animator(Sandbox().load(
        R"({"objects": [{"name": "a", "model": "cube"}, {"name": "A", "model": "cube"}, {"name": "a.b", "model": "cube"}],
        "animation": {"tracks": [{"target": "objects.A.position.x", "rate": 1}, {"target": "Objects.A.B.Position.X", "rate": 2}]}})"));
    const std::vector<Item>& items = animator.frame({1, {1, 1}}).items;
    CHECK(Close{{items[0].matrix[3].x, items[1].matrix[3].x, items[2].matrix[3].x}} == Close{{0, 1, 2}});
}

TEST_CASE("an animation lasts as long as its longest track") {
    CHECK(withTrack("objects.a.position.x", ramp + R"(, "loop": "pingpong", "delay": 1)")->duration == 9);
    CHECK(withTrack("objects.a.rotation.y", R"("rate": -90)")->duration == 4);
    CHECK(withTrack("objects.a.position.x", R"("rate": 1)")->duration == 0);
}

} // namespace diorama::test
