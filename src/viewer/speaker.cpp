#include "viewer/speaker.hpp"

#include "base/archive.hpp"
#include "render/soundtrack.hpp"

#include <SDL.h>
#include <fmt/format.h>

namespace diorama {
namespace {

/// How much is kept queued, and how far the sound may drift before it jumps to catch up.
constexpr std::int64_t lead = sampleRate / 10;

class SoundDevice {
public:
    SoundDevice() {
        const SDL_AudioSpec wanted{
            .freq = sampleRate, .format = AUDIO_F32SYS, .channels = 2, .samples = 1024};
        id_ = SDL_OpenAudioDevice(nullptr, 0, &wanted, nullptr, 0);
        SDL_PauseAudioDevice(id_, 0);
    }
    SoundDevice(const SoundDevice&) = delete;
    SoundDevice& operator=(const SoundDevice&) = delete;
    ~SoundDevice() { SDL_CloseAudioDevice(id_); }

    explicit operator bool() const { return id_ != 0; }

    void hush() const { SDL_ClearQueuedAudio(id_); }

    /// Tops the queue up, so that sample `now` is the one being heard.
    void feed(Sound& sound, std::int64_t now) {
        if (std::abs(next_ - static_cast<std::int64_t>(SDL_GetQueuedAudioSize(id_) / sizeof(glm::vec2)) -
                     now) > lead) {
            hush();
            next_ = now;
        }
        samples_.resize(std::max<std::int64_t>(now + lead - next_, 0));
        sound.read(next_, samples_);
        next_ += std::ssize(samples_);
        SDL_QueueAudio(id_, samples_.data(), static_cast<Uint32>(samples_.size() * sizeof(glm::vec2)));
    }

private:
    SDL_AudioDeviceID id_ = 0;
    std::int64_t next_ = 0;
    std::vector<glm::vec2> samples_;
};

/// Equal for stages that sound the same.
Hash soundKeyOf(const Stage& stage) {
    return stage.soundShader ? stage.soundShader->surfaces.front().program->hash
                             : hashOf(reinterpret_cast<std::uintptr_t>(stage.sound.get()));
}

} // namespace

void Speaker::follow(const std::shared_ptr<const Stage>& stage, double time, bool isPlaying) {
    const bool isHeard = isPlaying && stage && (stage->sound || stage->soundShader);
    if (!thread_.joinable() && !isHeard)
        return;
    if (!thread_.joinable()) {
        SDL_InitSubSystem(SDL_INIT_AUDIO);
        thread_ = std::jthread([this](const std::stop_token& stop) { play(stop); });
    }
    const std::scoped_lock lock(mutex_);
    cue_ = {isHeard ? stage : nullptr, std::clamp(time, -1e9, 1e9), Clock::now()};
    changed_.notify_one();
}

void Speaker::play(const std::stop_token& stop) {
    SoundDevice device;
    std::shared_ptr<const Stage> opened;
    std::unique_ptr<Sound> sound;
    while (device && !stop.stop_requested()) {
        std::unique_lock lock(mutex_);
        if (!cue_.stage)
            device.hush();
        if (!changed_.wait(lock, stop, [&] { return cue_.stage != nullptr; }))
            return;
        const Cue cue = cue_;
        lock.unlock();
        try {
            if (const std::shared_ptr<const Stage> last = std::exchange(opened, cue.stage);
                !last || soundKeyOf(*last) != soundKeyOf(*opened))
                sound = openSoundtrack(*opened, device_);
            if (sound)
                device.feed(*sound, std::llround((cue.time + secondsSince(cue.givenAt)) * sampleRate));
        } catch (const std::exception& error) {
            fmt::print(stderr, "diorama: no sound: {}\n", printable(error.what()));
            sound.reset();
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(15));
    }
}

} // namespace diorama
