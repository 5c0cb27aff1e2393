#include "shader/program.hpp"

#include "base/archive.hpp"
#include "base/text.hpp"
#include "platform/folders.hpp"
#include "shader/companion.hpp"
#include "shader/probe/instrument.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Another build of this program may compile or link the same input differently, so it gets other keys.
template <class... T>
Hash cacheKey(const T&... parts) {
    static const FileStamp program = stampOf(platform::runningProgram());
    static const Hash build = hashOf(program.size, program.modified, program.changed, compilerVersion());
    return hashOf(build, parts...);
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
    for (std::size_t at = 1; at < text.size(); ++at) // A local array can be over a limit.
        if (text[at + 1] == "[" && isNumericType(text[at - 1].text))
            declarations.try_emplace(text[at].text, Declaration{text[at].location()});
    return declarations;
}

bool usesInFunction(const ShaderText& text, std::string_view name) {
    return std::ranges::any_of(globalStatements(text), [&](const Statement& statement) {
        return statement.body != 0 &&
               std::ranges::count(
                   std::span(text.tokens).subspan(statement.body, statement.end - statement.body), name,
                   &Token::text) > 0;
    });
}

} // namespace

Program Program::specialized(std::uint32_t id, std::uint32_t value) const {
    Program result = *this;
    result.specialization[id] = value;
    result.hash = hashOf(hash, id, value);
    return result;
}

ShaderStage Program::mainStage() const {
    ShaderStage last = ShaderStage::vertex;
    for (const ShaderStage stage : shaderStages)
        if (linked->has(stage) && !isGenerated[stage])
            last = stage;
    return last;
}

Declaration Program::declarationOf(ShaderStage stage, std::string_view name) const {
    Declaration result{files[stage]};
    for (const std::string_view part : split(name, '.'))
        if (const auto found = declarations[stage].find(std::string(part.substr(0, part.find('['))));
            found != declarations[stage].end())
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

/// One program on its way from files to SPIR-V.
class ProgramBuilder::Build {
public:
    Build(ProgramBuilder& builder, const ProgramRequest& request, const IncludeContext& context)
        : builder_(builder), request_(request), context_(context) {
        const bool isCompute = !request.files[ShaderStage::compute].empty();
        for (const ShaderStage stage : shaderStages)
            if (isCompute ? stage == ShaderStage::compute
                          : !request.files[stage].empty() || stage == ShaderStage::vertex ||
                                stage == ShaderStage::fragment)
                units_.push_back({stage});
    }

    std::optional<Program> run() {
        forEachUnit(&Build::read);
        noteConventions();
        settleDialects();
        forEachUnit(&Build::compile);
        forEachUnit(&Build::checkPosition);
        forEachUnit(&Build::makeUp);
        if (!std::ranges::all_of(units_, &Unit::succeeded) || !linkUnits())
            return std::nullopt;
        return std::move(program_);
    }

private:
    struct Unit {
        ShaderStage stage;
        std::optional<ShaderText> text;
        std::optional<Dialect> dialect;
        std::shared_ptr<const CompiledStage> compiled;
        bool writesPosition = true; ///< As the user wrote it, before the rewrites that touch it.

        bool succeeded() const { return compiled && !compiled->spirv.empty(); }
    };

    /// Each is taken as far as it goes, so that one run reports the errors of all.
    void forEachUnit(void (Build::*step)(Unit&)) {
        for (Unit& unit : units_) {
            try {
                (this->*step)(unit);
            } catch (InputError& error) {
                if (!error.diagnostic.location.file)
                    error.diagnostic.location = request_.namedAt[unit.stage];
                context_.diagnostics.add(error.diagnostic);
            }
        }
    }

    /// The stage that one which is made up has to fit.
    const Unit& neighbourOf(const Unit& unit) const {
        return unit.stage == ShaderStage::vertex ? units_[1] : units_[units_.size() - 2];
    }

    void read(Unit& unit) {
        const fs::path& path = request_.files[unit.stage];
        program_.files[unit.stage] =
            path.empty() ? request_.namedAt[neighbourOf(unit).stage] : wholeFile(path);
        program_.isGenerated[unit.stage] = path.empty();
        if (extensionOf(path) == ".spv") {
            unit.compiled = std::make_shared<CompiledStage>(CompiledStage{readSpirv(path, context_.files)});
        } else if (!path.empty()) {
            unit.text =
                preprocess(context_.read(path), unit.stage, request_.defines, context_, request_.debug.shown);
            program_.files[unit.stage] = {unit.text->sources.front()};
            unit.dialect = recogniseDialect(*unit.text);
            program_.declarations[unit.stage] = findDeclarations(*unit.text);
        }
        unit.writesPosition = !unit.text || usesInFunction(*unit.text, "gl_Position");
    }

    void checkPosition(Unit& unit) {
        if (feedsRasterizer(unit) && unit.succeeded() &&
            !(unit.text ? unit.writesPosition : reflect(unit.compiled->spirv, unit.stage).writesPosition))
            context_.diagnostics.warning(
                Code::unwrittenOutput, program_.files[unit.stage],
                fmt::format("this {} shader never writes gl_Position, so nothing is drawn",
                            nameOf(unit.stage)),
                "assign to it, as in gl_Position = mvp * vec4(position, 1.0)");
    }

    bool feedsRasterizer(const Unit& unit) const {
        return units_.size() > 1 && &unit == &units_[units_.size() - 2];
    }

    void noteConventions() {
        std::vector<const ShaderText*> written;
        bool hasUniforms = false; // Of the user's own, which are all that a convention is wanted for.
        for (const Unit& unit : units_)
            if (unit.text && !isEmbedded(request_.files[unit.stage])) {
                written.push_back(&*unit.text);
                hasUniforms = hasUniforms || mentions(*unit.text, "uniform");
            }
        if (hasUniforms)
            program_.conventions = findConventions(written);
    }

    void settleDialects() {
        // Shadertoy code is only ever a fragment shader, and says nothing of the stages beside it.
        const bool anyIsOpenGl = std::ranges::any_of(units_, [](const Unit& unit) {
            return unit.dialect == Dialect::opengl || unit.dialect == Dialect::legacy;
        });
        for (const Unit& unit : units_) {
            const Dialect dialect =
                unit.dialect.value_or(unit.text && anyIsOpenGl ? Dialect::opengl : Dialect::vulkan);
            program_.dialects[unit.stage] = dialect;
            // A .spv cannot be rewritten, so if it comes last the clip space is Vulkan's.
            if (precedesRasterizer(unit.stage))
                program_.hasOpenGlClip = unit.text && (program_.hasOpenGlClip || dialect != Dialect::vulkan);
        }
    }

    void translateFor(const Unit& unit, ShaderText& text) const {
        translate(text, program_.dialects[unit.stage], request_.use,
                  {feedsRasterizer(unit), program_.hasOpenGlClip, units_.size() > 2});
        if (unit.stage == ShaderStage::vertex)
            takePerInstance(text, request_.perInstance);
        if (unit.stage == ShaderStage::fragment && request_.fades)
            addFading(text, request_.color == ColorOutput::none);
    }

    std::shared_ptr<const CompiledStage> compileText(const ShaderText& text, Diagnostics& diagnostics) {
        const Listing listing = makeListing(text);
        // The listing has includes and defines worked in, so it is all that the result depends on.
        const auto compiled = builder_.cached(builder_.stages_, cacheKey(text.stage, listing.glsl), [&] {
            ++builder_.compileCount_;
            return compileGlsl(listing.glsl, text.stage);
        });
        reportLog(*compiled, text, listing, diagnostics);
        return compiled;
    }

    /// False if it does not compile that way.
    bool instrument(Unit& unit, const ShaderText& text, bool withSites, Diagnostics& problems) {
        Diagnostics ignored;
        return (request_.debug.shown && instrument(unit, text, withSites, true, ignored)) ||
               instrument(unit, text, withSites, false, problems);
    }

    bool instrument(Unit& unit, ShaderText text, bool withSites, bool showsOutside, Diagnostics& problems) {
        const DebugOptions& debug = request_.debug;
        Instrumentation result{.shows = debug.shown && unit.stage == ShaderStage::fragment &&
                                        addShownExpression(text, *debug.shown, showsOutside)};
        if (!result.shows && !debug.probes && !debug.marksNan)
            return true;
        if (withSites)
            addSites(text, result);
        translateFor(unit, text);
        addHarness(text, reflect(unit.compiled->spirv, unit.stage), debug, result);
        const std::shared_ptr<const CompiledStage> compiled = compileText(text, problems);
        if (compiled->spirv.empty())
            return false;
        unit.compiled = compiled;
        program_.instrumentation = std::move(result);
        return true;
    }

    /// The shader compiles as it is, so whatever fails here is the debugger's doing, or its expression's.
    void addDebugging(Unit& unit, const ShaderText& written) {
        Diagnostics withSites;
        Diagnostics without;
        if (request_.debug.probes && instrument(unit, written, true, withSites))
            return;
        if (!instrument(unit, written, false, without)) {
            const Diagnostic& cause =
                *std::ranges::find(without.all(), Severity::error, &Diagnostic::severity);
            const std::optional<ShownExpression>& shown = request_.debug.shown;
            throw InputError(
                Code::badProbe, cause.location,
                fmt::format("{}: {}",
                            shown ? fmt::format("\"{}\" cannot be shown after this line", shown->text)
                                  : "this shader cannot be probed",
                            contains(cause.message, "diorama_show") ? "it is not a scalar or a vector"
                                                                    : cause.message),
                shown ? "use a scalar or a vector, of names that are known there"
                      : "use --show on a line of it");
        }
        if (withSites.hasErrors())
            context_.diagnostics.warning(Code::badProbe, withSites.all().front().location,
                                         "the probe cannot follow this line, so the shader has no trace",
                                         "split it into simpler assignments, or use --show");
    }

    void useTables(Unit& unit, ShaderText text) {
        // Uniforms are written for each draw, and a material may have very many.
        const std::size_t mostBytes = request_.use.fillsPicture ? limits::uniformBlockBytes / 2 : 4096;
        Diagnostics ignored;
        translateFor(unit, text);
        const std::shared_ptr<const CompiledStage> compiled = compileText(text, ignored);
        std::size_t bytes = 0;
        for (const ReflectedBlock& block : compiled->spirv.empty()
                                               ? std::vector<ReflectedBlock>()
                                               : reflect(compiled->spirv, unit.stage).blocks)
            bytes += block.size;
        if (bytes > 0 && bytes <= mostBytes)
            unit.compiled = compiled;
    }

    void compile(Unit& unit) {
        const bool isDebugged = request_.debug && !precedesRasterizer(unit.stage);
        if (!unit.text && unit.compiled && isDebugged)
            context_.diagnostics.warning(Code::badProbe, program_.files[unit.stage],
                                         "the debugger cannot look into a .spv, and leaves out what it draws",
                                         "name the GLSL source instead");
        if (!unit.text && unit.compiled && unit.stage == ShaderStage::fragment && request_.fades)
            context_.diagnostics.warning(Code::ignoredKey, program_.files[unit.stage],
                                         "\"opacity\" cannot fade what a .spv draws, and hides it only at 0",
                                         "name the GLSL source instead");
        if (!unit.text)
            return;
        ShaderText written = *unit.text;
        translateFor(unit, *unit.text);
        unit.compiled = compileText(*unit.text, context_.diagnostics);
        if (isDebugged && unit.succeeded())
            addDebugging(unit, written);
        else if (unit.succeeded() && makeTablesUniform(written))
            useTables(unit, std::move(written));
    }

    void makeUp(Unit& unit) {
        if (!program_.isGenerated[unit.stage] || !neighbourOf(unit).succeeded())
            return;
        const Unit& neighbour = neighbourOf(unit);
        const Reflection other = reflect(neighbour.compiled->spirv, neighbour.stage);
        const bool upwardUv =
            request_.use.fillsPicture && program_.dialects[ShaderStage::fragment] != Dialect::vulkan;
        const std::string glsl =
            unit.stage == ShaderStage::vertex ? companionVertexShader(other.inputs, request_.use, upwardUv)
            : request_.litDefines             ? litFragmentShader(other)
                                              : companionFragmentShader(other.outputs, request_.textured);
        unit.text = preprocess(makeSource(request_.files[neighbour.stage], glsl, true), unit.stage,
                               request_.litDefines.value_or(Defines()), context_);
        compile(unit);
    }

    bool linkUnits() {
        const LinkOptions options{request_.color, request_.everyOutput, request_.use.drawsPoints,
                                  request_.constants};
        PerStage<const CompiledStage*> compiled;
        std::string bytes;
        for (const Unit& unit : units_) {
            compiled[unit.stage] = unit.compiled.get();
            bytes += toBytes(unit.stage, *unit.compiled);
        }
        const auto result = builder_.cached(builder_.links_, cacheKey(bytes, options),
                                            [&] { return link(compiled, options); });
        const std::size_t earlierErrors = context_.diagnostics.errorCount();
        for (const InterfaceProblem& problem : result->problems)
            context_.diagnostics.add({problem.severity, problem.code,
                                      program_.declarationOf(problem.stage, problem.name).location,
                                      problem.message, problem.remedy});
        program_.linked = {result, &result->program};
        program_.hash = hashOf(result->program.spirv);
        return context_.diagnostics.errorCount() == earlierErrors;
    }

    ProgramBuilder& builder_;
    const ProgramRequest& request_;
    const IncludeContext& context_;
    std::vector<Unit> units_; ///< In the order in which they run.
    Program program_;
};

std::optional<Program> ProgramBuilder::build(const ProgramRequest& request, const IncludeContext& context) {
    return Build(*this, request, context).run();
}

void ProgramBuilder::sweep() {
    stages_.sweep();
    links_.sweep();
}

} // namespace diorama
