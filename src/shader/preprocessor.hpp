// The GLSL preprocessor. glslang has one, but it hands back text rather than tokens that know their
// origin, cannot bound an expansion, and needs the compiler's slow start even when the result is cached.
#pragma once

#include "base/files.hpp"
#include "shader/probe/debug_options.hpp"
#include "shader/shader_text.hpp"

#include <span>

namespace diorama {

using Defines = std::vector<std::pair<std::string, std::string>>;

struct IncludeContext {
    std::span<const fs::path> folders; ///< Searched after the including file's own.
    FileSet& files;
    Diagnostics& diagnostics;
    Tabs tabs;

    /// Throws InputError.
    Source read(const fs::path& path) const;
};

/// In the result every bracket has its partner. Throws InputError.
ShaderText preprocess(const Source& source, ShaderStage stage, const Defines& defines,
                      const IncludeContext& context, const std::optional<ShownExpression>& shown = {});

} // namespace diorama
