#include "load/binding/texture_binding.hpp"

#include "scene/keys.hpp"
#include "shader/names.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace diorama {
namespace {

const Named<TextureSource>* textureCalled(const Material& material, const std::string& name) {
    const auto& textures = material.textures;
    auto found = std::ranges::find(textures, name, &Named<TextureSource>::name);
    if (found == textures.end())
        found =
            std::ranges::find_if(textures, [&](const auto& entry) { return namesMatch(entry.name, name); });
    return found == textures.end() ? nullptr : &*found;
}

std::string_view pathOf(const TextureSource& source) {
    return std::string_view(source.source).substr(source.source.starts_with('$') ? 1 : 0);
}

/// For "surface.texture" or "surface.normalTexture", where the scene's material gives that.
const TextureSource* surfaceTexture(const Scene& scene, const SurfaceRequest& request,
                                    std::string_view path) {
    const bool isColor = equalIgnoringCase(path, "surface.texture");
    return request.material && (isColor || equalIgnoringCase(path, "surface.normalTexture"))
               ? textureOf(scene.material(request.material), isColor ? MapKind::color : MapKind::normal)
               : nullptr;
}

/// Whether a material's one texture is of the sampler's kind.
bool suits(const TextureSource& texture, const Sampler& sampler) {
    return !texture.source.empty() ||
           (sampler.type.shape == Sampler::Shape::cube
                ? !texture.files.empty()
                : texture.files.empty() || sampler.type.shape != Sampler::Shape::flat);
}

void reportUnusedTextures(const Material& material, const std::vector<Sampler>& samplers,
                          Diagnostics& diagnostics) {
    std::vector<std::string> names;
    for (const Sampler& sampler : samplers)
        if (!sampler.name.starts_with(privatePrefix))
            names.push_back(sampler.name);
    for (const Named<TextureSource>& entry : material.textures)
        if (!entry.json->source->generated() && std::ranges::none_of(names, [&](const std::string& name) {
                return textureCalled(material, name) == &entry;
            }))
            diagnostics.warning(Code::unknownUniform, entry.json->keyLocation(),
                                fmt::format("the shaders have no sampler \"{}\"", entry.name),
                                suggestName(entry.name, names));
}

/// What the image is, and a remedy, if the sampler cannot take it.
std::optional<std::pair<std::string, std::string>> misfit(const GraphImage& image, const Sampler& sampler) {
    const bool isStorage = sampler.kind == Sampler::Kind::storage;
    const bool isDepth = image.kind != GraphImage::Kind::color;
    Sampler fitting = sampler;
    fitting.kind = isDepth && isStorage ? Sampler::Kind::combined : sampler.kind;
    fitting.type = {image.isCube() ? Sampler::Shape::cube : Sampler::Shape::flat, image.scalar(),
                    isDepth && sampler.type.compares};
    const std::string what = fmt::format("{}{}", isDepth ? "depth" : keywordOf(image.format),
                                         image.isCube() ? ", with six faces" : "");
    if (fitting.type != sampler.type || fitting.kind != sampler.kind)
        return std::pair(what, fmt::format(R"(declare it as {}, or change that pass's "format" or "cube")",
                                           fitting.typeName()));
    if (sampler.format && sampler.format != image.format)
        return std::pair(what, fmt::format(R"(declare it with layout({}), or give that pass "format": "{}")",
                                           keywordOf(image.format), keywordOf(*sampler.format)));
    return std::nullopt;
}

} // namespace

std::optional<std::size_t> TextureBinder::passNamedFor(MaterialId material,
                                                       const std::string& sampler) const {
    const Named<TextureSource>* entry = textureCalled(stage_.scene.material(material), sampler);
    if (entry == nullptr)
        return images_.passFor(sampler);
    std::string_view path = pathOf(entry->value);
    return images_.takePass(path);
}

bool TextureBinder::isCube(MaterialId material, const std::string& sampler) const {
    if (const std::optional<std::size_t> pass = passNamedFor(material, sampler))
        return stage_.scene.passes[*pass].cube;
    const Material& own = stage_.scene.material(material);
    const Named<TextureSource>* entry = textureCalled(own, sampler);
    const TextureSource* source = entry ? &entry->value : own.texture ? &*own.texture : nullptr;
    std::string_view path = source ? pathOf(*source) : "";
    if (equalIgnoringCase(path, "environment"))
        return true;
    const std::optional<std::size_t> pass = images_.takePass(path);
    return pass ? stage_.scene.passes[*pass].cube : source != nullptr && !source->files.empty();
}

bool TextureBinder::isOwnImage(MaterialId pass, const Sampler& sampler) const {
    if (!pass.isPass() || sampler.stage != ShaderStage::compute || !sampler.traffic.writes)
        return false;
    const std::optional<std::size_t> named = passNamedFor(pass, sampler.name);
    return named ? std::cmp_equal(*named, pass.index)
                 : textureCalled(stage_.scene.material(pass), sampler.name) == nullptr;
}

TextureBinding TextureBinder::bindDrawn(ImageId image, const TextureSource& source, const Sampler& sampler,
                                        bool flipY, const Location& place) {
    const GraphImage& drawn = stage_.graph.images[image];
    const bool needsImage = sampler.used && sampler.kind != Sampler::Kind::sampler;
    if (const auto problem = needsImage ? misfit(drawn, sampler) : std::nullopt) {
        diagnostics_.error(Code::formatMismatch, place,
                           fmt::format(R"("{}" is {}{} in the shader, and the image of "{}" is {})",
                                       sampler.name,
                                       sampler.format ? fmt::format("{} ", keywordOf(*sampler.format)) : "",
                                       sampler.typeName(), drawn.name, problem->first),
                           problem->second);
        return {};
    }
    // Whole numbers cannot be blended, and not every device blends depths.
    const bool blends =
        drawn.scalar() == Scalar::float32 && (drawn.kind == GraphImage::Kind::color || sampler.type.compares);
    const Filter filter = blends ? source.filter : Filter::nearest;
    const Wrap wrap = source.wrap.orElse(Wrap::clamp);
    return {.sampling = {filter, filter, wrap, wrap,
                         blends && !sampler.type.compares && source.mipmaps.orElse(false)},
            .origin = fmt::format("the image of {}", drawn.name),
            .drawn = image,
            .flipY = source.flipY.orElse(flipY)};
}

bool TextureBinder::fits(const TextureSource& source, const Sampler& sampler) {
    const Sampler::Shape shape = sampler.type.shape;
    if (sampler.kind == Sampler::Kind::storage) {
        diagnostics_.error(Code::uniformType, locate(source.json),
                           fmt::format("\"{}\" is a storage image, which a file cannot feed", sampler.name),
                           "declare it as a sampler, and read it with texelFetch");
    } else if (!source.files.empty() && source.files.size() != 6 && shape != Sampler::Shape::array &&
               shape != Sampler::Shape::volume) {
        diagnostics_.error(Code::wrongLength, locate(source.json, "files"),
                           fmt::format("a cube map needs 6 files, not {}", source.files.size()),
                           "list the faces in the order +X, -X, +Y, -Y, +Z, -Z");
    } else if (source.files.empty() ? shape == Sampler::Shape::cube
                                    : shape == Sampler::Shape::flat || shape == Sampler::Shape::line) {
        diagnostics_.error(Code::uniformType, locate(source.json),
                           fmt::format("\"{}\" is a {} in the shader, and this is {}", sampler.name,
                                       sampler.typeName(), source.files.empty() ? "one image" : "a cube map"),
                           R"(a cube map is "files" with six paths; one image is "file")");
    } else {
        return true;
    }
    return false;
}

TextureBinding TextureBinder::bind(const TextureSource& source, const Sampler& sampler, bool srgb, bool flipY,
                                   const SurfaceRequest& request) {
    if (std::string_view path = pathOf(source); !images_.takePass(path))
        if (std::optional<TextureBinding> input = ofScene_.forInput(source, sampler, srgb, flipY))
            return *input;
    if (!source.source.empty()) {
        const Location place = locate(source.json, "source");
        if (std::string_view path = pathOf(source); !images_.takePass(path)) {
            if (const TextureSource* own = surfaceTexture(stage_.scene, request, path);
                own && own->source != source.source)
                return bind(*own, sampler, srgb, flipY);
            if (std::optional<TextureBinding> binding = ofScene_.forPath(path, sampler, request, place)) {
                binding->srgb = source.srgb.orElse(srgb) && !binding->drawn;
                return *binding;
            }
        }
        const std::optional<ImageId> image = images_.find(pathOf(source), place);
        if (!image)
            return {};
        TextureBinding binding = bindDrawn(*image, source, sampler, flipY, place);
        const PassSource& pass = stage_.scene.passes[images_.passOf(*image)];
        binding.srgb =
            source.srgb.orElse(srgb && (!pass.objects || pass.toneMapping.orElse(stage_.scene.toneMapping) !=
                                                             ToneMapping::linear));
        return binding;
    }
    const bool needsImage = sampler.used && sampler.kind != Sampler::Kind::sampler;
    if (needsImage && !fits(source, sampler))
        return {};
    const bool isCube = sampler.type.shape == Sampler::Shape::cube;
    const Filter filter = sampler.type.scalar == Scalar::float32 ? source.filter : Filter::nearest;
    const Wrap wrap = source.wrap.value;
    return {fetcher_.texture(source, source.flipY.orElse(flipY && !isCube), isCube),
            {filter, filter, wrap, wrap, source.mipmaps.value},
            source.srgb.orElse(srgb),
            source.file ? source.file.path.string()
            : isCube    ? "a cube map"
                        : "a list of images"};
}

TextureBinding TextureBinder::bindByName(const Surface& surface, const Sampler& sampler, bool flipY) {
    const MaterialId owner = surface.material;
    const Location place = surface.program->declarationOf(sampler.stage, sampler.name).location;
    if (const std::optional<ImageId> named = isOwnImage(owner, sampler)
                                                 ? images_.outputOf(owner.index, sampler.name)
                                                 : images_.findFor(sampler.name))
        return bindDrawn(*named, {}, sampler, flipY, place);
    if (!owner.isPass() || sampler.traffic.writes || !sampler.used ||
        SceneTextures::useOf(sampler) == SceneTextures::Use::keyboard)
        return {};

    const std::optional<ImageId> last = images_.lastBefore(owner.index);
    TextureBinding binding = last ? bindDrawn(*last, {}, sampler, flipY, place) : TextureBinding();
    if (const std::vector<ImageId>& own = images_.colorsOf(owner.index);
        stage_.scene.passes[owner.index].repeat > 1 && !own.empty()) {
        const TextureBinding again = bindDrawn(own.front(), {}, sampler, flipY, place);
        if (!last) // The first run has nothing before it, and reads zero.
            binding = {fetcher_.solid(glm::vec4(0), stage_.graph.images[own.front()].layers),
                       again.sampling,
                       false,
                       again.origin,
                       {},
                       {},
                       again.flipY};
        binding.drawnOnRepeat = again.drawn;
    }
    return binding;
}

TextureBinding TextureBinder::bindNothing(const Surface& surface, const Sampler& sampler, bool reports) {
    const Location place = surface.program->declarationOf(sampler.stage, sampler.name).location;
    const bool isBlack = surface.program->dialects[ShaderStage::fragment] == Dialect::shadertoy;
    if (reports && sampler.kind == Sampler::Kind::storage)
        diagnostics_.error(
            Code::unknownName, place, fmt::format("no pass has an image for \"{}\"", sampler.name),
            fmt::format(R"(name a pass so, or add "textures": {{"{}": "$PASS"}})", sampler.name));
    else if (reports)
        diagnostics_.warning(
            Code::unfedSampler, place,
            fmt::format("nothing feeds the sampler \"{}\", so it is {}", sampler.name,
                        isBlack ? "black" : "white"),
            fmt::format(
                fmt::runtime(surface.material.isPass()
                                 ? R"(name a pass "{0}", or give this one "textures": {{"{0}": "image.png"}})"
                                 : R"(give the material a "texture", or "textures": {{"{}": "image.png"}})"),
                sampler.name));
    const Filter filter = sampler.type.scalar == Scalar::float32 ? Filter::linear : Filter::nearest;
    return {fetcher_.solid(isBlack ? glm::vec4(0, 0, 0, 1) : glm::vec4(1),
                           sampler.type.shape == Sampler::Shape::cube ? 6 : 1),
            {filter, filter},
            false,
            "nothing"};
}

TextureBinding TextureBinder::bindUnnamed(const Sampler& sampler, bool flipY, const SurfaceRequest& request,
                                          bool takesTexture) {
    const Material& material = stage_.scene.material(request.material);
    const std::optional<SceneTextures::Use> use = SceneTextures::useOf(sampler);
    if (use == SceneTextures::Use::normal && material.normalTexture)
        return bind(*material.normalTexture, sampler, false, flipY);
    if (takesTexture && material.texture)
        return bind(*material.texture, sampler, false, flipY, request);
    if (use && sampler.used &&
        (!request.mesh.fillsPicture || use == SceneTextures::Use::keyboard ||
         use == SceneTextures::Use::environment || use == SceneTextures::Use::shadow))
        return ofScene_.forUse(*use, sampler, request);
    return sampler.type == Sampler::Type() ? ofScene_.ofModel(request, MapKind::color, false)
                                           : TextureBinding();
}

void TextureBinder::bind(Surface& surface, const SurfaceRequest& request,
                         const std::function<TextureBinding(const Sampler&)>& ofOurs) {
    const Material& material = stage_.scene.material(surface.material);
    const Program& program = *surface.program;
    const std::vector<Sampler>& samplers = program.linked->samplers;
    const Dialect dialect = program.dialects[material.compute ? ShaderStage::compute : ShaderStage::fragment];
    // A normal map or the like takes the material's one texture only if nothing likelier is there to.
    const auto wantsTexture = [&](const Sampler& sampler) {
        return material.texture && !SceneTextures::useOf(sampler) && suits(*material.texture, sampler);
    };
    const bool isSpokenFor = std::ranges::any_of(samplers, [&](const Sampler& sampler) {
        return sampler.used && sampler.kind != Sampler::Kind::sampler && wantsTexture(sampler) &&
               !textureCalled(material, sampler.name);
    });
    for (const Sampler& sampler : samplers) {
        if (const TextureBinding ours = sampler.used ? ofOurs(sampler) : TextureBinding(); ours.isFed()) {
            surface.samplers.push_back(ours);
            continue;
        }
        // These shaders count rows from the bottom, so their images are stored that way up.
        const bool flipY =
            sampler.kind == Sampler::Kind::storage
                ? program.dialects[sampler.stage] != Dialect::vulkan
                : dialect == Dialect::shadertoy || (dialect != Dialect::vulkan && surface.fillsPicture);
        const std::size_t earlierErrors = diagnostics_.errorCount();
        const Named<TextureSource>* entry =
            isOwnImage(surface.material, sampler) ? nullptr : textureCalled(material, sampler.name);
        TextureBinding binding =
            entry ? bind(entry->value, sampler, false, flipY, request) : bindByName(surface, sampler, flipY);
        const bool isOpen = !entry && !binding.isFed() && sampler.kind != Sampler::Kind::storage;
        const bool isMap = SceneTextures::useOf(sampler).has_value();
        const bool couldTake = material.texture && suits(*material.texture, sampler);
        if (isOpen)
            binding =
                bindUnnamed(sampler, flipY, request, isSpokenFor ? couldTake && !isMap : couldTake || !isMap);
        if (binding.layer >= 0 && !sampler.type.compares) // Not every device blends depths.
            binding.sampling.minify = binding.sampling.magnify = Filter::nearest;
        if (binding.drawn && binding.srgb && entry)
            diagnostics_.warning(
                Code::ignoredKey, locate(entry->value.json, "srgb"),
                "\"srgb\" has no effect on a pass's image or a video in a shader of your own",
                "decode it in the shader");
        if (!binding.isFed())
            binding =
                bindNothing(surface, sampler,
                            !request.onlyChecked && sampler.used && sampler.kind != Sampler::Kind::sampler &&
                                !entry && diagnostics_.errorCount() == earlierErrors);
        surface.samplers.push_back(std::move(binding));
    }
    // A lone sampler filters as the first image asks.
    const auto image = std::ranges::find(samplers, Sampler::Kind::image, &Sampler::kind);
    for (std::size_t i = 0; i < samplers.size() && image != samplers.end(); ++i)
        if (samplers[i].kind == Sampler::Kind::sampler && !textureCalled(material, samplers[i].name))
            surface.samplers[i].sampling = surface.samplers[image - samplers.begin()].sampling;
    reportUnusedTextures(material, samplers, diagnostics_);
}

void TextureBinder::check(const Material& material) {
    for (const Named<TextureSource>& entry : material.textures)
        bind(entry.value, {}, false, false);
    if (material.texture)
        bind(*material.texture, {}, false, false);
}

} // namespace diorama
