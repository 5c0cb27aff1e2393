#include "load/fetcher.hpp"

#include "assets/environment.hpp"
#include "assets/inline_mesh.hpp"
#include "assets/model_file.hpp"
#include "assets/shapes.hpp"
#include "base/archive.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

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
    return source.file            ? modelFile(source)
           : source.shape.empty() ? inlineModel(source)
                                  : shape(source, scene);
}

std::shared_ptr<const Model> Fetcher::modelFile(const ModelSource& source) {
    return cache_.get<Model>(hashOf("model"s, source.file.path.string(), source.winding), log_,
                             placeOf(source.file.json), [&](LoadLog& log) {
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
    const Hash key = hashOf("shape"s, lowerCase(source.shape), source.size, source.segments.value,
                            source.thickness, source.winding);
    return cache_.get<Model>(key, log_, {}, [&](LoadLog& /*log*/) { return modelOf(makeShape(source)); });
}

std::shared_ptr<const Model> Fetcher::inlineModel(const ModelSource& source) {
    // Positions that could not be read have been reported already.
    const Json* positions = source.json->find("positions");
    if (!positions || positions->items.size() != source.positions.size() ||
        !checkInlineMesh(source, log_.diagnostics))
        return nullptr;
    const Hash key = hashOf("mesh"s, source.positions, source.normals, source.uvs, source.colors,
                            source.indices, source.topology, source.winding);
    return cache_.get<Model>(key, log_, {},
                             [&](LoadLog& /*log*/) { return modelOf(makeInlineMesh(source)); });
}

Image Fetcher::readImage(const fs::path& path, FileSet& files) {
    progress_(path.filename());
    return decodeImage(files.read(path, limits::assetBytes), path.string());
}

Image Fetcher::readCubeMap(const TextureSource& source, FileSet& files) {
    Image cube;
    for (const FileName& file : source.files) {
        const Image face = readImage(file.path, files);
        if (cube.data.empty())
            cube = {{face.size.width, face.size.width}, face.format, 6};
        if (face.size != cube.size || face.format != cube.format)
            throw InputError(Code::badImage, {},
                             fmt::format("the cube map's face \"{}\" is {}x{}", file.path.string(),
                                         face.size.width, face.size.height),
                             "make all six faces square, and of one size and kind");
        cube.data.insert(cube.data.end(), face.data.begin(), face.data.end());
    }
    return cube;
}

std::shared_ptr<const Image> Fetcher::texture(const TextureSource& source, bool flipY) {
    const bool isCube = source.files.size() == 6 && std::ranges::all_of(source.files, &FileName::json);
    if (!source.file && !isCube)
        return nullptr;
    std::vector<std::string> paths{source.file.path};
    for (const FileName& file : source.files)
        paths.push_back(file.path);
    return cache_.get<Image>(hashOf("image"s, paths, flipY), log_,
                             placeOf(source.file ? source.file.json : source.json), [&](LoadLog& log) {
                                 Image image = source.file ? readImage(source.file.path, log.files)
                                                           : readCubeMap(source, log.files);
                                 if (flipY)
                                     flipRows(image);
                                 return image;
                             });
}

std::shared_ptr<const Image> Fetcher::modelImage(const ModelImage& image, const fs::path& modelPath) {
    const auto [key, isNew] = embeddedKeys_.try_emplace(&image);
    if (isNew)
        key->second = hashOf("model image"s, image.path, hashBytes(image.bytes));
    return cache_.get<Image>(
        key->second, log_, [&] { return wholeFile(modelPath); },
        [&](LoadLog& log) {
            try {
                return image.path.empty() ? decodeImage(image.bytes, "embedded in the model")
                                          : readImage(image.path, log.files);
            } catch (const InputError& error) {
                log.diagnostics.warning(Code::missingTexture, {},
                                        fmt::format("{}; a placeholder is shown", error.what()),
                                        error.diagnostic.remedy);
                return placeholderImage();
            }
        });
}

std::shared_ptr<const Image> Fetcher::panorama(const FileName& file) {
    return texture({.file = file}, false);
}

std::shared_ptr<const Image> Fetcher::environmentLight(const FileName& file) {
    const std::shared_ptr<const Image> picture = panorama(file);
    if (!picture)
        return nullptr;
    const Hash content =
        hashBytes({reinterpret_cast<const char*>(picture->data.data()), picture->data.size()});
    return cache_.get<Image>(hashOf("light"s, content, picture->size), log_, {},
                             [&](LoadLog& /*log*/) { return prefilterEnvironment(*picture); });
}

std::shared_ptr<const Image> Fetcher::solid(const glm::vec4& color, int layers) {
    return cache_.get<Image>(hashOf("solid"s, color, layers), log_, {},
                             [&](LoadLog& /*log*/) { return solidImage(color, layers); });
}

std::shared_ptr<const Model> Fetcher::guides() {
    return cache_.get<Model>(hashOf("guides"s), log_, {},
                             [](LoadLog& /*log*/) { return modelOf(guideLines()); });
}

} // namespace diorama
