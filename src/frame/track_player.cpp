#include "frame/track_player.hpp"

namespace diorama {

TrackPlayer::TrackPlayer(Scene& scene, Diagnostics& diagnostics)
    : tracks_(bindTracks(scene, diagnostics)), ranges_(scene.objectCount + 1) {
    for (std::uint32_t i = 0; i < tracks_.size(); ++i) {
        const BoundTrack& track = tracks_[i];
        firstBases_.push_back(static_cast<std::uint32_t>(bases_.size()));
        bases_.insert(bases_.end(), track.value.begin(), track.value.end());
        if (TrackRange& range = ranges_[track.object + 1]; range.count++ == 0)
            range.first = i;
    }
}

std::optional<std::size_t> TrackPlayer::trackAt(const double& number, int object) const {
    // An object's tracks are in the order of the addresses that they write to.
    const auto candidates = tracks().subspan(ranges_[object + 1].first, ranges_[object + 1].count);
    const auto next = std::ranges::upper_bound(
        candidates, &number, {}, [](const BoundTrack& t) -> const double* { return t.value.data(); });
    if (next == candidates.begin() ||
        !std::less()(&number, static_cast<const double*>(std::to_address(next[-1].value.end()))))
        return std::nullopt;
    return &next[-1] - tracks_.data();
}

void TrackPlayer::changeFileValues(const std::function<void()>& change) {
    for (std::size_t i = 0; i < tracks_.size(); ++i)
        std::ranges::copy(basesOf(i), tracks_[i].value.begin());
    change();
    for (std::size_t i = 0; i < tracks_.size(); ++i)
        std::ranges::copy(tracks_[i].value, basesOf(i).begin());
}

} // namespace diorama
