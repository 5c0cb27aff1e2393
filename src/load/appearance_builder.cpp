#include "load/appearance_builder.hpp"

#include "assets/shapes.hpp"
#include "load/typesetting.hpp"
#include "scene/key_hash.hpp"

#include <numeric>

namespace diorama {
namespace {

/// For each material, the first that is the same. Objects that each write the same built-in material in
/// place can then share a draw. A material that a track or a formula changes stays apart.
std::vector<int> findFirstEquals(const Scene& scene, const TrackTargets& tracks) {
    std::vector<int> firstEquals(scene.materials.size());
    std::iota(firstEquals.begin(), firstEquals.end(), 0);
    std::map<Hash, int> firsts;
    for (int& first : firstEquals) {
        const Material& m = scene.materials[first].value;
        if (scene.materials[first].name.empty() && !m.isCustom() && !tracks.driveAnyKeyOf(m))
            first = firsts.emplace(hashOfKeys(m), first).first->second;
    }
    return firstEquals;
}

} // namespace

AppearanceBuilder::AppearanceBuilder(Stage& stage, Fetcher& fetcher, SurfaceBuilder& surfaces,
                                     DrawableBuilder& drawables, const TrackTargets& tracks,
                                     Diagnostics& diagnostics)
    : stage_(stage), scene_(stage.scene), fetcher_(fetcher), surfaces_(surfaces), drawables_(drawables),
      diagnostics_(diagnostics), firstEquals_(findFirstEquals(scene_, tracks)) {}

void AppearanceBuilder::fetchModels() {
    for (const Named<ModelSource>& source : scene_.models)
        models_.push_back(diagnostics_.full() ? nullptr : fetcher_.model(source.value, scene_));
    typesetCaptions(stage_, fetcher_, diagnostics_);
    for (std::size_t i = 0; i < models_.size(); ++i)
        if (stage_.typeset && scene_.models[i].value.text)
            models_[i] = {stage_.typeset, &stage_.typeset->model};
}

const std::shared_ptr<const Model>& AppearanceBuilder::sharedModelOf(const Object& object) const {
    static const std::shared_ptr<const Model> none;
    return object.model ? models_[object.model.index] : none;
}

MeshTraits AppearanceBuilder::traitsOfPart(const Object& object, const Part& part) const {
    return traitsOf(modelOf(object)->meshes[part.mesh],
                    equalIgnoringCase(scene_.models[object.model.index].value.shape, screenShape));
}

/// With `countsKeys`, a key that is written with its default value is not the same as one that is left out.
int AppearanceBuilder::sharedMaterial(Reference<Material> material, bool countsKeys) {
    if (!material)
        return -1;
    usedMaterials_.insert(firstEquals_[material.index]);
    if (!countsKeys)
        return firstEquals_[material.index];
    static const std::vector<std::string> keys = keyNamesOf<Material>();
    std::set<std::string> given;
    for (const std::string& key : keys)
        if (scene_.materials[material.index].value.gives(key))
            given.insert(key);
    return firstWithKeys_.try_emplace({firstEquals_[material.index], std::move(given)}, material.index)
        .first->second;
}

Appearance AppearanceBuilder::build(const Object& object, const Wanted& wanted) {
    const Model& model = *modelOf(object);
    ChosenParts parts = partsFor(object, model, wanted.variant, diagnostics_);
    Appearance appearance{.model = sharedModelOf(object),
                          .clips = wanted.clips,
                          .parts = std::move(parts.reaches),
                          .needsPose =
                              !wanted.clips.empty() || !model.lights.empty() || !object.parts.empty(),
                          .takesPaint = wanted.fades,
                          .castsShadow = wanted.castsShadow,
                          .variant = wanted.variant};
    Pose pose;
    poseModel(model, -1, 0, pose);
    for (const Part& part : model.parts) {
        const Reference<Material> changed =
            parts.materials.empty() ? Reference<Material>() : parts.materials[&part - model.parts.data()];
        const int index = changed ? sharedMaterial(changed, true) : wanted.material;
        const Material* material = index < 0 ? nullptr : &scene_.materials[index].value;
        SurfaceRequest request{.mesh = traitsOfPart(object, part),
                               .material = MaterialId::of({index}),
                               .toneMapping = scene_.toneMapping,
                               .prefersUnlit = wanted.prefersUnlit};
        // A user's shader may sample the model's texture. Built-in shading takes nothing from the model,
        // unless its material is a part's.
        if (const int own = materialOf(model, part, wanted.variant);
            own >= 0 && (wanted.material < 0 || wanted.amendsModel || material->isCustom())) {
            request.model = &model;
            request.modelMaterial = own;
            request.modelPath = &scene_.models[object.model.index].value.file.path;
        }
        const std::shared_ptr<const Mesh> mesh(appearance.model, &model.meshes[part.mesh]);
        const Mat4 rest = partMatrix(model, part, pose);
        Appearance::Piece& piece = appearance.pieces.emplace_back(
            Appearance::Piece{drawables_.add(mesh, request), -1, rest != Mat4(1), rest});
        request.fades = true;
        piece.faded = wanted.fades ? drawables_.add(mesh, request) : -1;
        appearance.needsPose = appearance.needsPose || deforms(model, part);
        appearance.takesPaint =
            appearance.takesPaint || (material != nullptr && material->variesByCopy.any());
    }
    return appearance;
}

int AppearanceBuilder::appearanceFor(const Object& object, bool fades) {
    const Model* model = modelOf(object);
    if (model == nullptr || diagnostics_.full())
        return -1;
    const bool prefersUnlit = object.overlay || object.caption;
    Wanted wanted{reinterpret_cast<std::uintptr_t>(model),
                  sharedMaterial(object.material, prefersUnlit || object.amendsModel),
                  object.amendsModel,
                  prefersUnlit,
                  fades,
                  object.overlay ? Automatic<bool>{false, true} : object.castShadow,
                  variantFor(object, *model, diagnostics_),
                  clipsFor(object, *model, diagnostics_)};
    for (const Named<PartChange>& part : object.parts)
        wanted.parts.emplace_back(part.name, sharedMaterial(part.value.material, true));
    const auto [known, isNew] =
        appearances_.try_emplace(hashOf(wanted), static_cast<int>(stage_.appearances.size()));
    if (isNew)
        stage_.appearances.push_back(build(object, wanted));
    return known->second;
}

void AppearanceBuilder::addAppearances(std::vector<Object>& objects, bool parentFades) {
    for (Object& object : objects) {
        const bool fades = parentFades || object.opacity.given;
        stage_.appearanceOfObject.push_back(appearanceFor(object, fades));
        if (const Model* model = modelOf(object))
            attachChildren(object, *model, diagnostics_);
        addAppearances(object.children, fades);
    }
}

void AppearanceBuilder::addAppearances() {
    addAppearances(scene_.objects, false);
}

void AppearanceBuilder::checkUnusedMaterials() {
    for (const PassSource& pass : scene_.passes)
        usedMaterials_.insert(pass.material.index);
    std::set<const Json*> checked; // A scene that is used many times has each of its materials as often.
    for (int material = 0; material < std::ssize(firstEquals_) && !diagnostics_.full(); ++material)
        if (firstEquals_[material] == material && !usedMaterials_.contains(material) &&
            checked.insert(scene_.materials[material].json).second)
            surfaces_.surfaceFor({.material = MaterialId::of({material}), .onlyChecked = true});
}

} // namespace diorama
