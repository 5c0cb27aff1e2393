// An object's opacity, in any fragment shader. The linker multiplies alpha by the variable that this adds.
#include "shader/dialects/dialect.hpp"

#include "shader/syntax.hpp"

#include <fmt/format.h>

namespace diorama {

void addFading(ShaderText& text, bool writesOnlyDepth) {
    Patch patch(text);
    patch.insert(0, fmt::format("float {};", fadeVariable));
    if (!mentions(text, "diorama_opacity")) // Built-in shading has it from the instance.
        patch.insert(0, "uniform float diorama_opacity;");
    patch.apply();
    // A shadow map has no alpha, so that share of its texels is kept, in Bayer's pattern.
    constexpr std::string_view thinOut = R"(
        ivec2 diorama_low = ivec2(gl_FragCoord.xy) & 1, diorama_high = ivec2(gl_FragCoord.xy) >> 1 & 1;
        int diorama_rank = (diorama_low.x ^ diorama_low.y) * 8 + diorama_low.y * 4 + (diorama_high.x ^ diorama_high.y) * 2 + diorama_high.y;
        if (float(diorama_rank) + 0.5 > diorama_opacity * 16.0) discard;)";
    wrapMain(text, "faded", fmt::format("{} = diorama_opacity;", fadeVariable),
             writesOnlyDepth ? thinOut : "");
}

} // namespace diorama
