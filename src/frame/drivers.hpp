// Brings a scene's values to a time and a copy: its tracks, and its formulas in order. Nothing here
// allocates, but for a warning.
#pragma once

#include "frame/formula_plan.hpp"
#include "frame/frame.hpp"

#include <set>

namespace diorama {

class Drivers {
public:
    /// `scene` is the copy that they write into. `positionOf` gives an object's place in the world.
    Drivers(const Stage& stage, Scene& scene, PathResolver& paths, std::function<Vec3(int)> positionOf);

    TrackPlayer& tracks() { return tracks_; }
    const TrackPlayer& tracks() const { return tracks_; }
    const FormulaPlan& plan() const { return plan_; }

    /// Works out every formula, for the first of any copies, and the tracks that move no object.
    void start(const FrameRequest& request, double time);

    /// Works out the formulas inside those copies again, for one of them.
    void enterCopy(int copies, std::size_t index, double time);

    /// Of the copy that was last entered. With -1, the scene's.
    double timeIn(int copies) const { return plan_.clockOf(copies).time + shift_; }
    std::size_t indexIn(int copies) const { return plan_.clockOf(copies).row; }

    bool changes(const Object& object) const {
        return tracks_.moves(object.id) || (!plan_.objectChanges.empty() && plan_.objectChanges[object.id]);
    }

    /// The way that it is moving in its parent's space, or last moved, or else will. Zero if it never moves.
    Vec3 travelOf(const Object& object);

    /// The formulas that have given no finite value since this was last called. Each is reported once.
    Diagnostics takeProblems() { return std::exchange(problems_, {}); }

private:
    void setTime(CopyClock& clock, double time) const;
    void setCopy(int copies, std::size_t index, double time);
    void run(const Job& job);
    void runFormula(const BoundFormula& bound);
    void reportNotFinite(const BoundFormula& bound);
    Vec3 positionAfter(const Object& object, double seconds);
    Vec3 stepOf(const Object& object, double from, double sign);
    Vec3 nearestStepOf(const Object& object, double sign);

    const Stage& stage_;
    const Scene& scene_;
    PathResolver& paths_;
    Diagnostics problems_;
    TrackPlayer tracks_;
    FormulaPlan plan_;
    std::function<Vec3(int)> positionOf_;
    std::set<const Json*> reported_;
    double framesPerSecond_ = 60;
    double shift_ = 0; ///< Added to every clock, while looking at where an object was or will be.
};

} // namespace diorama
