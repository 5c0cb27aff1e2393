#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "export/encode.hpp"
#include "export/frame_sink.hpp"
#include "platform/process.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Converted with the same matrix that the tags name, so that players show the colours that were drawn.
/// ffmpeg 7 takes the tags from the frames, which setparams marks, and earlier versions from the options.
constexpr std::string_view toVideoColors =
    "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,"
    "setparams=color_primaries=bt709:color_trc=iec61966-2-1:colorspace=bt709:range=tv";
constexpr std::string_view colorTags =
    "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

/// Each {} among the options is the next of `files`.
std::unique_ptr<platform::Process> startFfmpeg(std::string_view options,
                                               std::span<const fs::path> files = {}) {
    std::vector<std::string> arguments{"ffmpeg"};
    // With "file:" in front, no dash or colon in a name can be read as an option or a protocol.
    for (std::size_t next = 0; const std::string_view word : split(options, ' '))
        if (!word.empty())
            arguments.push_back(word == "{}" ? "file:" + files[next++].string() : std::string(word));
    try {
        return std::make_unique<platform::Process>(std::move(arguments),
                                                   platform::Process::Output::collected);
    } catch (const std::system_error& error) {
        throw MachineError(fmt::format(
            "video needs the ffmpeg program, which cannot be started ({}); install ffmpeg, or write "
            "pictures with -o frame-%04d.png",
            error.what()));
    }
}

/// The first of the space-separated `encoders` that this ffmpeg was built with.
std::string_view chooseEncoder(std::string_view codec, std::string_view encoders) {
    const std::vector<std::string_view> names = split(encoders, ' ');
    const std::unique_ptr<platform::Process> ffmpeg = startFfmpeg("-hide_banner -encoders");
    if (!ffmpeg->finish()) // Whatever is wrong with it, encoding will bring that out.
        return names.front();
    const std::string listing = ffmpeg->collectedOutput();
    for (const std::string_view name : names)
        if (contains(listing, fmt::format(" {} ", name)))
            return name;
    throw MachineError(fmt::format("this ffmpeg has no {} encoder ({}); install one that has, or write "
                                   "another format, such as .gif or frame-%04d.png",
                                   codec, fmt::join(names, " or ")));
}

std::string h264Options(const VideoSettings& video) {
    if (chooseEncoder("H.264", "libx264 libopenh264") == "libx264")
        return "-c:v libx264 -crf 17";
    // OpenH264 has no mode of constant quality, so it gets bits enough for a busy picture.
    constexpr double bitsPerPixel = 0.3;
    return fmt::format(
        "-c:v libopenh264 -b:v {:.0f}",
        std::clamp(bitsPerPixel * static_cast<double>(video.size.pixels()) * video.framesPerSecond, 1e6,
                   2e8));
}

std::string gifOptions(const VideoSettings& video) {
    // Browsers slow a GIF right down if any frame lasts under a fiftieth of a second.
    const std::string_view rate = video.framesPerSecond > 50 ? "fps=50:eof_action=pass," : "";
    // One palette for all the frames means holding them all, so a long GIF gets a palette for each.
    const bool onePalette = video.size.pixels() * 4 * video.frameCount < std::size_t{1536} << 20;
    return fmt::format("-filter_complex "
                       "{}split[a][b];[a]palettegen=stats_mode={}[p];[b][p]paletteuse=dither=bayer:bayer_"
                       "scale=4:new={:d} -loop 0 -f gif",
                       rate, onePalette ? "full" : "single", !onePalette);
}

std::string encoderOptions(OutputFormat format, const VideoSettings& video) {
    if (format == OutputFormat::gif)
        return gifOptions(video);
    // 4:2:0 works on pairs of pixels, so an odd side gains a copy of its last row or column.
    const int right = video.size.width % 2;
    const int bottom = video.size.height % 2;
    const std::string padding =
        right + bottom == 0
            ? ""
            : fmt::format("format=gbrap,pad=iw+{0}:ih+{1},fillborders=right={0}:bottom={1}:mode=smear,",
                          right, bottom);
    if (format == OutputFormat::mp4)
        return fmt::format("-vf {}{} -pix_fmt yuv420p {} {} -movflags +faststart -f mp4", padding,
                           toVideoColors, h264Options(video), colorTags);
    // Unlike H.264, VP9 can then be cut back to the odd size.
    return fmt::format("-vf {}{},format={},crop={}:{}:0:0:exact=1 -c:v {} -crf 24 -b:v 0 -cpu-used 4 "
                       "-row-mt 1 {} -f webm",
                       padding, toVideoColors, video.transparent ? "yuva420p" : "yuv420p", video.size.width,
                       video.size.height, chooseEncoder("VP9", "libvpx-vp9"), colorTags);
}

void writeSound(const VideoSettings& video, PendingFile& file) {
    const std::int64_t first = std::llround(video.startTime * sampleRate);
    const std::int64_t length =
        std::llround(static_cast<double>(video.frameCount) / video.framesPerSecond * sampleRate);
    std::vector<glm::vec2> samples;
    for (std::int64_t done = 0; done < length; done += sampleRate) {
        samples.resize(std::min<std::int64_t>(length - done, sampleRate));
        video.sound->read(first + done, samples);
        file.write({reinterpret_cast<const char*>(samples.data()), samples.size() * sizeof samples[0]});
    }
}

class VideoSink final : public FrameSink {
public:
    VideoSink(const OutputName& name, const VideoSettings& video)
        : name_(name), keepsAlpha_(video.transparent && name.format() != OutputFormat::mp4),
          file_(name.path()) {
        std::vector<fs::path> files{file_.temporaryPath()};
        std::string soundOptions;
        if (video.sound && name.format() != OutputFormat::gif) {
            writeSound(video, sound_.emplace(name.path()));
            files.insert(files.begin(), sound_->temporaryPath());
            soundOptions = fmt::format(
                "-f f32le -ar {} -ac 2 -i {{}} -b:a 192k -c:a {}", sampleRate,
                name.format() == OutputFormat::mp4 ? "aac" : chooseEncoder("Opus", "libopus libvorbis"));
        }
        ffmpeg_ = startFfmpeg(fmt::format("-v error -xerror -nostdin -y -f rawvideo -pix_fmt rgba "
                                          "-video_size {}x{} -framerate {} -i pipe:0 {} {} {{}}",
                                          video.size.width, video.size.height, video.framesPerSecond,
                                          soundOptions, encoderOptions(name.format(), video)),
                              files);
    }

    void take(std::size_t /*frame*/, Image& drawn) override {
        if (keepsAlpha_)
            drawn = withStraightAlpha(std::move(drawn));
        if (!ffmpeg_->write({reinterpret_cast<const char*>(drawn.data.data()), drawn.data.size()})) {
            ffmpeg_->finish();
            fail();
        }
    }

    void finish() override {
        if (!ffmpeg_->finish() || stampOf(file_.temporaryPath()).size == 0)
            fail();
        file_.commit();
    }

private:
    [[noreturn]] void fail() const {
        const std::string said = ffmpeg_->collectedOutput();
        throw MachineError(
            fmt::format("ffmpeg failed, so \"{}\" was not written: {:.300}; check the free space, or write "
                        "pictures with -o frame-%04d.png",
                        name_.path().string(),
                        said.empty() ? "it stopped without a word" : split(trimmed(said), '\n').front()));
    }

    OutputName name_;
    bool keepsAlpha_;
    PendingFile file_;
    std::optional<PendingFile> sound_; ///< Never committed.
    /// After the file, so that it is stopped before that is removed.
    std::unique_ptr<platform::Process> ffmpeg_;
};

} // namespace

std::unique_ptr<FrameSink> openVideoSink(const OutputName& name, const VideoSettings& settings) {
    return std::make_unique<VideoSink>(name, settings);
}

} // namespace diorama
