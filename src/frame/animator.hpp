// Stage + time to Frame.
#pragma once

#include "frame/placer.hpp"
#include "frame/scheduler.hpp"

namespace diorama {

/// One of the numbers that a path names.
struct Adjustable {
    double base = 0;              ///< As the file has it, or as it was last set.
    double now = 0;               ///< At the time that was asked for.
    const Track* track = nullptr; ///< The track that drives it.
    std::size_t component = 0;    ///< Its place among that track's numbers.

    const FormulaSource* formula = nullptr; ///< With this, the value is that of the last frame.

    /// Whether a number of its own would have no effect.
    bool isDriven() const { return isKeyed() || formula != nullptr; }

    /// Keys take no notice of the base.
    bool isKeyed() const { return track != nullptr && !track->keys.empty(); }
};

/// A frame depends only on the stage, the values that were set, and the request. What this keeps between
/// frames only saves work: once its lists have grown, a frame allocates nothing.
class Animator {
public:
    explicit Animator(std::shared_ptr<const Stage> stage);
    Animator(const Animator&) = delete;
    Animator& operator=(const Animator&) = delete;

    /// Valid until the next call of a method that is not const.
    const Frame& frame(const FrameRequest& request);

    /// Empty if the path names nothing. Another thread may be reading the frame meanwhile.
    std::vector<Adjustable> adjustablesAt(std::string_view path, double time) const;

    /// For this animator's own copy of the scene. Only to read with.
    PathResolver& paths() const { return paths_; }

    /// Changes a value as if the file had it. Does nothing unless the path names one of that width.
    void setValue(std::string_view path, std::span<const double> numbers);

    /// What has gone wrong in formulas since this was last called.
    Diagnostics takeProblems() { return drivers_.takeProblems(); }

    /// Each formula, with the numbers that it drives.
    std::span<const BoundFormula> formulas() const { return drivers_.plan().formulas; }

    /// Around everything, throughout the animation.
    const Box& sceneBounds();

    const Stage& stage() const { return *stage_; }
    const std::shared_ptr<const Stage>& sharedStage() const { return stage_; }

private:
    void placeAll(double time, bool facesCamera);
    void placeLights();
    void addGuides();
    void frameScene(const FrameRequest& request);
    void frameCamera(Camera& camera, Projection& projection, const Box& bounds);
    void forgetFraming();
    void light();

    std::shared_ptr<const Stage> stage_;
    Scene scene_;                        ///< A copy, which the tracks and formulas write into.
    mutable PathResolver paths_{scene_}; ///< It builds its index when first asked.
    Frame frame_;
    Drivers drivers_;
    Anchors anchors_{frame_, paths_, drivers_};
    Placer placer_{frame_, paths_, drivers_, anchors_};
    Scheduler scheduler_;

    std::optional<Box> bounds_;
    std::optional<double> lampScale_;
    std::optional<std::pair<double, bool>> framedFor_;
};

} // namespace diorama
