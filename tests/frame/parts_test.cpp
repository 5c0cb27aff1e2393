// Reaching into a model: its parts, bones and clips, and a scene that is used as one.
#include "base/text.hpp"
#include "frame/terms.hpp"
#include "support/gltf_builder.hpp"
#include "support/moment.hpp"

namespace diorama::test {
namespace {

/// A body at the origin, with a wheel at x = 2 that carries a cap at x = 3. The clips: "slide" moves the body
/// to y = 4 in 2 s, "lift" moves the wheel to z = 1 in 1 s, and the other two hold the wheel at 170 and -170
/// degrees.
struct Truck : Sandbox {
    Truck() {
        GltfBuilder gltf;
        gltf.addSquare();
        gltf.merge(
            R"({"nodes": [{"name": "body", "mesh": 0, "children": [1]}, {"name": "wheel", "mesh": 1, "translation": [2, 0, 0], "children": [2]},
                                 {"name": "cap", "mesh": 1, "translation": [1, 0, 0]}],
            "materials": [{"name": "paint", "doubleSided": true, "pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1], "roughnessFactor": 0.25}},
                          {"name": "rubber", "pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 1]}}]})");
        gltf.json["meshes"].push_back(gltf.json["meshes"][0]);
        for (const int mesh : {0, 1})
            gltf.json["meshes"][mesh]["primitives"][0]["material"] = mesh;
        const auto addClip = [&](const char* name, int node, const std::string& path, float seconds,
                                 const std::vector<float>& values) {
            gltf.json["animations"].push_back(
                {{"name", name},
                 {"channels", {{{"sampler", 0}, {"target", {{"node", node}, {"path", path}}}}}},
                 {"samplers",
                  {{{"input", gltf.accessor("SCALAR", {0, seconds})},
                    {"output", gltf.accessor(path == "rotation" ? "VEC4" : "VEC3", values)}}}}});
        };
        const float sine = std::sin(glm::radians(85.0F));
        const float cosine = std::cos(glm::radians(85.0F));
        addClip("slide", 0, "translation", 2, {0, 0, 0, 0, 4, 0});
        addClip("lift", 1, "translation", 1, {2, 0, 0, 2, 0, 1});
        addClip("left", 1, "rotation", 1, {0, 0, sine, cosine, 0, 0, sine, cosine});
        addClip("right", 1, "rotation", 1, {0, 0, -sine, cosine, 0, 0, -sine, cosine});
        gltf.write(*this);
    }

    Moment at(const std::string& members, double time = 0, const std::string& tracks = "") const {
        return {
            *this,
            fmt::format(
                R"({{"objects": [{{"name": "truck", "model": "model.gltf", {}}}], "animation": {{"tracks": [{}]}}}})",
                members, tracks),
            time};
    }
};

Close placesOfItems(const Moment& moment) {
    Close places{{}, 1e-5};
    for (const Item& item : moment.frame().items)
        places.numbers.insert(places.numbers.end(), &item.matrix[3].x, &item.matrix[3].x + 3);
    return places;
}

Finish finishOfItem(const Moment& moment, std::size_t item) {
    return finishOf(moment.frame(), moment.frame().stage->surfaceOf(moment.frame().items.at(item).drawable));
}

constexpr std::string_view lampScene =
    R"*({"params": {"height": 2, "glow": "#fff"}, "camera": {"position": [9, 9, 9]},
    "models": {"ball": "sphere"}, "materials": {"iron": {"color": "#000", "roughness": 0.25}},
    "objects": [{"name": "post", "model": "cube", "material": "iron", "position": [0, "=height / 2", 0]},
                {"name": "head", "model": "ball", "position": "=objects.post.position * 2"}],
    "lights": [{"name": "bulb", "type": "point", "parent": "head", "position": [0, 0, 0], "color": "=glow"}],
    "animation": {"tracks": [{"target": "lights.bulb.intensity", "rate": 1}, {"target": "objects.#1.position.z", "rate": 1},
                             {"target": "camera.position.x", "rate": 1}]}})*";

} // namespace

TEST_CASE("a part moves and hides on top of its own pose, even where only a track names it") {
    const Truck truck;
    CHECK(placesOfItems(truck.at(R"("parts": {"WHEEL": {"position": [0, 0, 5], "scale": 2}})", 1)) ==
          Close{{0, 2, 0, 2, 2, 5, 4, 2, 5}});
    CHECK(placesOfItems(truck.at(R"("clip": "rest")", 1,
                                 R"({"target": "objects.truck.parts.wheel.rotation.z", "rate": 90})")) ==
          Close{{0, 0, 0, 2, 0, 0, 2, 1, 0}});
    CHECK(placesOfItems(truck.at(R"("parts": {"wheel": {"visible": "=time < 0"}})")) == Close{{0, 0, 0}});
    CHECK(placesOfItems(
              truck.at(R"("parts": {"paint": {"visible": false}, "rubber": {"position": [0, 1, 0]}})")) ==
          Close{{2, 1, 0, 3, 1, 0}});
    CHECK(contains(refusalOf(truck, R"({"objects": [{"model": "model.gltf", "parts": {"weel": {}}}]})"),
                   "did you mean \"wheel\"? If not, use one of: body, wheel, cap, paint, rubber"));
}

TEST_CASE("a part's material changes only the keys that it gives, and only on that part") {
    const Truck truck;
    const Moment painted = truck.at(R"("parts": {"body": {"material": {"color": "blue"}}})");
    CHECK(finishOfItem(painted, 0).color == Vec4(0, 0, 1, 1));
    CHECK(finishOfItem(painted, 0).roughness == 0.25);
    CHECK(painted.frame().stage->surfaceOf(painted.frame().items[0].drawable).state.cull == Cull::none);
    CHECK(finishOfItem(painted, 1).color == Vec4(0, 0, 0, 1));

    const Moment layered = truck.at(
        R"("material": {"color": "lime", "metallic": "=time / 4"}, "parts": {"rubber": {"material": {"color": "blue"}}})",
        1, R"({"target": "objects.truck.parts.rubber.material.roughness", "rate": 0.25})");
    CHECK(finishOfItem(layered, 0).color == Vec4(0, 1, 0, 1));
    CHECK(finishOfItem(layered, 0).roughness == 0.5);
    CHECK(finishOfItem(layered, 2).color == Vec4(0, 0, 1, 1));
    CHECK(finishOfItem(layered, 2).metallic == 0.25);
    CHECK(finishOfItem(layered, 2).roughness == 0.75);
}

TEST_CASE("clips follow each other, blend joint by joint on the short arc, or all play at once") {
    const Truck truck;
    const std::string list =
        R"("clips": [{"clip": "slide", "speed": 0.5}, {"clip": "lift", "at": 2, "blend": 2, "loop": false}])";
    CHECK(placesOfItems(truck.at(list, 1)) == Close{{0, 1, 0, 2, 1, 0, 3, 1, 0}});
    // A quarter of the way through the fade, the body would be at y = 2.5 and the wheel at z = 0.5.
    CHECK(placesOfItems(truck.at(list, 2.5)) == Close{{0, 1.875, 0, 2, 1.875, 0.125, 3, 1.875, 0.125}});
    CHECK(placesOfItems(truck.at(list, 9.5)) == Close{{0, 0, 0, 2, 0, 1, 3, 0, 1}});
    CHECK(truck.at(list).frame().stage->duration == 4);
    // The long way round would leave the cap at x = 3, and blending its places would leave it at 1.015.
    CHECK(placesOfItems(truck.at(R"("clips": [{"clip": "left"}, {"clip": "right", "blend": 1}])", 0.5)) ==
          Close{{0, 0, 0, 2, 0, 0, 1, 0, 0}});
    CHECK(Close{{truck.at(R"("clip": "all")", 0.5).frame().items[1].matrix[3].y,
                 truck.at(R"("clip": "all")", 0.5).frame().items[1].matrix[3].z}} == Close{{1, 0.5}});
    CHECK(contains(refusalOf(truck, R"({"objects": [{"model": "model.gltf", "clips": [{"clip": "lfit"}]}]})"),
                   "slide, lift, left, right"));
    CHECK(contains(refusalOf(truck, R"({"objects": [{"name": "a", "model": "model.gltf"}],
        "animation": {"tracks": [{"target": "objects.a.clip", "keys": [{"time": 0, "value": "slide"}]}]}})"),
                   "list them in \"clips\""));
}

TEST_CASE("a child lies in the space of the part that it is attached to, for all that follows it") {
    const Truck truck;
    const Moment moment(truck, R"({"camera": {"parent": "hat"}, "objects": [
        {"model": "model.gltf", "position": [10, 0, 0], "parts": {"wheel": {"rotation": [0, 0, 90]}},
         "children": [{"name": "other", "model": "model.gltf", "clip": "lift"}, {"name": "hat", "attach": "cap", "position": [1, 0, 0]}]},
        {"name": "follower", "position": "=objects.hat.worldPosition"}]})",
                        1);
    CHECK(moment.columnOf("hat") == Close{{12, 4, 0}});
    CHECK(moment.columnOf("follower") == Close{{12, 4, 0}});
    CHECK(numbersOf(moment.frame().view.eye) == Close{{12, 4, 0}});
}

TEST_CASE("a scene is a model with names of its own, its lights and its tracks") {
    const Sandbox box;
    box.write("things/lamp.json", lampScene);
    const Moment moment(
        box,
        R"*({"params": {"height": 100}, "camera": {"position": [0, 0, 20]}, "materials": {"iron": {"color": "red"}}, "objects": [
        {"name": "post", "position": [0, 50, 0]},
        {"name": "lamp", "model": "things/lamp.json", "each": 2, "stagger": 1, "position": ["=5 * index", 0, 0], "with": {"height": "=4 + index", "glow": "red"}},
        {"name": "off", "model": "things/lamp.json", "visible": false}],
        "animation": {"tracks": [{"target": "objects.off.with.height", "rate": 1}]}})*",
        3);
    CHECK(moment.columnOf("lamp/head") == Close{{0, 4, 3}});
    CHECK(moment.columnOf("lamp[1]/head") == Close{{5, 5, 2}});
    CHECK(moment.columnOf("off/head") == Close{{0, 5, 3}});
    CHECK(finishOfItem(moment, 0).color == Vec4(0, 0, 0, 1));
    const std::vector<PlacedLight>& lights = moment.frame().lights;
    REQUIRE(lights.size() == 3);
    CHECK(std::pair(lights[0].position, lights[0].radiance) == std::pair(Vec3(0, 4, 3), Vec3(6, 0, 0)));
    CHECK(lights[1].radiance == Vec3(0));
    CHECK(std::pair(lights[2].position, lights[2].radiance) == std::pair(Vec3(5, 5, 2), Vec3(5, 0, 0)));
    CHECK(moment.frame().view.eye == Vec3(0, 0, 20));
    CHECK(moment.frame().drawCount() == 2);
}

TEST_CASE("parts and attach reach the objects of such a scene") {
    const Sandbox box;
    box.write("lamp.json", lampScene);
    const Moment moment(box, R"({"objects": [{"name": "lamp", "model": "lamp.json",
        "parts": {"head": {"position": [1, 0, 0], "scale": 2}, "iron": {"material": {"color": "blue"}}},
        "children": [{"name": "moth", "attach": "head", "position": [0, 1, 0]}]}]})");
    CHECK(moment.columnOf("moth") == Close{{1, 4, 0}});
    CHECK(moment.frame().lights[0].position == Vec3(1, 2, 0));
    CHECK(finishOfItem(moment, 0).color == Vec4(0, 0, 1, 1));
    CHECK(finishOfItem(moment, 0).roughness == 0.25);
    CHECK(contains(refusalOf(box, R"({"objects": [{"model": "lamp.json", "parts": {"shade": {}}}]})"),
                   "use one of: post, head, iron"));
    CHECK(contains(refusalOf(box, R"({"objects": [{"model": "lamp.json", "with": {"hieght": 1}}]})"),
                   "did you mean \"height\"?"));
    CHECK(
        contains(refusalOf(box, R"*({"objects": [{"model": "lamp.json", "with": {"height": "=vec2(1)"}}]})*"),
                 "needs a float"));
}

TEST_CASE("the outer scene has the last word, and a scene in the overlay does not light the world") {
    const Sandbox box;
    box.write("grows.json", R"({"params": {"x": 0}, "objects": [{"name": "a", "position": ["=x", 0, 0]}],
   "animation": {"tracks": [{"target": "params.x", "keys": [{"time": 0, "value": 1}, {"time": 2, "value": 3}]}]}})");
    const Moment grown(
        box,
        R"({"objects": [{"name": "own", "model": "grows.json"}, {"name": "set", "model": "grows.json", "with": {"x": 10}}]})",
        1);
    CHECK(grown.columnOf("own/a") == Close{{2, 0, 0}});
    CHECK(grown.columnOf("set/a") == Close{{10, 0, 0}});

    box.write("lamp.json", lampScene);
    for (const std::string parts :
         {R"("post": {"material": {"color": "red"}}, "iron": {"material": {"color": "blue"}})",
          R"("iron": {"material": {"color": "blue"}}, "post": {"material": {"color": "red"}})"}) {
        const Moment painted(box, R"({"objects": [{"model": "lamp.json", "parts": {)" + parts + "}}]}");
        CHECK(finishOfItem(painted, 0).color == Vec4(1, 0, 0, 1));
    }

    const Moment icon(box, R"({"objects": [{"overlay": true, "children": [{"model": "lamp.json"}]}]})");
    CHECK(icon.frame().scene->lights.empty());
    CHECK(icon.frame().items.size() == 2);
}

TEST_CASE("what would have no effect, and the usual slips, get a message that says what to write") {
    const Sandbox box;
    const auto said = [&](std::string_view json) { return describe(box.tryLoad(json).diagnostics); };
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.merge(R"({"nodes": [{"name": "body", "mesh": 0, "children": [1]}, {"name": "bone"}]})");
    gltf.write(box);
    CHECK(contains(said(R"({"objects": [{"model": "model.gltf", "parts": {"bone": {"visible": false}}}]})"),
                   "has no mesh of its own"));
    CHECK(
        said(
            R"({"objects": [{"model": "model.gltf", "parts": {"bone": {"scale": 0}, "body": {"visible": false}}}]})")
            .empty());
    CHECK(contains(
        said(
            R"({"cameras": {"b": {"fov": 20}}, "camera": {"name": "b"}, "params": {"p": "=projection.fov"}})"),
        "write cameras.b.fov"));
    CHECK(contains(said(R"({"cameras": {"b": {"fov": 20}}, "camera": {"name": "b"},
   "animation": {"tracks": [{"target": "camera.position.y", "rate": 1}]}})"),
                   "write cameras.b.position.y"));
    CHECK(said(R"({"cameras": {"b": {"fov": 20}}, "params": {"p": "=projection.fov"}})").empty());
    CHECK(contains(said(R"({"objects": [{"overlay": true, "position": [640, 100, 0]}]})"), "not pixels"));
    CHECK(contains(said(R"*({"objects": [{"position": [0, "sin(time)", 0]}]})*"), R"*(as in "=sin(time)")*"));
    CHECK(contains(said(R"({"objects": [{"each": "=2.5"}]})"), "=round("));
    CHECK(contains(said(R"({"background": "=time > 1 ? 'red' : 'blue'"})"), "write vec3(r, g, b)"));
}

TEST_CASE("a scene that uses itself is refused with the chain, and so is one that nests too deep or grows "
          "too large") {
    const Sandbox box;
    const auto uses = [](const std::string& file) { return R"({"objects": [{"model": ")" + file + "\"}]}"; };
    box.write("a.json", uses("sub/b.json"));
    box.write("sub/b.json", uses("../Scene.json"));
    CHECK(contains(refusalOf(box, uses("a.json")), "scene.json -> a.json -> b.json -> scene.json"));
    for (int i = 0; i < 20; ++i)
        box.write(fmt::format("{}.json", i), uses(fmt::format("{}.json", i + 1)));
    CHECK(contains(refusalOf(box, uses("0.json")), "limit of 16"));
    box.write("lamp.json", lampScene);
    CHECK(contains(refusalOf(box, R"({"objects": [{"model": "lamp.json", "each": 600000}]})"),
                   "limit of 500000 objects"));
}

} // namespace diorama::test
