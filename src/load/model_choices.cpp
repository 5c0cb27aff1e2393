#include "load/model_choices.hpp"

#include "assets/pose.hpp"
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
    diagnostics.error(Code::unknownName, place, message, suggestName(wanted.text, names));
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
    if (!camera.name)
        return;
    std::vector<ModelCamera> cameras;
    std::vector<int> owners;
    for (int object = 0; object < std::ssize(stage.appearanceOfObject); ++object)
        if (const int appearance = stage.appearanceOfObject[object];
            appearance >= 0 && (!camera.parent || camera.parent.id == object)) {
            std::ranges::copy(stage.appearances[appearance].model->cameras, std::back_inserter(cameras));
            owners.resize(cameras.size(), object);
        }
    const auto chosen =
        chooseByName(*camera.name, labelsOf(cameras), "", "camera", locate(camera.json, "name"), diagnostics);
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

} // namespace

int clipFor(const Object& object, const Model& model, Diagnostics& diagnostics) {
    if (!object.clip)
        return model.clips.empty() ? -1 : 0;
    const auto clip = chooseByName(*object.clip, labelsOf(model.clips), restClip, "clip",
                                   locate(object.json, "clip"), diagnostics);
    return clip ? static_cast<int>(*clip) : -1;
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

void useModelCameras(Stage& stage, Diagnostics& diagnostics) {
    Scene& scene = stage.scene;
    for (PassSource& pass : scene.passes)
        if (pass.camera && pass.camera->name)
            useModelCamera(stage, *pass.camera,
                           pass.projection ? *pass.projection : pass.projection.emplace(), diagnostics);
    useModelCamera(stage, scene.camera, scene.projection, diagnostics);
}

} // namespace diorama
