#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "export/child_process.hpp"
#include "export/encode.hpp"
#include "export/frame_sink.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// Converted with the same matrix that the tags name, so that players show the colours that were drawn.
constexpr std::string_view toVideoColors =
    "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int";
constexpr std::string_view colorTags =
    "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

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
        return fmt::format("-vf {}{} -pix_fmt yuv420p -c:v libx264 -crf 17 {} -movflags +faststart -f mp4",
                           padding, toVideoColors, colorTags);
    // Unlike H.264, VP9 can then be cut back to the odd size.
    return fmt::format("-vf {}{},format={},crop={}:{}:0:0:exact=1 -c:v libvpx-vp9 -crf 24 -b:v 0 -cpu-used 4 "
                       "-row-mt 1 {} -f webm",
                       padding, toVideoColors, video.transparent ? "yuva420p" : "yuv420p", video.size.width,
                       video.size.height, colorTags);
}

class VideoSink final : public FrameSink {
public:
    VideoSink(const OutputName& name, const VideoSettings& video)
        : name_(name), keepsAlpha_(video.transparent && name.format() != OutputFormat::mp4),
          file_(name.path()) {
        const std::string options = fmt::format("ffmpeg -v error -xerror -nostdin -y -f rawvideo -pix_fmt "
                                                "rgba -video_size {}x{} -framerate {} -i pipe:0 {}",
                                                video.size.width, video.size.height, video.framesPerSecond,
                                                encoderOptions(name.format(), video));
        const std::vector<std::string_view> words = split(options, ' ');
        std::vector<std::string> arguments(words.begin(), words.end());
        // With "file:" in front, no dash or colon in the name can be read as an option or a protocol.
        arguments.push_back("file:" + file_.temporaryPath().string());
        try {
            ffmpeg_ = std::make_unique<ChildProcess>(std::move(arguments));
        } catch (const std::system_error& error) {
            throw MachineError(fmt::format(
                "video needs the ffmpeg program, which cannot be started ({}); install ffmpeg, or write "
                "pictures with -o frame-%04d.png",
                error.what()));
        }
    }

    void take(std::size_t /*frame*/, Image& drawn) override {
        if (keepsAlpha_)
            drawn = withStraightAlpha(std::move(drawn));
        if (!ffmpeg_->feed({reinterpret_cast<const char*>(drawn.data.data()), drawn.data.size()})) {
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
        const std::string said = ffmpeg_->output();
        throw MachineError(
            fmt::format("ffmpeg failed, so \"{}\" was not written: {:.300}; check the free space, or write "
                        "pictures with -o frame-%04d.png",
                        name_.path().string(),
                        said.empty() ? "it stopped without a word" : split(trimmed(said), '\n').front()));
    }

    OutputName name_;
    bool keepsAlpha_;
    PendingFile file_;
    std::unique_ptr<ChildProcess> ffmpeg_; // After the file, so that it is stopped before that is removed.
};

} // namespace

std::unique_ptr<FrameSink> openVideoSink(const OutputName& name, const VideoSettings& settings) {
    return std::make_unique<VideoSink>(name, settings);
}

} // namespace diorama
