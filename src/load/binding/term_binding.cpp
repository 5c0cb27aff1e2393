#include "load/binding/term_binding.hpp"

#include "base/text.hpp"
#include "frame/sources.hpp"
#include "load/binding/term_names.hpp"
#include "shader/syntax.hpp"

#include <algorithm>

namespace diorama {
namespace {

constexpr double ambientLevel = 0.15;

class TermResolver {
public:
    explicit TermResolver(const Surface& surface)
        : surface_(surface), conventions_(surface.program->conventions),
          uniforms_(surface.program->linked->uniforms) {
        for (const Uniform& uniform : uniforms_) {
            std::optional<NamedTerm>& named = names_.emplace_back(
                uniform.name.starts_with(privatePrefix) ? std::nullopt : termNamed(uniform));
            if (named && !suitsSurface(*named, uniform))
                named.reset();
            if (named && isOfLight(named->term.quantity) && named->term.quantity != count &&
                named->term.quantity != shadowMatrix)
                slots_[named->term.kind].insert(named->term.index);
        }
    }

    std::vector<std::optional<Term>> run() const {
        std::vector<std::optional<Term>> terms;
        for (std::size_t i = 0; i < names_.size(); ++i)
            terms.push_back(names_[i] ? std::optional(resolved(*names_[i], uniforms_[i])) : std::nullopt);
        return terms;
    }

private:
    using enum Quantity;

    /// A picture that is all one shader has no material, and only a pass has a use for the scene's lights.
    bool suitsSurface(const NamedTerm& named, const Uniform& uniform) const {
        const Quantity quantity = named.term.quantity;
        return !surface_.fillsPicture || quantity == near || quantity == far ||
               contains(lowerCase(uniform.name), "gamma") ||
               (isOfLight(quantity) && surface_.material.isPass());
    }

    bool any(const auto& test) const {
        return std::ranges::any_of(
            names_, [&](const std::optional<NamedTerm>& named) { return named && test(*named); });
    }

    bool has(Quantity quantity, const Term& beside) const {
        return any([&](const NamedTerm& other) {
            return other.term.quantity == quantity && other.term.kind == beside.kind;
        });
    }

    bool takes(std::string_view names) const {
        for (std::size_t i = 0; i < uniforms_.size(); ++i)
            if (const UniformSource* source = surface_.uniforms[i].source;
                source && uniforms_[i].used && isOneOf(source->name, names))
                return true;
        return false;
    }

    /// Of the ambient factors that a shader multiplies together, one holds the level and the others are 1.
    static int ambientRank(const NamedTerm& named) {
        return !named.isAmbient                      ? 0
               : named.term.quantity == lightAmbient ? 3
               : named.term.quantity == fixed        ? 2
                                                     : 1;
    }

    bool isPhysical() const {
        const auto saysMetal = [](const Sampler& sampler) {
            return contains(lowerCase(sampler.name), "metal");
        };
        return conventions_.usesPi &&
               (any([](const NamedTerm& other) { return other.term.quantity == metallic; }) ||
                std::ranges::any_of(surface_.program->linked->samplers, saysMetal));
    }

    void resolveLight(Term& term, const NamedTerm& named, const Uniform& uniform) const {
        for (const auto& slots : slots_)
            term.kindsInShader |= slots.first ? 1 << static_cast<int>(*slots.first) : 0;
        // The lowest number in use is the first light, whether that is 0 or 1.
        const auto own = slots_.find(term.kind);
        if (term.quantity == count)
            term.index = static_cast<int>(own == slots_.end() ? roomForLights() : own->second.size());
        else if (term.quantity != shadowMatrix)
            term.index = static_cast<int>(std::distance(own->second.begin(), own->second.find(term.index)));

        // A shader with the view matrix, or the camera's place, is starting from the world.
        term.inViewSpace = named.space == NamedTerm::Space::unsaid
                               ? takes("modelView viewNormalMatrix") && !takes("view cameraPosition")
                               : named.space == NamedTerm::Space::view;
        term.isPhysical = isPhysical();
        term.hasIntensity = has(intensity, term);
        if (has(quadratic, term) || has(attenuation, term))
            term.falloff = Term::Falloff::byTerms;
        else if (conventions_.attenuates && has(position, term) && !has(range, term))
            term.falloff = Term::Falloff::inverseSquare;
        term.cone = conventions_.takesRadians                      ? Term::Cone::degrees
                    : named.isAngle || conventions_.takesArcCosine ? Term::Cone::radians
                                                                   : Term::Cone::cosine;
        if (term.quantity == innerCone && !has(outerCone, term))
            term.quantity = outerCone;
        // A shader that never turns it round wants the way to the light.
        const std::string last = uniform.name.substr(uniform.name.rfind('.') + 1);
        if (term.quantity == direction && !conventions_.negated.contains(last.substr(0, last.find('['))) &&
            !has(innerCone, term) && !has(outerCone, term))
            term.scale = -1;
    }

    std::size_t roomForLights() const {
        std::size_t most = 0;
        for (const auto& slots : slots_)
            most = std::max(most, slots.second.size());
        return most;
    }

    Term resolved(const NamedTerm& named, const Uniform& uniform) const {
        Term term = named.term;
        term.isLinear = conventions_.encodesGamma;
        if (named.isAmbient &&
            !any([&](const NamedTerm& other) { return ambientRank(other) > ambientRank(named); }))
            term.scale = term.isLinear ? ambientLevel / 3 : ambientLevel;
        if (isOfLight(term.quantity))
            resolveLight(term, named, uniform);
        return term;
    }

    const Surface& surface_;
    const Conventions& conventions_;
    const std::vector<Uniform>& uniforms_;
    std::vector<std::optional<NamedTerm>> names_;
    std::map<std::optional<LightType>, std::set<int>> slots_; ///< The numbers of the lights of each kind.
};

} // namespace

std::vector<std::optional<Term>> termsFor(const Surface& surface) {
    return TermResolver(surface).run();
}

} // namespace diorama
