// Formulas in a scene: what they read, when they run, and the copies that they place.
#include "base/text.hpp"
#include "support/moment.hpp"
#include "support/process.hpp"

namespace diorama::test {

TEST_CASE("a formula stands for a number, a vector, a colour, a boolean or one component") {
    const Moment moment(
        R"*({"params": {"speed": {"value": 2, "range": [0, 10]}, "tint": "#ff0000", "on": true, "axis": [0, 0, 1]},
        "background": "=tint.bgr", "exposure": "=params.speed + frame + width / height", "projection": {"fov": "=1000"},
        "lights": [{"color": [0, "=time / 6", 1], "position": "=projection.fov / vec3(180, 90, 60)"}],
        "objects": [{"name": "a", "model": "cube", "position": [1, "=speed * time", 3], "scale": "=speed", "visible": "=!on",
                     "rotation": {"axis": "=axis", "angle": "=30 * time"}}]})*",
        3);
    CHECK(moment.valueAt("background") == Close{{0, 0, 1, 1}});
    CHECK(moment.valueAt("exposure") == Close{{2 + 180 + 2}});
    CHECK(moment.valueAt("lights[0].color") == Close{{0, 0.5, 1, 1}});
    CHECK(moment.valueAt("lights[0].position") ==
          Close{{1, 2, 3}}); // A result is kept within its key's range.
    CHECK(moment.columnOf("a") == Close{{1, 6, 3}});
    CHECK(moment.columnOf("a", 0) == Close{{0, 2, 0}});
    CHECK(!moment.copiesOf("a")[0].visible);
    CHECK(moment.frame().stage->animated);
    CHECK(!Moment(R"*({"params": {"a": 1}, "exposure": "=a"})*").frame().stage->animated);
}

TEST_CASE(
    "formulas run in the order of their needs, read what is animated, and take a rate or a wave on top") {
    const Moment moment(R"*({"params": {"twice": "=2 * base", "base": 0},
        "objects": [{"name": "last", "position": "=objects.moon.worldPosition + objects['the hub'].position.yxx"},
                    {"name": "the hub", "position": [10, "=objects['the hub'].position.x + twice", 0], "rotation": [0, 0, "=twice * 45"],
                     "children": [{"name": "moon", "model": "cube", "position": ["=time", 0, 0]}]}],
        "animation": {"tracks": [{"target": "params.base", "keys": [{"time": 0, "value": 0}, {"time": 4, "value": 2}]},
                                 {"target": "objects.moon.position.x", "rate": 0.5}]}})*",
                        2);
    CHECK(moment.columnOf("the hub") == Close{{10, 12, 0}});
    CHECK(moment.columnOf("moon") == Close{{10, 15, 0}});
    CHECK(moment.columnOf("last") == Close{{22, 25, 10}});
}

TEST_CASE("a cycle is refused with its chain") {
    const Sandbox box;
    CHECK(contains(refusalOf(box, R"*({"params": {"a": "=b", "b": "=c + 1", "c": "=a"}})*"),
                   "params.a -> params.b -> params.c -> params.a"));
    CHECK(contains(
        refusalOf(
            box,
            R"*({"objects": [{"name": "p", "position": "=objects.c.worldPosition", "children": [{"name": "c"}]}]})*"),
        "objects.p.position -> objects.c.worldPosition -> objects.p.position"));
    CHECK(contains(refusalOf(box, R"*({"params": {"a": [1, "=a.y"]}, "objects": [{"each": "=a.y"}]})*"),
                   "params.a[1] -> params.a[1]"));
    // An object may turn by where it is.
    CHECK(
        Moment(
            R"*({"objects": [{"name": "a", "position": [90, 0, 0], "rotation": "=objects.a.worldPosition"}]})*")
            .columnOf("a", 1) == Close{{0, 0, 1}});
}

TEST_CASE("a mistake's column is that of the file, past any escape") {
    const LoadResult result =
        Sandbox().tryLoad(R"*({"params": {"speed": 1}, "exposure": "=\"\u00e9\" == 'é' ? 1 : spede"})*");
    REQUIRE(result.diagnostics.all().size() == 1);
    CHECK(result.diagnostics.all()[0].location.column == 64);
    CHECK(result.diagnostics.all()[0].remedy == "did you mean \"speed\"?");
}

TEST_CASE("a key that cannot be animated reads parameters and data, and --set reaches it") {
    const std::string json =
        R"*({"params": {"n": {"value": 2, "range": [1, 9]}, "size": [40, "=10 * n"]}, "data": {"t": [{"x": 1}, {"x": 4}]},
        "window": {"size": "=size", "vsync": "=n < 2"}, "objects": [{"name": "a", "each": "=n + data.t.x.sum - data.t.x.max", "model": "cube"}]})*";
    CHECK(Moment(json).copiesOf("a").size() == 3);
    const Moment moment(json, 0, {"params.n=5", "params.size.x=64", "objects.a.position.y==index * n"});
    CHECK(moment.frame().scene->window.pictureSize() == Size{64, 50});
    CHECK(!moment.frame().scene->window.vsync);
    CHECK(moment.frame().scene->params[0].value.range == Vec2(1, 9));
    CHECK(moment.copiesOf("a").at(5).matrix[3].y == 25);
    CHECK(contains(describe(Sandbox().tryLoad(json, {"params.m=5"}).diagnostics), "no entry \"m\""));
    CHECK(contains(refusalOf({}, R"*({"params": {"n": "=time"}, "objects": [{"each": "=n"}]})*"),
                   "cannot depend on \"time\""));
}

TEST_CASE("a result that is not finite gives the key's default and one warning") {
    Moment moment(
        R"*({"objects": [{"name": "a", "each": 3, "model": "cube", "scale": "=4 / (index - time)"}]})*", 1);
    CHECK(moment.columnOf("a", 0) == Close{{-4, 0, 0, 1, 0, 0, 4, 0, 0}});
    moment.animator().frame({2, {8, 8}});
    CHECK(moment.animator().takeProblems().all().size() == 1);
    moment.animator().frame({2, {8, 8}});
    CHECK(moment.animator().takeProblems().all().empty());
}

TEST_CASE("each makes a copy for each row, which lags, and whose children read that copy") {
    const Sandbox box;
    box.write("t.csv", "Name;Two words\na;1,5\nb;2,5\n=1+1;4");
    const Moment moment(box, R"*({"data": {"t": "t.csv", "none": []}, "objects": [
        {"name": "outside", "position": "=objects.bar.scale"},
        {"name": "row", "each": "t", "stagger": 0.5, "position": "=vec3(index / count, time, row.name == 'b' ? 1 : 0)", "children": [
            {"name": "top", "position": "=vec3(0, objects.bar.scale.y, 0)"},
            {"name": "bar", "model": "cube", "scale": "=row['two words'] / data.t['Two words'].max"},
            {"name": "inner", "grid": {"count": [2, 1, 1], "spacing": 0}, "position": [0, 0, "=index * row['two words']"]}]},
        {"name": "never", "each": "none", "model": "cube"}],
        "animation": {"tracks": [{"target": "objects.top.position.x", "rate": 100}]}})*",
                        2);
    CHECK(moment.columnOf("row") == Close{{0, 2, 0, 1 / 3.0, 1.5, 1, 2 / 3.0, 1, 0}});
    CHECK(moment.columnOf("top") == Close{{200, 2.375, 0, 150 + 1 / 3.0, 2.125, 1, 100 + 2 / 3.0, 2, 0}});
    CHECK(moment.copiesOf("inner").at(3).matrix[3].z == 1 + 2.5);
    CHECK(moment.columnOf("outside") == Close{{0.375, 0.375, 0.375}});
    CHECK(moment.copiesOf("never").empty());
}

TEST_CASE("fields give each copy a name, a model and a material, and a cell is only ever text") {
    const Sandbox box;
    box.write("t.csv", "id,shape,paint,note\n007,cube,red,=1+1\n8,quad,blue,{time}");
    const std::string json =
        R"*({"data": {"t": "t.csv"}, "materials": {"red": {"color": "red"}, "blue": {"color": "blue"}}, "objects": [
        {"name": "it-{row.id}", "each": "t", "stagger": 1, "model": "{row.shape}", "material": "{row.paint}", "position": ["=index", 0, 0],
         "children": [{"name": "label", "model": {"text": "{row.note} {index:02d}"}, "position": "=objects.arm.position"}, {"name": "arm"}]},
        {"name": "after", "position": "=objects['it-8'].position"}],
        "animation": {"tracks": [{"target": "objects.arm.position.y", "rate": 1}, {"target": "objects.it-8.position.z", "rate": 2}]}})*";
    const Moment moment(box, json, 3, {"objects.#3.scale=2"});
    const Stage& stage = *moment.frame().stage;
    const Item& quad = moment.frame().items[moment.copiesOf("it-8").at(0).firstItem];
    CHECK(stage.meshOf(quad.drawable).triangleCount() == 2);
    CHECK(stage.scene.material(stage.surfaceOf(quad.drawable).material).color.rgba == Vec4(0, 0, 1, 1));
    CHECK(moment.columnOf("it-007") == Close{{0, 0, 0}});
    CHECK(moment.columnOf("label") == Close{{0, 3, 0, 1, 2, 4}});
    CHECK(moment.copiesOf("label").at(0).text == "=1+1 00");
    CHECK(moment.copiesOf("label").at(1).text == "{time} 01");
    CHECK(moment.columnOf("after") == Close{{1, 0, 4}});
    CHECK(moment.columnOf("after", 0) == Close{{2, 0, 0}});
    CHECK(contains(
        refusalOf(
            box,
            R"*({"data": {"t": "t.csv"}, "objects": [{"each": "t", "model": "cube", "material": {"roughness": "{row.note}"}}]})*"),
        "needs a number"));
}

TEST_CASE("a track takes its keys from a table") {
    const Sandbox box;
    box.write("f.csv", "t,when,x,y,paint\n0,2024-01-01T00:00:10,0,1,#000\n2,2024-01-01T00:00:14,4,3,#fff");
    const std::string json =
        R"*({"data": {"flight": "f.csv"}, "objects": [{"name": "a", "model": "cube"}], "animation": {"tracks": [
        {"target": "objects.a.position", "keys": {"data": "flight", "time": "t", "value": ["x", "y", "=-row.x"]}},
        {"target": "background", "keys": {"data": "flight", "time": "when", "value": "paint"}}]}})*";
    const Moment moment(box, json, 1);
    CHECK(moment.columnOf("a") == Close{{2, 2, -2}});
    CHECK(moment.valueAt("background") == Close{{0.25, 0.25, 0.25, 1}});
    CHECK(moment.frame().stage->duration == 4);
    box.write("f.csv", "t,when,x,y,paint\n3,2024-01-01,0,1,red\n2,2024-01-02,4,3,red");
    CHECK(contains(refusalOf(box, json), "f.csv:3:1: error: row 2 has the time 2, which is before 3"));
}

TEST_CASE("a step holds one span, a monotone spline never overshoots, and the animation has defaults") {
    const auto xAt = [](const std::string& members, const std::string& ease, double time) {
        return Moment(
                   fmt::format(
                       R"({{"objects": [{{"name": "a"}}], "animation": {{"loop": "once", "tracks": [{{"target": "objects.a.position.x", {}
            "keys": [{{"time": 0, "value": 0}}, {{"time": 2, "value": 0}}, {{"time": 3, "value": 3{}}}, {{"time": 5, "value": 4}}]}}]}}}})",
                       members, ease),
                   time)
            .columnOf("a")
            .numbers[0];
    };
    const std::string monotone = R"("interpolation": "monotone",)";
    CHECK(xAt(monotone, "", 4 / 3.0) == 0);
    CHECK(Close{{xAt(R"("interpolation": "smooth",)", "", 4 / 3.0)}} == Close{{-8 / 27.0}});
    // Fritsch and Butland's slope at the third key is (5 + 4) / (5 / 3 + 4 / 0.5).
    CHECK(Close{{xAt(monotone, "", 2.5)}} == Close{{1.5 - 27 / 29.0 / 8}});
    CHECK(xAt("", R"(, "ease": "step")", 2.5) == 1.5);
    CHECK(xAt("", R"(, "ease": "step")", 4.99) == 3);
    CHECK(xAt("", "", 7) == 4);
    CHECK(xAt(R"("loop": "repeat",)", "", 7) == 0);
    CHECK(
        Moment(
            R"({"animation": {"duration": 1.5, "tracks": [{"target": "exposure", "wave": {"period": 9}}]}})")
            .frame()
            .stage->duration == 1.5);
}

TEST_CASE("keys on a camera's name are cuts, in the picture and in a pass") {
    const std::string json = R"*({"projection": {"fov": 90}, "objects": [{"model": "cube"}],
        "cameras": {"red": {"position": [0, 0, 5]}, "side": {"position": ["=time", 0, 0], "type": "orthographic", "height": 4}},
        "passes": [{"objects": true, "camera": {"name": "=time < 2 ? 1 : 0"}}],
        "animation": {"loop": "once", "tracks": [{"target": "camera.name", "keys": [{"time": 0, "value": "red"}, {"time": 2, "value": "Side"}]}]}})*";
    const Moment before(json, 1.99);
    CHECK(before.frame().view.eye == Vec3(0, 0, 5));
    CHECK(Close{{before.frame().view.projection[1][1]}} == Close{{-1}});
    CHECK(before.frame().passes[0].view.eye == Vec3(1.99, 0, 0));
    const Moment after(json, 3);
    CHECK(after.frame().view.eye == Vec3(3, 0, 0));
    CHECK(after.frame().view.projection[1][1] == -0.5);
    CHECK(after.frame().passes[0].view.eye == Vec3(0, 0, 5));
    CHECK(contains(refusalOf({}, replaced(json, "\"Side\"", "\"sied\"")),
                   "did you mean \"side\"? If not, use one of: red, side"));
}

TEST_CASE("a table that has only its header makes no copies, whatever its columns will hold") {
    const Sandbox box;
    box.write("t.csv", "name,place,colour,big\n");
    const std::string scene =
        R"*({"data": {"t": "t.csv"}, "objects": [{"model": {"text": "None"}}, {"name": "bar", "each": "t",
   "model": "{row.big ? 'cube' : 'cone'}", "position": "=row.place", "material": {"color": "=row.colour"},
   "children": [{"model": {"text": "{row.name}: {row.big ? 1 : 0}"}}]}]})*";
    const Moment empty(box, scene);
    CHECK(empty.copiesOf("bar").empty());
    CHECK(empty.frame().items.size() == 4);
    box.write("t.csv", "name,place,colour,big\na,\"[1, 2, 3]\",red,true\n");
    CHECK(Moment(box, scene).columnOf("bar") == Close{{1, 2, 3}});
    box.write("t.csv", "name,colour,big\n");
    CHECK(contains(refusalOf(box, scene), "has no column \"place\""));
}

TEST_CASE("an object faces the camera, or the way that it travels, even while it rests") {
    const auto at = [](double time) {
        return Moment(R"*({"camera": {"position": [3, 0, 4]}, "objects": [
            {"rotation": [10, 20, 30], "scale": 2, "children": [{"name": "sign", "model": "quad", "face": "camera"}]},
            {"name": "turned", "face": "camera", "rotation": [0, 90, 0]},
            {"name": "round", "each": 2, "stagger": "=pi / 2", "face": "travel", "position": "=vec3(cos(time), 0, sin(time))"},
            {"name": "car", "face": "travel"}],
            "animation": {"tracks": [{"target": "objects.car.position", "keys": [{"time": 1, "value": [0, 0, 0]}, {"time": 2, "value": [5, 0, 0]},
                {"time": 3, "value": [5, 0, 0]}, {"time": 4, "value": [5, 0, -1]}]}]}})*",
                      time);
    };
    CHECK(at(0).columnOf("sign", 2) == Close{{1.2, 0, 1.6}});
    CHECK(at(0).columnOf("sign", 1) == Close{{0, 2, 0}});
    CHECK(at(0).columnOf("turned", 2) == Close{{0.8, 0, -0.6}});
    CHECK(at(0).columnOf("round", 2) == Close{{0, 0, 1, 1, 0, 0}, 1e-6});
    CHECK(at(0).columnOf("round") == Close{{1, 0, 0, 0, 0, -1}});
    for (const double time : {0.0, 0.5, 1.5, 2.0, 2.9, 4.0, 4.5}) {
        INFO(time);
        CHECK(at(time).columnOf("car", 2) == Close{{1, 0, 0}});
    }
    CHECK(at(3.5).columnOf("car", 2) == Close{{0, 0, -1}});
}

TEST_CASE("a formula hears each band of the sound") {
    const Sandbox box;
    // A second of each pitch, and then one of the first at half its height.
    REQUIRE(
        run(box,
            {"ffmpeg", "-f", "lavfi", "-i",
             "aevalsrc='if(lt(t,3),0.8,0.4)*sin(2*PI*t*if(lt(t,1)+gt(t,3),100,if(lt(t,2),1000,8000)))':d=4",
             "a.wav"})
            .status == 0);
    Animator animator(box.load(
        R"*({"audio": "a.wav", "params": {"heard": "=vec4(audio.level, audio.bass, audio.mid, audio.treble)"}})*"));
    const auto heardAt = [&](double time) {
        return Close{animator.frame({time, {8, 8}}).scene->params[0].value.value.list, 0.03};
    };
    CHECK(heardAt(0.5) == Close{{1, 1, 0, 0}});
    CHECK(heardAt(1.5) == Close{{1, 0, 1, 0}});
    CHECK(heardAt(2.5) == Close{{1, 0, 0, 1}});
    CHECK(heardAt(3.5) == Close{{0.5, 0.5, 0, 0}});
    CHECK(heardAt(5.5) == heardAt(1.5));
}

TEST_CASE("a pass's size follows the picture's by a formula, and so does an ISF pass's") {
    const Sandbox box;
    const auto sizesIn = [](const Stage& stage) {
        std::vector<Size> sizes;
        for (const GraphPass& pass : stage.graph.passes)
            sizes.push_back(pass.size.on({{1920, 1080}}));
        return sizes;
    };
    box.write("a.frag", "void main() { gl_FragColor = vec4(1); }");
    CHECK(
        sizesIn(*box.load(
            R"*({"params": {"n": 7}, "passes": [{"fragment": "a.frag", "size": "=vec2(height, width) / n"}]})*")) ==
        std::vector<Size>{{154, 274}});
    box.write(
        "a.fs",
        R"*(/*{"INPUTS": [{"NAME": "k", "TYPE": "float", "DEFAULT": -2}], "PASSES": [{"WIDTH": "$HEIGHT", "HEIGHT": "$HEIGHT"},
        {"WIDTH": "min($WIDTH, 2048)", "HEIGHT": "floor($HEIGHT/7.0)"}, {"WIDTH": "$WIDTH-$k", "HEIGHT": "max($HEIGHT/100.0, 32)"},
        {"WIDTH": "64", "HEIGHT": "64*$HEIGHT/$WIDTH"}]}*/ void main() { gl_FragColor = vec4(1); })*");
    CHECK(sizesIn(*Loader().load({box / "a.fs"}).stage) ==
          std::vector<Size>{{1080, 1080}, {1920, 154}, {1922, 32}, {64, 36}});
}

} // namespace diorama::test
