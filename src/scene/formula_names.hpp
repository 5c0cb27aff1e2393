// What the names in a scene's formulas stand for.
#pragma once

#include "formula/parser.hpp"
#include "scene/path.hpp"

namespace diorama {

/// For one formula. It gathers the inputs that the names bring.
class FormulaNames {
public:
    /// `paths` is null until the whole scene has been read. `typeList` is told of a parameter or a uniform
    /// that has no numbers yet, with its formula, and must give it some.
    FormulaNames(Scene& scene, PathResolver* paths, const NameScope& scope, Diagnostics& diagnostics,
                 std::function<void(Numbers&, int)> typeList)
        : scene_(scene), paths_(paths), scope_(scope), diagnostics_(diagnostics),
          typeList_(std::move(typeList)) {}

    /// Throws formula::Mistake.
    formula::Variable variable(std::span<const formula::NameStep> steps);

    /// Those that the program uses. Only now are a table's cells read, and their problems reported.
    std::vector<FormulaInput> inputsOf(const formula::Program& program);

private:
    using Steps = std::span<const formula::NameStep>;

    formula::Variable addInputs(FormulaInput input, formula::Type type, Steps taken);
    std::optional<formula::Variable> parameter(Steps steps, std::size_t nameStep);
    formula::Variable counter(Steps steps);
    formula::Variable cell(Steps steps);
    formula::Variable summary(Steps steps);
    formula::Variable audio(Steps steps);
    formula::Variable path(Steps steps);
    std::size_t columnOf(const Table& table, Steps steps, std::size_t step);
    formula::Mistake unknown(Steps steps) const;

    Scene& scene_;
    PathResolver* paths_;
    NameScope scope_;
    Diagnostics& diagnostics_;
    std::function<void(Numbers&, int)> typeList_;
    std::vector<FormulaInput> inputs_;
};

/// The index in Scene::data of the table that a file calls by this name. Throws formula::Mistake, with no
/// place.
int tableCalled(const Scene& scene, const NameScope& scope, std::string_view name);

/// Why a column is text, as a remedy.
std::string whyText(const Table& table, std::size_t column);

/// For a name that a key which cannot be animated must not read.
formula::Mistake changesBetweenFrames(std::string_view name, std::size_t at);

} // namespace diorama
