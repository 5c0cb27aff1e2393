// Video and sound files, through the ffmpeg and ffprobe programs, which may open only local files.
// Nothing here holds more than a frame, or a few seconds of sound. All of it throws MachineError without
// them.
#pragma once

#include "assets/image.hpp"
#include "base/sound.hpp"

namespace diorama {

bool isVideoFile(const fs::path& path);
bool isSoundFile(const fs::path& path);

struct Media {
    fs::path path;
    double duration = 0;
    Size size; ///< These two are for a video.
    double framesPerSecond = 0;
};

/// Of its first stream of that kind. Throws InputError, with no location.
Media probeMedia(const fs::path& path, bool isVideo);

class FfmpegOutput;

class VideoReader {
public:
    explicit VideoReader(Media media);
    ~VideoReader();

    /// The video loops. Valid until the next call.
    const Image& frameAt(double time);

private:
    Media media_;
    std::unique_ptr<FfmpegOutput> ffmpeg_;
    std::int64_t next_ = 0;
    Image frame_;
};

/// It is silent before the file's start and after its end.
std::unique_ptr<Sound> openSound(const Media& media);

} // namespace diorama
