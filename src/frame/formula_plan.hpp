// Ties each formula to the numbers that it reads and writes, and orders them by what they need.
#pragma once

#include "frame/track_player.hpp"
#include "scene/path.hpp"

#include <deque>
#include <unordered_map>

namespace diorama {

/// What differs from copy to copy. The scene as a whole has one too.
struct CopyClock {
    double time = 0;
    double frame = 0;
    double index = 0;
    double count = 1;
    std::size_t row = 0;
    Vec4 audio{0};
};

struct BoundFormula {
    struct Input {
        const double* first = nullptr;
        const std::size_t* row = nullptr;
        std::size_t stride = 0; ///< 0 unless it is a table's cell.
    };

    const FormulaSource* source = nullptr;
    std::vector<Input> inputs;
    std::span<double> value;
    /// Where a rate or a wave is added to a number, the formula gives that track its base instead.
    std::array<double*, 4> outputs{};
    std::size_t width = 0; ///< How many of those it writes. A colour may keep its alpha.
    formula::Result fallback{};
    Vec2 bounds{0};
    bool isBoolean = false;
};

/// One thing to work out.
struct Job {
    enum class Kind : std::uint8_t {
        formula,
        track,     ///< Only one that something here needs, or that lags with its scene's copy.
        firstCopy, ///< Sets the clock of some copies to the first that they show.
        position,  ///< An object's, in the world.
    };

    Kind kind = Kind::formula;
    int index = 0;   ///< Of the formula, the track, the copies or the position.
    int copies = -1; ///< Whose clock it reads.
};

/// Points into the scene, into the track player and into itself, so it cannot be copied.
struct FormulaPlan {
    struct Position {
        int object = 0;
        Vec3 value{0};
    };

    FormulaPlan(Scene& scene, PathResolver& paths, TrackPlayer& tracks, Diagnostics& diagnostics);
    FormulaPlan(const FormulaPlan&) = delete;
    FormulaPlan& operator=(const FormulaPlan&) = delete;
    ~FormulaPlan() = default;

    CopyClock& clockOf(int copies) { return clocks[copies + 1]; }
    const CopyClock& clockOf(int copies) const { return clocks[copies + 1]; }

    std::vector<CopyClock> clocks;
    Vec2 size{1};
    std::deque<Position> positions;
    std::vector<BoundFormula> formulas;
    std::unordered_map<const double*, int> formulaAt;

    /// Like the clocks: all that has to be run again for each of those copies, in order.
    std::vector<std::vector<Job>> jobs;
    /// By object id, for those that face the way they travel: all that their position depends on.
    std::unordered_map<int, std::vector<Job>> travelJobs;
    std::vector<bool>
        objectChanges; ///< By id: one of its formulas can differ between frames. Empty if none has any.
    bool followsTime = false;
    bool followsSize = false;
};

} // namespace diorama
