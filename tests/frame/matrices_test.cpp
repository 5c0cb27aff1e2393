// Every expected number here is worked out independently of the product.
#include "assets/shapes.hpp"
#include "assets/tangents.hpp"
#include "support/sandbox.hpp"

namespace diorama::test {
namespace {

Close movedBy(const std::string& object, const Vec3& point) {
    Animator animator(Sandbox().load(fmt::format(R"({{"objects": [{}]}})", object)));
    return numbersOf(
        transformPoint(animator.frame({.size = {1, 1}, .listObjects = true}).objects.back().matrix, point));
}

Vec3 projected(const Frame& frame, const Vec3& point) {
    const Vec4 clip = frame.view.projection * frame.view.view * frame.items.at(0).matrix * Vec4(point, 1);
    return Vec3(clip) / clip.w;
}

} // namespace

TEST_CASE("the perspective matrix is Vulkan's, and the orthographic one agrees with it") {
    const Sandbox box;
    Animator perspective(
        box.load(R"({"camera": {"position": [0, 0, 3]}, "projection": {"fov": 90, "near": 1, "far": 5}})"));
    const View view = perspective.frame({.size = {200, 100}}).view;
    CHECK(numbersOf(view.projection) == Close{{0.5, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1.25, -1, 0, 0, -1.25, 0}});
    CHECK(numbersOf(view.view) == Close{{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -3, 1}});

    Animator orthographic(box.load(
        R"({"camera": {"position": [3, 0, 0]}, "projection": {"type": "orthographic", "height": 4, "near": 1, "far": 5}})"));
    const View side = orthographic.frame({.size = {200, 100}}).view;
    CHECK(numbersOf(side.projection) ==
          Close{{0.25, 0, 0, 0, 0, -0.5, 0, 0, 0, 0, -0.25, 0, 0, 0, -0.25, 1}});
    CHECK(numbersOf(side.view) == Close{{0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, -3, 1}});
}

TEST_CASE("objects turn anticlockwise, in the order written, inside their parents") {
    CHECK(movedBy(R"({"rotation": [0, 0, 90]})", {1, 0, 0}) == Close{{0, 1, 0}});
    CHECK(movedBy(R"({"rotation": [90, 90, 0]})", {1, 0, 0}) == Close{{0, 1, 0}});
    CHECK(movedBy(R"({"rotation": [90, 90, 0], "rotationOrder": "YXZ"})", {1, 0, 0}) == Close{{0, 0, -1}});
    CHECK(movedBy(R"({"rotation": {"axis": [2, 2, 2], "angle": 120}})", {1, 0, 0}) == Close{{0, 1, 0}});
    CHECK(movedBy(R"({"rotation": {"quaternion": [1, 0, 0, 1]}})", {0, 1, 0}) == Close{{0, 0, 1}});
    CHECK(
        movedBy(
            R"({"position": [10, 0, 0], "rotation": [0, 0, 90], "scale": [2, 3, 4], "children": [{"position": [1, 0, 0], "scale": 0.5}]})",
            {0, 2, 2}) == Close{{7, 2, 4}});
}

TEST_CASE("the example cube's corner is where its tilt, turn and lens put it") {
    Animator animator(Loader().load({}).stage);
    // Tilting (0.5, 0.5, 0.5) by 30 degrees gives (0.5, 0.183013, 0.683013), and a quarter turn (0.683013,
    // 0.183013, -0.5). That is 3 from the eye, and f is the root of 3.
    CHECK(numbersOf(projected(animator.frame({.time = 1.25, .size = {1280, 720}}), Vec3(0.5))) ==
          Close{{0.221815, -0.105662, 0.967634}, 1e-6});
}

TEST_CASE("a grid's copies are centred in the parent's space, and each turns about itself") {
    Animator animator(Sandbox().load(
        R"({"objects": [{"name": "g", "model": "cube", "position": [0, 5, 0], "rotation": [0, 0, 90], "scale": 2,
        "grid": {"count": [3, 1, 2], "spacing": [2, 1, 4], "stagger": 0.5}}], "animation": {"tracks": [{"target": "objects.g.position.y", "rate": 1}]}})"));
    const Frame& frame = animator.frame({.time = 10, .size = {1, 1}});
    REQUIRE(frame.items.size() == 6);
    CHECK(numbersOf(frame.items[0].matrix) == Close{{0, 2, 0, 0, -2, 0, 0, 0, 0, 0, 2, 0, -2, 15, -2, 1}});
    CHECK(numbersOf(frame.items[5].matrix[3]) == Close{{2, 12.5, 2, 1}});
}

TEST_CASE("automatic framing holds the whole scene, large in the picture, at any scale and place") {
    for (const auto& [size, place] :
         {std::pair(1.0, 0.0), std::pair(1e-3, 0.0), std::pair(1e5, 0.0), std::pair(1.0, 5e6)})
        for (const std::string type : {"perspective", "orthographic"})
            for (const Size picture : {Size{200, 100}, Size{100, 300}}) {
                Animator animator(Sandbox().load(fmt::format(
                    R"({{"projection": {{"type": "{}"}}, "objects": [{{"model": "cube", "scale": {}, "position": [{}, 0, 0]}}]}})",
                    type, size, place)));
                const Frame& frame = animator.frame({.size = picture});
                Box seen;
                for (int corner = 0; corner < 8; ++corner)
                    seen.add(projected(frame, Box{Vec3(-0.5), Vec3(0.5)}.corner(corner)));
                CHECK(glm::all(glm::greaterThan(seen.min, Vec3(-1, -1, 0))));
                CHECK(glm::all(glm::lessThan(seen.max, Vec3(1))));
                CHECK(std::max(seen.size().x, seen.size().y) > 1.2);
            }
}

TEST_CASE("fitted clip planes keep a floor just under the camera, and the window's guides do not move them") {
    const Sandbox box;
    const fs::path scene = box.write(
        "s.json",
        R"({"camera": {"position": [0, 0.01, 0], "target": [0, 0, -1]}, "objects": [{"model": "plane", "scale": 1000}]})");
    Animator animator(Loader().load({.file = scene, .purpose = {.isForWindow = true}}).stage);
    const View view = animator.frame({.size = {100, 100}}).view;
    CHECK(view.near < 0.01);
    CHECK(view.far > 500);
    CHECK(animator.frame({.size = {100, 100}, .showGuides = true}).view.projection == view.projection);
}

TEST_CASE("each shape has the volume or area that it should, with normals outward and tangents along U") {
    const std::map<std::string, double> volumes{{"cube", 1},
                                                {"quad", 0},
                                                {"plane", 0},
                                                {"sphere", pi / 6},
                                                {"cylinder", pi / 4},
                                                {"cone", pi / 12},
                                                {"torus", 2 * pi * pi * 0.375 * 0.125 * 0.125},
                                                {"arrow", pi * (0.02 * 0.02 * 0.8 + 0.06 * 0.06 * 0.2 / 3)},
                                                {"screen", 0}};
    for (const std::string& name : shapeNames()) {
        INFO(name);
        Mesh mesh = makeShape({.shape = name});
        generateTangents(mesh);
        const auto& [positions, normals, tangents, bitangents] = mesh.vertices;
        double volume = 0;
        bool framesAgree = !mesh.indices.empty();
        for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
            const auto [a, b, c] = std::array{mesh.indices[i], mesh.indices[i + 1], mesh.indices[i + 2]};
            const glm::vec3 face = glm::cross(positions[b] - positions[a], positions[c] - positions[a]);
            volume += glm::dot(positions[a], face) / 6;
            const glm::vec3 alongU = (positions[c] - positions[a]) * (mesh.uvs[b].y - mesh.uvs[a].y) -
                                     (positions[b] - positions[a]) * (mesh.uvs[c].y - mesh.uvs[a].y);
            framesAgree = framesAgree && glm::dot(glm::normalize(face), normals[a]) > 0.98 &&
                          tangents[a].w == 1 &&
                          glm::dot(glm::normalize(alongU), glm::vec3(tangents[a])) > 0.9;
        }
        CHECK(Close{{volume}} == Close{{volumes.at(name)}, std::min(0.003, 1e-9 + volumes.at(name) / 50)});
        CHECK(framesAgree);
    }
    CHECK(numbersOf(makeShape({.shape = "cube", .size = {{1, 2, 3}}}).bounds.max) == Close{{0.5, 1, 1.5}});
}

} // namespace diorama::test
