// What has been released keeps working. These lists, and the files in tests/released, only ever grow.
#include "base/text.hpp"
#include "frame/sources.hpp"
#include "scene/keys.hpp"
#include "support/process.hpp"

#include <nlohmann/json.hpp>

namespace diorama::test {
namespace {

/// A later release may add keys to an object, and nothing else.
void checkHolds(const nlohmann::json& now, const nlohmann::json& released, const std::string& path,
                double tolerance = 1e-9) {
    INFO(path);
    if (released.is_number()) {
        CHECK(now.get<double>() == doctest::Approx(released.get<double>()).epsilon(tolerance));
    } else if (released.is_object()) {
        for (const auto& member : released.items())
            checkHolds(now.at(member.key()), member.value(), path + '.' + member.key(), tolerance);
    } else if (released.is_array()) {
        REQUIRE(now.size() == released.size());
        for (std::size_t i = 0; i < released.size(); ++i)
            checkHolds(now[i], released[i], fmt::format("{}[{}]", path, i), tolerance);
    } else {
        CHECK(now == released);
    }
}

/// Each key after the keys that lead to it, or after the name of the schema's definition that has it.
void gatherKeyPaths(const nlohmann::json& schema, const std::string& path, std::set<std::string>& paths) {
    for (const auto& member : schema.items()) {
        if (member.key() == "properties" || member.key() == "definitions")
            for (const auto& part : member.value().items())
                gatherKeyPaths(
                    part.value(),
                    *paths.insert(member.key() == "properties" ? path + '.' + part.key() : part.key()).first,
                    paths);
        else if (member.value().is_structured())
            gatherKeyPaths(member.value(), path, paths);
    }
}

} // namespace

TEST_CASE("a scene of the second release gives the report, the probe and the picture that it gave then") {
    const fs::path folder = repository() / "tests/released";
    const auto printed = [&](Words arguments) {
        arguments.insert(arguments.end(), {"--time", "0.1", "--json"});
        return nlohmann::json::parse(Process(dioramaCommand(arguments), folder).wait().out);
    };
    checkHolds(printed({"inspect", "passes.json"}),
               nlohmann::json::parse(readFile(folder / "passes.inspect.json")), "");
    checkHolds(printed({"probe", "passes.json", "10", "5"}),
               nlohmann::json::parse(readFile(folder / "passes.probe.json")), "", 0.01);
    const Outcome picture =
        runDiorama({}, {"render", folder / "passes.json", "--time", "0.1", "--compare", folder / "passes.png",
                        "--tolerance", "8", "--outliers", "1", "--diff", "diff.png"});
    CHECK_MESSAGE(picture.status == 0, picture.out, picture.err);
}

TEST_CASE("every command, option, code, source and key of the second release is still there") {
    const auto names = nlohmann::json::parse(readFile(repository() / "tests/released/names.json"));
    for (const auto& command : names["options"].items()) {
        const std::string help = run({}, command.key().empty() ? Words{executable(), "--help"}
                                                               : Words{executable(), command.key(), "--help"})
                                     .out;
        for (const std::string& option : command.value().get<Words>())
            CHECK_MESSAGE(contains(help, option), command.key(), " ", option);
    }
    for (const std::string& code : names["codes"].get<Words>())
        CHECK_MESSAGE(std::ranges::count(codeNames, code) == 1, code);
    for (const std::string& source : names["sources"].get<Words>())
        CHECK_MESSAGE(std::ranges::count(sourceNames(), '$' + source) == 1, source);
    std::set<std::string> keys;
    gatherKeyPaths(nlohmann::json::parse(runDiorama({}, {"schema"}).out), "scene", keys);
    for (const std::string& key : names["keys"].get<Words>())
        CHECK_MESSAGE(keys.contains(key), key);
}

TEST_CASE("a version 1 scene opens whole, and gives the report and the picture that it gave when released") {
    const fs::path folder = repository() / "tests/released";
    const Outcome report =
        Process(dioramaCommand({"inspect", "version-1.json", "--time", "1", "--json"}), folder).wait();
    checkHolds(nlohmann::json::parse(report.out),
               nlohmann::json::parse(readFile(folder / "version-1.inspect.json")), "");
    const Outcome picture = runDiorama({}, {"render", folder / "version-1.json", "--time", "1", "--compare",
                                            folder / "version-1.png", "--tolerance", "8", "--outliers", "1",
                                            "--diff", "diff.png"});
    CHECK_MESSAGE(picture.status == 0, picture.out, picture.err);

    // The keys that exclude one of that scene's.
    CHECK(std::ranges::count(keyNamesOf<Projection>(), "height") +
              std::ranges::count(keyNamesOf<ModelSource>(), "file") +
              std::ranges::count(keyNamesOf<TextureSource>(), "files") +
              std::ranges::count(keyNamesOf<Object>(), "clip") +
              std::ranges::count(keyNamesOf<EnvironmentSource>(), "file") ==
          5);
}

TEST_CASE("every released option, diagnostic code and uniform name is still there") {
    const std::string shared = " --size --samples --set -I --device --validate";
    for (const auto& [command, options] : std::map<std::string, std::string>{
             {"--help",
              "--version --time --paused --duration --no-ui --fullscreen --poll --ui-scale" + shared},
             {"render", "-o --output --time --fps --duration --frames --turntable --resume --compare "
                        "--tolerance --outliers --diff" +
                            shared},
             {"check", "--json --strict" + shared},
             {"inspect", "--time --json" + shared},
             {"devices", "--device"},
             {"new", "DIR"},
             {"schema", "schema"}}) {
        const std::string help = run({}, {executable(), command, "--help"}).out;
        for (const std::string_view option : split(options, ' '))
            CHECK_MESSAGE(contains(help, option), std::string(option));
    }
    for (const std::string_view code : split(
             "missing-file unreadable-file unknown-format legacy-encoding limit syntax curly-quotes "
             "decimal-comma duplicate-key newer-version unknown-key unknown-name duplicate-name wrong-type "
             "wrong-length out-of-range missing-key conflicting-keys ignored-key bad-color color-range "
             "fov-radians near-past-far eye-on-target up-along-view unknown-target keys-out-of-order "
             "track-conflict bad-mesh bad-image image-scaled bad-model unsupported-extension missing-texture "
             "shader-error shader-warning include-cycle invalid-spirv unsupported-shader unwritten-varying "
             "varying-mismatch unknown-uniform uniform-type unfed-uniform unfed-matrix unfed-sampler "
             "unfed-input empty-scene behind-camera inside-near beyond-far outside-view too-small zero-scale "
             "camera-inside all-culled same-as-background",
             ' '))
        CHECK_MESSAGE(std::ranges::count(codeNames, code) == 1, std::string(code));
    for (const std::string_view pair : split(
             "model=model world=model m=model objectToWorld=model view=view v=view projection=projection "
             "proj=projection p=projection modelView=modelView mv=modelView worldView=modelView "
             "viewModel=modelView viewProjection=viewProjection viewProj=viewProjection vp=viewProjection "
             "projView=viewProjection mvp=mvp modelViewProjection=mvp worldViewProjection=mvp wvp=mvp "
             "matrix=mvp transform=mvp normalMatrix=normalMatrix worldNormalMatrix=worldNormalMatrix "
             "viewNormalMatrix=viewNormalMatrix inverseView=inverseView viewInverse=inverseView "
             "invView=inverseView cameraPosition=cameraPosition viewPos=cameraPosition camPos=cameraPosition "
             "eye=cameraPosition camera=cameraPosition time=time iGlobalTime=time iChannelTime=time "
             "timeDelta=timeDelta u_delta=timeDelta deltaTime=timeDelta frame=frame frameRate=frameRate "
             "resolution=resolution mouse=mouse textureResolution=textureResolution date=date "
             "sampleRate=sampleRate",
             ' ')) {
        const UniformSource* source = sourceForName(split(pair, '=')[0]);
        CHECK_MESSAGE((source && source->name == split(pair, '=')[1]), std::string(pair));
    }
}

} // namespace diorama::test
