// Every bound on input, in one place. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

namespace diorama::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

inline constexpr std::size_t sceneBytes = 64 * mebibyte;
inline constexpr std::size_t sceneValues = 4'000'000;
inline constexpr std::size_t sceneIncludes = 64;
inline constexpr std::size_t nesting = 128;
inline constexpr std::size_t objects = 500'000;
inline constexpr std::size_t drawnParts = 2'000'000;
inline constexpr std::size_t keysPerTrack = 500'000;
inline constexpr std::size_t lights = 16;
inline constexpr std::size_t shadowLights = 4;
inline constexpr double magnitude = 1e15;

inline constexpr std::size_t formulaBytes = 4000;
inline constexpr std::size_t formulaDepth = 64;
inline constexpr std::size_t formulaSteps = 4096; ///< Each number of a vector counts.
inline constexpr std::size_t parameters = 1000;
inline constexpr std::size_t tableBytes = 512 * mebibyte;
inline constexpr std::size_t tableRows = 2'000'000;
inline constexpr std::size_t tableColumns = 1000;
inline constexpr std::size_t tableCells = 50'000'000;
inline constexpr std::size_t sceneDepth = 16; ///< Of scenes that are used as models.
inline constexpr std::size_t textBytes = 10'000;

inline constexpr std::size_t shaderBytes = 4 * mebibyte;
inline constexpr std::size_t includeDepth = 32;
inline constexpr std::size_t shaderTokens = 2'000'000;
inline constexpr std::size_t expressionTokens = 4000;
inline constexpr std::size_t structMembers = 16'384; ///< With those of the structs inside it.
inline constexpr std::size_t variableBytes = std::size_t{256} << 10;
inline constexpr std::size_t uniformBlockBytes = 65'536;

inline constexpr std::size_t probeFragments = 256;
inline constexpr std::size_t longTraces = 8;          ///< The first fragments on a pixel.
inline constexpr std::size_t traceRecords = 16'384;   ///< Of each of those.
inline constexpr std::size_t shortTraceRecords = 256; ///< Of each of the rest.

inline constexpr std::size_t passes = 64;
inline constexpr int passRepeats = 1000;
inline constexpr int passRuns = 4000;
inline constexpr std::size_t passOutputs = 8;
inline constexpr std::size_t passImageBytes = 4096 * mebibyte;
inline constexpr std::size_t threads = std::size_t{1} << 28;
inline constexpr std::size_t buffers = 64;
inline constexpr std::size_t bufferBytes = 1024 * mebibyte;
inline constexpr int bareVertices = 1 << 24;

inline constexpr std::size_t assetBytes = 1024 * mebibyte;
inline constexpr std::size_t modelElements = 200'000'000;
inline constexpr int imageSide = 32'768;
inline constexpr std::size_t imagePixels = std::size_t{16'384} * 16'384;

inline constexpr int outputSide = 16'384;
inline constexpr std::size_t outputPixels = std::size_t{8192} * 8192;
inline constexpr std::size_t outputFrames = 10'000'000;

inline constexpr std::size_t diagnostics = 200;
inline constexpr std::size_t undoBytes = 256 * mebibyte;
inline constexpr std::size_t cacheBytes = 64 * mebibyte;

} // namespace diorama::limits
