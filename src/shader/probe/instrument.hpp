// Rewrites a fragment or a compute shader for the debugger. Each function is in the file that it names.
#pragma once

#include "shader/probe/debug_options.hpp"
#include "shader/reflect.hpp"
#include "shader/shader_text.hpp"

namespace diorama {

// These come before translate(), while the tokens are still the user's.

/// sites.cpp: has each debugPrintfEXT, report and assignment write its values.
void addSites(ShaderText& text, Instrumentation& instrumentation);

/// show.cpp: false if the shader is not from that file. Throws InputError if the line has no code.
/// `alsoOutside` shows it after the branches and loops that the line holds too, where its names may not be
/// known.
bool addShownExpression(ShaderText& text, const ShownExpression& shown, bool alsoOutside);

/// harness.cpp, after translate(): what the above call, and a main around the shader's. `plain` is the same
/// shader untouched.
void addHarness(ShaderText& text, const Reflection& plain, const DebugOptions& debug,
                Instrumentation& instrumentation);

} // namespace diorama
