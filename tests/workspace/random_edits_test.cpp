// Whatever is edited, the workspace's picture is a fresh render's. The edits are made up from the schema, so
// a new key takes part as soon as keys.hpp declares it.
#include "assets/shapes.hpp"
#include "base/text.hpp"
#include "scene/schema.hpp"
#include "support/gltf_builder.hpp"
#include "support/session.hpp"

#include <random>

namespace diorama::test {
namespace {

using SchemaJson = nlohmann::ordered_json;

/// It has one of every part, so that every key has somewhere to go.
constexpr std::string_view richScene = R"({
  // A comment, to survive.
  "window": {"size": [40, 30]}, "params": {"k": {"value": 0.3, "range": [0, 1]}}, "data": {"rows": [{"x": 0}, {"x": 1}]},
    "cameras": {"side": {"position": [4, 1, 1], "far": 3}}, "camera": {"position": [1, 2, 4] /* and another */},
  "models": {"ring": {"shape": "torus", "segments": 8}, "flag": {"positions": [[0, 0, 0], [1, 0, 0], [0, 1, 0]]}, "own": {"file": "a.obj"},
               "label": {"text": "{k}", "size": 1}, "wire": {"line": [[0, 0, 0], [1, 2, 0]]}},
  "materials": {"paint": {"color": "#c84", "texture": {"file": "a.png"}},
                "own": {"fragment": "tint.frag", "uniforms": {"tint": [0.2, 0.9, 0.4]}, "textures": {"map": {"file": "b.png"}}}},
  "objects": [{"name": "ring", "model": "ring", "material": "paint", "children": [{"model": "flag", "material": "own"}]},
              {"name": "box", "model": "cube", "position": [-1, 0, 0], "scale": 0.4, "grid": {"count": [1, 2, 1]}, "material": {"color": "#48c"}},
              {"model": "own", "position": [0, -1, 0], "material": {"color": "#48c"}},
              {"name": "made", "model": "model.gltf", "position": [1.5, 0, 0], "clips": [{"clip": "rest"}],
                 "parts": {"box": {"scale": 0.8}}, "children": [{"model": "wire"}]},
                {"model": "label", "each": "rows", "position": ["=row.x - 2", "=k + 1", 0]}],
  "lights": [{"name": "sun", "type": "spot", "position": [-1, 3, 2], "intensity": 30}],
  "buffers": {"levels": {"data": [0.25, 0.5]}, "stored": {"file": "a.bin"}},
  "passes": [{"name": "baked", "once": true, "objects": true, "camera": {"position": [0, 1, 4]}},
             {"name": "seed", "once": true, "compute": "seed.comp", "size": [4, 4]},
             {"name": "live", "objects": true},
             {"name": "mix", "fragment": "mix.frag", "uniforms": {"gain": 0.3}}],
  "animation": {"tracks": [{"target": "objects.ring.rotation.y", "wave": {"amplitude": 40}},
                           {"target": "objects.box.position.y", "keys": [{"time": 0, "value": 0}, {"time": 1, "value": 1}]}]}
})";

double colorsIn(const Picture& picture) {
    std::set<std::array<std::uint8_t, 3>> colors;
    for (std::size_t i = 0; i < picture.data.size(); i += 4)
        colors.insert({picture.data[i], picture.data[i + 1], picture.data[i + 2]});
    return static_cast<double>(colors.size());
}

class RandomEdits : public Sandbox {
public:
    RandomEdits(unsigned seed, bool evolves) : random_(seed), evolves_(evolves) {
        GltfBuilder gltf;
        gltf.addSquare();
        gltf.json["nodes"][0]["name"] = "box";
        gltf.write(*this);
        write("s.json", firstText_);
        for (int kind = 0; kind < fileKinds; ++kind)
            rewriteFile(kind);
        write("plain.vert", "uniform mat4 mvp; attribute vec3 position; void main() { gl_Position = mvp * "
                            "vec4(position, 1); }");
        write("shared.json", R"({"materials": {"other": {"color": "#f0f"}}})");
        gather(schema_, SchemaJson::parse(firstText_, nullptr, true, true), "");
    }

    /// Edits one in `stride` of the keys, and returns the share of those that took a value.
    double run(std::size_t stride) {
        Session session(*this / "s.json");
        REQUIRE_MESSAGE(session.workspace().stage(), describe(session.workspace().diagnostics()));
        std::vector<std::vector<Place>> keys;
        for (const auto& entry : places_)
            keys.push_back(entry.second);
        std::ranges::shuffle(keys, random_);
        keys.resize(keys.size() / stride);

        const double firstColors = colorsIn(session.picture());
        std::size_t taken = 0;
        for (const std::vector<Place>& places : keys) {
            const bool plays = chance(0.15);
            session.run(plays ? "play" : chance(0.2) ? fmt::format("time {}", pick(4) / 20.0) : "pause");
            const std::string edit = editKey(session, places);
            INFO(edit);
            taken += edit.empty() ? 0 : 1;
            if (chance(0.15)) {
                rewriteFile(pick(fileKinds));
                session.run("reload");
            }
            check(session);

            if (chance(0.1))
                session.run("save");
            // Most are taken back, and all that leave little to see, or later edits would have no effect.
            if (!edit.empty() && (chance(0.85) || colorsIn(session.picture()) < firstColors * 0.8)) {
                session.run("undo");
                if (chance(0.3))
                    check(session);
            }
        }
        while (session.attempt("undo").empty()) {
        }
        check(session);
        session.run("save");
        CHECK(read("s.json") == firstText_);
        CHECK(pictures_.size() >= keys.size() / 3);
        return static_cast<double>(taken) / static_cast<double>(keys.size());
    }

private:
    static constexpr int fileKinds = 7;

    struct Place {
        std::string path;
        const SchemaJson* schema;
    };

    int pick(std::size_t count) { return static_cast<int>(random_() % count); }
    bool chance(double share) { return pick(1000) < share * 1000; }
    double share() { return (1 + pick(9)) / 10.0; }

    void rewriteFile(int kind) {
        const auto color = [&] { return static_cast<std::uint32_t>(random_()) | 255; };
        const auto stored = static_cast<float>(share());
        switch (kind) {
        case 0: writePng("a.png", 2, {color(), color(), color(), color()}); break;
        case 1: writePng("b.png", 2, {color(), color(), color(), color()}); break;
        case 2: write("a.obj", fmt::format("v -1 0 1\nv 1 0 1\nv 0 {} -1\nf 1 2 3\n", share())); break;
        case 3: write("a.bin", {reinterpret_cast<const char*>(&stored), sizeof stored}); break;
        case 4:
            write("tint.frag",
                  fmt::format(
                      "uniform vec3 tint, objectColor; uniform sampler2D map; varying vec2 uv; void main() "
                      "{{ gl_FragColor = vec4(tint * objectColor * texture2D(map, uv + {}).rgb, 1); }}",
                      share()));
            break;
        case 5:
            write("seed.comp",
                  fmt::format(
                      "#version 450\nlayout(local_size_x = 1) in; layout(rgba8) writeonly uniform image2D "
                      "seed; readonly buffer levels {{ float level[]; }}; readonly buffer stored {{ float "
                      "own[]; }}; uniform float exposure;\nvoid main() {{ imageStore(seed, "
                      "ivec2(gl_GlobalInvocationID), vec4(level[0], own[0], exposure * {}, 1)); }}",
                      share()));
            break;
        default:
            write("mix.frag",
                  fmt::format("uniform sampler2D baked, seed, live, mix_; uniform float gain; varying vec2 "
                              "uv; void main() {{ gl_FragColor = vec4((texture2D(baked, uv) * 0.4 + "
                              "texture2D(live, uv) * 0.4 + texture2D(seed, uv) * gain * {} {}).rgb, 1); }}",
                              share(), evolves_ ? "+ texture2D(mix_, uv) * 0.3" : ""));
        }
    }

    const SchemaJson& resolved(const SchemaJson& schema) const {
        if (schema.contains("allOf"))
            return resolved(schema["allOf"][0]);
        return schema.contains("$ref")
                   ? schema_[SchemaJson::json_pointer(schema["$ref"].get<std::string>().substr(1))]
                   : schema;
    }

    /// Notes where each key could go. A key is known by its description, whatever part it is in.
    void gather(const SchemaJson& given, const SchemaJson& value, const std::string& path) {
        const SchemaJson& schema = resolved(given);
        const std::string prefix = path.empty() ? "" : path + '.';
        for (std::size_t i = 0; schema.contains("anyOf") && i < schema["anyOf"].size(); ++i)
            gather(schema["anyOf"][i], value, path);
        for (std::size_t i = 0; schema.contains("items") && value.is_array() && i < value.size(); ++i)
            gather(schema["items"], value[i], fmt::format("{}[{}]", path, i));
        if (value.is_object() && schema.value("additionalProperties", SchemaJson()).is_object())
            for (const auto& entry : value.items())
                gather(schema["additionalProperties"], entry.value(), prefix + entry.key());
        const bool canHoldKeys = value.is_object() || (value.is_null() && !contains(path, "."));
        if (!schema.contains("properties") || !canHoldKeys)
            return;
        for (const auto& key : schema["properties"].items())
            if (key.value().contains("description")) {
                places_[key.value()["description"]].push_back({prefix + key.key(), &key.value()});
                gather(key.value(), value.is_object() ? value.value(key.key(), SchemaJson()) : SchemaJson(),
                       prefix + key.key());
            }
    }

    SchemaJson valueFor(const SchemaJson& given, int depth = 0) {
        static const std::vector<std::string> words{
            "a.png", "b.png", "a.obj",  "tint.frag", "plain.vert", "seed.comp", "shared.json",         "box",
            "ring",  "paint", "$baked", "rest",      "side",       "default",   "objects.ring.scale.x"};
        const SchemaJson& schema = resolved(given);
        for (const char* choices : {"anyOf", "enum"})
            if (schema.contains(choices)) {
                // A formula is the last choice, and would otherwise spoil most lists.
                const std::size_t count = schema[choices].size();
                const SchemaJson& choice =
                    schema[choices]
                          [pick(schema[choices].back().contains("$ref") && chance(0.7) ? count - 1 : count)];
                return choice.is_object() ? valueFor(choice, depth) : choice;
            }
        const std::string type = schema.value("type", "");
        const double least = schema.value("minimum", schema.value("exclusiveMinimum", 0.0));
        const double most = schema.value("maximum", schema.value("exclusiveMaximum", least + 2));
        if (type == "boolean")
            return chance(0.5);
        if (schema.value("pattern", "") == "^=")
            return std::array{"=k", "=0.5 + sin(9 * time) / 4", "=vec3(k, time, 1)", "=k > 0"}[pick(4)];
        if (type == "string")
            return words[pick(words.size())];
        if (type == "number")
            return least + share() * (most - least > 100 ? 60 : std::min(most - least, 2.0));
        if (type == "integer")
            return static_cast<int>(std::min(least + pick(3), most));
        SchemaJson value = type == "array" ? SchemaJson::array() : SchemaJson::object();
        for (int i = schema.value("minItems", 1 + 2 * pick(2)); type == "array" && depth < 3 && i > 0; --i)
            value.push_back(valueFor(schema.value("items", SchemaJson{{"type", "number"}}), depth + 1));
        const SchemaJson keys =
            type == "object" && depth < 2 ? schema.value("properties", value) : SchemaJson::object();
        for (const auto& key : keys.items())
            if (key.value().contains("default") && chance(0.3))
                value[key.key()] = valueFor(key.value(), depth + 1);
        return value;
    }

    /// Returns the command that was taken, if one was.
    std::string editKey(Session& session, const std::vector<Place>& places) {
        for (int tries = 0; tries < 40; ++tries) {
            const Place& place = places[pick(places.size())];
            const SchemaJson value = valueFor(*place.schema);
            if (tries < 20 && value == place.schema->value("default", SchemaJson()))
                continue;
            const std::vector<Adjustable> numbers = session.workspace().adjustablesAt(place.path);
            if (value.is_number() && numbers.size() == 1 && chance(0.3) &&
                session.attempt(command::Drag{place.path, {{value.get<double>() * 0.9}}}).empty()) {
                session.attempt(command::Drag{place.path, {{value.get<double>()}}});
                if (session.attempt(command::EndDrag()).empty())
                    return fmt::format("drag {} {}", place.path, value.dump());
            }
            std::string line = fmt::format("{} {} {}", !numbers.empty() && chance(0.2) ? "key" : "set",
                                           place.path, value.dump());
            if (session.attempt(line).empty())
                return line;
        }
        return "";
    }

    void check(Session& session) {
        session.run("pause");
        REQUIRE_MESSAGE(!session.workspace().diagnostics().hasErrors(),
                        describe(session.workspace().diagnostics()));
        if (session.workspace().stage()->graph.evolves()) // Such a state is kept through edits, by design.
            session.run(fmt::format("restart; step {}", pick(3)));
        REQUIRE_MESSAGE(session.showsWhatRenders(),
                        fmt::format("{}", fmt::join(session.workspace().unsavedEdits(), " ")));
        pictures_.insert(session.picture().data);
    }

    std::mt19937 random_;
    bool evolves_;
    const SchemaJson schema_ = SchemaJson::parse(sceneSchema(shapeNames()));
    const std::string firstText_ = std::string(richScene);
    std::map<std::string, std::vector<Place>> places_;
    std::set<std::vector<std::uint8_t>> pictures_;
};

/// DIORAMA_TEST_SEED tries other edits.
unsigned editSeed() {
    const char* given = std::getenv("DIORAMA_TEST_SEED");
    return given ? std::stoul(given) : 1;
}

} // namespace

TEST_SUITE_BEGIN("workspace");

TEST_CASE("after edits to a few keys, the picture is a fresh render's") {
    CHECK(RandomEdits(editSeed() + 2, false).run(24) > 0.5);
}

// These are too slow under a sanitizer.
TEST_SUITE_BEGIN("every-key");

TEST_CASE("after an edit to any key or file, the picture is a fresh render's, with passes that run once") {
    CHECK(RandomEdits(editSeed(), false).run(1) > 0.8);
}

TEST_CASE("the same holds with a state that evolves, once that is restarted") {
    CHECK(RandomEdits(editSeed() + 1, true).run(3) > 0.75);
}

TEST_SUITE_END();

} // namespace diorama::test
