#include "render/soundtrack.hpp"

#include "frame/animator.hpp"

#include <algorithm>

namespace diorama {
namespace {

class ShadedSound final : public Sound {
public:
    ShadedSound(const std::shared_ptr<const Stage>& stage, const DeviceChoice& device)
        : context_(device), animator_(stage) {
        Diagnostics problems;
        resident_ = context_.preparer().prepare(stage, false, problems);
        if (!resident_)
            throw MachineError(problems.all().back().message);
    }

    void read(std::int64_t first, std::span<glm::vec2> samples) override {
        constexpr Size block{soundBlockSide, soundBlockSide};
        for (glm::vec2& sample : samples) {
            const std::int64_t number = first / static_cast<std::int64_t>(block.pixels());
            if (std::exchange(drawnBlock_, number) != number) {
                context_.renderer().submit(animator_.frame({static_cast<double>(number), block, 1}),
                                           resident_);
                context_.renderer().collect(drawn_);
            }
            const glm::vec2 value(drawn_.picture.pixel(first++ % block.pixels()));
            sample = std::isnan(value.x + value.y) ? glm::vec2(0) : glm::clamp(value, -1.0F, 1.0F);
        }
    }

private:
    RenderContext context_;
    std::shared_ptr<const ResidentStage> resident_;
    Animator animator_;
    Drawn drawn_;
    std::int64_t drawnBlock_ = -1;
};

class Looped final : public Sound {
public:
    Looped(std::unique_ptr<Sound> sound, double seconds)
        : sound_(std::move(sound)), length_(std::max(std::llround(seconds * sampleRate), 1LL)) {}

    void read(std::int64_t first, std::span<glm::vec2> samples) override {
        while (!samples.empty()) {
            const std::int64_t count =
                std::min<std::int64_t>(first < 0 ? -first : length_ - first % length_, std::ssize(samples));
            if (first < 0)
                std::ranges::fill(samples.first(count), glm::vec2(0));
            else
                sound_->read(first % length_, samples.first(count));
            first += count;
            samples = samples.subspan(count);
        }
    }

private:
    std::unique_ptr<Sound> sound_;
    std::int64_t length_;
};

} // namespace

std::unique_ptr<Sound> openSoundtrack(const Stage& stage, const DeviceChoice& device) {
    if (stage.soundShader)
        return std::make_unique<Looped>(std::make_unique<ShadedSound>(stage.soundShader, device),
                                        soundShaderSeconds);
    return stage.sound ? std::make_unique<Looped>(openSound(*stage.sound), stage.sound->duration) : nullptr;
}

} // namespace diorama
