// Gets the models and images that a scene names, through the cache.
#pragma once

#include "assets/image.hpp"
#include "assets/loudness.hpp"
#include "assets/media.hpp"
#include "assets/model_image.hpp"
#include "assets/samples.hpp"
#include "assets/text/typeset.hpp"
#include "load/asset_cache.hpp"

namespace diorama {

/// Told the name of each file as its reading starts.
using Progress = std::function<void(const std::string&)>;

/// Each method reports its problems and returns null if it fails.
class Fetcher {
public:
    Fetcher(AssetCache& cache, LoadLog& log, const Progress& progress)
        : cache_(cache), log_(log), progress_(progress) {}

    /// Null too for a text, which is part of the typeset, and for a scene.
    std::shared_ptr<const Model> model(const ModelSource& source, const Scene& scene);
    /// The default font, if the source names none.
    std::shared_ptr<const FontSource> font(const ModelSource& source);
    std::shared_ptr<const Typeset> typeset(const std::vector<FontSource>& fonts,
                                           const std::vector<TextToSet>& texts, const Json* place);
    std::shared_ptr<const Loudness> loudness(const std::shared_ptr<const Media>& sound);
    std::shared_ptr<const Mesh> regrouped(const std::shared_ptr<const Mesh>& mesh, Primitive primitive,
                                          int patch);
    std::shared_ptr<const Image> texture(const TextureSource& source, bool flipY, bool isCube = false);
    std::shared_ptr<const Image> sample(std::string_view name, SampleShape shape, bool flipY);
    std::shared_ptr<const Media> media(const FileName& file, bool isVideo);
    std::shared_ptr<const std::string> bytes(const FileName& file);
    /// The very same object as in the last load, if that had the same bytes.
    std::shared_ptr<const std::string> shared(std::string bytes);

    /// Never fails: a model is still worth seeing without a texture.
    std::shared_ptr<const Image> modelImage(const ModelImage& image, const fs::path& modelPath);

    /// Null if it names no file that is there.
    std::shared_ptr<const DeferredImage> deferredImage(const ModelImage& image, const fs::path& modelPath);

    /// The environment as a panorama, as a cube map, and prefiltered.
    std::shared_ptr<const Image> panorama(const EnvironmentSource& source);
    std::shared_ptr<const Image> environmentCube(const EnvironmentSource& source);
    std::shared_ptr<const Image> environmentLight(const EnvironmentSource& source);

    /// One channel, times a factor, as grey.
    std::shared_ptr<const Image> channel(const std::shared_ptr<const Image>& image, int index, float factor);
    std::shared_ptr<const Mesh> withTangents(const std::shared_ptr<const Mesh>& mesh, bool andBitangents);

    std::shared_ptr<const Image> solid(const glm::vec4& color, int layers);
    std::shared_ptr<const Image> reflectanceTable();
    std::shared_ptr<const Model> guides();

private:
    /// `make(*source)`, or null for a null source.
    template <class T, class Make>
    std::shared_ptr<const T> derived(const std::shared_ptr<const T>& source, const Hash& recipe, Make make);

    std::shared_ptr<const Model> modelFile(const ModelSource& source);
    std::shared_ptr<const Model> shape(const ModelSource& source, const Scene& scene);
    std::shared_ptr<const Model> inlineModel(const ModelSource& source);
    std::shared_ptr<const Model> bareModel(const ModelSource& source);
    std::shared_ptr<const Model> lines(const ModelSource& source);
    Image readImage(const fs::path& path, FileSet& files);
    Image readLayers(const TextureSource& source, bool isCube, FileSet& files);

    AssetCache& cache_;
    LoadLog& log_;
    const Progress& progress_;
};

} // namespace diorama
