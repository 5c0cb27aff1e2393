#include "load/binding/uniform_binding.hpp"

#include "base/text.hpp"
#include "frame/sources.hpp"
#include "load/binding/scene_sources.hpp"
#include "load/binding/term_binding.hpp"
#include "shader/names.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

using Origin = UniformBinding::Origin;
using Entry = Named<UniformValue>;

/// "weights" for "weights[2][1]".
std::string_view withoutSubscripts(std::string_view name) {
    while (name.ends_with(']') && contains(name, "["))
        name = name.substr(0, name.rfind('['));
    return name;
}

std::size_t lastSubscript(std::string_view name) {
    const std::string_view digits = name.ends_with(']') ? name.substr(name.rfind('[') + 1) : "";
    return static_cast<std::size_t>(parseNumber(digits.substr(0, digits.size() - 1)).value_or(0));
}

class UniformBinder {
public:
    UniformBinder(Surface& surface, Stage& stage, const TrackTargets& tracks, Diagnostics& diagnostics)
        : surface_(surface), program_(*surface.program), uniforms_(program_.linked->uniforms), stage_(stage),
          material_(surface.isBuiltIn() ? nullptr : &stage.scene.material(surface.material)), tracks_(tracks),
          diagnostics_(diagnostics) {}

    void run() {
        surface_.uniforms.assign(uniforms_.size(), {});
        // Whole arrays first, so that an entry for one element overrides them.
        for (const bool elements : {false, true})
            for (std::size_t entry = 0; material_ && entry < entries().size(); ++entry)
                if (entries()[entry].json && entries()[entry].name.ends_with(']') == elements)
                    bindEntry(entry);
        std::vector<std::size_t> open;
        for (std::size_t i = 0; i < uniforms_.size(); ++i)
            if (surface_.uniforms[i].origin == Origin::nothing &&
                !uniforms_[i].name.starts_with(tablePrefix) && !bindToParameter(i) && !bindByName(i) &&
                material_)
                open.push_back(i);
        settleVagueMatrices();
        const std::vector<std::optional<Term>> terms =
            open.empty() ? std::vector<std::optional<Term>>() : termsFor(surface_);
        for (const std::size_t i : open)
            bindToDefault(i, terms[i]);
        summarize();
    }

private:
    Dictionary<UniformValue>& entries() const { return material_->uniforms.entries; }

    std::vector<std::size_t> uniformsCalled(const std::string& name) const {
        std::vector<std::size_t> exact;
        std::vector<std::size_t> loose;
        for (std::size_t i = 0; i < uniforms_.size(); ++i)
            for (const std::string_view own :
                 {std::string_view(uniforms_[i].name), withoutSubscripts(uniforms_[i].name)}) {
                const bool isExact =
                    own == name ||
                    (name.ends_with(own) && name == fmt::format("{}.{}", uniforms_[i].blockName, own));
                if (isExact || (exact.empty() && !own.starts_with(privatePrefix) && namesMatch(own, name))) {
                    (isExact ? exact : loose).push_back(i);
                    break;
                }
            }
        return exact.empty() ? loose : exact;
    }

    void reportUnknown(const Entry& entry) {
        const std::vector<std::string>& constants = program_.linked->constants;
        // An importer cannot tell which of a file's uniforms each of its passes keeps.
        if (entry.json->source->generated() || std::ranges::any_of(constants, [&](const std::string& name) {
                return equalIgnoringCase(name, entry.name);
            }))
            return;
        std::set<std::string> names(constants.begin(), constants.end());
        for (const Uniform& uniform : uniforms_)
            if (!uniform.name.starts_with(privatePrefix))
                names.emplace(withoutSubscripts(uniform.name));
        diagnostics_.warning(Code::unknownUniform,
                             entry.json->key.empty() ? entry.json->location() : entry.json->keyLocation(),
                             fmt::format("the shaders have no uniform \"{}\"", entry.name),
                             suggestName(entry.name, std::vector(names.begin(), names.end())));
    }

    void bindEntry(std::size_t index) {
        Entry& entry = entries()[index];
        const std::vector<std::size_t> matches = uniformsCalled(entry.name);
        if (matches.empty())
            reportUnknown(entry);
        // Each stage has its own copy of a uniform that both declare.
        for (const ShaderStage stage : shaderStages) {
            std::vector<std::size_t> leaves = matches;
            std::erase_if(leaves, [&](std::size_t i) { return uniforms_[i].stage != stage; });
            if (leaves.empty())
                continue;
            if (!entry.value.source.empty())
                bindToSource(entry, leaves);
            else
                bindToNumbers(index, leaves);
        }
    }

    /// False if the path does not start like a part of the scene.
    bool bindToPath(const Entry& entry, const std::vector<std::size_t>& leaves) {
        try {
            const std::optional<UniformBinding> binding =
                bindToScene(entry.value.source.substr(1), uniforms_[leaves[0]], entry.json->location(),
                            material_->scope, stage_);
            for (const std::size_t i : leaves)
                surface_.uniforms[i] = binding.value_or(UniformBinding());
            return binding.has_value();
        } catch (const InputError& error) {
            diagnostics_.add(error.diagnostic);
            for (const std::size_t i : leaves)
                surface_.uniforms[i].origin = Origin::scene;
            return true;
        }
    }

    void bindToSource(const Entry& entry, const std::vector<std::size_t>& leaves) {
        const std::string_view path = std::string_view(entry.value.source).substr(1);
        const UniformSource* source = sourceForName(path);
        // $camera.position is the source of that name, but $objects.box.world is not $model.
        if ((!source || isOneOf(lowerCase(path.substr(0, path.find_first_of(".["))),
                                "objects lights materials passes params cameras")) &&
            bindToPath(entry, leaves))
            return;
        const ValueType type = uniforms_[leaves[0]].type;
        if (source == nullptr || source->has(UniformSource::internal))
            diagnostics_.error(Code::unknownName, entry.json->location(),
                               fmt::format("there is no source \"{}\"", entry.value.source),
                               suggestName(entry.value.source, sourceNames()));
        else if (!source->feeds(type))
            diagnostics_.error(Code::uniformType, entry.json->location(),
                               fmt::format("\"{}\" is a {}, which {} cannot feed", entry.name, type.name(),
                                           entry.value.source),
                               fmt::format("declare it as one of: {}", source->types));
        for (const std::size_t i : leaves)
            surface_.uniforms[i] = {source, -1, 0, Origin::scene};
    }

    void bindToNumbers(std::size_t index, const std::vector<std::size_t>& leaves) {
        Entry& entry = entries()[index];
        Numbers& numbers = entry.value.numbers;
        const ValueType type = uniforms_[leaves[0]].type;
        const std::size_t width = type.count();
        const bool takesColor = type.scalar == Scalar::float32 && !type.isMatrix() && width >= 3;
        if (takesColor && width == 4 && numbers.list.size() == 3 && looksLikeColor(entry.name))
            numbers.list.push_back(1);

        const std::size_t given =
            numbers.kind == Numbers::Kind::color && takesColor ? width : numbers.list.size();
        const auto suits = [&](double number) {
            return type.scalar == Scalar::float32 || type.scalar == Scalar::float64 ||
                   (number == std::trunc(number) && (number >= 0 || type.scalar == Scalar::int32));
        };
        if (entry.value.formula >= 0 &&
            (numbers.list.empty() || !stage_.scene.formulas[entry.value.formula].compiled)) {
            for (const std::size_t i : leaves) // Its mistake has been reported.
                surface_.uniforms[i].origin = Origin::scene;
            return;
        }
        const bool countFits = given % width == 0 && given <= width * leaves.size() &&
                               (numbers.kind != Numbers::Kind::color || takesColor);
        if (!countFits || !std::ranges::all_of(numbers.list, suits))
            diagnostics_.error(Code::uniformType, entry.json->location(),
                               fmt::format("\"{}\" is {}{} in the shader, which {} does not fit", entry.name,
                                           type.name(),
                                           leaves.size() > 1 ? fmt::format("[{}]", leaves.size()) : "",
                                           entry.json->isArray() ? fmt::format("this list of {}", given)
                                                                 : entry.json->describe()),
                               fmt::format("give {} {}number{}", width * leaves.size(),
                                           suits(0.5) ? "" : "whole ", width * leaves.size() > 1 ? "s" : ""));
        // A list may be shorter than its array, which leaves the rest zero.
        for (std::size_t n = 0; n < leaves.size(); ++n)
            surface_.uniforms[leaves[n]] = {nullptr, (n + 1) * width <= given ? static_cast<int>(index) : -1,
                                            n * width, Origin::scene};
    }

    std::size_t samplerCalled(std::string_view name) const {
        const std::vector<Sampler>& samplers = program_.linked->samplers;
        return static_cast<std::size_t>(
            std::ranges::find_if(samplers, [&](const Sampler& s) { return namesMatch(s.name, name); }) -
            samplers.begin());
    }

    bool bindToParameter(std::size_t i) {
        const Uniform& uniform = uniforms_[i];
        if (material_ == nullptr || uniform.name.starts_with(privatePrefix) || isTracked(uniform.name))
            return false;
        const auto parameters = stage_.scene.files[material_->scope.file].params.of(stage_.scene.params);
        auto found = std::ranges::find(parameters, uniform.name, &Named<Parameter>::name);
        if (found == parameters.end())
            found = std::ranges::find_if(parameters, [&](const Named<Parameter>& entry) {
                return namesMatch(uniform.name, entry.name);
            });
        if (found == parameters.end())
            return false;
        const std::size_t count = found->value.value.list.size();
        if (!canFeed(count, uniform.type)) {
            diagnostics_.warning(
                Code::uniformType, found->json->keyLocation(),
                fmt::format(R"(the parameter "{}" holds {} number{}, so the {} "{}" does not take it)",
                            found->name, count, count == 1 ? "" : "s", uniform.type.name(), uniform.name),
                "change the type of one of them, or rename it");
            return false;
        }
        surface_.uniforms[i] =
            bindToScene("params." + found->name, uniform, found->json->location(), material_->scope, stage_)
                .value_or(UniformBinding());
        surface_.uniforms[i].origin = Origin::name;
        return true;
    }

    bool bindByName(std::size_t i) {
        const std::string& name = uniforms_[i].name;
        UniformBinding binding{sourceForName(name), -1, lastSubscript(name), Origin::name};
        constexpr std::string_view sizeSuffix = "resolution";
        if (binding.source && binding.source->has(UniformSource::namesSampler) && name.ends_with(']')) {
            binding.index = samplerCalled(fmt::format("iChannel{}", binding.index));
        } else if (!binding.source && lowerCase(name).ends_with(sizeSuffix)) { // As in u_tex0Resolution.
            binding.index = samplerCalled(name.substr(0, name.size() - sizeSuffix.size()));
            if (binding.index < program_.linked->samplers.size())
                binding.source = sourceForName("textureResolution");
        }
        const bool isPrefixed = !binding.source && uniforms_[i].type.isMatrix();
        for (const std::string& spelling : isPrefixed ? spellingsOf(name) : std::vector<std::string>())
            for (const std::string_view prefix : {"matrix", "mat"})
                if (!binding.source && spelling.starts_with(prefix))
                    binding.source = sourceForName(spelling.substr(prefix.size()));
        if (binding.source == nullptr || !binding.source->feeds(uniforms_[i].type))
            return false;
        if ((isPrefixed || binding.source->has(UniformSource::yields)) &&
            (initializerOf(uniforms_[i]) || isTracked(name)))
            return false;
        surface_.uniforms[i] = binding;
        return true;
    }

    /// Beside a projection, a matrix that is only called "matrix" or "transform" is the model's.
    void settleVagueMatrices() {
        const auto isVague = [&](std::size_t i) {
            const std::string name = uniforms_[i].name.substr(uniforms_[i].name.rfind('.') + 1);
            return surface_.uniforms[i].origin == Origin::name &&
                   surface_.uniforms[i].source == sourceForName("mvp") &&
                   std::ranges::any_of(spellingsOf(name), [](const std::string& spelling) {
                       return isOneOf(spelling, "matrix transform transformmatrix transformmat");
                   });
        };
        bool hasProjection = false;
        bool hasModel = false;
        for (std::size_t i = 0; i < uniforms_.size(); ++i)
            if (const UniformSource* source = surface_.uniforms[i].source;
                source && uniforms_[i].used && uniforms_[i].type.rows == 4 &&
                precedesRasterizer(uniforms_[i].stage) && !isVague(i)) {
                hasProjection = hasProjection || source->has(UniformSource::holdsProjection);
                hasModel = hasModel || source->has(UniformSource::holdsModel);
            }
        for (std::size_t i = 0; i < uniforms_.size() && hasProjection && !hasModel; ++i)
            if (isVague(i))
                surface_.uniforms[i].source = sourceForName("model");
    }

    /// Any stage may be the one that gives it.
    const std::vector<double>* initializerOf(const Uniform& uniform) const {
        const auto initialized = std::ranges::find_if(uniforms_, [&](const Uniform& other) {
            return !other.initializer.empty() && other.name == uniform.name && other.type == uniform.type;
        });
        return initialized == uniforms_.end() ? nullptr : &initialized->initializer;
    }

    void bindToDefault(std::size_t i, const std::optional<Term>& term) {
        const Uniform& uniform = uniforms_[i];
        const std::vector<double>* initializer = initializerOf(uniform);
        std::vector<double> numbers(uniform.type.count());
        if (initializer)
            numbers = *initializer;
        else if (uniform.type.isMatrix())
            for (std::size_t k = 0; k < std::min(uniform.type.rows, uniform.type.columns); ++k)
                numbers[k * uniform.type.rows + k] = 1;

        auto entry = std::ranges::find_if(entries(), [&](const Entry& e) {
            return !e.json && e.name == uniform.name && e.value.numbers.list.size() == numbers.size();
        });
        if (entry == entries().end())
            entry = entries().insert(entry, {uniform.name, {{std::move(numbers)}}});
        const bool isInitialized = initializer != nullptr;
        surface_.uniforms[i] = {nullptr, static_cast<int>(entry - entries().begin()), 0,
                                isInitialized ? Origin::initializer : Origin::nothing};
        if (isInitialized || isTracked(uniform.name))
            return;
        if (term) {
            surface_.uniforms[i].origin = Origin::name;
            surface_.uniforms[i].term = term;
        } else if (uniform.used) {
            reportUnfed(uniform);
        }
    }

    bool isTracked(const std::string& name) const {
        return material_ && tracks_.driveUniform(*material_, name);
    }

    void reportUnfed(const Uniform& uniform) {
        // One warning for an array, not one for each element.
        if (contains(uniform.name, "[") &&
            !reportedArrays_.insert(uniform.name.substr(0, uniform.name.find('['))).second)
            return;
        const Location location = program_.declarationOf(uniform.stage, uniform.name).location;
        const std::string_view name = withoutSubscripts(uniform.name);
        if (uniform.type.isMatrix())
            diagnostics_.warning(
                Code::unfedMatrix, location,
                fmt::format(
                    "nothing feeds the matrix \"{}\", so it is the identity and may leave the picture empty",
                    name),
                fmt::format(R"(say what it is in the material, as in "uniforms": {{"{}": "$mvp"}})", name));
        else
            diagnostics_.warning(Code::unfedUniform, location,
                                 fmt::format("nothing feeds the uniform \"{}\", so it is zero", name),
                                 "give it a value in the material's \"uniforms\", or an initializer here");
    }

    void summarize() {
        SurfaceSummary& summary = surface_.summary = {.knowsModel = surface_.isBuiltIn(),
                                                      .sharesDraws = surface_.isBuiltIn(),
                                                      .stores = program_.linked->writesOwnStorage()};
        for (std::size_t i = 0; i < uniforms_.size(); ++i) {
            const UniformSource* source = surface_.uniforms[i].source;
            const auto has = [&](UniformSource::Trait trait) { return source && source->has(trait); };
            summary.takesModelView |= source && source->name == "modelView";
            summary.sharesDraws &= !has(UniformSource::namesItem);
            if (!precedesRasterizer(uniforms_[i].stage))
                continue;
            summary.knowsModel |= uniforms_[i].used &&
                                  (surface_.uniforms[i].watch >= 0 ||
                                   (has(UniformSource::holdsModel) && !has(UniformSource::onlyForNormals)));
            summary.knowsView |= has(UniformSource::holdsView);
            summary.knowsProjection |= has(UniformSource::holdsProjection);
        }
    }

    Surface& surface_;
    const Program& program_;
    const std::vector<Uniform>& uniforms_;
    Stage& stage_;
    Material* material_; ///< Null for a built-in shader.
    const TrackTargets& tracks_;
    Diagnostics& diagnostics_;
    std::set<std::string> reportedArrays_;
};

} // namespace

bool looksLikeColor(std::string_view name) {
    const std::string plain = lowerCase(name);
    return std::ranges::any_of(split("color colour tint albedo diffuse ambient specular emissive", ' '),
                               [&](std::string_view word) { return contains(plain, word); });
}

void bindUniforms(Surface& surface, Stage& stage, const TrackTargets& tracks, Diagnostics& diagnostics) {
    UniformBinder(surface, stage, tracks, diagnostics).run();
}

} // namespace diorama
