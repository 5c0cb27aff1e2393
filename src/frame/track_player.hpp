// Writes what a scene's tracks give at a time into the scene.
#pragma once

#include "frame/curves.hpp"
#include "frame/tracks.hpp"

#include <functional>

namespace diorama {

/// Points into the scene. Tracks are known by their index in tracks().
class TrackPlayer {
public:
    TrackPlayer(Scene& scene, Diagnostics& diagnostics);

    std::span<const BoundTrack> tracks() const { return tracks_; }
    bool moves(int object) const { return ranges_[object + 1].count > 0; }

    void play(std::size_t track, double time) {
        evaluateTrack(*tracks_[track].track, time, basesOf(track), tracks_[track].value);
    }

    /// With -1, the tracks that move no object.
    void playObject(int object, double time) {
        const TrackRange range = ranges_[object + 1];
        for (std::size_t i = range.first; i < range.first + range.count; ++i)
            play(i, time);
    }

    /// The one that drives this number of that object, or of no object for -1.
    std::optional<std::size_t> trackAt(const double& number, int object) const;

    /// What a rate or a wave is added to.
    std::span<double> basesOf(std::size_t track) {
        return {&bases_[firstBases_[track]], tracks_[track].value.size()};
    }
    std::span<const double> basesOf(std::size_t track) const {
        return {&bases_[firstBases_[track]], tracks_[track].value.size()};
    }

    /// Runs `change` on the values as the file has them, rather than as the tracks have left them.
    void changeFileValues(const std::function<void()>& change);

private:
    struct TrackRange {
        std::uint32_t first = 0;
        std::uint32_t count = 0;
    };

    std::vector<BoundTrack> tracks_;
    std::vector<TrackRange> ranges_; ///< By object id, plus one.
    std::vector<std::uint32_t> firstBases_;
    std::vector<double> bases_;
};

} // namespace diorama
