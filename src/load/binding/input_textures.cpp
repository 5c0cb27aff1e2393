// The part of SceneTextures that comes from outside the scene: the keyboard, sound, video and stock images.
#include "assets/spectrum.hpp"
#include "load/binding/scene_textures.hpp"
#include "scene/path.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

TextureBinding SceneTextures::fed(const Feed& feed, const TextureSource& source, bool flipY) {
    const bool isVideo = feed.kind == Feed::Kind::video;
    const bool isKeyboard = feed.kind == Feed::Kind::keyboard;
    const std::string name = isVideo                         ? feed.media->path.string()
                             : isKeyboard                    ? "the keyboard"
                             : feed.kind == Feed::Kind::tune ? "a stand-in tune"
                                                             : "the audio";
    flipY = isVideo && source.flipY.orElse(flipY); // The rows of the others are data.
    Graph& graph = stage_.graph;
    const auto known = std::ranges::find(graph.images, feed, &GraphImage::feed);
    const bool isNew = known == graph.images.end();
    const Filter filter = isKeyboard ? Filter::nearest : source.filter;
    const Wrap wrap = source.wrap.orElse(isVideo ? Wrap::repeat : Wrap::clamp);
    if (isNew && isClosed_)
        return solid(glm::vec4(0), {});
    const Size size = isVideo ? feed.media->size : isKeyboard ? keyboardSize : spectrumSize;
    const ImageId image =
        isNew ? graph.images.add({.name = name,
                                  .size = {SizeRule::Base::fixed, 1, {{size.width, size.height}}},
                                  .bottomUp = flipY,
                                  .feed = feed})
              : graph.images.idOf(*known);
    if (isNew)
        graph.prologue.push_back({Transfer::upload, {{image, Role::copyTarget}}});
    return {.sampling = {filter, filter, wrap, wrap, isVideo && source.mipmaps.orElse(false)},
            .origin = name,
            .drawn = image,
            .flipY = flipY};
}

TextureBinding SceneTextures::sample(std::string_view name, const TextureSource& source,
                                     const Sampler& sampler, bool flipY) {
    const std::vector<std::string> names = sampleNames();
    if (std::ranges::none_of(names, [&](const std::string& own) { return equalIgnoringCase(own, name); })) {
        diagnostics_.error(Code::unknownName, locate(source.json, "source"),
                           fmt::format("there is no sample called \"{}\"", name), suggestName(name, names));
        return {};
    }
    const SampleShape shape = sampler.type.shape == Sampler::Shape::cube     ? SampleShape::cube
                              : sampler.type.shape == Sampler::Shape::volume ? SampleShape::volume
                                                                             : SampleShape::flat;
    const Filter filter = sampler.type.scalar == Scalar::float32 ? source.filter : Filter::nearest;
    const Wrap wrap = source.wrap.value;
    return {fetcher_.sample(sampler.used ? name : "black", shape,
                            shape == SampleShape::flat && source.flipY.orElse(flipY)),
            {filter, filter, wrap, wrap, source.mipmaps.value},
            false,
            source.source};
}

std::optional<TextureBinding> SceneTextures::forInput(const TextureSource& source, const Sampler& sampler,
                                                      bool srgb, bool flipY) {
    const std::string whole = lowerCase(source.source.substr(source.source.starts_with('$') ? 1 : 0));
    std::string_view path = whole;
    const bool isVideo = source.file && isVideoFile(source.file.path);
    const bool isLive = isVideo || isOneOf(path, "keyboard audio sample.audio");
    if (!isLive && path != "noise" && !takeName(path, "sample"))
        return std::nullopt;
    if (sampler.used &&
        (sampler.kind == Sampler::Kind::storage || (isLive && sampler.type != Sampler::Type()))) {
        diagnostics_.error(
            Code::uniformType, locate(source.json),
            fmt::format("\"{}\" is a {}, which this cannot feed", sampler.name, sampler.typeName()),
            "declare it as a sampler2D");
        return TextureBinding();
    }
    const std::shared_ptr<const Media> video = isVideo ? fetcher_.media(source.file, true) : nullptr;
    if (isVideo && !video)
        return TextureBinding();
    TextureBinding binding =
        !isLive         ? sample(path, source, sampler, flipY)
        : !sampler.used ? solid(glm::vec4(0), sampler)
        : isVideo       ? fed({Feed::Kind::video, video}, source, flipY)
        : path == "audio"
            ? fed({Feed::Kind::audio, stage_.sound}, source, false)
            : fed({path == "keyboard" ? Feed::Kind::keyboard : Feed::Kind::tune}, source, false);
    binding.srgb = source.srgb.orElse(srgb);
    return binding;
}

} // namespace diorama
