// A shader's bytes, through the preprocessor and every rewrite, as each stage.
#include "shader/dialects/dialect.hpp"
#include "shader/preprocessor.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace diorama;
    // In the embedded folder, so that the built-in shaders are there to be included.
    const auto source =
        std::make_shared<SourceFile>(embeddedPath("shaders/fuzz.glsl"), decodeText({data, size}), false);
    FileSet files;
    Diagnostics diagnostics;
    try {
        ShaderText text =
            preprocess(source, size % 2 == 0 ? shaderStages[size / 2 % 6] : ShaderStage::fragment, {},
                       {{}, files, diagnostics});
        translate(text, recogniseDialect(text).value_or(Dialect::vulkan),
                  {size % 7 < 3, size % 5 == 0, size % 7 == 0}, {true, true, size % 11 == 0});
        for (const Token& token : text.tokens)
            if (token.file == nullptr || token.line < 1) // Every token must still know where it came from.
                std::abort();
    } catch (const InputError& error) {
        formatDiagnostic(error.diagnostic, false);
    }
    return 0;
}
