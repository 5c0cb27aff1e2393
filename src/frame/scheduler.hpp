// Lists the passes of one frame: the graph's steps that this frame needs, each with its view and its draws.
#pragma once

#include "frame/planner.hpp"

namespace diorama {

/// Keeps its working memory from frame to frame.
class Scheduler {
public:
    /// The frame must have its items, its view and its lights. Clip planes are fitted to the first
    /// `sceneItems` items, which leaves out the guides.
    void schedule(Frame& frame, std::size_t sceneItems);

private:
    void addPasses(Frame& frame, bool onlyState);
    void addPass(Frame& frame, const GraphPass& pass);
    void addSteps(Frame& frame, std::span<const Step> steps, const GraphPass* owner, int iteration = 0);
    View viewOf(const Frame& frame, const PassSource& source, const Pass& pass) const;

    Planner planner_;
    std::size_t sceneItems_ = 0;
};

} // namespace diorama
