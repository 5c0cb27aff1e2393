#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "export/output_name.hpp"
#include "support/drawing.hpp"
#include "support/process.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <csignal>

namespace diorama::test {
namespace {

/// The background's red is 200 times the time, looping after one second.
const std::string fadingScene =
    flatScene(R"("objects": [{"model": "quad", "material": {"shading": "unlit", "color": "#336699"}}],
    "animation": {"tracks": [{"target": "background.r", "keys": [{"time": 0, "value": 0}, {"time": 1, "value": 0.78431373}]}]})");

struct ExportProject : Sandbox {
    ExportProject() { write("s.json", fadingScene); }

    Outcome render(Words arguments, const Words& launcher = {}) const {
        arguments.insert(arguments.begin(), {"render", "s.json"});
        return runDiorama(*this, arguments, launcher);
    }

    std::string probe(const std::string& file, const std::string& entries) const {
        return std::string(trimmed(run(*this, {"ffprobe", "-v", "error", "-count_frames", "-show_entries",
                                               "stream=" + entries, "-of", "csv=p=0", "file:" + file})
                                       .out));
    }

    Picture videoFrame(const std::string& file, int frame) const {
        REQUIRE(run(*this, {"ffmpeg", "-y", "-i", "file:" + file, "-vf",
                            fmt::format("select=eq(n\\,{})", frame), "-frames:v", "1", "decoded.png"})
                    .status == 0);
        return readPicture(*this / "decoded.png");
    }
};

} // namespace

TEST_CASE("a PNG has alpha where the background has, and other programs read it") {
    const ExportProject box;
    REQUIRE(box.render({"-o", "a.png", "--set", "background=#00ff0080"}).status == 0);
    CHECK(readPicture(box / "a.png").at(0, 0) == Pixel{0, 255, 0, 128});
    CHECK(readPicture(box / "a.png").centre() == Pixel{0x33, 0x66, 0x99});
    REQUIRE(box.render({"-o", "b.png", "--size", "33x17"}).status == 0);
    CHECK(run(box, {"identify", "-regard-warnings", "-format",
                    "%wx%h %[png:IHDR.color-type-orig] %[hex:p{16,8}];", "a.png", "b.png"})
              .out == "64x64 6 00FF0080;33x17 2 336699;");

    REQUIRE(box.render({"-o", "a.JPG"}).status == 0);
    CHECK(readPicture(box / "a.JPG").centre() == Pixel{0x33, 0x66, 0x99, 255, 3});
}

TEST_CASE("frame n is at n / fps, and a loop does not repeat its first frame") {
    const ExportProject box;
    const Outcome outcome = box.render({"-o", "f-%02d.png", "--fps", "4"});
    CHECK(outcome.err.starts_with("frame 4/4, "));
    CHECK(box.list() == Words{"f-00.png", "f-01.png", "f-02.png", "f-03.png", "s.json"});
    CHECK(readPicture(box / "f-03.png").at(0, 0) == Pixel{150, 0, 0});
    CHECK(contains(
        run(box, {"script", "-qc", executable() + " render s.json -o t-%d.png --fps 2", "/dev/null"}).out,
        "[########################] frame 2/2"));
}

TEST_CASE("ranges from GNU parallel, and a resumed run, give the bytes of one run") {
    const Sandbox box;
    const std::string scene = repository() / "scenes/showcase.json";
    for (const char* folder : {"whole", "split"})
        fs::create_directory(box / folder);
    const auto render = [&](const char* folder, const Words& more) {
        Words arguments{"render", scene, "--size", "96x54",
                        "--fps",  "5",   "-o",     fmt::format("{}/%d.png", folder)};
        arguments.insert(arguments.end(), more.begin(), more.end());
        return arguments;
    };
    REQUIRE(runDiorama(box, render("whole", {"--frames", "0:8"})).status == 0);
    Words command = dioramaCommand(render("split", {"--frames", "{}"}),
                                   {"env", "HOME=" + box.path().string(), "parallel", "--quote"});
    command.insert(command.end(), {":::", "4:6", "0:2", "2:4"});
    REQUIRE(run(box, command).status == 0);

    const FileStamp kept = stampOf(box / "split/3.png");
    CHECK(runDiorama(box, render("split", {"--frames", "0:8", "--resume"}))
              .err.starts_with("skipping 6 finished frames"));
    CHECK(stampOf(box / "split/3.png") == kept);
    REQUIRE(box.list("split").size() == 8);
    for (const std::string& name : box.list("whole"))
        CHECK(box.read("split/" + name) == box.read("whole/" + name));
    CHECK(box.read("whole/0.png") != box.read("whole/7.png"));
}

TEST_CASE("MP4, WebM and GIF have the right form, length and colours, at odd sizes and with odd names") {
    const ExportProject box;
    for (const auto& [name, form] : {std::pair("-a b:$(x)%d.mp4", "h264,66,64,yuv420p,bt709,10"),
                                     std::pair("a.webm", "vp9,65,63,yuv420p,bt709,10"),
                                     std::pair("a.gif", "gif,65,63,bgra,unknown,10")}) {
        const Outcome outcome = box.render({"-o", name, "--fps", "10", "--size", "65x63"});
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
        CHECK(box.probe(name, "codec_name,width,height,pix_fmt,color_space,nb_read_frames") == form);
        const Picture frame = box.videoFrame(name, 9);
        const int tolerance = std::string(name) == "a.gif" ? 1 : 5;
        CHECK(frame.at(64, 62) == Pixel{180, 0, 0, 255, tolerance});
        CHECK(frame.centre() == Pixel{0x33, 0x66, 0x99, 255, tolerance});
    }
    REQUIRE(box.render({"-o", "fast.gif"}).status == 0);
    CHECK(box.probe("fast.gif", "duration,nb_read_frames") == "1.000000,50");
}

TEST_CASE("a turntable goes round once, whichever frames are asked for") {
    const Sandbox box;
    box.write("s.json", flatScene(R"("objects": [{"model": "cube", "material": {"shading": "normals"}}])"));
    REQUIRE(runDiorama(box, {"render", "s.json", "--turntable", "--duration", "4", "--fps", "1", "--frames",
                             "1:3", "-o", "%d.png"})
                .status == 0);
    CHECK(readPicture(box / "1.png").centre() == Pixel{0, 128, 128});
    CHECK(readPicture(box / "2.png").centre() == Pixel{128, 128, 0});
}

TEST_CASE("only a frame counter in a picture's own name makes a sequence") {
    CHECK(OutputName("50%d/f-%04d.png").pathOf(7) == "50%d/f-0007.png");
    CHECK(OutputName("100% %d.png").pathOf(12) == "100% 12.png");
    for (const char* name : {"100%.png", "50%done.png", "my%20day.png", "%s%n.png", "%d/a.png", "%d.mp4"})
        CHECK_MESSAGE(!OutputName(name).isSequence(), name);
}

TEST_CASE("a failed export leaves the earlier file, and nothing else") {
    const ExportProject box;
    const auto fakeFfmpeg = [&](const char* script) {
        fs::permissions(box.write("bin/ffmpeg", script), fs::perms::owner_all);
        return Words{"env", "PATH=" + (box / "bin").string()};
    };
    const auto expectFailure = [&](const std::string& name, const Words& launcher, std::string_view says) {
        box.write("out/" + name, "earlier");
        const Outcome outcome =
            box.render({"-o", "out/" + name, "--size", "1500x1500", "--fps", "3"}, launcher);
        CHECK(outcome.status == 3);
        CHECK_MESSAGE(contains(outcome.err, says), outcome.err);
        CHECK(box.read("out/" + name) == "earlier");
        CHECK(box.list("out") == Words{name});
        fs::remove(box / "out" / name);
    };
    expectFailure("a.mp4", {"env", "PATH=/nonexistent"}, "install ffmpeg");
    expectFailure("a.mp4", fakeFfmpeg("#!/bin/sh\necho 'no such encoder' >&2; exit 1"), "no such encoder");
    expectFailure("a.gif", fakeFfmpeg("#!/bin/sh\nkill -9 $$"), "ffmpeg failed");
    // A limit on file size stands in for a full disk. It is kept from the driver, whose memory may be a file.
    expectFailure(
        "a.mp4",
        fakeFfmpeg("#!/bin/sh\n[ $# -gt 2 ] && PATH=/usr/bin:/bin exec prlimit --fsize=1000 ffmpeg \"$@\""),
        "free space");
    box.write("out/a.png", "earlier");
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit small{1000, limit.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    std::string complaint;
    try {
        writeFile(box / "out/a.png", std::string(2000, 'x'));
    } catch (const MachineError& error) {
        complaint = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &limit);
    CHECK(contains(complaint, "free some space"));
    CHECK((box.read("out/a.png") == "earlier" && box.list("out") == Words{"a.png"}));
    CHECK(contains(box.render({"-o", "/proc/%d.png"}).err, "cannot write"));
}

TEST_CASE("an ffmpeg without libx264 uses OpenH264, and one with neither says so") {
    const ExportProject box;
    // It lists the encoders that the test names, and writes its arguments as the video.
    fs::permissions(box.write("bin/ffmpeg", R"(#!/bin/sh
        case "$*" in *-encoders*) echo " V....D $ENCODER some words"; exit;; esac
        for last; do :; done
        /bin/cat >/dev/null; echo "$*" >"${last#file:}")"),
                    fs::perms::owner_all);
    const auto encodeWith = [&](const std::string& encoder, const char* name) {
        return box.render({"-o", name}, {"env", "PATH=" + (box / "bin").string(), "ENCODER=" + encoder});
    };
    REQUIRE(encodeWith("libopenh264", "a.mp4").status == 0);
    CHECK(contains(box.read("a.mp4"), "-c:v libopenh264 -b:v 1000000 "));
    for (const auto& [name, cause] : {std::pair("b.mp4", "no H.264 encoder (libx264 or libopenh264)"),
                                      std::pair("b.webm", "no VP9 encoder")}) {
        const Outcome outcome = encodeWith("libx264rgb", name);
        CHECK(outcome.status == 3);
        CHECK_MESSAGE(contains(outcome.err, cause), outcome.err);
    }
    CHECK(box.list() == Words{"a.mp4", "bin", "s.json"});
}

TEST_CASE("Ctrl-C leaves the earlier video, and only whole frames of a sequence") {
    for (const std::string name : {"a.mp4", "%d.png"}) {
        const ExportProject box;
        box.write("out/a.mp4", "earlier");
        Process process(dioramaCommand({"render", "s.json", "-o", "out/" + name, "--duration", "10000"}),
                        box.path());
        REQUIRE(eventually([&] { return box.list("out").size() > (name == "a.mp4" ? 1 : 5); }));
        kill(process.id(), SIGINT);
        const Outcome outcome = process.wait();
        CHECK(outcome.status == 128 + SIGINT);
        CHECK(contains(outcome.err, "interrupted"));
        CHECK(box.read("out/a.mp4") == "earlier");
        for (const std::string& file : box.list("out"))
            CHECK((file == "a.mp4" ||
                   (file.ends_with(".png") && readPicture(box / "out" / file).size == Size{64, 64})));
    }
}

TEST_CASE("one SIGTERM ends an export in the middle of a frame that would outlast the test") {
    const ExportProject box;
    box.write("slow.frag", "uniform float time; void main() { float x = gl_FragCoord.x + time; for (int i = "
                           "0; i < 60000; i++) x = abs(sin(x)) + cos(x * 1.1); gl_FragColor = vec4(x); }");
    fs::create_directory(box / "out");
    Process process(
        dioramaCommand({"render", "slow.frag", "--size", "4000x4000", "--duration", "1", "-o", "out/a.mp4"}),
        box.path());
    REQUIRE(eventually([&] { return !box.list("out").empty(); }));
    kill(process.id(), SIGTERM);
    CHECK(process.wait().status == 128 + SIGTERM);
    CHECK(box.list("out").empty());
}

TEST_CASE("--resume refuses frames of another size, in every format, and changes none of them") {
    for (const std::string ending : {".png", ".jpg", ".exr"}) {
        const ExportProject box;
        REQUIRE(box.render({"-o", "%d" + ending, "--frames", "0:2", "--size", "8x6"}).status == 0);
        for (const char* frames : {"0:4", "2:4"}) {
            const Outcome outcome = box.render({"-o", "%d" + ending, "--frames", frames, "--resume"});
            CHECK(outcome.status == 1);
            CHECK_MESSAGE(contains(outcome.err, "it is 8x6, and this run draws 64x64"), outcome.err);
        }
        CHECK(box.list() == Words{"0" + ending, "1" + ending, "s.json"});
        CHECK(contains(box.render({"-o", "%d" + ending, "--frames", "0:4", "--size", "8x6", "--resume"}).err,
                       "skipping 2"));
    }
}

TEST_CASE("a full disk under the caches does not stop a picture") {
    const ExportProject box;
    fs::create_directory(box / "cache");
    const Words onFullDisk{
        "unshare",
        "--map-root-user",
        "--mount",
        "sh",
        "-c",
        R"(mount -t tmpfs -o size=64k tmpfs cache || exit 99; cat /dev/zero >cache/fill; XDG_CACHE_HOME=$PWD/cache exec "$@")",
        "sh"};
    Words trial = onFullDisk;
    trial.emplace_back("true");
    if (run(box, trial).status != 0) {
        MESSAGE("skipped: this user may not mount a small disk");
        return;
    }
    const Outcome outcome = box.render({"-o", "a.png"}, onFullDisk);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(readPicture(box / "a.png").centre() == Pixel{0x33, 0x66, 0x99});
}

TEST_CASE("an output never replaces an input, by any name") {
    const ExportProject box;
    box.writePng("1.png", 1, {0xffffffff});
    fs::create_symlink("1.png", box / "link.png");
    const std::string before = box.read("1.png");
    for (const char* name : {"./1.png", "link.png", "%d.png"})
        CHECK(box.render({"-o", name, "--set", "objects.0.material.texture=1.png"}).status == 2);
    CHECK(box.render({"-o", "1.png", "--compare", "1.png"}).status == 2);
    CHECK(box.read("1.png") == before);
}

TEST_CASE("--compare says how far off a frame is, and shows where") {
    const ExportProject box;
    std::vector<std::uint32_t> pixels(std::size_t{64} * 64, 0x000000ff);
    for (int y = 16; y < 48; ++y)
        std::fill_n(&pixels[y * 64 + 16], 32, 0x336699ff);
    box.writePng("ref.png", 64, pixels);
    CHECK(box.render({"--compare", "ref.png", "--tolerance", "0"}).status == 0);
    CHECK(!fs::exists(box / "ref.diff.png"));

    const Outcome off = box.render({"--compare", "ref.png", "--set", "objects.0.material.color=#3366a3"});
    CHECK(off.status == 1);
    CHECK(off.out.starts_with("differs: 1024 pixels (25%) are off by more than 2; the largest difference is "
                              "10 of 255, and the mean 2.5\n"));
    CHECK(readPicture(box / "ref.diff.png").count({255, 10, 0}) == 1024);
    CHECK(
        box.render({"--compare", "ref.png", "--set", "objects.0.material.color=#3366a3", "--tolerance", "10"})
            .status == 0);
    CHECK(box.render({"--compare", "ref.png", "--set", "objects.0.material.color=#fff", "--outliers", "25"})
              .status == 0);
    CHECK(contains(box.render({"--compare", "ref.png", "--size", "8x8"}).err, "--size 64x64"));
}

} // namespace diorama::test
