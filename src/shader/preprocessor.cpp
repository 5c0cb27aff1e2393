#include "shader/preprocessor.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "shader/macros.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <set>
#include <utility>

namespace diorama {
namespace {

/// What these switch on is always there, or is done by this preprocessor.
constexpr std::string_view builtInExtensions =
    "GL_EXT_debug_printf GL_GOOGLE_include_directive GL_GOOGLE_cpp_style_line_directive "
    "GL_ARB_shading_language_include "
    "GL_OES_standard_derivatives GL_EXT_shader_texture_lod GL_ARB_shader_texture_lod GL_EXT_frag_depth "
    "GL_EXT_draw_buffers GL_EXT_gpu_shader4 GL_ARB_explicit_attrib_location GL_ARB_explicit_uniform_location";

/// Nothing if there is no #version. It is needed before the text can be split into tokens.
std::optional<bool> continuesComments(std::string_view text) {
    constexpr std::string_view directive = "#version";
    if (!contains(text, directive))
        return std::nullopt;
    const double version =
        parseNumber(trimmed(text.substr(text.find(directive) + directive.size())).substr(0, 3)).value_or(0);
    return version >= 420 || (version >= 300 && version <= 320);
}

/// As in U+200B, since the character itself may not be visible.
std::string codePointOf(std::string_view text) {
    const auto byte = [&](std::size_t i) {
        return static_cast<unsigned>(static_cast<unsigned char>(text[i]));
    };
    const auto length =
        std::min<std::size_t>(std::countl_one(static_cast<unsigned char>(text[0])), text.size());
    unsigned code = byte(0) & 0x7FU >> length;
    for (std::size_t i = 1; i < length; ++i)
        code = code << 6 | (byte(i) & 0x3FU);
    return fmt::format("U+{:04X}", code);
}

class Preprocessor {
public:
    Preprocessor(ShaderStage stage, const IncludeContext& context,
                 const std::optional<ShownExpression>& shown)
        : context_(context), shown_(shown) {
        text_.stage = stage;
    }

    ShaderText run(const Source& source, const Defines& defines) {
        // Shadertoy's own header says "#version 300 es"; what people copy from it does not.
        const bool isShadertoy =
            contains(source->text(), "mainImage") || contains(source->text(), "diorama shadertoy");
        setVersion(isShadertoy ? 300 : 110, isShadertoy);
        commentsContinue_ = continuesComments(source->text()).value_or(isShadertoy);
        for (const char* name :
             {"GL_FRAGMENT_PRECISION_HIGH", "GL_OES_standard_derivatives", "HW_PERFORMANCE"})
            define(name, "1");
        // glslViewer's shaders declare a varying under each of these. Libraries then use that varying, so
        // each is defined only for a shader that asks.
        for (const char* name : {"MODEL_VERTEX_NORMAL", "MODEL_VERTEX_COLOR", "MODEL_VERTEX_TEXCOORD"})
            if (contains(source->text(), name))
                define(name, "1");
        for (const auto& [name, value] : defines) {
            define(name, value);
            overridden_.insert(name);
        }
        text_.sources.push_back(source);
        process(*source, tokenize(source->text(), source.get(), commentsContinue_));
        flush();
        // The shortest Shadertoy shaders are this macro.
        if (macros_.isDefined("mainImage") && !mentions(text_, "main") &&
            !definesFunction(text_, "mainImage")) {
            waiting_ = tokenize(
                "void diorama_image(out vec4 diorama_a, vec2 diorama_b) { mainImage(diorama_a, diorama_b); }",
                source.get());
            flush();
            renameAll(text_, "diorama_image", "mainImage");
        }
        return std::move(text_);
    }

private:
    struct Conditional {
        Token directive;
        bool active = false;
        bool decided = false;
    };

    struct LoadedFile {
        Source source;
        Tokens tokens;
    };

    using Line = std::span<const Token>;

    void define(std::string_view name, std::string_view value) {
        if (const Tokens line = tokenize(fmt::format("{} {}", name, value), nullptr); !line.empty())
            macros_.define(line);
    }

    void setVersion(int version, bool es) {
        define("__VERSION__", std::to_string(version));
        macros_.undefine("GL_ES");
        if (es)
            define("GL_ES", "1");
    }

    /// Text is expanded in runs, because a macro's arguments may span lines and conditionals.
    void flush() {
        Tokens expanded = macros_.expand(std::exchange(waiting_, {}));
        std::ranges::move(expanded, std::back_inserter(text_.tokens));
    }

    Tokens expandShown(const ShownExpression& shown, const SourceFile& file) {
        Tokens tokens = tokenize(shown.text, &file);
        for (Token& token : tokens)
            token.line = shown.line;
        return macros_.expand(std::move(tokens));
    }

    void process(const SourceFile& file, const Tokens& tokens) {
        open_.push_back(&file);
        std::vector<Conditional> conditionals;
        for (auto begin = tokens.begin(); begin != tokens.end();) {
            const auto end =
                std::find_if(begin + 1, tokens.end(), [](const Token& token) { return token.startsLine; });
            const Line line(begin, end);
            begin = end;
            macros_.spend(line, line[0]);
            const bool active = conditionals.empty() || conditionals.back().active;
            if (active && line.back() == "\\")
                failAt(line.back(),
                       "a space or a comment follows this backslash, so it does not continue the line",
                       "make the backslash the line's last character");
            if (line[0] != "#") {
                if (active)
                    waiting_.insert(waiting_.end(), line.begin(), line.end());
                if (shown_ && line[0].line <= shown_->line && line.back().line >= shown_->line &&
                    shown_->isIn(file))
                    text_.shown = expandShown(*shown_, file);
            } else if (line.size() > 1 && !branch(line[1], line.subspan(2), conditionals) && active) {
                obey(line[1], line.subspan(2));
            }
        }
        if (!conditionals.empty())
            failAt(conditionals.back().directive, "this conditional is never closed", "add #endif");
        open_.pop_back();
    }

    /// False if the directive is not a conditional one.
    bool branch(const Token& directive, Line rest, std::vector<Conditional>& conditionals) {
        if (!isOneOf(directive.text, "if ifdef ifndef elif else endif"))
            return false;
        if (directive.text.starts_with("if"))
            conditionals.push_back({directive, false, !conditionals.empty() && !conditionals.back().active});
        if (conditionals.empty())
            failAt(directive, fmt::format("#{} has no #if", directive.text), "remove it or add the #if");
        if (directive == "endif") {
            conditionals.pop_back();
            return true;
        }
        Conditional& current = conditionals.back();
        current.active = !current.decided && holds(directive, rest);
        current.decided = current.decided || current.active;
        return true;
    }

    bool holds(const Token& directive, Line rest) {
        if (directive == "else")
            return true;
        if (directive == "if" || directive == "elif")
            return evaluateCondition(directive, rest, macros_);
        return macros_.isDefined(needArgument(directive, rest).text) == (directive == "ifdef");
    }

    static const Token& needArgument(const Token& directive, Line rest) {
        if (rest.empty())
            failAt(directive, fmt::format("nothing follows #{}", directive.text),
                   "complete the line or remove it");
        return rest[0];
    }

    void obey(const Token& directive, Line rest) {
        if (directive == "define" || directive == "undef") {
            flush();
            // The scene's defines win, so that a shader's own #define serves as the default.
            if (directive == "undef")
                macros_.undefine(needArgument(directive, rest).text);
            else if (!overridden_.contains(needArgument(directive, rest).text) ||
                     !macros_.isDefined(rest[0].text))
                macros_.define(rest);
        } else if (directive == "include") {
            include(directive, rest);
        } else if (directive == "version") {
            readVersion(directive, rest);
        } else if (directive == "extension") {
            define(needArgument(directive, rest).text, "1");
            if (!isOneOf(rest[0].text, builtInExtensions))
                text_.extensions.push_back({"#extension " + spell(rest), directive.file, directive.line});
        } else if (directive == "pragma") {
            if (spell(rest) == "once")
                once_.insert(directive.file);
            if (rest.size() == 2 && rest[0] == "diorama")
                text_.dialectPragma = lowerCase(rest[1].text);
        } else if (directive == "error") {
            failAt(directive, "#error " + spell(rest), "do what the shader asks for here");
        } else if (directive == "iUniform") {
            declareToyUniform(directive, rest);
        } else if (directive == "iKeyboard") {
            include(directive, tokenize("<diorama/keyboard.glsl>", directive.file));
        } else if (directive != "line" && directive != "StrictCompatibility" &&
                   !directive.text.starts_with(
                       "iChannel")) { // #line is ignored: messages give the true file and line.
            failAt(directive, fmt::format("#{} is not a GLSL directive", directive.text),
                   "correct or remove it");
        }
    }

    /// VS Code's "#iUniform float gain = 1.0 in {0.0, 4.0} step 0.1". Its #iChannel is the importer's
    /// business.
    void declareToyUniform(const Token& directive, Line rest) {
        const auto* range = std::find_if(rest.data(), rest.data() + rest.size(),
                                         [](const Token& token) { return isOneOf(token.text, "in step"); });
        const Line declaration(rest.data(), range);
        const std::string value = declaration.size() == 2 ? fmt::format(" = {}(0)", declaration[0].text) : "";
        for (Token& token :
             tokenize(fmt::format("uniform {}{};", spell(declaration), value), directive.file)) {
            token.line = directive.line;
            token.text = token == "color3" ? "vec3" : token.text;
            waiting_.push_back(std::move(token));
        }
    }

    void readVersion(const Token& directive, Line rest) {
        const double number = parseNumber(needArgument(directive, rest).text).value_or(0);
        if (number < 100 || number > 460)
            failAt(directive, fmt::format("there is no GLSL version {}", rest[0].text), "write #version 450");
        if (text_.version != 0)
            return;
        text_.version = static_cast<int>(number);
        text_.es = text_.version == 100 || (rest.size() > 1 && rest[1] == "es");
        setVersion(text_.version, text_.es);
    }

    void include(const Token& directive, Line rest) {
        std::string name = spell(rest);
        if (name.size() < 3 || !isOneOf(std::string{name.front(), name.back()}, "\"\" <>"))
            failAt(directive, "#include needs a path in quotes", "write #include \"file.glsl\"");
        name = name.substr(1, name.size() - 2);
        const LoadedFile*& known = resolved_[{directive.file, name}];
        if (known == nullptr)
            known = &load(directive, name);
        const SourceFile& file = *known->source;
        if (once_.contains(&file))
            return;

        // Include guards end a cycle on its second time round. A third means that there are none.
        if (std::ranges::count(open_, &file) >= 2) {
            std::vector<std::string> chain;
            for (auto link = std::ranges::find(open_.rbegin(), open_.rend(), &file).base() - 1;
                 link != open_.end(); ++link)
                chain.push_back((*link)->path().filename());
            failAt(directive,
                   fmt::format("includes form a cycle: {} -> {}", fmt::join(chain, " -> "), chain[0]),
                   "remove one #include, or put #pragma once in these files", Code::includeCycle);
        }
        if (open_.size() > limits::includeDepth)
            failAt(directive, fmt::format("includes nest deeper than the limit of {}", limits::includeDepth),
                   "flatten them", Code::limit);
        process(file, known->tokens);
    }

    fs::path find(const Token& directive, const std::string& name) const {
        fs::path path = resolvePath(directive.file->path().parent_path(), name);
        const auto isThere = [&](const fs::path& file) {
            return context_.tabs.contains(file) || context_.files.exists(file);
        };
        for (const fs::path& folder : context_.folders)
            if (!isThere(path) && isThere(resolvePath(folder, name)))
                path = resolvePath(folder, name);
        if (isThere(path))
            return path;
        if (constexpr std::string_view ours = "diorama/"; name.starts_with(ours)) {
            path = embeddedPath("shaders/" + name.substr(ours.size()));
            if (!isThere(path))
                failAt(directive, fmt::format("Diorama has no \"{}\"", name),
                       "include <diorama/lit.glsl> or <diorama/color.glsl>", Code::missingFile);
        } else if (isOneOf(name, "common packing")) {
            path = embeddedPath(fmt::format("shaders/three_{}.glsl", name));
        } else if (std::ranges::all_of(name, isWordCharacter)) {
            failAt(directive,
                   fmt::format("<{}> looks like one of three.js's chunks, of which Diorama has only <common> "
                               "and <packing>",
                               name),
                   "paste that chunk's text in, or give -I a folder that has a file of this name",
                   Code::missingFile);
        }
        return path;
    }

    const LoadedFile& load(const Token& directive, const std::string& name) {
        const fs::path path = find(directive, name);
        std::error_code ignored;
        const fs::path identity = fs::weakly_canonical(matchCase(path), ignored);
        LoadedFile& loaded = loaded_[identity.empty() ? path : identity];
        if (loaded.source)
            return loaded;
        try {
            loaded.source = context_.read(path);
        } catch (const InputError& error) {
            failAt(directive, error.what(), error.diagnostic.remedy + " (-I adds a folder to search)",
                   error.diagnostic.code);
        }
        text_.sources.push_back(loaded.source);
        loaded.tokens = tokenize(loaded.source->text(), loaded.source.get(), commentsContinue_);
        return loaded;
    }

    const IncludeContext& context_;
    const std::optional<ShownExpression>& shown_;
    ShaderText text_;
    bool commentsContinue_ = false;
    Macros macros_;
    Tokens waiting_;
    std::set<std::string> overridden_;
    std::map<fs::path, LoadedFile> loaded_;
    std::map<std::pair<const SourceFile*, std::string>, const LoadedFile*> resolved_;
    std::set<const SourceFile*> once_;
    std::vector<const SourceFile*> open_;
};

/// The rewrites rely on paired brackets, and glslang recurses over expressions without a bound of its own.
void checkStructure(const Tokens& tokens) {
    constexpr std::string_view openers = "([{";
    constexpr std::string_view closers = ")]}";
    std::vector<const Token*> open;
    std::size_t run = 0;
    for (const Token& token : tokens) {
        const char c = token.text[0];
        if ((c & 0x80) != 0)
            failAt(token,
                   fmt::format("\"{}\" ({}) is not a character of GLSL", token.text, codePointOf(token.text)),
                   "retype it in plain ASCII; web pages and word processors replace dashes and quotes, and "
                   "leave characters that cannot be seen");
        run = c == ';' || c == ',' || c == '{' ? 0 : run + 1;
        if (openers.find(c) != std::string_view::npos)
            open.push_back(&token);
        if (run > limits::expressionTokens || open.size() > limits::nesting)
            failAt(token,
                   fmt::format("this expression is over the limit of {} tokens or {} brackets deep",
                               limits::expressionTokens, limits::nesting),
                   "split it with variables", Code::limit);
        if (closers.find(c) == std::string_view::npos)
            continue;
        if (open.empty() || (open.back()->text[0] == '{' && c != '}'))
            failAt(token, fmt::format("this {} closes nothing", c),
                   "remove it, or add the bracket that it should close");
        if (openers.find(open.back()->text[0]) != closers.find(c))
            break;
        open.pop_back();
    }
    if (!open.empty())
        failAt(*open.back(), fmt::format("a {} on this line is never closed", open.back()->text),
               fmt::format("add the missing {}", closers[openers.find(open.back()->text[0])]));
}

/// glslang walks every member of every struct inside a struct, and each level of nesting can double those.
void checkStructs(const ShaderText& text) {
    struct Extent {
        std::size_t members = 0;
        std::size_t depth = 0;
    };
    std::map<std::string_view, Extent> known;
    const auto measure = [&](const auto& self, std::size_t& at) -> Extent {
        const Token& start = text[at];
        const std::string_view name = text[at + 1] == "{" ? std::string_view() : text[++at].text;
        Extent own;
        Extent ofMember;
        for (at += 2; at < text.size() && text[at] != "}"; ++at) {
            if (text[at] == "struct") {
                ofMember = self(self, at);
            } else if (const auto type = known.find(text[at].text);
                       type != known.end() && !isOneOf(text[at + 1].text, ", ;")) {
                ofMember = type->second;
            } else if (text[at] == "," || text[at] == ";") {
                own = {own.members + 1 + ofMember.members, std::max(own.depth, 1 + ofMember.depth)};
                ofMember = text[at] == ";" ? Extent() : ofMember;
            }
        }
        if (own.members > limits::structMembers || own.depth > limits::nesting)
            failAt(start,
                   fmt::format(
                       "with the structs inside it, this struct is over the limit of {} members or {} levels",
                       limits::structMembers, limits::nesting),
                   "nest fewer structs, or use an array", Code::limit);
        return known[name] = own;
    };
    for (std::size_t at = 0; at < text.size(); ++at)
        if (text[at] == "struct")
            measure(measure, at);
}

} // namespace

Source IncludeContext::read(const fs::path& path) const {
    const auto tab = tabs.find(path);
    return tab != tabs.end() ? tab->second : files.readText(path, limits::shaderBytes, diagnostics);
}

ShaderText preprocess(const Source& source, ShaderStage stage, const Defines& defines,
                      const IncludeContext& context, const std::optional<ShownExpression>& shown) {
    ShaderText text = Preprocessor(stage, context, shown).run(source, defines);
    checkStructure(text.tokens);
    checkStructure(text.shown);
    checkStructs(text);
    return text;
}

} // namespace diorama
