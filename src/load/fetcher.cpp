#include "load/fetcher.hpp"

#include "assets/environment.hpp"
#include "assets/inline_mesh.hpp"
#include "assets/lines.hpp"
#include "assets/model_file.hpp"
#include "assets/panorama.hpp"
#include "assets/regroup.hpp"
#include "assets/shapes.hpp"
#include "assets/tangents.hpp"
#include "base/archive.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "platform/fonts.hpp"
#include "scene/key_hash.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

using namespace std::string_literals;

std::function<Location()> placeOf(const Json* json) {
    return [json] { return locate(json); };
}

/// A floor grid with a line every unit, and the three axes in red, green and blue.
Mesh guideLines() {
    constexpr int reach = 10;
    Mesh mesh;
    const auto add = [&](const glm::vec3& from, const glm::vec3& to, const glm::vec4& color) {
        mesh.vertices.positions.insert(mesh.vertices.positions.end(), {from, to});
        mesh.colors.insert(mesh.colors.end(), {color, color});
    };
    for (int i = -reach; i <= reach; ++i) {
        add({i, 0, -reach}, {i, 0, reach}, {0.6, 0.6, 0.6, 0.35});
        add({-reach, 0, i}, {reach, 0, i}, {0.6, 0.6, 0.6, 0.35});
    }
    add({0, 0, 0}, {reach, 0, 0}, {1, 0.25, 0.25, 1});
    add({0, 0, 0}, {0, reach, 0}, {0.35, 0.9, 0.3, 1});
    add({0, 0, 0}, {0, 0, reach}, {0.3, 0.5, 1, 1});
    setTopology(mesh, Topology::lines, countingOrder(mesh.colors.size()));
    finishMesh(mesh);
    return mesh;
}

InputError unknownShape(const ModelSource& source, const Scene& scene) {
    std::vector<std::string> names = shapeNames();
    for (const auto& model : scene.models)
        if (!model.name.empty() && names.size() < 1000)
            names.push_back(model.name);
    return {Code::unknownName, locate(source.json, "shape"),
            fmt::format("there is no shape or model called \"{}\"", source.shape),
            suggestName(source.shape, names)};
}

} // namespace

std::shared_ptr<const Model> Fetcher::model(const ModelSource& source, const Scene& scene) {
    if (source.isScene || source.text)
        return nullptr;
    if (source.frustum || has(source.json, "line"))
        return lines(source);
    if (source.file)
        return modelFile(source);
    return source.vertices > 0    ? bareModel(source)
           : source.shape.empty() ? inlineModel(source)
                                  : shape(source, scene);
}

std::shared_ptr<const Model> Fetcher::modelFile(const ModelSource& source) {
    return cache_.get<Model>(hashOfKeys("model"s, source), log_, placeOf(source.file.json),
                             [&](LoadLog& log) {
                                 progress_(source.file.path.filename());
                                 Model model = loadModelFile(source.file.path, log.files, log.diagnostics);
                                 if (source.winding == Winding::cw)
                                     std::ranges::for_each(model.meshes, reverseWinding);
                                 return model;
                             });
}

// These two check outside the cache, because their messages point into a scene that the next load replaces.

std::shared_ptr<const Model> Fetcher::shape(const ModelSource& source, const Scene& scene) {
    const std::vector<std::string> shapes = shapeNames();
    if (std::ranges::find(shapes, lowerCase(source.shape)) == shapes.end()) {
        log_.diagnostics.add(unknownShape(source, scene).diagnostic);
        return nullptr;
    }
    return cache_.get<Model>(hashOfKeys("shape"s, source), log_, {},
                             [&](LoadLog& /*log*/) { return modelOf(makeShape(source)); });
}

std::shared_ptr<const Model> Fetcher::inlineModel(const ModelSource& source) {
    // Positions that could not be read have been reported already.
    const Json* positions = source.json->find("positions");
    if (!positions || positions->items.size() != source.positions.size() ||
        !checkInlineMesh(source, log_.diagnostics))
        return nullptr;
    return cache_.get<Model>(hashOfKeys("mesh"s, source), log_, {},
                             [&](LoadLog& /*log*/) { return modelOf(makeInlineMesh(source)); });
}

std::shared_ptr<const Model> Fetcher::bareModel(const ModelSource& source) {
    return cache_.get<Model>(hashOfKeys("bare"s, source), log_, {},
                             [&](LoadLog& /*log*/) { return modelOf(makeBareMesh(source)); });
}

std::shared_ptr<const Model> Fetcher::lines(const ModelSource& source) {
    if (!source.frustum && source.line.size() < 2)
        return nullptr;
    return cache_.get<Model>(hashOfKeys("lines"s, source), log_, {}, [&](LoadLog& /*log*/) {
        std::vector<Vec3> ends(source.frustum ? 2 * frustumLines
                                              : 0); // Each frame gives a frustum its shape.
        for (std::size_t i = 1; i < source.line.size(); ++i)
            ends.insert(ends.end(), {source.line[i - 1], source.line[i]});
        return modelOf(makeLines(ends, source.width));
    });
}

std::shared_ptr<const FontSource> Fetcher::font(const ModelSource& source) {
    const Json* written = has(source.json, "font") ? source.json->find("font") : nullptr;
    const std::string& name = source.font.name;
    if (const fs::path& file = source.font.file.path; source.font.file)
        return cache_.get<FontSource>(hashOf("font file"s, file), log_, placeOf(written), [&](LoadLog& log) {
            const Font opened({file}, log.files); // So that a problem is reported where it is named.
            return FontSource{file};
        });
    return cache_.get<FontSource>(
        hashOf("font"s, name), log_, placeOf(written ? written : source.json), [&](LoadLog& /*log*/) {
            if (const fs::path usual = written ? fs::path() : platform::findDejaVu("DejaVuSans.ttf");
                !usual.empty())
                return FontSource{usual};
            const std::optional<platform::SystemFont> found =
                platform::findSystemFont(written ? name : "sans-serif");
            if (!found)
                throw InputError(Code::badFont, {},
                                 written ? fmt::format("no font called \"{}\" is installed", name)
                                         : "no font is installed",
                                 written ? "name one that fc-list shows, or a .ttf or .otf file"
                                         : R"(install fonts-dejavu-core, or name a .ttf file in "font")");
            return FontSource{found->file, found->index};
        });
}

std::shared_ptr<const Typeset> Fetcher::typeset(const std::vector<FontSource>& fonts,
                                                const std::vector<TextToSet>& texts, const Json* place) {
    return cache_.get<Typeset>(hashOf("typeset"s, fonts, texts), log_, placeOf(place),
                               [&](LoadLog& log) { return typesetTexts(fonts, texts, log.files); });
}

std::shared_ptr<const Loudness> Fetcher::loudness(const std::shared_ptr<const Media>& sound) {
    return cache_.get<Loudness>(
        hashOf("loudness"s, sound->path), log_, [&] { return wholeFile(sound->path); },
        [&](LoadLog& log) {
            progress_(log.files.note(sound->path).filename());
            return measureLoudness(*openSound(*sound), sound->duration);
        });
}

template <class T, class Make>
std::shared_ptr<const T> Fetcher::derived(const std::shared_ptr<const T>& source, const Hash& recipe,
                                          Make make) {
    if (!source)
        return nullptr;
    // The source is kept with the result, so that its address cannot come to mean another.
    using Both = std::pair<std::shared_ptr<const T>, T>;
    const auto both = cache_.get<Both>(hashOf(recipe, reinterpret_cast<std::uintptr_t>(source.get())), log_,
                                       {}, [&](LoadLog& /*log*/) { return Both(source, make(*source)); });
    return {both, &both->second};
}

std::shared_ptr<const Mesh> Fetcher::regrouped(const std::shared_ptr<const Mesh>& mesh, Primitive primitive,
                                               int patch) {
    return derived(mesh, hashOf("regrouped"s, primitive, patch),
                   [&](const Mesh& source) { return regroup(source, primitive, patch); });
}

std::shared_ptr<const Mesh> Fetcher::withTangents(const std::shared_ptr<const Mesh>& mesh,
                                                  bool andBitangents) {
    if (!andBitangents && !mesh->vertices.tangents.empty())
        return mesh;
    return derived(mesh, hashOf("tangents"s, andBitangents), [&](Mesh copy) {
        generateTangents(copy);
        if (andBitangents)
            computeBitangents(copy.vertices);
        return copy;
    });
}

std::shared_ptr<const Image> Fetcher::channel(const std::shared_ptr<const Image>& image, int index,
                                              float factor) {
    return derived(image, hashOf("channel"s, index, factor), [&](const Image& source) {
        Image grey{source.size, source.format};
        for (std::size_t i = 0; i < source.size.pixels(); ++i)
            grey.append({glm::vec3(source.pixel(i)[index] * factor), 1});
        return grey;
    });
}

Image Fetcher::readImage(const fs::path& path, FileSet& files) {
    progress_(path.filename());
    return decodeImage(files.read(path, limits::assetBytes), path.string());
}

Image Fetcher::readLayers(const TextureSource& source, bool isCube, FileSet& files) {
    Image stack;
    for (const FileName& file : source.files) {
        const Image layer = readImage(file.path, files);
        if (stack.data.empty())
            stack = {{layer.size.width, isCube ? layer.size.width : layer.size.height},
                     layer.format,
                     static_cast<int>(source.files.size())};
        if (layer.size != stack.size || layer.holdsLight() != stack.holdsLight())
            throw InputError(Code::badImage, {},
                             fmt::format("the {} \"{}\" is {}x{}", isCube ? "cube map's face" : "slice",
                                         file.path.string(), layer.size.width, layer.size.height),
                             isCube ? "make all six faces square, and of one size and kind"
                                    : "make them all of one size and kind");
        if (stack.data.size() + layer.data.size() > 4 * limits::assetBytes)
            throw InputError(Code::limit, {}, "these images together are over the limit of 4 GiB",
                             "use fewer or smaller ones");
        if (layer.format > stack.format)
            stack = converted(stack, layer.format);
        std::ranges::copy(layer.format == stack.format ? layer.data : converted(layer, stack.format).data,
                          std::back_inserter(stack.data));
    }
    return stack;
}

std::shared_ptr<const Image> Fetcher::texture(const TextureSource& source, bool flipY, bool isCube) {
    if (!source.file && (source.files.empty() || !std::ranges::all_of(source.files, &FileName::json)))
        return nullptr;
    std::vector<std::string> paths{source.file.path};
    for (const FileName& file : source.files)
        paths.push_back(file.path);
    return cache_.get<Image>(hashOf("image"s, paths, flipY, isCube), log_,
                             placeOf(source.file ? source.file.json : source.json), [&](LoadLog& log) {
                                 Image image = source.file ? readImage(source.file.path, log.files)
                                                           : readLayers(source, isCube, log.files);
                                 if (flipY)
                                     flipRows(image);
                                 return image;
                             });
}

std::shared_ptr<const Image> Fetcher::sample(std::string_view name, SampleShape shape, bool flipY) {
    return cache_.get<Image>(hashOf("sample"s, lowerCase(name), shape, flipY), log_, {},
                             [&](LoadLog& /*log*/) {
                                 Image image = makeSample(name, shape);
                                 if (flipY)
                                     flipRows(image);
                                 return image;
                             });
}

std::shared_ptr<const Media> Fetcher::media(const FileName& file, bool isVideo) {
    return cache_.get<Media>(hashOf("media"s, file.path.string(), isVideo), log_, placeOf(file.json),
                             [&](LoadLog& log) {
                                 progress_(file.path.filename());
                                 return probeMedia(log.files.note(file.path), isVideo);
                             });
}

std::shared_ptr<const std::string> Fetcher::bytes(const FileName& file) {
    return cache_.get<std::string>(hashOf("bytes"s, file.path.string()), log_, placeOf(file.json),
                                   [&](LoadLog& log) {
                                       progress_(file.path.filename());
                                       return log.files.read(file.path, limits::bufferBytes);
                                   });
}

std::shared_ptr<const std::string> Fetcher::shared(std::string bytes) {
    return cache_.get<std::string>(hashOf("shared"s, hashBytes(bytes)), log_, {},
                                   [&](LoadLog& /*log*/) { return std::move(bytes); });
}

std::shared_ptr<const Image> Fetcher::modelImage(const ModelImage& image, const fs::path& modelPath) {
    return cache_.get<Image>(
        hashOf("model image"s, image.path, image.reading, image.content), log_,
        [&] { return wholeFile(modelPath); },
        [&](LoadLog& log) {
            progress_(image.path.empty() ? modelPath.filename() : fs::path(image.path).filename());
            if (image.length > 0)
                log.files.note(modelPath);
            return readModelImage(image, modelPath, log.files, log.diagnostics);
        });
}

std::shared_ptr<const DeferredImage> Fetcher::deferredImage(const ModelImage& image,
                                                            const fs::path& modelPath) {
    if (std::error_code ignored; !image.path.empty() && !fs::is_regular_file(matchCase(image.path), ignored))
        return nullptr;
    const Hash key =
        hashOf("deferred"s, image.path, image.reading, image.content, image.offset, modelPath.string());
    return cache_.get<DeferredImage>(
        key, log_, [&] { return wholeFile(modelPath); },
        [&](LoadLog& log) {
            if (!image.path.empty() || image.length > 0)
                log.files.note(image.length > 0 ? modelPath : fs::path(image.path));
            return DeferredImage{image, modelPath};
        });
}

std::shared_ptr<const Image> Fetcher::panorama(const EnvironmentSource& source) {
    if (source.file)
        return texture({.file = source.file}, false);
    if (!source.files.empty())
        return derived(environmentCube(source), hashOf("panorama"s), panoramaFromCube);
    return cache_.get<Image>(hashOf("studio"s), log_, {}, [](LoadLog& /*log*/) { return studioPanorama(); });
}

std::shared_ptr<const Image> Fetcher::environmentCube(const EnvironmentSource& source) {
    if (source.file || source.files.empty())
        return derived(panorama(source), hashOf("cube"s), cubeFromPanorama);
    return source.files.size() == 6
               ? texture({.files = source.files, .json = source.json->find("files")}, false, true)
               : nullptr;
}

std::shared_ptr<const Image> Fetcher::environmentLight(const EnvironmentSource& source) {
    return derived(panorama(source), hashOf("light"s), prefilterEnvironment);
}

std::shared_ptr<const Image> Fetcher::solid(const glm::vec4& color, int layers) {
    return cache_.get<Image>(hashOf("solid"s, color, layers), log_, {},
                             [&](LoadLog& /*log*/) { return solidImage(color, layers); });
}

std::shared_ptr<const Image> Fetcher::reflectanceTable() {
    return cache_.get<Image>(hashOf("reflectance"s), log_, {},
                             [](LoadLog& /*log*/) { return diorama::reflectanceTable(); });
}

std::shared_ptr<const Model> Fetcher::guides() {
    return cache_.get<Model>(hashOf("guides"s), log_, {},
                             [](LoadLog& /*log*/) { return modelOf(guideLines()); });
}

} // namespace diorama
