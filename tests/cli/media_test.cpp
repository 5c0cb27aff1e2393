// Sound, video and the keyboard.
#include "base/text.hpp"
#include "support/live_window.hpp"

#include <cstring>

namespace diorama::test {
namespace {

/// Bin 100 of 2,048 exactly, at this amplitude, from the first second on.
void writeTone(const Sandbox& box) {
    REQUIRE(run(box, {"ffmpeg", "-f", "lavfi", "-i",
                      "aevalsrc='gte(t,1)*0.01*sin(2*PI*44100*100/2048*t)':c=stereo:d=3:s=44100", "-c:a",
                      "pcm_f32le", "tone.wav"})
                .status == 0);
}

std::vector<float> floatsIn(std::string_view bytes) {
    std::vector<float> floats(bytes.size() / sizeof(float));
    std::memcpy(floats.data(), bytes.data(), floats.size() * sizeof(float));
    return floats;
}

/// Of the left channel of a file's sound, between two times: the times a second that it rises through zero.
double pitchOf(const Sandbox& box, const std::string& file, double from, double to) {
    const std::vector<float> samples =
        floatsIn(run(box, {"ffmpeg", "-i", file, "-ac", "2", "-ar", "44100", "-f", "f32le", "-"}).out);
    int rises = 0;
    bool isLow = false;
    for (auto i = static_cast<std::size_t>(from * 44100) * 2;
         i < std::min(samples.size(), static_cast<std::size_t>(to * 44100) * 2); i += 2)
        if (std::abs(samples[i]) > 0.003F)
            rises += std::exchange(isLow, samples[i] < 0) && samples[i] > 0 ? 1 : 0;
    return rises / (to - from);
}

} // namespace

TEST_CASE("a tone lights its own texel of $audio, at its level, and only once it sounds") {
    const Sandbox box;
    writeTone(box);
    box.write("a.frag", "#version 330\nuniform sampler2D s; out vec4 c; void main() { c = texelFetch(s, "
                        "ivec2(gl_FragCoord), 0); }");
    const auto stage = box.load(
        R"({"window": {"size": [512, 2]}, "audio": "tone.wav", "passes": [{"fragment": "a.frag", "textures": {"s": "$audio"}}]})");
    const Picture sounding = draw(stage, {.time = 2.5});
    const double decibels =
        20 * std::log10(0.01 / 2 * 0.42); // Half goes to the negative frequency; 0.42 is the window's mean.
    CHECK(sounding.at(100, 1) == Pixel{static_cast<int>(std::lround((decibels + 100) / 70 * 255)), 0, 0});
    CHECK((sounding.at(95, 1) == black && sounding.at(105, 1) == black));
    CHECK(sounding.at(7, 0) == Pixel{128, 0, 0, 255, 2});
    CHECK(draw(stage, {.time = 0.9}).at(100, 1) == black);
    CHECK(draw(stage, {.time = 2.5}).data == sounding.data);
}

TEST_CASE(
    "exported video carries the audio from its first frame's time, from a file or from a sound shader") {
    const Sandbox box;
    writeTone(box);
    box.write("s.json",
              R"({"window": {"size": [16, 16]}, "audio": "tone.wav", "objects": [{"model": "cube"}]})");
    REQUIRE(runDiorama(box, {"render", "s.json", "--fps", "10", "--frames", "5:20", "-o", "a.mp4"}).status ==
            0);
    CHECK(pitchOf(box, "a.mp4", 0, 0.4) == 0);
    CHECK(pitchOf(box, "a.mp4", 0.6, 1.4) == doctest::Approx(44100.0 * 100 / 2048).epsilon(0.01));

    // The first block ends at 5.94 s.
    box.write(
        "t.json",
        R"({"renderpass": [{"type": "image", "code": "void mainImage(out vec4 c, vec2 p) { c = vec4(1); }"},
        {"type": "sound", "code": "vec2 mainSound(int n, float t) { return vec2(sin(6.2832 * (t < 6. ? 300. : 500.) * fract(t)), 0) / 2.; }"}]})");
    REQUIRE(runDiorama(box, {"render", "t.json", "--size", "16x16", "--fps", "2", "--frames", "10:14", "-o",
                             "a.webm"})
                .status == 0);
    CHECK(pitchOf(box, "a.webm", 0.1, 0.9) == doctest::Approx(300).epsilon(0.01));
    CHECK(pitchOf(box, "a.webm", 1.1, 1.9) == doctest::Approx(500).epsilon(0.01));
    CHECK(box.list() == Words{"a.mp4", "a.webm", "s.json", "t.json", "tone.wav"});
}

TEST_CASE("a video's frames arrive in order, upright, whichever came before, and loop") {
    const Sandbox box;
    REQUIRE(
        run(box,
            {"ffmpeg", "-f", "lavfi", "-i",
             "nullsrc=s=8x8:r=25:d=12,format=gbrp,geq=r='mod(N,256)':g='floor(N/256)*255':b='lt(Y,4)*255'",
             "-c:v", "libx264rgb", "-qp", "0", "v.mkv"})
            .status == 0);
    box.write("a.frag", "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p / iResolution.xy); }");
    for (const char* material : {R"("fragment": "a.frag")", R"("shading": "unlit")"}) {
        const auto stage = box.load(flatScene(fmt::format(
            R"("objects": [{{"model": "screen", "material": {{{}, "texture": "v.mkv"}}}}])", material)));
        CHECK(stage->duration == doctest::Approx(12));
        for (const int frame : {0, 1, 2, 254, 255, 256, 257, 299, 300, 7, 270})
            CHECK(draw(stage, {.time = (frame + 0.5) / 25}).at(32, 10) ==
                  Pixel{frame % 300 % 256, frame % 300 / 256 * 255, 255, 255, 0});
    }
}

TEST_CASE("the window plays the audio, and no sound device is no error") {
    const Sandbox box;
    writeTone(box);
    box.write("s.json", R"({"audio": "tone.wav", "objects": [{"model": "cube"}]})");
    const Words arguments{"s.json", "--size", "64x64", "--no-ui", "--time", "1"};
    LiveWindow heard(box, arguments, {{"SDL_AUDIODRIVER=disk", "SDL_DISKAUDIOFILE=out.raw"}});
    CHECK(eventually([&] {
        return fs::exists(box / "out.raw") &&
               std::ranges::any_of(floatsIn(box.read("out.raw")),
                                   [](float sample) { return sample > 0.0099F && sample < 0.0101F; });
    }));
    heard.close();
    LiveWindow(box, arguments, {{"SDL_AUDIODRIVER=none"}}).close();
}

TEST_CASE("keys reach a shader as held and toggled, and after K so do the viewer's own") {
    const Sandbox box;
    box.write("a.frag", "#iKeyboard\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(isKeyDown(Key_A), "
                        "isKeyToggled(Key_A), isKeyToggled(Key_Q), 1); }");
    LiveWindow window(box, {"a.frag", "--size", "400x300", "--no-ui"});
    REQUIRE(window.showsAtCentre(black));
    window.xdotool("keydown a");
    CHECK(window.showsAtCentre(yellow));
    window.xdotool("keyup a");
    CHECK(window.showsAtCentre(green));
    window.xdotool("key k");
    REQUIRE(window.says("the shader has every key"));
    window.xdotool("key q Escape");
    CHECK(window.showsAtCentre({0, 255, 255}));
    REQUIRE(window.says("has its keys back"));
    window.close();
}

} // namespace diorama::test
