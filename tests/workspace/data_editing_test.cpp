// Editing a scene that has parameters, formulas, tables and cameras.
#include "base/text.hpp"
#include "support/session.hpp"

namespace diorama::test {

TEST_SUITE_BEGIN("workspace");

TEST_CASE("edits keep a parameter's range and a list's formulas, and a formula cannot be dragged") {
    const Sandbox box;
    const std::string json =
        flatScene(R"("params": {"lift": {"value": 0, "range": [0, 1]}, "n": 1}, "objects": [
        {"name": "a", "each": "=n", "model": "quad", "scale": "=0.5", "position": [0, "=lift - index", 0], "material": {"shading": "unlit"}}])");
    Session session(box.write("s.json", json));
    CHECK(session.attempt(command::Drag{"params.lift", {{0.25}}}) == "");
    CHECK(session.attempt(command::Drag{"params.lift", {{0.5}}}) == "");
    CHECK(session.picture().extent() == Close{{24, 39, 8, 23}});
    CHECK(session.attempt(command::Drag{"objects.a.position", {{0.5, 9, 0}}}) == "");
    CHECK(contains(session.attempt(command::Drag{"objects.a.scale", {{2, 2, 2}}}), "a formula gives"));
    CHECK(contains(session.attempt("key objects.a.position.y 1"), "cannot have keys"));
    CHECK(session.workspace().adjustablesAt("objects.a.position")[1].isDriven());
    session.run("set params.n 2; set objects.a.position.z =index / 8; save");
    CHECK(session.numbersAt("objects.a.position") == Close{{0.5, 0.5, 0}});
    CHECK(session.picture().extent() == Close{{40, 55, 8, 55}});
    CHECK(box.read("s.json") ==
          replaced(replaced(replaced(json, R"("value": 0,)", R"("value": 0.5,)"), R"("n": 1)", R"("n": 2)"),
                   R"([0, "=lift - index", 0])", R"([0.5, "=lift - index", "=index / 8"])"));
}

TEST_CASE("a table and a scene that is a model are watched") {
    const Sandbox box;
    box.write("t.csv", "x\n-0.5");
    box.write("dot.json",
              R"({"objects": [{"model": "quad", "material": {"shading": "unlit", "color": "red"}}]})");
    Session session(box.write(
        "s.json",
        flatScene(
            R"("data": {"t": "t.csv"}, "objects": [{"each": "t", "model": "dot.json", "position": ["=row.x", 0.5, 0]}])")));
    CHECK(session.picture().quarters() == std::array{red, black, black, black});
    box.write("t.csv", "x\n-0.5\n0.5");
    box.write("dot.json", replaced(box.read("dot.json"), "red", "blue"));
    session.run("reload");
    CHECK(session.picture().quarters() == std::array{blue, blue, black, black});
}

TEST_CASE("keys cut between cameras and show an object, and a view is saved to the camera in use") {
    const Sandbox box;
    Session session(box.write(
        "s.json",
        R"({"window": {"size": [32, 32]}, "camera": {"name": "front"}, "objects": [{"name": "a", "model": "cube"}],
        "cameras": {"front": {"position": [0, 0, 4]}, "side": {"position": [4, 1, 0]}}})"));
    session.run("key camera.name; key objects.a.visible false; time 1; key camera.name side; key "
                "objects.a.visible true; time 0.9");
    CHECK(session.workspace().valueAt("camera.name") == "\"front\"");
    CHECK(session.workspace().valueAt("objects.a.visible") == "false");
    session.run("time 2; orbit 0.2 0; save");
    CHECK(session.workspace().valueAt("camera.name") == "\"side\"");
    CHECK(contains(box.read("s.json"), R"("front": {"position": [0, 0, 4]})"));
    CHECK(session.numbersAt("cameras.side.position.z").numbers[0] != 0);
    CHECK(session.showsWhatRenders());
}

TEST_CASE("a formula that fails while playing is reported once") {
    const Sandbox box;
    Session session(box.write(
        "s.json", flatScene(R"("objects": [{"model": "cube", "scale": "=time > 500 ? 1 / 0 : 1"}])")));
    CHECK(session.workspace().diagnostics().all().empty());
    session.run("time 501; time 502");
    REQUIRE(session.workspace().diagnostics().all().size() == 1);
    CHECK(session.workspace().diagnostics().all()[0].code == Code::notFinite);
}

TEST_SUITE_END();

} // namespace diorama::test
