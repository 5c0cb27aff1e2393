// One for each kind of file, each in the source file of that name. Those that return a bool give false,
// having done nothing, for a file of another kind. They throw InputError.
#pragma once

#include "import/file_kinds.hpp"
#include "import/project.hpp"

namespace diorama {

bool importShadertoy(const Source& source, Project& project);
bool importIsf(const ShaderOutline& shader, const OpenedFiles& opened, Project& project);
bool importVsCode(const ShaderOutline& shader, const OpenedFiles& opened, Project& project);

/// A shader, a model, or both with their images. `shader` is empty if there is no GLSL to look at.
void importLooseFiles(const ShaderOutline& shader, const OpenedFiles& opened, Project& project);

// These two adjust what importLooseFiles() is making. `material` is the shader's.

/// glslsandbox's, Bonzomatic's and twigl's names. Returns the sampler that means the last frame, if any.
std::string applyLiveCodingNames(const ShaderOutline& shader, SceneJson& material, Project& project);

/// glslViewer's buffers, background and post-processing.
void addGlslViewerPasses(const ShaderOutline& shader, bool hasModel, SceneJson& material, Project& project);

} // namespace diorama
