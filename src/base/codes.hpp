// The kinds of problem an input can have. Scripts match on these names, so a name never changes.
// Each has a line in docs/diagnostics.md and a case in tests/cli/diagnostic_cases.cpp.
#pragma once

#include <array>
#include <string_view>

// clang-format off
#define DIORAMA_CODES(X) \
    X(missingFile, "missing-file") \
    X(unreadableFile, "unreadable-file") \
    X(unknownFormat, "unknown-format") \
    X(legacyEncoding, "legacy-encoding") \
    X(limit, "limit") \
    X(syntax, "syntax") \
    X(curlyQuotes, "curly-quotes") \
    X(decimalComma, "decimal-comma") \
    X(duplicateKey, "duplicate-key") \
    X(newerVersion, "newer-version") \
    X(unknownKey, "unknown-key") \
    X(unknownName, "unknown-name") \
    X(duplicateName, "duplicate-name") \
    X(wrongType, "wrong-type") \
    X(wrongLength, "wrong-length") \
    X(outOfRange, "out-of-range") \
    X(missingKey, "missing-key") \
    X(conflictingKeys, "conflicting-keys") \
    X(ignoredKey, "ignored-key") \
    X(badColor, "bad-color") \
    X(colorRange, "color-range") \
    X(fovRadians, "fov-radians") \
    X(nearPastFar, "near-past-far") \
    X(eyeOnTarget, "eye-on-target") \
    X(upAlongView, "up-along-view") \
    X(unknownTarget, "unknown-target") \
    X(keysOutOfOrder, "keys-out-of-order") \
    X(trackConflict, "track-conflict") \
    X(badFormula, "bad-formula") \
    X(formulaCycle, "formula-cycle") \
    X(notFinite, "not-finite") \
    X(badTable, "bad-table") \
    X(badCell, "bad-cell") \
    X(ambiguousNumber, "ambiguous-number") \
    X(badFont, "bad-font") \
    X(missingGlyph, "missing-glyph") \
    X(badMesh, "bad-mesh") \
    X(badImage, "bad-image") \
    X(imageScaled, "image-scaled") \
    X(badModel, "bad-model") \
    X(unsupportedExtension, "unsupported-extension") \
    X(ignoredFeature, "ignored-feature") \
    X(missingTexture, "missing-texture") \
    X(standIn, "stand-in") \
    X(badMedia, "bad-media") \
    X(badProject, "bad-project") \
    X(shaderError, "shader-error") \
    X(shaderWarning, "shader-warning") \
    X(includeCycle, "include-cycle") \
    X(invalidSpirv, "invalid-spirv") \
    X(unsupportedShader, "unsupported-shader") \
    X(unwrittenVarying, "unwritten-varying") \
    X(unwrittenOutput, "unwritten-output") \
    X(unusedTransform, "unused-transform") \
    X(varyingMismatch, "varying-mismatch") \
    X(unknownUniform, "unknown-uniform") \
    X(uniformType, "uniform-type") \
    X(unfedUniform, "unfed-uniform") \
    X(unfedMatrix, "unfed-matrix") \
    X(unfedSampler, "unfed-sampler") \
    X(unfedInput, "unfed-input") \
    X(unreadPass, "unread-pass") \
    X(formatMismatch, "format-mismatch") \
    X(layoutMismatch, "layout-mismatch") \
    X(badProbe, "bad-probe") \
    X(slowShader, "slow-shader") \
    X(deviceLost, "device-lost") \
    X(emptyScene, "empty-scene") \
    X(behindCamera, "behind-camera") \
    X(insideNear, "inside-near") \
    X(beyondFar, "beyond-far") \
    X(outsideView, "outside-view") \
    X(tooSmall, "too-small") \
    X(zeroScale, "zero-scale") \
    X(cameraInside, "camera-inside") \
    X(allCulled, "all-culled") \
    X(sameAsBackground, "same-as-background")
// clang-format on

namespace diorama {

#define DIORAMA_CODE_ENUMERATOR(enumerator, name) enumerator,
#define DIORAMA_CODE_NAME(enumerator, name) std::string_view(name),
enum class Code { DIORAMA_CODES(DIORAMA_CODE_ENUMERATOR) };
inline constexpr std::array codeNames{DIORAMA_CODES(DIORAMA_CODE_NAME)};
#undef DIORAMA_CODE_ENUMERATOR
#undef DIORAMA_CODE_NAME

constexpr std::string_view nameOf(Code code) {
    return codeNames[static_cast<std::size_t>(code)];
}

} // namespace diorama
