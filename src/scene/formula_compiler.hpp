// Compiles a scene's formulas, and works out those that are needed while the scene is still being read.
#pragma once

#include "scene/formula_names.hpp"

namespace diorama {

/// Unless it says otherwise, a method throws InputError, located at the mistake.
class FormulaCompiler {
public:
    FormulaCompiler(Scene& scene, Diagnostics& diagnostics) : scene_(scene), diagnostics_(diagnostics) {}

    Scene& scene() const { return scene_; }

    CompiledFormula compile(const FormulaSource& source, bool prefersText = false);

    /// The value of a formula that reads only parameters and data, for the first copy that its scope shows.
    /// Nothing if there is no copy. Copies that the value differs between are marked as needing twins.
    std::optional<formula::Result> fixedValue(const FormulaSource& source, const CompiledFormula& compiled);

    /// The same, as text.
    std::optional<std::string> fixedText(const FormulaSource& source, const CompiledFormula& compiled,
                                         const formula::NumberFormat& format);

    /// The same, as JSON that stands where the formula does. A value that is not finite gets a warning and
    /// gives nothing.
    std::optional<Json> fixedJson(const FormulaSource& source, const CompiledFormula& compiled);

    /// One component of a formula that may also read the picture's size.
    SideFormula sideFormula(const FormulaSource& source, const CompiledFormula& compiled,
                            std::size_t component);

    /// The fields of a JSON string, each as a formula.
    static std::pair<formula::FieldText, std::vector<FormulaSource>> fieldsOf(const Json& json,
                                                                              const NameScope& scope);

    /// Once the scene has been read: compiles all that drive a key, and checks that each fits its key.
    /// Reports every mistake. From then on, a formula may read paths.
    void compileAll(PathResolver& paths);

    /// Gives a parameter or a uniform that is all one formula as many numbers as that formula has.
    void typeList(Numbers& list, int formula);

    /// Reports a mistake in a formula. A table with no rows does not tell what its columns hold, so a formula
    /// that seems to have the wrong types for one is let off.
    void report(const InputError& error, const NameScope& scope);

private:
    const CompiledFormula& compiled(int formula);
    std::optional<double> fixedInput(const FormulaSource& source, const FormulaInput& input);
    std::optional<double> fixedParameter(int index, std::size_t component);
    void checkFit(const FormulaSource& source, const Slot& slot) const;

    /// Runs `work` with the formula on the list of those that are being worked out.
    template <class Work>
    auto within(int formula, const Work& work);

    Scene& scene_;
    Diagnostics& diagnostics_;
    PathResolver* paths_ = nullptr;
    std::vector<int> open_;
    std::map<int, std::optional<formula::Result>> fixedValues_; ///< Of parameters' formulas.
};

} // namespace diorama
