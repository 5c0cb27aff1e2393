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

    Location placeOf(const Uniform& uniform) const {
        return surface_.program->declarationOf(uniform.stage, uniform.name).location;
    }

    /// The first uniform that one of these sources feeds, or null.
    const Uniform* takes(std::string_view names) const {
        for (std::size_t i = 0; i < uniforms_.size(); ++i)
            if (const UniformSource* source = surface_.uniforms[i].source;
                source && uniforms_[i].used && isOneOf(source->name, names))
                return &uniforms_[i];
        return nullptr;
    }

    static const Location* findUse(const Conventions::ByName& uses, const Uniform& uniform) {
        const std::string_view last = std::string_view(uniform.name).substr(uniform.name.rfind('.') + 1);
        const auto found = uses.find(last.substr(0, last.find('[')));
        return found == uses.end() ? nullptr : &found->second;
    }

    /// A light's two cones are in the same unit, though the code may show it for only one.
    const Location* findConeUse(const Conventions::ByName& uses) const {
        for (std::size_t i = 0; i < names_.size(); ++i)
            if (const Location* use =
                    names_[i] && isCone(names_[i]->term.quantity) ? findUse(uses, uniforms_[i]) : nullptr)
                return use;
        return nullptr;
    }

    static bool isCone(Quantity quantity) { return quantity == innerCone || quantity == outerCone; }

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
        return conventions_.dividesByPi &&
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

        if (term.quantity <= target)
            guessSpace(term, named, uniform);
        if (term.quantity == direction)
            guessSign(term, uniform);
        if (term.quantity == lightColor || term.quantity == intensity)
            guessStrength(term);
        if (isCone(term.quantity))
            guessCone(term, named, uniform);
    }

    void guessSpace(Term& term, const NamedTerm& named, const Uniform& uniform) const {
        // A shader with the view matrix, or the camera's place, is starting from the world.
        const Uniform* ofView = takes("view cameraPosition") ? nullptr : takes("modelView viewNormalMatrix");
        const bool isSaid = named.space != NamedTerm::Space::unsaid;
        term.inViewSpace = isSaid ? named.space == NamedTerm::Space::view : ofView != nullptr;
        if (isSaid)
            term.guesses.push_back(
                {fmt::format("in {} space, as its name says", term.inViewSpace ? "view" : "world"),
                 placeOf(uniform)});
        else if (ofView)
            term.guesses.push_back(
                {"in view space, because the shader takes a matrix that leads there", placeOf(*ofView)});
    }

    void guessSign(Term& term, const Uniform& uniform) const {
        const Location* negation = findUse(conventions_.negated, uniform);
        const bool hasCone = has(innerCone, term) || has(outerCone, term);
        term.scale = negation || hasCone ? 1 : -1;
        term.guesses.push_back(
            negation ? Guess{"pointing away from the light, because the shader negates it", *negation}
                     : Guess{hasCone ? "pointing away from the light, because the light has a cone"
                                     : "pointing at the light, because the shader never negates it",
                             placeOf(uniform)});
    }

    void guessStrength(Term& term) const {
        term.hasIntensity = has(intensity, term);
        if (term.quantity == lightColor && term.hasIntensity) // It is only the hue.
            return;
        term.isPhysical = isPhysical();
        if (term.isPhysical)
            term.guesses.push_back(
                {"at its full intensity, because the shader has a metallic value and divides by pi",
                 *conventions_.dividesByPi});

        const bool couldFade = has(position, term) && !has(range, term);
        if (has(quadratic, term) || has(attenuation, term)) {
            term.falloff = Term::Falloff::byOwnRule;
        } else if (couldFade && conventions_.dividesByDistanceSquared) {
            term.falloff = Term::Falloff::inverseSquare;
            term.guesses.push_back(
                {"strong enough for the distance, because the shader divides by its square",
                 *conventions_.dividesByDistanceSquared});
        } else if (couldFade && conventions_.fadesWithDistance) {
            term.falloff = Term::Falloff::byOwnRule;
            term.guesses.push_back({"not dimmed for the distance, because the shader does that",
                                    *conventions_.fadesWithDistance});
        }
    }

    void guessCone(Term& term, const NamedTerm& named, const Uniform& uniform) const {
        if (!has(outerCone, term))
            term.quantity = outerCone;
        const Location* inDegrees = findConeUse(conventions_.inDegrees);
        const Location* inRadians = findConeUse(conventions_.inRadians);
        term.cone = inDegrees                    ? Term::Cone::degrees
                    : inRadians || named.isAngle ? Term::Cone::radians
                                                 : Term::Cone::cosine;
        term.guesses.push_back(
            inDegrees   ? Guess{"in degrees, because it goes into radians()", *inDegrees}
            : inRadians ? Guess{"in radians, because the shader uses it as an angle", *inRadians}
                        : Guess{named.isAngle ? "in radians, because its name says angle"
                                              : "a cosine, because the shader never uses it as an angle",
                                placeOf(uniform)});
    }

    std::size_t roomForLights() const {
        std::size_t most = 0;
        for (const auto& slots : slots_)
            most = std::max(most, slots.second.size());
        return most;
    }

    Term resolved(const NamedTerm& named, const Uniform& uniform) const {
        Term term = named.term;
        term.isLinear = conventions_.appliesGamma.has_value();
        const bool isColor =
            std::ranges::count(std::array{lightColor, color, ambient, specular, emissive}, term.quantity) > 0;
        if (term.isLinear && (isColor || named.isAmbient))
            term.guesses.push_back(
                {"in linear light, because the shader applies a gamma", *conventions_.appliesGamma});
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
