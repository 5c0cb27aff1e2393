#include "workspace/playback.hpp"

#include <utility>

namespace diorama {

void Playback::setClock(double seconds) {
    start_ = seconds;
    since_ = Clock::now();
}

void Playback::seek(double seconds) {
    setClock(seconds);
    sought_ = frameAt(seconds, rate);
}

void Playback::setPaused(bool paused) {
    setClock(time());
    paused_ = paused;
}

void Playback::loseState() {
    stepper_ = {};
    if (evolves_)
        seek(0);
}

void Playback::aim(FrameRequest& request, const Graph& graph, const std::optional<Hash>& key) {
    evolves_ = graph.evolves();
    if (std::exchange(stateKey_, key) != key && hasAimed_)
        loseState();
    hasAimed_ = true;
    request.time = time();
    request.keepsUndo = paused_;
    if (!key) {
        sought_.reset();
        return;
    }

    // A frame can be drawn again only if it was drawn paused, so a pause takes hold one frame on.
    const std::size_t following = paused_ && stepper_.canRedo() ? stepper_.next() - 1 : stepper_.next();
    const std::size_t target = sought_.value_or(evolves_ ? following : frameAt(request.time, rate));
    const Stepper::Turn turn = stepper_.towards(target, graph, request.keepsUndo);
    const double wanted = static_cast<double>(target) / rate;
    if (sought_ || (evolves_ && (paused_ || request.time > wanted + 1 / rate)))
        setClock(wanted);
    sought_ = turn.onlyState ? std::optional(target) : std::nullopt;
    request.time = static_cast<double>(turn.frame) / rate;
    request.succession = turn.succession;
    request.onlyState = turn.onlyState;
}

std::optional<std::pair<std::size_t, std::size_t>> Playback::runUp() const {
    return stateKey_ && sought_ && stepper_.next() <= *sought_
               ? std::optional(std::pair(stepper_.next(), *sought_))
               : std::nullopt;
}

bool Playback::interrupt() {
    if (!runUp())
        return false;
    paused_ = true;
    seek(static_cast<double>(stepper_.next()) / rate);
    return true;
}

Clock::time_point Playback::nextFrameDue() const {
    return evolves_ && !paused_ && !sought_ ? after(static_cast<double>(stepper_.next()) / rate - time())
                                            : Clock::time_point();
}

} // namespace diorama
