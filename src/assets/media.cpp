#include "assets/media.hpp"

#include "base/clock.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "platform/process.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <system_error>

namespace diorama {

/// What one run of ffmpeg or ffprobe prints.
class FfmpegOutput {
public:
    /// `before` and `after` are options, with spaces between.
    FfmpegOutput(std::string_view before, const fs::path& file, std::string_view after) {
        std::vector<std::string> arguments;
        const auto add = [&](std::string_view options) {
            for (const std::string_view word : split(options, ' '))
                arguments.emplace_back(word);
        };
        add(fmt::format("{} -v error -protocol_whitelist file -i", before));
        arguments.push_back("file:" + file.string());
        add(after);
        try {
            process_.emplace(arguments, platform::Process::Output::streamed);
        } catch (const std::system_error& error) {
            throw MachineError(fmt::format(
                "video and sound need the {} program, which cannot be started ({}); install ffmpeg",
                arguments[0], error.what()));
        }
        process_->closeInput();
    }

    /// How much of it was filled, which is less only at the end.
    std::size_t read(std::span<std::byte> bytes) {
        const std::optional<std::size_t> filled = process_->read(bytes, after(60));
        if (!filled)
            throw MachineError("ffmpeg has given nothing for a minute; check that the file plays");
        return *filled;
    }

private:
    std::optional<platform::Process> process_;
};

namespace {

/// Decoding always starts at a multiple of this, so that a frame does not depend on which came before.
constexpr std::int64_t framesInRun = 256;

/// The first number that ffprobe gives for the key. A fraction is worked out.
double probed(std::string_view report, std::string_view key) {
    for (const std::string_view line : split(report, '\n'))
        if (line.starts_with(key) && line.substr(key.size()).starts_with('=')) {
            const std::vector<std::string_view> parts = split(line.substr(key.size() + 1), '/');
            const double number = parseNumber(parts[0]).value_or(0) /
                                  (parts.size() > 1 ? parseNumber(parts[1]).value_or(0) : 1);
            if (std::isfinite(number) && number != 0)
                return number;
        }
    return 0;
}

/// Seeking is not exact to the sample in every format, so it always decodes from the start.
class SoundFile final : public Sound {
public:
    explicit SoundFile(fs::path path) : path_(std::move(path)) {}

    void read(std::int64_t first, std::span<glm::vec2> samples) override {
        if (!ffmpeg_ || std::max<std::int64_t>(first, 0) < start_) {
            ffmpeg_.emplace("ffmpeg -nostdin", path_,
                            fmt::format("-map 0:a:0 -ac 2 -ar {} -f f32le pipe:1", sampleRate));
            kept_.clear();
            start_ = 0;
        }
        for (std::size_t count = 1; count > 0 && start_ + std::ssize(kept_) < first + std::ssize(samples);) {
            std::array<glm::vec2, 4096> block{};
            count = ffmpeg_->read(std::as_writable_bytes(std::span(block))) / sizeof(glm::vec2);
            kept_.insert(kept_.end(), block.begin(), block.begin() + count);
            const std::int64_t spare =
                std::clamp<std::int64_t>(first - sampleRate - start_, 0, std::ssize(kept_));
            kept_.erase(kept_.begin(), kept_.begin() + spare);
            start_ += spare;
        }
        for (std::int64_t at = first - start_; glm::vec2 & sample : samples) {
            sample = at >= 0 && at < std::ssize(kept_) ? kept_[at] : glm::vec2(0);
            ++at;
        }
    }

private:
    fs::path path_;
    std::optional<FfmpegOutput> ffmpeg_;
    std::deque<glm::vec2> kept_;
    std::int64_t start_ = 0; ///< The number of the first that is kept.
};

} // namespace

bool isVideoFile(const fs::path& path) {
    return isOneOf(extensionOf(path), ".mp4 .m4v .mov .webm .mkv .ogv .avi .mpg .mpeg");
}

bool isSoundFile(const fs::path& path) {
    return isOneOf(extensionOf(path), ".wav .mp3 .ogg .oga .opus .flac .m4a .aac .aif .aiff");
}

Media probeMedia(const fs::path& path, bool isVideo) {
    std::string report(4096, '\0');
    report.resize(FfmpegOutput("ffprobe", path,
                               fmt::format("-select_streams {}:0 -of default=nw=1 -show_entries "
                                           "stream=width,height,channels,avg_frame_rate,r_frame_rate,"
                                           "duration:stream_side_data=rotation:format=duration",
                                           isVideo ? 'v' : 'a'))
                      .read(std::as_writable_bytes(std::span(report))));
    const auto side = [&](std::string_view key) {
        return static_cast<int>(std::clamp(probed(report, key), 0.0, 1e6));
    };
    const double average = probed(report, "avg_frame_rate");
    Media media{path,
                probed(report, "duration"),
                {side("width"), side("height")},
                std::min(average > 0 ? average : probed(report, "r_frame_rate"), 1000.0)};
    if (std::abs(std::remainder(probed(report, "rotation"), 180)) > 45)
        std::swap(media.size.width, media.size.height);
    if (media.duration <= 0 || media.duration > 1e7 ||
        (isVideo ? media.size.pixels() == 0 || media.framesPerSecond <= 0 : probed(report, "channels") == 0))
        throw InputError(
            Code::badMedia, {},
            fmt::format("ffmpeg finds no {} of a known length in \"{}\"", isVideo ? "video" : "sound",
                        path.string()),
            fmt::format("check that it plays, or convert it with ffmpeg to {}", isVideo ? "MP4" : "WAV"));
    if (media.size.pixels() > limits::outputPixels ||
        std::max(media.size.width, media.size.height) > limits::outputSide)
        throw InputError(Code::limit, {},
                         fmt::format("the video is {}x{}, over the limit of {} pixels", media.size.width,
                                     media.size.height, limits::outputPixels),
                         "scale it down");
    return media;
}

VideoReader::VideoReader(Media media) : media_(std::move(media)), frame_{media_.size} {
    frame_.data.resize(media_.size.pixels() * 4);
}

VideoReader::~VideoReader() = default;

const Image& VideoReader::frameAt(double time) {
    const double count = std::max(1.0, std::round(media_.duration * media_.framesPerSecond));
    const double number = std::floor(time * media_.framesPerSecond + 1e-6);
    const auto wanted = static_cast<std::int64_t>(number - std::floor(number / count) * count);
    if (!ffmpeg_ || wanted < next_ - 1 || wanted / framesInRun != (next_ - 1) / framesInRun) {
        next_ = wanted / framesInRun * framesInRun;
        // A little early, so that rounding cannot lose the first frame.
        const std::string seek =
            next_ == 0
                ? ""
                : fmt::format(" -ss {:.6f}", (static_cast<double>(next_) - 0.25) / media_.framesPerSecond);
        ffmpeg_ = std::make_unique<FfmpegOutput>(
            "ffmpeg -nostdin" + seek, media_.path,
            fmt::format("-map 0:v:0 -vf fps={:.6f}:start_time=0 -frames:v {} -s {}x{} -sws_flags "
                        "bicubic+accurate_rnd+full_chroma_int -pix_fmt rgba -f rawvideo pipe:1",
                        media_.framesPerSecond, framesInRun, media_.size.width, media_.size.height));
        std::ranges::fill(frame_.data, 0);
    }
    for (; next_ <= wanted; ++next_) // If the stream ends early, its last frame stays.
        ffmpeg_->read(std::as_writable_bytes(std::span(frame_.data)));
    return frame_;
}

std::unique_ptr<Sound> openSound(const Media& media) {
    return std::make_unique<SoundFile>(media.path);
}

} // namespace diorama
