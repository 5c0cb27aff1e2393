#include "load/binding/scene_sources.hpp"

#include "load/binding/scene_textures.hpp"
#include "scene/path.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

struct SourceRequest {
    std::string whole;
    const Uniform& uniform;
    const Location& place;

    void need(std::string_view types) const {
        if (!isOneOf(uniform.type.name(), types))
            throw InputError(Code::uniformType, place,
                             fmt::format("\"{}\" is a {}, which ${} cannot feed", uniform.name,
                                         uniform.type.name(), whole),
                             fmt::format("declare it as one of: {}", types));
    }

    UniformBinding term(Quantity quantity, std::string_view types, int index = 0) const {
        need(types);
        return {.origin = UniformBinding::Origin::scene, .term = Term{.quantity = quantity, .index = index}};
    }
};

UniformBinding bindToSurface(std::string_view key, const SourceRequest& request) {
    using enum Quantity;
    std::vector<std::string> names;
    for (const auto& [name, quantity] : {std::pair("color", color), std::pair("emissive", emissive),
                                         std::pair("metallic", metallic), std::pair("roughness", roughness),
                                         std::pair("shininess", shininess), std::pair("opacity", opacity)})
        if (equalIgnoringCase(key, names.emplace_back(name)))
            return request.term(quantity, quantity == color || quantity == emissive ? "vec3 vec4" : "float");
    throw InputError(Code::unknownName, request.place, fmt::format("a surface has no value \"{}\"", key),
                     suggestName(key, names));
}

} // namespace

std::optional<UniformBinding> bindToScene(std::string_view path, const Uniform& uniform,
                                          const Location& place, const NameScope& scope, Stage& stage) {
    const SourceRequest request{std::string(path), uniform, place};
    const std::string plain = lowerCase(path);
    std::string_view rest = path;
    if (takeName(rest, "surface"))
        return bindToSurface(rest, request);
    if (plain == "projection.near" || plain == "projection.far") // As fitted, if the file leaves them out.
        return request.term(plain.ends_with("near") ? Quantity::near : Quantity::far, "float double");
    if (plain.ends_with(".matrix") && takeName(rest, "lights"))
        return request.term(Quantity::shadowMatrix, "mat4", takeShadowLight(rest, stage.scene, place));

    Watch watch{request.whole, Watch::Kind::numbers, uniform.type, place};
    if ((plain.ends_with(".world") || plain.ends_with(".worldposition")) && takeName(rest, "objects")) {
        watch = {std::string(rest.substr(0, rest.rfind('.'))),
                 plain.ends_with(".world") ? Watch::Kind::world : Watch::Kind::worldPosition, uniform.type,
                 place};
        request.need(watch.kind == Watch::Kind::world ? "mat4 mat3 mat4x3" : "vec3 vec4");
    } else if (path.find_first_of(".[") == std::string_view::npos && plain != "background") {
        return std::nullopt;
    }
    watch.text = request.whole;
    watch.scope = scope;
    stage.watches.push_back(std::move(watch));
    return UniformBinding{.origin = UniformBinding::Origin::scene,
                          .watch = static_cast<int>(stage.watches.size()) - 1};
}

bool canFeed(std::size_t numbers, const ValueType& type) {
    // A colour's alpha may be dropped, and a point gains a 1.
    return numbers == type.count() ||
           (!type.isMatrix() && numbers + type.count() == 7 && std::max(numbers, type.count()) == 4);
}

void checkWatches(Stage& stage, Diagnostics& diagnostics) {
    PathResolver resolver(stage.scene);
    const bool knowsUniforms = !diagnostics.hasErrors();
    for (const Watch& watch : stage.watches) {
        try {
            if (std::string_view rest = watch.path;
                watch.kind != Watch::Kind::numbers &&
                (!resolver.takeObject(rest, watch.scope) || !rest.empty()))
                diagnostics.error(Code::unknownName, watch.place,
                                  fmt::format("there is no object called \"{}\"", watch.path),
                                  suggestName(watch.path, resolver.objectLabels(watch.scope)));
            if (watch.kind != Watch::Kind::numbers ||
                (!knowsUniforms && !resolver.follow(watch.path, watch.scope).uniform.empty()))
                continue;
            const std::size_t count = resolver.resolve(watch.path, watch.scope).numbers.size();
            if (!canFeed(count, watch.type))
                diagnostics.error(Code::uniformType, watch.place,
                                  fmt::format("${} holds {} number{}, and this uniform is a {}", watch.path,
                                              count, count == 1 ? "" : "s", watch.type.name()),
                                  "change the uniform's type, or name one component, as in .x");
        } catch (const InputError& error) {
            diagnostics.error(Code::unknownName, watch.place, error.what(), error.diagnostic.remedy);
        }
    }
}

} // namespace diorama
