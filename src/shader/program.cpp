#include "shader/program.hpp"

#include "base/archive.hpp"
#include "base/text.hpp"
#include "shader/companion.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Raise it when compiling or linking gives another result for the same input, or a cached struct changes.
constexpr int cacheFormat = 2;

template <class... T>
Hash cacheKey(const T&... parts) {
    static const std::string version = DIORAMA_VERSION " " + compilerVersion();
    return hashOf(cacheFormat, version, parts...);
}

Spirv readSpirv(const fs::path& path, FileSet& files) {
    const std::string bytes = files.read(path, limits::shaderBytes * 4);
    Spirv words(bytes.size() / 4);
    std::copy_n(bytes.data(), words.size() * 4, reinterpret_cast<char*>(words.data()));
    const bool isSpirv = bytes.size() % 4 == 0 && !words.empty() && words[0] == spv::MagicNumber;
    if (const auto complaint =
            isSpirv ? validateSpirv(words, false) : "it does not start like one, or is cut short")
        throw InputError(Code::invalidSpirv, wholeFile(path),
                         "this is not a valid SPIR-V module: " + *complaint,
                         "compile it again, or name the GLSL source instead");
    return words;
}

std::map<std::string, Declaration> findDeclarations(const ShaderText& text) {
    std::map<std::string, Declaration> declarations;
    for (const Statement& statement : globalStatements(text))
        for (std::size_t at = statement.begin; statement.body == 0 && at < statement.end; ++at)
            if (text[at].isWord() && isOneOf(text[at + 1].text, "; , = [ {") &&
                !declarations.contains(text[at].text))
                declarations[text[at].text] = {text[at].location(), text[at - 1] == "bool"};
    return declarations;
}

} // namespace

/// One stage on its way from a file to SPIR-V.
struct ProgramBuilder::Unit {
    std::optional<ShaderText> text;
    std::optional<Dialect> dialect;
    std::shared_ptr<const CompiledStage> compiled;

    bool succeeded() const { return compiled && !compiled->spirv.empty(); }
};

Declaration Program::declarationOf(ShaderStage stage, std::string_view name) const {
    const auto index = static_cast<std::size_t>(stage);
    Declaration result{files[index]};
    for (const std::string_view part : split(name, '.'))
        if (const auto found = declarations[index].find(std::string(part.substr(0, part.find('['))));
            found != declarations[index].end())
            result = found->second;
    return result;
}

template <class T, class Make>
std::shared_ptr<const T> ProgramBuilder::cached(Memo<Hash, std::shared_ptr<const T>>& memo, const Hash& key,
                                                Make make) {
    return memo.get(key, [&] {
        if (const std::optional<std::string> bytes = cache_.load(key))
            return std::make_shared<const T>(fromBytes<T>(*bytes));
        auto value = std::make_shared<const T>(make());
        cache_.store(key, toBytes(*value));
        return value;
    });
}

void ProgramBuilder::compile(Unit& unit, const ShaderUse& use, Diagnostics& diagnostics) {
    ShaderText& text = unit.text.value();
    translate(text, unit.dialect.value_or(Dialect::vulkan), use);
    const Listing listing = makeListing(text);
    // The listing has includes and defines worked in, so it is all that the result depends on.
    unit.compiled = cached(stages_, cacheKey(text.stage, listing.glsl), [&] {
        ++compileCount_;
        return compileGlsl(listing.glsl, text.stage);
    });
    reportLog(*unit.compiled, text, listing, diagnostics);
}

std::optional<Program> ProgramBuilder::build(const ProgramRequest& request, const IncludeContext& context) {
    Program program;
    std::array<Unit, 2> units;
    // Each stage is taken as far as it goes, so that one run reports the errors of both.
    const auto forEachStage = [&](const auto& step) {
        for (std::size_t i = 0; i < units.size(); ++i) {
            try {
                step(i, units[i], static_cast<ShaderStage>(i));
            } catch (InputError& error) {
                if (!error.diagnostic.location.file)
                    error.diagnostic.location = request.namedAt[i];
                context.diagnostics.add(error.diagnostic);
            }
        }
    };

    forEachStage([&](std::size_t i, Unit& unit, ShaderStage stage) {
        const fs::path& path = request.files[i];
        program.files[i] = path.empty() ? request.namedAt[1 - i] : wholeFile(path);
        program.generated[i] = path.empty();
        if (extensionOf(path) == ".spv") {
            unit.compiled = std::make_shared<CompiledStage>(CompiledStage{readSpirv(path, context.files)});
        } else if (!path.empty()) {
            unit.text = preprocess(context.files.readText(path, limits::shaderBytes, context.diagnostics),
                                   stage, request.defines, context);
            unit.dialect = recogniseDialect(*unit.text);
            program.declarations[i] = findDeclarations(*unit.text);
        }
    });
    forEachStage([&](std::size_t i, Unit& unit, ShaderStage /*stage*/) {
        if (!unit.text)
            return;
        // Shadertoy code is only ever a fragment shader, and says nothing of the vertex shader beside it.
        if (const auto other = units[1 - i].dialect;
            !unit.dialect && (other == Dialect::opengl || other == Dialect::legacy))
            unit.dialect = Dialect::opengl;
        program.dialects[i] = unit.dialect.value_or(Dialect::vulkan);
        compile(unit, request.use, context.diagnostics);
    });
    forEachStage([&](std::size_t i, Unit& unit, ShaderStage stage) {
        if (!request.files[i].empty() || !units[1 - i].succeeded())
            return;
        const Reflection other = reflect(units[1 - i].compiled->spirv, static_cast<ShaderStage>(1 - i));
        const std::string glsl =
            stage == ShaderStage::vertex
                ? companionVertexShader(other.inputs,
                                        request.use.fillsPicture && program.dialects[1] != Dialect::vulkan)
                : companionFragmentShader(other.outputs, request.textured);
        unit.text = preprocess(makeSource(request.files[1 - i], glsl, true), stage, {}, context);
        compile(unit, request.use, context.diagnostics);
    });
    if (!units[0].succeeded() || !units[1].succeeded())
        return std::nullopt;

    const LinkOptions options{request.color, request.use.drawsPoints, request.constants};
    const auto result = cached(links_, cacheKey(*units[0].compiled, *units[1].compiled, options),
                               [&] { return link(*units[0].compiled, *units[1].compiled, options); });
    const std::size_t earlierErrors = context.diagnostics.errorCount();
    for (const InterfaceProblem& problem : result->problems)
        context.diagnostics.add({problem.severity, problem.code,
                                 program.declarationOf(problem.stage, problem.name).location, problem.message,
                                 problem.remedy});
    if (context.diagnostics.errorCount() > earlierErrors)
        return std::nullopt;
    program.linked = {result, &result->program};
    program.hash = hashOf(result->program.spirv[0], result->program.spirv[1]);
    return program;
}

void ProgramBuilder::sweep() {
    stages_.sweep();
    links_.sweep();
}

} // namespace diorama
