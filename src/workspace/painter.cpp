#include "workspace/painter.hpp"

namespace diorama {

class Painter::Hardware {
public:
    explicit Hardware(const DeviceChoice& choice) : context_(choice) {}
    Hardware(const Hardware&) = delete;
    Hardware& operator=(const Hardware&) = delete;

    ~Hardware() {
        try {
            context_.preparer().savePipelineCache();
        } catch (const vk::SystemError&) { // NOLINT(bugprone-empty-catch): a cache only saves time.
        }
    }

    /// From either thread. Null if there are errors.
    std::shared_ptr<const ResidentStage> prepare(const std::shared_ptr<const Stage>& stage, bool wireframe,
                                                 Diagnostics& diagnostics, Patience patience) {
        const std::scoped_lock lock(preparerMutex_);
        if (const Prepared last = newest(); last.is(stage, wireframe) && last.resident->isWhole)
            return last.resident;
        std::shared_ptr<const ResidentStage> resident =
            context_.preparer().prepare(stage, wireframe, diagnostics, patience);
        const std::scoped_lock brief(newestMutex_);
        newest_ = {resident, wireframe};
        return resident;
    }

    std::optional<Drawn> paint(Job& job, const std::function<void()>& notify) {
        // Moved, so that it is let go of before the result is out.
        const std::shared_ptr<const Frame> frame = std::move(job.frame);
        if (Prepared last = newest(); last.is(job.stage, job.wireframe))
            painted_ = std::move(last);
        if (Diagnostics problems; !painted_.is(job.stage, job.wireframe)) {
            painted_ = {prepare(job.stage, job.wireframe, problems, Patience::all), job.wireframe};
            if (!painted_.resident)
                throw MachineError(problems.all().back().message);
        }
        pacer_.stop = job.control->stop.get_token();
        pacer_.onPiece = [&](const Surface& suspect, double seconds) {
            job.control->suspect = &suspect;
            if (seconds > 1 && !job.control->isCrawling.exchange(true))
                notify();
        };
        if (!context_.renderer().submit(*frame, painted_.resident, &pacer_))
            return std::nullopt;
        if (!context_.renderer().empty())
            context_.renderer().collect(job.recycled);
        return std::move(job.recycled);
    }

private:
    struct Prepared {
        std::shared_ptr<const ResidentStage> resident;
        bool wireframe = false;

        bool is(const std::shared_ptr<const Stage>& stage, bool asWireframe) const {
            return resident && resident->stage == stage && wireframe == asWireframe;
        }
    };

    Prepared newest() {
        const std::scoped_lock lock(newestMutex_);
        return newest_;
    }

    RenderContext context_;
    std::mutex preparerMutex_;
    std::mutex newestMutex_; ///< Apart, so that painting need not wait for a texture.
    Prepared newest_;
    Prepared painted_;
    Pacer pacer_;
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

std::future<Painter::Readiness> Painter::prepare(std::shared_ptr<const Stage> stage, bool wireframe,
                                                 Patience patience) {
    return preparing_.post([this, stage = std::move(stage), wireframe, patience] {
        Readiness result;
        const auto resident = hardware().prepare(stage, wireframe, result.problems, patience);
        result.isWhole = !resident || resident->isWhole;
        return result;
    });
}

std::future<std::optional<Drawn>> Painter::paint(Job job) {
    return painting_.post([this, job = std::move(job)]() mutable { return hardware().paint(job, notify_); });
}

} // namespace diorama
