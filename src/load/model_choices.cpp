#include "load/model_choices.hpp"

#include "assets/pose.hpp"
#include "scene/parts.hpp"
#include "scene/path.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace diorama {
namespace {

std::optional<std::size_t> chooseByName(const Word& wanted, std::vector<std::string> names,
                                        std::string_view none, std::string_view what, const Location& place,
                                        Diagnostics& diagnostics) {
    const auto named = std::ranges::find_if(
        names, [&](const std::string& name) { return equalIgnoringCase(name, wanted.text); });
    if (named != names.end() && !wanted.isNumber)
        return named - names.begin();
    if (const std::optional<std::size_t> index = indexStep(wanted.text, names.size()))
        return index;
    if (!none.empty() && equalIgnoringCase(wanted.text, none))
        return std::nullopt;
    const std::string message =
        fmt::format("the model has no {} \"{}\"; it has {}", what, wanted.text, names.size());
    if (!none.empty())
        names.emplace_back(none);
    diagnostics.error(Code::unknownName, place, message, listNames(wanted.text, names));
    return std::nullopt;
}

/// In the camera's own units, so that orbiting in the window goes round the model.
double depthOfMiddle(const Model& model, int node) {
    Pose pose;
    poseModel(model, -1, 0, pose);
    Box bounds;
    for (const Part& part : model.parts)
        bounds.add(model.meshes[part.mesh].bounds.transformed(partMatrix(model, part, pose)));
    const double depth = -transformPoint(glm::inverse(pose.matrices[node]), bounds.centre()).z;
    return depth > 0 && std::isfinite(depth) ? depth : 1;
}

void useModelCamera(const Stage& stage, Camera& camera, Projection& projection, Diagnostics& diagnostics) {
    if (!camera.name.word)
        return;
    std::vector<ModelCamera> cameras;
    std::vector<int> owners;
    for (int object = 0; object < std::ssize(stage.appearanceOfObject); ++object)
        if (const int appearance = stage.appearanceOfObject[object];
            appearance >= 0 && (!camera.parent || camera.parent.id == object)) {
            std::ranges::copy(stage.appearances[appearance].model->cameras, std::back_inserter(cameras));
            owners.resize(cameras.size(), object);
        }
    const Word& wanted = *camera.name.word;
    std::vector<std::string> names = labelsOf(cameras);
    if (std::ranges::none_of(names,
                             [&](const std::string& name) { return equalIgnoringCase(name, wanted.text); }) &&
        has(stage.scene.json, "cameras") && !wanted.isNumber) {
        for (const Named<NamedCamera>& named : stage.scene.cameras)
            names.push_back(named.name);
        diagnostics.error(Code::unknownName, locate(camera.json, "name"),
                          fmt::format("there is no camera called \"{}\"", wanted.text),
                          listNames(wanted.text, names));
        return;
    }
    const auto chosen = chooseByName(wanted, names, "", "camera", locate(camera.json, "name"), diagnostics);
    if (!chosen)
        return;
    const ModelCamera& own = cameras[*chosen];
    camera.parent.id = owners[*chosen];
    camera.node = own.node;
    camera.position = {camera.position.orElse(Vec3(0)), true};
    camera.target = {
        camera.target.orElse(
            {0, 0,
             -depthOfMiddle(*stage.appearances[stage.appearanceOfObject[camera.parent.id]].model, own.node)}),
        true};

    // A lens that the user has written wins, but not the one that a bare model is opened with.
    const auto isWritten = [&](std::string_view key) {
        return has(projection.json, key) && !projection.json->find(key)->source->generated();
    };
    if (isWritten("type") || isWritten("fov") || isWritten("height"))
        return;
    projection.type = own.type;
    if (own.type == ProjectionType::perspective)
        projection.fov = own.extent;
    else
        projection.height = {own.extent, true};
}

ClipPlay clipCalled(const Word& name, const Model& model, const Location& place, Diagnostics& diagnostics) {
    const std::vector<std::string> labels = labelsOf(model.clips);
    if (equalIgnoringCase(name.text, allClips) && std::ranges::none_of(labels, [](const std::string& label) {
            return equalIgnoringCase(label, allClips);
        }))
        return {0, static_cast<int>(labels.size())};
    const auto clip = chooseByName(name, labels, restClip, "clip", place, diagnostics);
    return clip ? ClipPlay{static_cast<int>(*clip), 1} : ClipPlay();
}

void reportUnknownPart(const Model& model, const std::string& name, bool takesMaterials,
                       const Location& place, Diagnostics& diagnostics) {
    ModelNames names = namesOf(model);
    if (takesMaterials)
        names.parts.insert(names.parts.end(), names.materials.begin(), names.materials.end());
    names.parts.insert(names.parts.end(), names.bones.begin(), names.bones.end());
    diagnostics.error(Code::unknownName, place,
                      fmt::format("the model has no {} \"{}\"",
                                  takesMaterials ? "part, material or bone" : "part or bone", name),
                      names.parts.empty()
                          ? "nothing in this model has a name; name its parts, and export it as glTF"
                          : listNames(name, names.parts));
}

/// For each node, how many steps it is below the nearest of these. -1 if it is below none.
std::vector<int> depthsBelow(const Model& model, std::span<const int> nodes) {
    std::vector<int> depths(model.nodes.size(), -1);
    for (const int node : nodes)
        depths[node] = 0;
    for (std::size_t node = 0; node < depths.size(); ++node)
        if (const int parent = model.nodes[node].parent;
            depths[node] < 0 && parent >= 0 && depths[parent] >= 0)
            depths[node] = depths[parent] + 1;
    return depths;
}

std::optional<int> namedCameraIn(const Scene& scene, const Word& name) {
    const std::size_t written =
        has(scene.json, "cameras") ? std::min(scene.json->find("cameras")->items.size(), scene.cameras.size())
                                   : 0;
    const auto named = std::ranges::find_if(scene.cameras, [&](const Named<NamedCamera>& entry) {
        return equalIgnoringCase(entry.name, name.text);
    });
    if (named != scene.cameras.end())
        return static_cast<int>(named - scene.cameras.begin());
    const std::optional<std::size_t> index = indexStep(name.text, written);
    return index ? std::optional(static_cast<int>(*index)) : std::nullopt;
}

/// In Scene::cameras, which gains an entry if it is a model's camera.
int cameraCalled(Stage& stage, const Word& name, const Json& place, Diagnostics& diagnostics) {
    Scene& scene = stage.scene;
    if (const std::optional<int> index = namedCameraIn(scene, name))
        return *index;
    NamedCamera added{{.name = {name}, .json = &place}, scene.projection};
    useModelCamera(stage, added.camera, added.projection, diagnostics);
    scene.cameras.push_back({name.text, std::move(added), &place});
    return static_cast<int>(scene.cameras.size()) - 1;
}

/// While one of "cameras" is in use, the paths that start with "camera" or "projection" do not lead to it.
void reportUnusedCamera(const Scene& scene, Diagnostics& diagnostics) {
    const auto isName = [](const auto& driver) {
        return equalIgnoringCase(trimmed(driver.target), "camera.name");
    };
    if (scene.cameras.empty() ||
        (scene.camera.name.index < 0 && std::ranges::none_of(scene.animation.tracks, isName) &&
         std::ranges::none_of(scene.formulas, isName)))
        return;
    const auto check = [&](std::string_view path, const Location& place) {
        std::string_view rest = trimmed(path);
        if ((takeName(rest, "camera") || takeName(rest, "projection")) && !equalIgnoringCase(rest, "name"))
            diagnostics.warning(
                Code::ignoredKey, place,
                fmt::format(R"("{}" does not lead to the one of "cameras" that the scene is seen through)",
                            path),
                fmt::format("write cameras.{}.{}", scene.cameras.front().name, rest));
    };
    for (const Track& track : scene.animation.tracks)
        check(track.target, locate(track.json, "target"));
    for (const FormulaSource& formula : scene.formulas)
        for (std::size_t i = 0; formula.compiled && i < formula.compiled->inputs.size(); ++i)
            if (const FormulaInput& input = formula.compiled->inputs[i];
                input.kind == FormulaInput::Kind::path)
                check(input.name, formula.locate(input.at));
}

void chooseCamerasOfKeys(Stage& stage, Diagnostics& diagnostics) {
    PathResolver paths(stage.scene);
    const auto choosesCamera = [&](const std::string& target) {
        return equalIgnoringCase(
                   std::string_view(target).substr(target.size() - std::min<std::size_t>(target.size(), 4)),
                   "name") &&
               paths.find(target).kind == Slot::Kind::camera;
    };
    for (const FormulaSource& formula : stage.scene.formulas)
        if (stage.scene.cameras.empty() && choosesCamera(formula.target))
            diagnostics.error(Code::missingKey, formula.locate(),
                              R"(a formula picks one of "cameras" by its number, and there are none)",
                              R"(add "cameras" to the scene)");
    for (Track& track : stage.scene.animation.tracks)
        for (KeyFrame& key : choosesCamera(track.target) ? std::span(track.keys) : std::span<KeyFrame>()) {
            const bool isNumber = key.value.name.empty();
            const Word name{isNumber ? fmt::format("{}", key.value.list[0]) : key.value.name, isNumber};
            key.value = {
                {static_cast<double>(cameraCalled(stage, name, *key.json->find("value"), diagnostics))}};
        }
}

} // namespace

std::vector<ClipPlay> clipsFor(const Object& object, const Model& model, Diagnostics& diagnostics) {
    std::vector<ClipPlay> clips;
    for (const ClipUse& use : object.clips) {
        if (!has(use.json, "clip"))
            continue;
        const ClipPlay named = clipCalled(use.clip, model, locate(use.json, "clip"), diagnostics);
        clips.push_back({named.firstClip, named.clipCount, use.at, use.blend, use.speed, use.loop});
    }
    if (!object.clips.empty())
        return clips;
    const ClipPlay only = object.clip
                              ? clipCalled(*object.clip, model, locate(object.json, "clip"), diagnostics)
                              : ClipPlay{0, model.clips.empty() ? 0 : 1};
    return only.clipCount > 0 ? std::vector{only} : clips;
}

ChosenParts partsFor(const Object& object, const Model& model, std::optional<std::size_t> variant,
                     Diagnostics& diagnostics) {
    ChosenParts chosen;
    std::vector<int>
        nearness; // Of the entry that gives each part its material. A material's name is nearest.
    for (const Named<PartChange>& entry : object.parts) {
        PartReach& reach = chosen.reaches.emplace_back(PartReach{nodesCalled(model, entry.name)});
        const std::vector<int> materials =
            reach.nodes.empty() ? materialsCalled(model, entry.name) : std::vector<int>();
        if (reach.nodes.empty() && materials.empty())
            reportUnknownPart(model, entry.name, true, placeOfName(entry), diagnostics);
        const std::vector<int> depths = depthsBelow(model, reach.nodes);
        const auto depthOf = [&](const Part& part) { return depths[part.morphNode.value_or(part.node)]; };
        // As with objects, children do not take a node's material. A node with no mesh stands for those under
        // it.
        const bool hasMesh =
            std::ranges::any_of(model.parts, [&](const Part& part) { return depthOf(part) == 0; });
        for (int i = 0; i < std::ssize(model.parts); ++i) {
            const int depth = depthOf(model.parts[i]);
            if (depth < 0 && std::ranges::count(materials, materialOf(model, model.parts[i], variant)) == 0)
                continue;
            reach.pieces.push_back(i);
            if (!entry.value.material || (hasMesh && depth > 0))
                continue;
            chosen.materials.resize(model.parts.size());
            nearness.resize(model.parts.size(), std::numeric_limits<int>::max());
            if (depth <= nearness[i]) {
                nearness[i] = depth;
                chosen.materials[i] = entry.value.material;
            }
        }
        if (!reach.nodes.empty() && reach.pieces.empty() &&
            (entry.value.material || has(entry.json, "visible")))
            diagnostics.warning(
                Code::ignoredKey, placeOfName(entry),
                fmt::format("\"{}\" has no mesh of its own to hide or to give a material", entry.name),
                R"(name a part or a material; "scale": 0 shrinks away what a bone moves)");
    }
    return chosen;
}

void attachChildren(Object& object, const Model& model, Diagnostics& diagnostics) {
    for (Object& child : object.children) {
        if (!child.attach)
            continue;
        if (const std::vector<int> nodes = nodesCalled(model, child.attach->name); nodes.empty())
            reportUnknownPart(model, child.attach->name, false, child.attach->json->location(), diagnostics);
        else
            child.attach->node = nodes.front();
    }
}

std::optional<std::size_t> variantFor(const Object& object, const Model& model, Diagnostics& diagnostics) {
    if (!object.variant)
        return std::nullopt;
    return chooseByName(*object.variant, labelsOf(model.variants), defaultVariant, "variant",
                        locate(object.json, "variant"), diagnostics);
}

int materialOf(const Model& model, const Part& part, std::optional<std::size_t> variant) {
    if (!variant)
        return part.material;
    const auto changes =
        std::ranges::equal_range(model.variants[*variant].changes, part.mesh, {}, &Variant::Change::mesh);
    return changes.empty() ? part.material : changes.front().material;
}

void chooseCameras(Stage& stage, Diagnostics& diagnostics) {
    Scene& scene = stage.scene;
    const auto isNamed = [&](Camera& camera) {
        const std::optional<int> index =
            camera.name.word ? namedCameraIn(scene, *camera.name.word) : std::nullopt;
        camera.name.index = index.value_or(-1);
        for (const std::string& key : index ? keyNamesOf<Camera>() : std::vector<std::string>())
            if (key != "name" && has(camera.json, key))
                diagnostics.warning(
                    Code::ignoredKey, camera.json->find(key)->keyLocation(),
                    fmt::format(R"("{}" has no effect on a camera that names one of "cameras")", key),
                    "move it into that camera");
        return index.has_value();
    };
    for (Named<NamedCamera>& named : scene.cameras)
        useModelCamera(stage, named.value.camera, named.value.projection, diagnostics);
    for (PassSource& pass : scene.passes)
        if (pass.camera && pass.camera->name.word && !isNamed(*pass.camera))
            useModelCamera(stage, *pass.camera,
                           pass.projection ? *pass.projection : pass.projection.emplace(), diagnostics);
    if (!isNamed(scene.camera))
        useModelCamera(stage, scene.camera, scene.projection, diagnostics);

    chooseCamerasOfKeys(stage, diagnostics);
    reportUnusedCamera(scene, diagnostics);
    forEachObject(scene.objects, [&](const Object& object) {
        const int appearance = stage.appearanceOfObject[object.id];
        if (const ModelSource* source = appearance < 0 ? nullptr : &scene.models[object.model.index].value;
            source && source->frustum)
            stage.appearances[appearance].frustum =
                cameraCalled(stage, *source->frustum, *source->json->find("frustum"), diagnostics);
    });
}

} // namespace diorama
