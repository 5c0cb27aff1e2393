#include "viewer/painter.hpp"

#include "render/renderer.hpp"

namespace diorama {

class Painter::Hardware {
public:
    explicit Hardware(const DeviceChoice& choice)
        : instance_(choice.validate), device_(instance_, choice.name),
          preparer_(device_, DiskCache::forUser()), renderer_(device_) {}
    Hardware(const Hardware&) = delete;
    Hardware& operator=(const Hardware&) = delete;

    ~Hardware() {
        try {
            preparer_.savePipelineCache();
        } catch (const vk::SystemError&) { // NOLINT(bugprone-empty-catch): a cache only saves time.
        }
    }

    /// From either thread. Null if there are errors.
    std::shared_ptr<const ResidentStage> prepare(const std::shared_ptr<const Stage>& stage, bool wireframe,
                                                 Diagnostics& diagnostics) {
        const std::scoped_lock lock(preparerMutex_);
        if (!prepared_.is(stage, wireframe))
            prepared_ = {preparer_.prepare(stage, wireframe, diagnostics), wireframe};
        return prepared_.resident;
    }

    std::optional<Drawn> paint(Job& job, const std::function<void()>& notify) {
        if (Diagnostics problems; !painted_.is(job.stage, job.wireframe)) {
            painted_ = {prepare(job.stage, job.wireframe, problems), job.wireframe};
            if (!painted_.resident)
                throw MachineError(problems.all().back().message);
        }
        pacer_.stop = job.control->stop.get_token();
        pacer_.onPiece = [&](const Surface& suspect, double seconds) {
            job.control->suspect = &suspect;
            if (seconds > 1 && !job.control->isCrawling.exchange(true))
                notify();
        };
        if (!renderer_.submit(*job.frame, painted_.resident, &pacer_))
            return std::nullopt;
        if (!renderer_.empty())
            renderer_.collect(job.spare);
        return std::move(job.spare);
    }

private:
    struct Prepared {
        std::shared_ptr<const ResidentStage> resident;
        bool wireframe = false;

        bool is(const std::shared_ptr<const Stage>& stage, bool asWireframe) const {
            return resident && resident->stage == stage && wireframe == asWireframe;
        }
    };

    gpu::Instance instance_;
    gpu::Device device_;
    std::mutex preparerMutex_; ///< Guards the next two.
    StagePreparer preparer_;
    Prepared prepared_;
    Prepared painted_;
    Pacer pacer_;
    Renderer renderer_;
};

Painter::Painter(DeviceChoice choice, const std::function<void()>& notify)
    : choice_(std::move(choice)), notify_(notify), preparing_(notify), painting_(notify) {
    preparing_.post([this] { hardware(); }); // While the files load. If it fails, the next job tries again.
}

Painter::~Painter() = default;

Painter::Hardware& Painter::hardware() {
    const std::scoped_lock lock(startMutex_);
    if (!hardware_)
        hardware_ = std::make_unique<Hardware>(choice_);
    return *hardware_;
}

std::future<Diagnostics> Painter::prepare(std::shared_ptr<const Stage> stage, bool wireframe) {
    return preparing_.post([this, stage = std::move(stage), wireframe] {
        Diagnostics diagnostics;
        hardware().prepare(stage, wireframe, diagnostics);
        return diagnostics;
    });
}

std::future<std::optional<Drawn>> Painter::paint(Job job) {
    return painting_.post([this, job = std::move(job)]() mutable { return hardware().paint(job, notify_); });
}

} // namespace diorama
