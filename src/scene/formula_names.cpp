#include "scene/formula_names.hpp"

#include "base/encoding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

namespace diorama {
namespace {

using formula::Mistake;
using formula::Type;
using formula::Variable;

std::string joinedSteps(std::span<const formula::NameStep> steps) {
    std::string path;
    for (const formula::NameStep& step : steps)
        path.append(path.empty() ? "" : ".").append(step.text);
    return path;
}

template <class Entries>
std::vector<std::string> namesOfEntries(const Entries& entries) {
    std::vector<std::string> names;
    for (const auto& entry : entries)
        names.push_back(entry.name);
    return names;
}

/// The exact name wins over one in another letter case.
template <class Entries>
std::optional<std::size_t> findEntry(const Entries& entries, std::string_view name) {
    for (const bool isExact : {true, false})
        for (std::size_t i = 0; i < entries.size(); ++i)
            if (isExact ? entries[i].name == name
                        : foldedName(entries[i].name) == foldedName(std::string(name)))
                return i;
    return std::nullopt;
}

/// Throws if the name ends before that step.
const formula::NameStep& stepAt(std::span<const formula::NameStep> steps, std::size_t step,
                                std::string_view what, std::span<const std::string> choices) {
    if (step == steps.size())
        throw Mistake(fmt::format("\"{}\" needs {} after it", joinedSteps(steps), what),
                      suggestName("", choices), steps[0].at);
    return steps[step];
}

Type typeOfColumn(CellKind kind) {
    return {kind == CellKind::text      ? Type::Kind::text
            : kind == CellKind::boolean ? Type::Kind::boolean
                                        : Type::Kind::number,
            static_cast<std::uint8_t>(widthOf(kind))};
}

} // namespace

Mistake changesBetweenFrames(std::string_view name, std::size_t at) {
    return {
        fmt::format("this value is worked out when the scene is loaded, so it cannot depend on \"{}\"", name),
        "use only parameters and data here, or move the formula to a key that can be animated", at};
}

std::string whyText(const Table& table, std::size_t column) {
    const Column& cells = table.columns()[column];
    std::size_t row = 0;
    while (row + 1 < table.rows() && (meansNothing(cells[row]) || kindOfCell(cells[row]) != CellKind::text))
        ++row;
    return fmt::format(
        R"(the column "{}" is text, since row {} has "{:.60}" ({}); write numbers there, or dates as 2024-01-31)",
        cells.name, row + 1, cells[row], table.placeOf(row, column).text());
}

int tableCalled(const Scene& scene, const NameScope& scope, std::string_view name) {
    const Stretch& own = scene.files[scope.file].data;
    if (const std::optional<std::size_t> index = findEntry(own.of(scene.data), name))
        return static_cast<int>(own.first + *index);
    throw Mistake(fmt::format("there is no table called \"{}\" in \"data\"", name),
                  suggestName(name, namesOfEntries(own.of(scene.data))), 0, Code::unknownName);
}

Variable FormulaNames::addInputs(FormulaInput input, Type type, Steps taken) {
    const Variable found{taken.size(), type, inputs_.size()};
    input.name = joinedSteps(taken);
    input.at = taken[0].at;
    for (std::size_t i = 0; i < type.width; ++i, ++input.component)
        inputs_.push_back(input);
    return found;
}

std::optional<Variable> FormulaNames::parameter(Steps steps, std::size_t nameStep) {
    const Stretch& own = scene_.files[scope_.file].params;
    const std::optional<std::size_t> found = findEntry(own.of(scene_.params), steps[nameStep].text);
    if (!found)
        return std::nullopt;
    const int index = static_cast<int>(own.first + *found);
    Parameter& entry = scene_.params[index].value;
    if (entry.value.list.empty())
        typeList_(entry.value, entry.formulas.front());
    const Type type{entry.value.kind == Numbers::Kind::boolean ? Type::Kind::boolean : Type::Kind::number,
                    static_cast<std::uint8_t>(entry.value.list.size())};
    return addInputs({FormulaInput::Kind::parameter, index}, type, steps.first(nameStep + 1));
}

Variable FormulaNames::counter(Steps steps) {
    if (scope_.copies < 0 || scene_.copies[scope_.copies].around.file != scope_.file)
        throw Mistake(
            fmt::format(R"("{}" has a value only in an object with "each" or "grid")", steps[0].text),
            scope_.file > 0 ? R"(make it a parameter, and pass it in with "with")"
                            : R"(add "each" to the object; a material must be written inside it)",
            steps[0].at, Code::unknownName);
    const bool isIndex = equalIgnoringCase(steps[0].text, "index");
    return addInputs({isIndex ? FormulaInput::Kind::index : FormulaInput::Kind::count, scope_.copies}, {},
                     steps.first(1));
}

std::size_t FormulaNames::columnOf(const Table& table, Steps steps, std::size_t step) {
    const std::vector<Column>& columns = table.columns();
    const formula::NameStep& name =
        stepAt(steps, step, "a column's name",
               step == steps.size() ? namesOfEntries(columns) : std::vector<std::string>());
    const std::optional<std::size_t> column = findEntry(columns, name.text);
    if (!column) {
        const std::vector<std::string> names = namesOfEntries(columns);
        const std::string nearest = nearestName(name.text, names).value_or("");
        throw Mistake(
            fmt::format("{} has no column \"{}\"", table.source()->path().filename().string(), name.text),
            std::ranges::all_of(nearest, isWordCharacter)
                ? suggestName(name.text, names)
                : fmt::format("did you mean {}['{}']?", joinedSteps(steps.first(step)), nearest),
            name.at, Code::unknownName);
    }
    if (std::ranges::count(columns, columns[*column].name, &Column::name) > 1)
        diagnostics_.warning(Code::duplicateName, wholeFile(table.source()->path()),
                             fmt::format("two columns are called \"{}\", and the first is used", name.text),
                             "rename one of them");
    return *column;
}

Variable FormulaNames::cell(Steps steps) {
    int copies = scope_.copies;
    while (copies >= 0 && scene_.copies[copies].table < 0)
        copies = scene_.copies[copies].around.copies;
    if (copies < 0 || scene_.copies[copies].around.file != scope_.file)
        throw Mistake(R"("row" has a value only in an object whose "each" names a table)",
                      R"(add "each": "NAME" to the object; a material must be written inside it)",
                      steps[0].at, Code::unknownName);
    FormulaInput input{.kind = FormulaInput::Kind::cell,
                       .owner = copies,
                       .table = scene_.data[scene_.copies[copies].table].value.table};
    input.column = columnOf(*input.table, steps, 1);
    const Type type = typeOfColumn(input.table->kindOf(input.column));
    input.isText = type.kind == Type::Kind::text;
    Variable found = addInputs(input, type, steps.first(2));
    if (std::exchange(input.isText, true))
        found.hint = whyText(*input.table, input.column);
    else
        found.textInput = addInputs(input, {Type::Kind::text}, steps.first(2)).firstInput;
    return found;
}

Variable FormulaNames::summary(Steps steps) {
    const formula::NameStep& name =
        stepAt(steps, 1, "a table's name", namesOfEntries(scene_.files[scope_.file].data.of(scene_.data)));
    const Table* table = nullptr;
    try {
        table = scene_.data[tableCalled(scene_, scope_, name.text)].value.table.get();
    } catch (Mistake& mistake) {
        mistake.at = name.at;
        throw;
    }
    if (steps.size() == 3 && equalIgnoringCase(steps[2].text, "count"))
        return {.steps = 3, .constant = static_cast<double>(table->rows())};
    const std::size_t column = columnOf(*table, steps, 2);
    const std::vector<std::string> choices{"min", "max", "sum"};
    const formula::NameStep& wanted = stepAt(steps, 3, "min, max or sum", choices);
    const auto choice = std::ranges::find(choices, lowerCase(wanted.text));
    if (choice == choices.end())
        throw Mistake(fmt::format("a column has no \"{}\"", wanted.text), suggestName(wanted.text, choices),
                      wanted.at, Code::unknownName);
    if (const CellKind kind = table->kindOf(column); kind == CellKind::text || widthOf(kind) > 1)
        throw Mistake(fmt::format("only a column of single numbers has a \"{}\"", wanted.text),
                      kind == CellKind::text ? whyText(*table, column) : "choose another column",
                      steps[2].at);
    const ColumnValues& values = table->valuesOf(column);
    diagnostics_.add(values.problems);
    return {.steps = 4, .constant = std::array{values.min, values.max, values.sum}[choice - choices.begin()]};
}

Variable FormulaNames::audio(Steps steps) {
    const std::vector<std::string_view> words = split(audioBands, ' ');
    const std::vector<std::string> bands(words.begin(), words.end());
    const formula::NameStep& name = stepAt(steps, 1, "a band's name", bands);
    const auto band = std::ranges::find(bands, lowerCase(name.text));
    if (band == bands.end())
        throw Mistake(fmt::format("the audio has no \"{}\"", name.text), suggestName(name.text, bands),
                      name.at, Code::unknownName);
    return addInputs({FormulaInput::Kind::audio, -1, static_cast<std::size_t>(band - bands.begin())}, {},
                     steps.first(2));
}

Variable FormulaNames::path(Steps steps) {
    if (paths_ == nullptr)
        throw changesBetweenFrames(joinedSteps(steps), steps[0].at);
    const auto isWorldPosition = [](const formula::NameStep& step) {
        return equalIgnoringCase(step.text, "worldPosition");
    };
    if (const auto last = std::ranges::find_if(steps, isWorldPosition);
        last - steps.begin() >= 2 && last != steps.end() && equalIgnoringCase(steps[0].text, "objects")) {
        const std::string name = joinedSteps({steps.begin() + 1, last});
        std::string_view rest = name;
        const Object* object = paths_->takeObject(rest, scope_);
        if (object == nullptr || !rest.empty())
            throw Mistake(fmt::format("there is no object called \"{}\"", name),
                          suggestName(name, paths_->objectLabels(scope_)), steps[1].at, Code::unknownName);
        return addInputs({FormulaInput::Kind::worldPosition, object->id}, {Type::Kind::number, 3},
                         {steps.begin(), last + 1});
    }

    // The last steps may be swizzles that a path has no words for, such as "xz".
    for (Steps taken = steps; !taken.empty();
         taken = taken.first(formula::isSwizzle(taken.back().text) ? taken.size() - 1 : 0)) {
        const std::string written = joinedSteps(taken);
        if (const Slot slot = paths_->follow(written, scope_); slot.list && slot.list->list.empty())
            typeList_(*slot.list, slot.listFormula);
        const Slot slot = paths_->find(written, scope_);
        if (slot.numbers.size() > 4)
            throw Mistake(fmt::format("\"{}\" holds {} numbers, and a formula's vectors have up to 4",
                                      written, slot.numbers.size()),
                          "name one of them, as in [0]", steps[0].at);
        if (!slot.numbers.empty())
            return addInputs({FormulaInput::Kind::path},
                             {slot.kind == Slot::Kind::boolean ? Type::Kind::boolean : Type::Kind::number,
                              static_cast<std::uint8_t>(slot.numbers.size())},
                             taken);
    }
    try {
        paths_->resolve(joinedSteps(steps), scope_);
    } catch (const InputError& error) {
        throw Mistake(error.what(), error.diagnostic.remedy, steps[0].at, Code::unknownName);
    }
    throw unknown(steps);
}

Mistake FormulaNames::unknown(Steps steps) const {
    std::vector<std::string> names = namesOfEntries(scene_.files[scope_.file].params.of(scene_.params));
    for (const std::string_view name :
         split("time frame width height pi index count row params data audio objects "
               "materials lights camera cameras projection",
               ' '))
        names.emplace_back(name);
    const std::string& name = steps[0].text;
    std::string remedy = suggestName(name, names);
    if (const std::string whole = "objects." + joinedSteps(steps);
        paths_ && paths_->follow(whole, scope_).lastObject)
        remedy = fmt::format("did you mean \"{}\"?", whole);
    if (const int table = scope_.copies < 0 ? -1 : scene_.copies[scope_.copies].table;
        table >= 0 && findEntry(scene_.data[table].value.table->columns(), name))
        remedy = fmt::format("did you mean \"row.{}\"?", name);
    return {fmt::format("there is no parameter or value called \"{}\"", name), remedy, steps[0].at,
            Code::unknownName};
}

Variable FormulaNames::variable(Steps steps) {
    using Kind = FormulaInput::Kind;
    const std::string first = lowerCase(steps[0].text);
    // A parameter hides a built-in name, so that a scene may call one "height".
    if (steps.size() == 1 || (formula::isSwizzle(steps[1].text) && !isOneOf(first, "row params objects")))
        if (const std::optional<Variable> found = parameter(steps, 0))
            return *found;
    for (const auto& [name, kind] : {std::pair("time", Kind::time), std::pair("frame", Kind::frame),
                                     std::pair("width", Kind::width), std::pair("height", Kind::height)})
        if (first == name)
            return addInputs({kind}, {}, steps.first(1));
    if (first == "params") {
        const std::vector<std::string> names =
            namesOfEntries(scene_.files[scope_.file].params.of(scene_.params));
        const formula::NameStep& name = stepAt(steps, 1, "a parameter's name", names);
        if (const std::optional<Variable> found = parameter(steps, 1))
            return *found;
        throw Mistake(fmt::format("there is no parameter called \"{}\"", name.text),
                      suggestName(name.text, names), name.at, Code::unknownName);
    }
    if (isOneOf(first, "index count"))
        return counter(steps);
    if (isOneOf(first, "row data audio"))
        return first == "row" ? cell(steps) : first == "data" ? summary(steps) : audio(steps);
    static const std::vector<std::string> keys = keyNamesOf<Scene>();
    if (std::ranges::any_of(keys, [&](const std::string& key) { return equalIgnoringCase(key, first); }))
        return path(steps);
    if (const std::optional<Variable> found = parameter(steps, 0)) // So that the step after it is blamed.
        return *found;
    throw unknown(steps);
}

std::vector<FormulaInput> FormulaNames::inputsOf(const formula::Program& program) {
    std::vector<FormulaInput> used;
    for (const std::size_t number : program.inputs) {
        FormulaInput& input = used.emplace_back(inputs_[number]);
        if (!input.table)
            continue;
        const CellKind kind = input.table->kindOf(input.column);
        if (!input.isText || kind == CellKind::number)
            diagnostics_.add(input.table->valuesOf(input.column).problems);
        const std::vector<double>& cells =
            input.isText ? input.table->codesOf(input.column) : input.table->valuesOf(input.column).numbers;
        input.cells = cells.empty() ? nullptr : &cells[input.component];
        input.stride = input.isText ? 1 : widthOf(kind);
    }
    return used;
}

} // namespace diorama
