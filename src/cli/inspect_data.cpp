#include "cli/inspect_data.hpp"

#include "assets/model_names.hpp"
#include "base/encoding.hpp"
#include "scene/path_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace diorama {
namespace {

OutputJson valueJson(std::span<const double> numbers, bool isBoolean) {
    return numbers.size() != 1 ? toJson(numbers)
           : isBoolean         ? OutputJson(numbers[0] != 0)
                               : toJson(numbers)[0];
}

std::string valueText(const OutputJson& value) {
    if (!value.is_array())
        return value.is_string()    ? printable(value.get<std::string>())
               : !value.is_number() ? value.dump()
                                    : fmt::format("{:.6g}", value.get<double>());
    std::vector<std::string> parts;
    std::ranges::transform(value, std::back_inserter(parts), valueText);
    return fmt::format("{}", fmt::join(parts, ", "));
}

OutputJson describeTable(const Named<DataSource>& entry) {
    const Table& table = *entry.value.table;
    OutputJson json = {{"name", entry.name},
                       {"file", table.source()->path().string()},
                       {"rows", table.rows()},
                       {"columns", OutputJson::array()}};
    for (std::size_t column = 0; column < table.columns().size(); ++column)
        json["columns"].push_back(
            {{"name", table.columns()[column].name}, {"holds", describe(table.kindOf(column))}});
    return json;
}

} // namespace

void describeData(const Animator& animator, const Frame& frame, OutputJson& report) {
    const Scene& scene = *frame.scene;
    report.update(
        {{"params", OutputJson::array()}, {"data", OutputJson::array()}, {"formulas", OutputJson::array()}});
    for (const Named<Parameter>& entry : scene.files[0].params.of(scene.params)) {
        const Numbers& value = entry.value.value;
        report["params"].push_back(
            {{"name", entry.name}, {"value", valueJson(value.list, value.kind == Numbers::Kind::boolean)}});
    }
    for (const Named<DataSource>& entry : scene.files[0].data.of(scene.data))
        report["data"].push_back(describeTable(entry));

    const auto add = [&](const FormulaSource& source, const std::string& path, OutputJson value) {
        const Location place = source.locate();
        OutputJson json = {{"path", path},
                           {"formula", '=' + source.text},
                           {"value", std::move(value)},
                           {"file", place.file->path().string()},
                           {"line", place.line}};
        if (source.scope.copies >= 0)
            json["copy"] = scene.copies[source.scope.copies].first;
        report["formulas"].push_back(std::move(json));
    };
    for (const FixedFormula& fixed : scene.fixedFormulas)
        add(fixed.source, readablePath(scene, fixed.source, animator.paths()),
            OutputJson::parse(fixed.value));
    for (const BoundFormula& bound : animator.formulas()) {
        std::vector<double> numbers;
        for (const double* output : std::span(bound.outputs).first(bound.width))
            numbers.push_back(*output);
        add(*bound.source, readablePath(scene, *bound.source, animator.paths()),
            valueJson(numbers, bound.isBoolean));
    }
}

void printData(const OutputJson& report) {
    constexpr std::size_t mostFormulas = 200;
    for (const OutputJson& parameter : report["params"])
        fmt::print("{}parameter {}: {}\n", &parameter == &report["params"].front() ? "\n" : "",
                   valueText(parameter["name"]), valueText(parameter["value"]));
    for (const OutputJson& table : report["data"]) {
        fmt::print("\ntable {}: {} rows, from {}\n", valueText(table["name"]), table["rows"].dump(),
                   valueText(table["file"]));
        for (const OutputJson& column : table["columns"])
            fmt::print("  {:<24} {}\n", valueText(column["name"]), valueText(column["holds"]));
    }
    const OutputJson& formulas = report["formulas"];
    for (std::size_t i = 0; i < std::min(formulas.size(), mostFormulas); ++i)
        fmt::print("{}  {}{} {}\n    gives {}\n", i == 0 ? "\nformulas\n" : "",
                   valueText(formulas[i]["path"]),
                   formulas[i].contains("copy") ? ", copy " + formulas[i]["copy"].dump() : "",
                   valueText(formulas[i]["formula"]), valueText(formulas[i]["value"]));
    if (formulas.size() > mostFormulas)
        fmt::print("  and {} more, which --json lists\n", formulas.size() - mostFormulas);
}

void describeNames(const Frame& frame, const PlacedObject& placed, OutputJson& object) {
    const Object& own = *placed.object;
    if (placed.copy != 0)
        return;
    ModelNames names;
    if (const int appearance = frame.stage->appearanceOfObject[own.id]; appearance >= 0)
        names = namesOf(*frame.stage->appearances[appearance].model);
    if (own.usedFile > 0) {
        const SceneFile& file = frame.scene->files[own.usedFile];
        forEachObject(own.children, [&](const Object& inner) {
            if (inner.file == own.usedFile && has(inner.json, "name"))
                names.parts.push_back(inner.name.substr(file.prefix.size()));
        });
        std::ranges::transform(file.materials, std::back_inserter(names.materials), &Named<int>::name);
    }
    for (const auto& [key, list] :
         {std::pair("parts", &names.parts), std::pair("materials", &names.materials),
          std::pair("bones", &names.bones), std::pair("clips", &names.clips)})
        if (!list->empty())
            object[key] = *list;
}

void printNames(const OutputJson& object) {
    for (const char* key : {"text", "parts", "materials", "bones", "clips"})
        if (object.contains(key))
            fmt::print("  {:<11}{}\n", key, valueText(object[key]));
}

} // namespace diorama
