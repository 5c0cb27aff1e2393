// Parameters, tables, and the keys of a track that come from a table.
#include "scene/scene_reader.hpp"
#include "scene/table_reader.hpp"

#include <numeric>
#include <utility>

namespace diorama {
namespace {

/// A formula is taken as it is, and a column's name as the formula that reads it.
FormulaSource columnFormula(const Json& json, const NameScope& scope) {
    if (isFormula(json))
        return formulaAt(json, scope);
    if (!json.isString())
        throw InputError(Code::wrongType, json.location(),
                         fmt::format("a column's name belongs here, not {}", json.describe()),
                         R"(write it like "time": "t", "value": ["x", "y", "z"])");
    const char quote = contains(json.string, "\"") ? '\'' : '"';
    return {&json, fmt::format("row[{0}{1}{0}]", quote, json.string), 0, scope};
}

} // namespace

void SceneReader::readParameterValue(const Json& json, std::size_t index) {
    const Trail::Step step = trail.root("params", index);
    const std::string name = scene_.params[index].name;
    const std::size_t firstFormula = scene_.formulas.size();
    Numbers value;
    const bool isGood = json.isObject()
                            ? wrongType(json, {name}, "a number, a vector, a colour or a boolean", "2")
                            : read(json, {name, {}, Motion::animatable}, value);
    if (value.list.size() > 4)
        diagnostics.error(Code::wrongLength, json.location(),
                          fmt::format("the parameter \"{}\" has {} numbers, and a vector has up to 4", name,
                                      value.list.size()),
                          R"(split it, or make it a table in "data")");
    if (!isGood || value.list.size() > 4) {
        value = {{0}};
        scene_.formulas.resize(firstFormula);
    }
    if (json.type == Json::Type::boolean || isOneOf(lowerCase(json.string), "true false"))
        value.kind = Numbers::Kind::boolean;

    Parameter& parameter = scene_.params[index].value;
    parameter.value = std::move(value);
    parameter.formulas.resize(scene_.formulas.size() - firstFormula);
    std::iota(parameter.formulas.begin(), parameter.formulas.end(), static_cast<int>(firstFormula));
}

bool SceneReader::read(const Json& json, const Key& key, Dictionary<Parameter>& parameters) {
    file().params.first = parameters.size();
    const bool isGood = forEachEntry(json, key, limits::parameters, [&](const Json& member) {
        parameters.push_back({member.key, {.value = {{0}}}, &member});
        ++file().params.count;
        if (member.isObject() && !has(&member, "value"))
            diagnostics.error(Code::missingKey, member.location(), "a parameter needs \"value\"",
                              R"(write it like {"value": 2, "range": [0, 10]})");
        else
            readParameterValue(member.isObject() ? *member.find("value") : member, parameters.size() - 1);
    });
    // A range may be a formula of any of them.
    for (Named<Parameter>& entry : file().params.of(parameters)) {
        if (!entry.json->isObject())
            continue;
        std::optional<Vec2>& range = entry.value.range;
        readMembers(*entry.json, {entry.name}, entry.value, {"value"});
        if (range && range->x >= range->y) {
            diagnostics.error(Code::outOfRange, locate(entry.json, "range"), "this range does not rise",
                              "write its lower end first, as in [0, 10]");
            range.reset();
        }
    }
    return isGood;
}

/// Each value takes the place of the parameter's own, and is read as the outer file would read it.
void SceneReader::readWith(const Json& with, const NameScope& outer) {
    const Stretch own = file().params;
    std::vector<std::string> names;
    NameIndex indices;
    for (const Named<Parameter>& entry : own.of(scene_.params))
        names.push_back(entry.name);
    for (std::size_t i = 0; i < names.size(); ++i)
        indices.add(names[i], static_cast<int>(own.first + i));

    const NameScope inner = std::exchange(scope, outer);
    for (const Json& member : with.items) {
        const int index = indices.find(member.key);
        if (index < 0)
            diagnostics.error(Code::unknownName, member.keyLocation(),
                              fmt::format("{} has no parameter \"{}\"",
                                          openScenes_.back()->path().filename().string(), member.key),
                              suggestName(member.key, names));
        if (index < 0 || member.isNull())
            continue;
        Parameter& parameter = scene_.params[index].value;
        const Numbers declared = parameter.value;
        for (const int formula : parameter.formulas)
            scene_.formulas[formula].target.clear();
        readParameterValue(member, index);

        Numbers& value = parameter.value;
        if (declared.kind == Numbers::Kind::color && value.list.size() == 3)
            value.list.push_back(1);
        if (declared.list.size() == 3 && value.kind == Numbers::Kind::color)
            value.list.resize(3);
        if (!declared.list.empty() && !value.list.empty() && value.list.size() != declared.list.size())
            diagnostics.error(Code::wrongLength, member.location(),
                              fmt::format("the parameter \"{}\" holds {} number{}, and this gives {}",
                                          member.key, declared.list.size(),
                                          declared.list.size() == 1 ? "" : "s", value.list.size()),
                              "give as many");
        // It keeps its type, and a formula that fails falls back to its own value.
        if (!declared.list.empty())
            value = {value.list.size() == declared.list.size() ? value.list : declared.list, declared.kind};
    }
    scope = inner;
}

bool SceneReader::read(const Json& json, const Key& key, DataSource& data) {
    std::shared_ptr<const Table>& table = tables_[&json];
    try {
        if (FileName file; !table && json.isArray())
            table = readJsonTable(json);
        else if (!table && files_ && read(json, key, file))
            table = readTableFile(file.path, *files_, diagnostics);
    } catch (InputError& error) {
        if (!error.diagnostic.location.file)
            error.diagnostic.location = json.location();
        throw; // Every formula that reads the table would be blamed as well.
    }
    if (!table)
        throw InputError(Code::badTable, json.location(),
                         fmt::format("the table \"{}\" cannot be read", key.name),
                         R"(name a file, as in "cities.csv", or write a list of objects)");
    data.table = table;
    return true;
}

bool SceneReader::read(const Json& json, const Key& key, Dictionary<DataSource>& tables) {
    file().data.first = tables.size();
    return forEachEntry(json, key, limits::parameters, [&](const Json& member) {
        DataSource data;
        read(member, {member.key}, data);
        tables.push_back({member.key, std::move(data), &member});
        ++file().data.count;
    });
}

/// Throws InputError.
int SceneReader::tableAt(const Json& name) {
    try {
        return tableCalled(scene_, scope, trimmed(name.string));
    } catch (const formula::Mistake& mistake) {
        const bool isFile = isOneOf(extensionOf(name.string), ".csv .tsv .json");
        throw InputError(
            mistake.code, name.location(), mistake.what(),
            isFile ? fmt::format(R"(add "data": {{"rows": {}}} to the scene, and write "rows" here)",
                                 quoteJson(name.string))
                   : mistake.remedy);
    }
}

/// The table's rows are gone through as if they were an object's copies. Throws InputError.
void SceneReader::readKeysFromTable(const Json& json, std::vector<KeyFrame>& keys) {
    const std::vector<std::string> known{"data", "time", "value"};
    reportUnknownKeys(json, known);
    for (const std::string& key : known)
        if (!has(&json, key))
            throw InputError(Code::missingKey, json.location(),
                             fmt::format("keys from a table need \"{}\"", key),
                             R"(write them like {"data": "flight", "time": "t", "value": ["x", "y", "z"]})");
    const int tableIndex = tableAt(*json.find("data"));
    const Table& table = *scene_.data[tableIndex].value.table;
    if (table.rows() > limits::keysPerTrack)
        throw InputError(Code::limit, json.location(),
                         fmt::format("the table has {} rows, more than the limit of {} keys", table.rows(),
                                     limits::keysPerTrack),
                         "thin it out");
    scene_.copies.push_back({.around = scope, .table = tableIndex, .count = table.rows()});
    const NameScope inRow{scope.file, static_cast<int>(scene_.copies.size()) - 1, scope.object};

    std::vector<FormulaSource> columns{columnFormula(*json.find("time"), inRow)};
    const Json& values = *json.find("value");
    for (const Json& column : values.isArray() ? std::span(values.items) : std::span(&values, 1))
        columns.push_back(columnFormula(column, inRow));
    for (FormulaSource& column : columns) {
        column.compiled = std::make_shared<const CompiledFormula>(formulas->compile(column));
        const formula::Type type = column.compiled->program.type;
        const bool isTime = &column == columns.data();
        if (isTime ? type != formula::Type() : type.kind == formula::Type::Kind::text && columns.size() > 2)
            throw InputError(Code::wrongType, column.json->location(),
                             fmt::format("this gives a {}, where numbers belong", type.name()),
                             column.compiled->inputs.empty() || !column.compiled->inputs[0].isText
                                 ? "choose a column of numbers"
                                 : whyText(table, column.compiled->inputs[0].column));
    }

    // Dates count from the first, since no timeline starts in 1970.
    const std::vector<FormulaInput>& clock = columns[0].compiled->inputs;
    const std::size_t timeColumn = clock.empty() ? 0 : clock[0].column;
    const double start = !isFormula(*columns[0].json) && table.kindOf(timeColumn) == CellKind::date
                             ? table.valuesOf(timeColumn).min
                             : 0;
    for (std::size_t& row = scene_.copies.back().first; row < table.rows(); ++row) {
        KeyFrame key{.json = &json};
        for (const FormulaSource& column : columns) {
            const formula::Type type = column.compiled->program.type;
            const formula::Result value =
                formulas->fixedValue(column, *column.compiled).value_or(formula::Result());
            if (type.kind == formula::Type::Kind::text)
                key.value = {
                    {0}, Numbers::Kind::name, formulas->fixedText(column, *column.compiled, {}).value_or("")};
            else if (&column == columns.data())
                key.time = value[0] - start;
            else
                key.value.list.insert(key.value.list.end(), value.begin(), value.begin() + type.width);
        }
        if (!std::isfinite(key.time) ||
            !std::ranges::all_of(key.value.list, [](double number) { return std::isfinite(number); })) {
            diagnostics.warning(Code::notFinite, json.location(),
                                "a row with no finite time or value gives no key",
                                "fill in its cells, or remove the row");
            continue;
        }
        if (key.time < (keys.empty() ? 0 : keys.back().time))
            throw InputError(Code::keysOutOfOrder, table.placeOf(row, timeColumn),
                             fmt::format("row {} has the time {}, which is before {}", row + 1, key.time,
                                         keys.empty() ? 0 : keys.back().time),
                             "sort the rows by time, and start at 0 or later");
        keys.push_back(std::move(key));
    }
    scene_.copies.pop_back();
    if (keys.empty())
        throw InputError(Code::wrongLength, json.location(), "the table gives this track no keys",
                         "add rows to it");
}

bool SceneReader::read(const Json& json, const Key& key, std::vector<KeyFrame>& keys) {
    if (!has(&json, "data"))
        return readList(json, key, keys);
    const std::size_t copies = scene_.copies.size();
    try {
        readKeysFromTable(json, keys);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
        scene_.copies.resize(copies);
        keys.clear();
    }
    return !keys.empty();
}

} // namespace diorama
