#include "shader/compiler.hpp"

#include "base/text.hpp"
#include "shader/overloads.hpp"
#include "shader/spirv_module.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <mutex>
#include <set>

namespace diorama {
namespace {

/// glslang builds its tables once for each version, so every shader is given the same one.
constexpr std::string_view versionLine = "#version 460\n";

std::vector<Initializer> readInitializers(const Spirv& spirv) {
    std::vector<Initializer> initializers = SpirvModule(spirv).startingValues(initializerPrefix);
    for (Initializer& initializer : initializers)
        initializer.name = originalName(initializer.name);
    return initializers;
}

/// "ERROR: 0:12: 'x' : undeclared identifier", taken apart.
struct LogEntry {
    std::size_t line = 0;
    std::string subject;
    std::string message;
};

LogEntry parseLogEntry(std::string_view text) {
    LogEntry entry;
    text = trimmed(text.substr(text.find(':') + 1));
    if (text.starts_with("0:")) {
        const std::size_t colon = std::min(text.find(':', 2), text.size() - 1);
        entry.line = static_cast<std::size_t>(parseNumber(text.substr(2, colon - 2)).value_or(0));
        text = trimmed(text.substr(colon + 1));
    }
    if (const std::size_t close = text.find("' :");
        text.starts_with('\'') && close != std::string_view::npos && close > 0) {
        entry.subject = originalName(text.substr(1, close - 1));
        text = trimmed(text.substr(close + 3));
    }
    for (const std::string_view word : split(text, ' '))
        if (!word.empty() && !isOneOf(word, "temp highp 'temp"))
            entry.message.append(entry.message.empty() || entry.message.ends_with(" '") ? "" : " ")
                .append(originalName(word));
    return entry;
}

std::string remedyFor(const LogEntry& entry, const ShaderText& text, std::string_view line) {
    if (contains(entry.message, "undeclared identifier") && entry.subject.starts_with("gl_"))
        return fmt::format(
            R"(a {} shader has no such built-in; check that "vertex" and "fragment" name the right files)",
            nameOf(text.stage));
    if (entry.subject.starts_with("texture") && contains(line, "iChannel"))
        return R"(a channel takes a vec2, or a vec3 if its texture is a cube map: "files" with six paths)";
    if (contains(entry.message, "undeclared identifier")) {
        std::set<std::string> words;
        for (const Token& token : text.tokens)
            if (token.isWord() && originalName(token.text) != entry.subject &&
                !token.text.starts_with(privatePrefix))
                words.insert(originalName(token.text));
        const auto nearest = nearestName(entry.subject, std::vector(words.begin(), words.end()));
        return nearest ? fmt::format("declare it, or did you mean \"{}\"?", *nearest)
                       : "declare it before this line";
    }
    if (contains(entry.message, "syntax error"))
        return "look for a misspelt type, or a missing ; here or at the end of the line before";
    if (contains(entry.message, "no matching overloaded"))
        return "check the function's name, and the number and types of its arguments";
    if (contains(entry.message, "cannot convert") || contains(entry.message, "wrong operand"))
        return "make the types agree, with a constructor such as vec4(v, 1.0) or a swizzle such as .xyz";
    return "correct the shader at this line";
}

} // namespace

Listing makeListing(const ShaderText& text) {
    Listing listing{std::string(versionLine), {nullptr, nullptr}}; // Lines count from 1.
    for (const Token& extension : text.extensions) {
        listing.glsl.append(extension.text).append("\n");
        listing.lines.push_back(&extension);
    }
    const Token* previous = nullptr;
    for (const Token& token : text.tokens) {
        if (!previous || token.file != previous->file || token.line != previous->line) {
            listing.glsl.append(previous ? "\n" : "");
            listing.lines.push_back(&token);
        }
        listing.glsl.append(token.text).append(" ");
        previous = &token;
    }
    return listing;
}

CompiledStage compileGlsl(const std::string& glsl, ShaderStage stage) {
    // glslang's shared tables are not safe to build on one thread while another compiles.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    [[maybe_unused]] static const bool initialized = glslang::InitializeProcess();

    const EShLanguage language =
        PerStage<EShLanguage>{{EShLangVertex, EShLangTessControl, EShLangTessEvaluation, EShLangGeometry,
                               EShLangFragment, EShLangCompute}}[stage];
    const char* source = glsl.c_str();
    glslang::TShader shader(language);
    shader.setStrings(&source, 1);
    shader.setEnvInput(glslang::EShSourceGlsl, language, glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
    shader.setEnvInputVulkanRulesRelaxed();
    shader.setAutoMapBindings(true);
    shader.setAutoMapLocations(true);

    const auto rules = static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules | EShMsgCascadingErrors);
    CompiledStage compiled;
    const bool parsed = shader.parse(GetDefaultResources(), 460, false, rules);
    compiled.log = shader.getInfoLog();
    if (!parsed)
        return compiled;

    glslang::TProgram program; // Refers to the shader, so it is destroyed first.
    program.addShader(&shader);
    const bool linked = program.link(rules);
    compiled.log += program.getInfoLog();
    if (!linked)
        return compiled;
    glslang::GlslangToSpv(*program.getIntermediate(language), compiled.spirv);
    if (contains(glsl, initializerPrefix))
        compiled.initializers = readInitializers(compiled.spirv);
    return compiled;
}

void reportLog(const CompiledStage& compiled, const ShaderText& text, const Listing& listing,
               Diagnostics& diagnostics) {
    const std::size_t earlierErrors = diagnostics.errorCount();
    std::set<std::size_t> linesInError;
    std::string log = compiled.log;
    for (std::size_t at = 0;
         (at = log.find("\n ", at)) != std::string::npos;) // An indented line goes on from the last.
        log[at] = ' ';
    for (const std::string_view line : split(log, '\n')) {
        const bool isError = line.starts_with("ERROR:");
        if ((!isError && !line.starts_with("WARNING:")) || contains(line, "compilation terminated") ||
            contains(line, "compilation errors") || contains(line, "ignoring layout qualifier for uniform"))
            continue;
        LogEntry entry = parseLogEntry(line);
        // Later errors on a line nearly always follow from its first.
        if (diagnostics.full() || (isError && !linesInError.insert(entry.line).second))
            continue;
        const Token* origin = listing.lines[std::min(entry.line, listing.lines.size() - 1)];
        Location location = origin && origin->file ? origin->location() : Location{text.sources[0]};
        location.pointAt(entry.subject);
        // Each costs another compile.
        if (origin && linesInError.size() <= 3 && contains(entry.message, "no matching overloaded"))
            if (const std::optional<std::string> call = describeFailedCall(text, *origin, entry.subject))
                entry.message += " for " + *call;
        diagnostics.add(
            {isError ? Severity::error : Severity::warning, isError ? Code::shaderError : Code::shaderWarning,
             location,
             entry.subject.empty() ? entry.message : fmt::format("'{}': {}", entry.subject, entry.message),
             remedyFor(entry, text, location.file->line(location.line))});
    }
    if (compiled.spirv.empty() && diagnostics.errorCount() == earlierErrors)
        diagnostics.error(Code::shaderError, {text.sources[0]},
                          "the shader does not compile: " + compiled.log, "correct the shader");
}

std::string compilerVersion() {
    const glslang::Version version = glslang::GetVersion();
    return fmt::format("glslang {}.{}.{}{}", version.major, version.minor, version.patch, version.flavor);
}

void warmUpCompiler() {
    compileGlsl(fmt::format("{}void main() {{}}", versionLine), ShaderStage::fragment);
}

} // namespace diorama
