#include "scene/formula_compiler.hpp"

#include "scene/path_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace diorama {
namespace {

InputError located(const formula::Mistake& mistake, const FormulaSource& source) {
    return {mistake.code, source.locate(mistake.at), mistake.what(), mistake.remedy};
}

/// How many bytes of UTF-8 the escape "\uXXXX" at the front stands for. A pair of surrogates has four.
std::size_t bytesOfEscape(std::string_view escape) {
    const std::string digits = lowerCase(escape.substr(2, 4));
    return digits < "0080" ? 1 : digits < "0800" || (digits >= "d800" && digits < "e000") ? 2 : 3;
}

} // namespace

Location FormulaSource::locate(std::size_t at) const {
    const std::string_view written = json->spelling();
    std::size_t place = 1;
    for (std::size_t byte = 0; byte < start + at && place + 1 < written.size();) {
        const bool isUnicode = written.substr(place, 2) == "\\u";
        byte += isUnicode ? bytesOfEscape(written.substr(place)) : 1;
        place += isUnicode ? 6 : written[place] == '\\' ? 2 : 1;
    }
    return json->source->locate(json->begin + place);
}

template <class Work>
auto FormulaCompiler::within(int formula, const Work& work) {
    if (const auto again = std::ranges::find(open_, formula); again != open_.end()) {
        PathResolver ownPaths(scene_);
        std::vector<std::string> chain;
        for (const int link : std::span(again, open_.end()))
            chain.push_back(readablePath(
                scene_, {.scope = {scene_.formulas[link].scope.file}, .target = scene_.formulas[link].target},
                ownPaths));
        // Whichever of them is met first, the message is the same, and so it is given once.
        const auto first = std::ranges::min_element(again, open_.end());
        std::ranges::rotate(chain, chain.begin() + (first - again));
        throw InputError(Code::formulaCycle, scene_.formulas[*first].locate(),
                         fmt::format("formulas form a cycle: {} -> {}", fmt::join(chain, " -> "), chain[0]),
                         "give one of them a value that does not depend on the others");
    }
    if (open_.size() == limits::formulaDepth)
        throw InputError(Code::limit, scene_.formulas[formula].locate(),
                         fmt::format("parameters depend on each other more deeply than the limit of {}",
                                     limits::formulaDepth),
                         "join some of their formulas");
    open_.push_back(formula);
    try {
        auto result = work();
        open_.pop_back();
        return result;
    } catch (...) {
        open_.pop_back();
        throw;
    }
}

CompiledFormula FormulaCompiler::compile(const FormulaSource& source, bool prefersText) {
    FormulaNames names(scene_, paths_, source.scope, diagnostics_,
                       std::bind_front(&FormulaCompiler::typeList, this));
    try {
        formula::Program program =
            formula::compile(source.text, std::bind_front(&FormulaNames::variable, &names), prefersText);
        std::vector<FormulaInput> inputs = names.inputsOf(program);
        return {std::move(program), std::move(inputs)};
    } catch (const formula::Mistake& mistake) {
        throw located(mistake, source);
    }
}

const CompiledFormula& FormulaCompiler::compiled(int formula) {
    FormulaSource& source = scene_.formulas[formula];
    if (!source.compiled)
        source.compiled =
            within(formula, [&] { return std::make_shared<const CompiledFormula>(compile(source)); });
    return *source.compiled;
}

void FormulaCompiler::typeList(Numbers& list, int formula) {
    const formula::Type type = compiled(formula).program.type;
    list = {std::vector<double>(type.width), type == formula::Type{formula::Type::Kind::boolean}
                                                 ? Numbers::Kind::boolean
                                                 : Numbers::Kind::plain};
}

std::optional<double> FormulaCompiler::fixedParameter(int index, std::size_t component) {
    Parameter& parameter = scene_.params[index].value;
    parameter.isBaked = true;
    const std::string whole = fmt::format("params.@{}", index);
    for (const int formula : parameter.formulas) {
        const FormulaSource& source = scene_.formulas[formula];
        const bool isWhole = source.target == whole;
        if (!isWhole && source.target != fmt::format("{}.{}", whole, component))
            continue;
        const CompiledFormula& program = compiled(formula);
        if (!fixedValues_.contains(formula)) {
            const auto value = within(formula, [&] { return fixedValue(source, program); });
            fixedValues_[formula] = value;
        }
        const std::optional<formula::Result>& value = fixedValues_[formula];
        if (!isWhole || component < program.program.type.width) // A colour keeps its alpha.
            return value ? std::optional((*value)[isWhole ? component : 0]) : std::nullopt;
    }
    return parameter.value.list[component];
}

std::optional<double> FormulaCompiler::fixedInput(const FormulaSource& source, const FormulaInput& input) {
    using enum FormulaInput::Kind;
    if (input.kind == parameter)
        return fixedParameter(input.owner, input.component);
    if (input.kind != index && input.kind != count && input.kind != cell)
        throw located(changesBetweenFrames(input.name, input.at), source);
    Copies& copies = scene_.copies[input.owner];
    if (input.kind == count)
        return static_cast<double>(copies.count);
    copies.needsTwins = true;
    if (copies.count == 0)
        return std::nullopt;
    return input.kind == index ? static_cast<double>(copies.first) : input.cells[copies.first * input.stride];
}

std::optional<formula::Result> FormulaCompiler::fixedValue(const FormulaSource& source,
                                                           const CompiledFormula& compiled) {
    // Gathered first, so that a chain of parameters does not hold a set of registers for each link.
    std::vector<double> values;
    for (const FormulaInput& input : compiled.inputs) {
        const std::optional<double> value = fixedInput(source, input);
        if (!value)
            return std::nullopt;
        values.push_back(*value);
    }
    values.resize(values.size() + compiled.program.constants.size() + compiled.program.code.size());
    return formula::run(compiled.program, values.data());
}

std::optional<std::string> FormulaCompiler::fixedText(const FormulaSource& source,
                                                      const CompiledFormula& compiled,
                                                      const formula::NumberFormat& format) {
    const std::optional<formula::Result> value = fixedValue(source, compiled);
    const formula::Type type = compiled.program.type;
    if (!value)
        return std::nullopt;
    if (type.kind != formula::Type::Kind::text)
        return std::string(
            formula::SpelledValue(std::span(*value).first(type.width), type.kind, format).text());
    if (format != formula::NumberFormat())
        throw InputError(Code::badFormula, source.locate(),
                         "this gives a text, and the format is for a number",
                         compiled.inputs.empty() || !compiled.inputs[0].table
                             ? "remove the format"
                             : whyText(*compiled.inputs[0].table, compiled.inputs[0].column));
    for (const FormulaInput& input : compiled.inputs)
        if (input.isText && fixedInput(source, input) == value->front())
            return input.table->labelOf(scene_.copies[input.owner].first, input.column);
    return *std::ranges::find(compiled.program.texts, value->front(), formula::codeOf);
}

std::optional<Json> FormulaCompiler::fixedJson(const FormulaSource& source, const CompiledFormula& compiled) {
    const formula::Type type = compiled.program.type;
    Json json{.type = Json::Type::string,
              .keyBegin = source.json->keyBegin,
              .begin = source.json->begin,
              .end = source.json->end,
              .source = source.json->source};
    if (type.kind == formula::Type::Kind::text) {
        const std::optional<std::string> text = fixedText(source, compiled, {});
        json.string = text.value_or("");
        return text ? std::optional(json) : std::nullopt;
    }
    const std::optional<formula::Result> value = fixedValue(source, compiled);
    if (!value)
        return std::nullopt;
    std::vector<Json> numbers(type.width, json);
    for (std::size_t i = 0; i < type.width; ++i) {
        if (!std::isfinite((*value)[i])) {
            diagnostics_.warning(
                Code::notFinite, source.locate(),
                "this formula gives no finite number, so the key keeps its default",
                "look for a division by zero, the root of a negative number, or an empty cell");
            return std::nullopt;
        }
        numbers[i].type =
            type.kind == formula::Type::Kind::boolean ? Json::Type::boolean : Json::Type::number;
        // So that a count such as 0.1 * 30 is whole.
        const double whole = std::round((*value)[i]);
        numbers[i].number = whole != 0 && std::abs((*value)[i] - whole) < 1e-12 ? whole : (*value)[i];
    }
    if (type.width == 1)
        return numbers[0];
    json.type = Json::Type::array;
    json.items = std::move(numbers);
    return json;
}

SideFormula FormulaCompiler::sideFormula(const FormulaSource& source, const CompiledFormula& compiled,
                                         std::size_t component) {
    SideFormula side{compiled.program};
    side.program.result.fill(side.program.result[component]);
    for (std::size_t i = 0; i < compiled.inputs.size(); ++i) {
        const FormulaInput& input = compiled.inputs[i];
        if (input.kind == FormulaInput::Kind::width || input.kind == FormulaInput::Kind::height) {
            side.program.inputs[i] = input.kind == FormulaInput::Kind::width ? 0 : 1;
        } else {
            side.program.inputs[i] = 2 + side.fixed.size();
            side.fixed.push_back(fixedInput(source, input).value_or(0));
        }
    }
    return side;
}

std::pair<formula::FieldText, std::vector<FormulaSource>> FormulaCompiler::fieldsOf(const Json& json,
                                                                                    const NameScope& scope) {
    try {
        formula::FieldText text = formula::splitFields(json.string);
        std::vector<FormulaSource> sources;
        for (const formula::Field& field : text.fields)
            sources.push_back({&json, field.formula, field.at, scope});
        return {std::move(text), std::move(sources)};
    } catch (const formula::Mistake& mistake) {
        throw located(mistake, {&json});
    }
}

void FormulaCompiler::checkFit(const FormulaSource& source, const Slot& slot) const {
    using enum formula::Type::Kind;
    const formula::Type type = source.compiled->program.type;
    const formula::Type wanted{slot.kind == Slot::Kind::boolean ? boolean : number,
                               static_cast<std::uint8_t>(slot.numbers.size())};
    const bool fitsWidth = type.width == wanted.width ||
                           (slot.kind == Slot::Kind::color && type.width == 3) ||
                           (slot.kind == Slot::Kind::extent && type.width == 1);
    if (slot.key.motion != Motion::animatable)
        throw InputError(Code::badFormula, source.locate(),
                         fmt::format("\"{}\" cannot change between frames here", slot.key.name),
                         "write its value");
    if (fitsWidth && (type.kind == number || (type.kind == boolean && (wanted.kind == boolean || slot.list))))
        return;
    const auto cell = std::ranges::find_if(source.compiled->inputs, &FormulaInput::isText);
    throw InputError(
        Code::wrongType, source.locate(),
        fmt::format("\"{}\" needs a {} here, and this formula gives a {}", slot.key.name,
                    slot.kind == Slot::Kind::color ? "vec3 or a vec4" : wanted.name(), type.name()),
        type.kind == text && cell != source.compiled->inputs.end() ? whyText(*cell->table, cell->column)
        : type.kind == text && slot.kind == Slot::Kind::camera     ? "choose a camera by its number, from 0"
        : type.kind == text    ? "use numbers; for a colour, write vec3(r, g, b) or make it a parameter"
        : type.kind == boolean ? "turn it into 0 or 1 with float(), or choose with ? and :"
        : wanted.width > type.width
            ? fmt::format("build one with {}(), or give each component a formula of its own", wanted.name())
            : "choose components, as in .x or .xyz");
}

void FormulaCompiler::report(const InputError& error, const NameScope& scope) {
    const Code code = error.diagnostic.code;
    for (int at = scope.copies; at >= 0; at = scene_.copies[at].around.copies)
        if (scene_.copies[at].table >= 0 && scene_.copies[at].count == 0 &&
            (code == Code::wrongType || code == Code::badFormula))
            return;
    diagnostics_.add(error.diagnostic);
}

void FormulaCompiler::compileAll(PathResolver& paths) {
    paths_ = &paths;
    for (int index = 0; index < std::ssize(scene_.formulas) && !diagnostics_.full(); ++index) {
        FormulaSource& source = scene_.formulas[index];
        if (source.target.empty()) { // "with" has replaced it.
            source.compiled.reset();
            continue;
        }
        try {
            const CompiledFormula& program = compiled(index);
            if (const Slot slot = paths.follow(source.target); slot.list && slot.list->list.empty())
                typeList(*slot.list, index);
            const Slot slot = paths.find(source.target);
            if (slot.numbers.empty()) { // What it is written in had a mistake, and was dropped.
                source.compiled.reset();
                continue;
            }
            checkFit(source, slot);
            if (slot.given)
                *slot.given = true;
            // The uniform may be a specialization constant, which is needed as the scene is loaded.
            const auto isPlainParameter = [&](const FormulaInput& input) {
                return input.kind == FormulaInput::Kind::parameter &&
                       scene_.params[input.owner].value.formulas.empty();
            };
            if (!slot.uniform.empty() && std::ranges::all_of(program.inputs, isPlainParameter)) {
                const formula::Result value = formula::evaluate(program.program, [&](std::size_t i) {
                    return scene_.params[program.inputs[i].owner]
                        .value.value.list[program.inputs[i].component];
                });
                if (slot.numbers.size() == 1 && std::isfinite(value[0]))
                    slot.numbers[0] = value[0];
            }
        } catch (const InputError& error) {
            report(error, source.scope);
            source.compiled.reset();
        }
    }
}

} // namespace diorama
