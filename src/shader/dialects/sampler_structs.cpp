// "uniform Material material;" with a sampler member "diffuse" gains a uniform "material<dot>diffuse",
// and every use, parameter and argument follows.
#include "base/limits.hpp"
#include "base/text.hpp"
#include "shader/dialects/rewrites.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

struct LiftedSampler {
    std::string type;
    std::string path;  ///< The member's name, and those of nested structs, each after memberSeparator.
    std::string array; ///< "[4]" or nothing.
};

using LiftedSamplers = std::vector<LiftedSampler>;

class SamplerLifter {
public:
    explicit SamplerLifter(ShaderText& text) : text_(text), patch_(text) {}

    void run() {
        for (const Statement& statement : globalStatements(text_)) {
            const std::size_t keyword = findOutsideBrackets(text_, statement, "struct");
            const bool definesStruct =
                statement.body == 0 && keyword < statement.end && text_[keyword + 2] == "{";
            if (definesStruct)
                readStruct(keyword);
            if (structs_.empty())
                continue;
            if (statement.body == 0 && hasOutsideBrackets(text_, statement, "uniform"))
                liftUniforms(statement);
            else if (!definesStruct)
                rewriteFunction(statement);
        }
        patch_.apply();
    }

private:
    struct Variable {
        const LiftedSamplers* samplers = nullptr;
        std::string stem; ///< What its samplers' names start with.
    };
    using Variables = std::map<std::string, Variable>;

    std::string stemOf(std::size_t name) const {
        return text_[name].text + std::string(text_[name + 1] == "[" ? subscriptMarker : "");
    }

    const LiftedSamplers* samplersIn(const Token& type) const {
        const auto found = structs_.find(type.text);
        return found == structs_.end() ? nullptr : &found->second;
    }

    void readStruct(std::size_t keyword) {
        LiftedSamplers samplers;
        const std::size_t close = closingBracket(text_, keyword + 2);
        for (const Span member : splitAt(text_, {keyword + 3, close}, ";")) {
            const Token& type = text_[member.begin];
            const LiftedSamplers own{{type.text}};
            const LiftedSamplers* inner = isSamplerType(type.text) ? &own : samplersIn(type);
            if (inner == nullptr)
                continue;
            for (const Span declarator : splitAt(text_, {member.begin + 1, member.end}, ","))
                for (const LiftedSampler& sampler : *inner) {
                    samplers.push_back(
                        {sampler.type,
                         std::string(memberSeparator) + text_[declarator.begin].text + sampler.path,
                         spell(text_, {declarator.begin + 1, declarator.end}) + sampler.array});
                    spend(samplers.back().path.size() + samplers.back().array.size(), type);
                }
            if (inner == &own)
                patch_.replace({member.begin, std::min(member.end + 1, close)}, "");
        }
        if (samplers.empty())
            return;
        patch_.insert(close, "float diorama_filler;"); // A struct cannot be empty.
        structs_[text_[keyword + 1].text] = std::move(samplers);
    }

    /// Structs within structs multiply.
    void spend(std::size_t bytes, const Token& cause) {
        written_ += bytes;
        if (written_ > limits::shaderBytes)
            failAt(cause, "these structs hold too many samplers", "use fewer", Code::limit);
    }

    /// `format` takes the sampler's type, its name and its brackets.
    std::string listSamplers(const LiftedSamplers& samplers, Span declarator, std::string_view format) {
        std::string glsl;
        for (const LiftedSampler& sampler : samplers) {
            const std::string entry =
                fmt::format(fmt::runtime(format), sampler.type, stemOf(declarator.begin) + sampler.path,
                            spell(text_, {declarator.begin + 1, declarator.end}) + sampler.array);
            spend(entry.size(), text_[declarator.begin]);
            glsl += entry;
        }
        return glsl;
    }

    void liftUniforms(const Statement& statement) {
        std::size_t type = findOutsideBrackets(text_, statement, "uniform") + 1;
        const bool definesStruct = text_[type] == "struct";
        type += definesStruct ? 1 : 0;
        const LiftedSamplers* samplers = samplersIn(text_[type]);
        if (samplers == nullptr)
            return;
        const std::size_t names = definesStruct ? closingBracket(text_, type + 1) + 1 : type + 1;
        for (const Span declarator : splitAt(text_, {names, statement.end - 1}, ",")) {
            uniforms_[text_[declarator.begin].text] = {samplers, stemOf(declarator.begin)};
            patch_.insert(statement.end, listSamplers(*samplers, declarator, "uniform {} {} {};"));
        }
    }

    void rewriteFunction(const Statement& statement) {
        const std::size_t open = findOutsideBrackets(text_, statement, "( =");
        if (open == statement.end || text_[open] != "(")
            return;
        Variables parameters;
        for (const Span parameter : splitAt(text_, {open + 1, closingBracket(text_, open)}, ",")) {
            std::size_t type = parameter.begin;
            while (isOneOf(text_[type].text, "const in"))
                ++type;
            const LiftedSamplers* samplers = samplersIn(text_[type]);
            parameters[text_[type + 1].text] = {samplers,
                                                stemOf(type + 1)}; // Any kind hides a uniform of its name.
            if (samplers == nullptr)
                continue;
            const bool isNamed = type + 1 < parameter.end;
            patch_.insert(parameter.end,
                          listSamplers(*samplers, {isNamed ? type + 1 : type, parameter.end}, ", {} {} {}"));
        }
        for (std::size_t at = statement.body; at != 0 && at < statement.end; ++at) {
            const Variables& scope = parameters.contains(text_[at].text) ? parameters : uniforms_;
            const auto found = scope.find(text_[at].text);
            if (found != scope.end() && found->second.samplers != nullptr && text_[at - 1] != ".")
                rewriteUse(at, found->second.stem, *found->second.samplers);
        }
    }

    /// Follows "name[i].a.b" for as long as it leads towards a sampler.
    void rewriteUse(std::size_t name, const std::string& stem, const LiftedSamplers& samplers) {
        std::string path;
        std::string subscripts;
        std::size_t at = name + 1;
        const auto within = [&](const std::string& prefix) {
            return [&](const LiftedSampler& sampler) {
                return (sampler.path + std::string(memberSeparator)).starts_with(prefix);
            };
        };
        while (text_[at] == "[" || text_[at] == ".") {
            const std::size_t next = text_[at] == "[" ? closingBracket(text_, at) + 1 : at + 2;
            if (text_[at] == "[")
                subscripts += spell(text_, {at, next});
            else
                path.append(memberSeparator).append(text_[at + 1].text);
            at = next;
            if (std::ranges::find(samplers, path, &LiftedSampler::path) != samplers.end()) {
                patch_.replace({name, at}, fmt::format("{}{}{}", stem, path, subscripts));
                return;
            }
            if (const std::string prefix = path + std::string(memberSeparator);
                std::ranges::none_of(samplers, within(prefix)))
                return;
        }
        // What is left is a struct. As an argument, it takes its samplers along.
        if (!isOneOf(text_[name - 1].text, "( ,") || !isOneOf(text_[at].text, ") ,"))
            return;
        const std::string prefix = path + std::string(memberSeparator);
        for (const LiftedSampler& sampler : samplers)
            if (within(prefix)(sampler)) {
                spend(sampler.path.size() + subscripts.size(), text_[name]);
                patch_.insert(at, fmt::format(", {}{}{}", stem, sampler.path, subscripts));
            }
    }

    ShaderText& text_;
    Patch patch_;
    std::map<std::string, LiftedSamplers> structs_;
    Variables uniforms_;
    std::size_t written_ = 0;
};

} // namespace

void liftSamplersFromStructs(ShaderText& text) {
    SamplerLifter(text).run();
}

} // namespace diorama
