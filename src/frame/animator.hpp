// Stage + time to Frame.
#pragma once

#include "assets/pose.hpp"
#include "frame/anchors.hpp"
#include "frame/scheduler.hpp"
#include "frame/tracks.hpp"

namespace diorama {

/// One of the numbers that a path names.
struct Adjustable {
    double base = 0;              ///< As the file has it, or as it was last set.
    double now = 0;               ///< At the time that was asked for.
    const Track* track = nullptr; ///< The track that drives it.
    std::size_t component = 0;    ///< Its place among that track's numbers.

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

    /// Around everything, throughout the animation.
    const Box& sceneBounds();

    const Stage& stage() const { return *stage_; }
    const std::shared_ptr<const Stage>& sharedStage() const { return stage_; }

private:
    /// What is known of each object, by id.
    struct Plan {
        std::uint32_t firstTrack = 0;
        std::uint32_t trackCount = 0;
        std::uint32_t itemCount = 0; ///< With its copies and descendants.
        bool moves = false;
        bool anyMoves = false; ///< It or any descendant.
    };

    /// What an object inherits.
    struct Lineage {
        const Mat4* matrix = nullptr;
        double time = 0;
        int copy = 0;
        bool moved = false;
        bool visible = true;
    };

    bool planObjects(const std::vector<Object>& objects);
    void play(std::size_t first, std::size_t count, double time);

    /// Runs `change` on the values as the file has them, rather than as the tracks have left them.
    void changeFileValues(const std::function<void()>& change);

    void placeAll(double time);
    void place(const Object& object, const Lineage& parent);
    void placeCopy(const Object& object, const Vec3& offset, const Lineage& lineage);
    void addItems(const Object& object, const Appearance& appearance, const Mat4& matrix,
                  const Lineage& lineage);
    void addGuides();
    void frameScene(const FrameRequest& request);
    Viewpoint viewpointFor(const FrameRequest& request) const;
    void light();

    std::shared_ptr<const Stage> stage_;
    Scene scene_;                        ///< A copy, which the tracks write into.
    mutable PathResolver paths_{scene_}; ///< It builds its index when first asked.
    Anchors anchors_{*stage_, scene_, paths_};
    std::vector<BoundTrack> tracks_;
    std::vector<std::uint32_t> baseOfTrack_;
    std::vector<double> bases_;
    std::size_t sceneTrackCount_ = 0; ///< Those that move no object.
    std::vector<Plan> plans_;

    std::optional<Box> bounds_;
    std::optional<double> lampScale_;
    std::optional<std::pair<double, bool>> framedFor_;
    bool itemsAreCurrent_ = false;
    std::size_t nextItem_ = 0;
    std::size_t nextDeformed_ = 0;
    Pose pose_;
    Scheduler scheduler_;
    Frame frame_;
};

} // namespace diorama
