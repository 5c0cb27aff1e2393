// What the debugger asks of a shader, and how to read what that shader then writes.
#pragma once

#include "base/diagnostic.hpp"
#include "base/limits.hpp"

#include <optional>

namespace diorama {

/// An expression to draw in place of the colour, as it stands after a line.
struct ShownExpression {
    std::string file; ///< Its path, or the end of that.
    int line = 0;
    std::string text;

    bool isIn(const SourceFile& source) const;
    bool operator==(const ShownExpression&) const = default;
};

struct DebugOptions {
    bool probes = false;
    bool marksNan = false;
    std::optional<ShownExpression> shown;

    bool changesColors() const { return marksNan || shown; }
    explicit operator bool() const { return probes || changesColors(); }
    bool operator==(const DebugOptions&) const = default;
};

/// A place in a shader that writes records.
struct Site {
    /// A report is a value that a built-in shader names. A print's arguments come before it.
    enum class Kind : std::uint8_t { assignment, input, report, argument, print };

    Kind kind = Kind::assignment;
    std::string name; ///< For a print, its format.
    Location location;
};

struct Instrumentation {
    std::vector<Site> sites;
    std::vector<std::string> leaves{""}; ///< What follows a struct's name, as in ".light.color".
    std::vector<std::string> outputs;
    bool shows = false; ///< It has the shown expression.
};

/// The trace buffer is a list of four words each, as shaders/probe.glsl describes.
namespace trace {
inline constexpr std::string_view blockName = "diorama_Trace";
/// The specialization constant that, when false, leaves a shader with no recording.
inline constexpr std::uint32_t recordsId = 2046;
/// Added to a site, which then has room apart from the assignments'.
inline constexpr std::size_t printFlag = 1 << 24;
inline constexpr std::size_t printsShare = 4; ///< There is room for this many assignments to each print.

constexpr std::size_t listsLength(std::size_t room) {
    return 2 * (room + 2 + room / printsShare + 1);
}

inline constexpr std::size_t headerLength = 2 + 2 * limits::passOutputs;
inline constexpr std::size_t firstRecord = limits::probeFragments * headerLength;
inline constexpr std::size_t length =
    firstRecord + limits::longTraces * listsLength(limits::traceRecords) +
    (limits::probeFragments - limits::longTraces) * listsLength(limits::shortTraceRecords);
} // namespace trace

} // namespace diorama
