// Gives each object its appearance: its model's parts, each with a surface.
#pragma once

#include "load/model_choices.hpp"
#include "load/surfaces/drawable_builder.hpp"

#include <set>

namespace diorama {

class AppearanceBuilder {
public:
    AppearanceBuilder(Stage& stage, Fetcher& fetcher, SurfaceBuilder& surfaces, DrawableBuilder& drawables,
                      const TrackTargets& tracks, Diagnostics& diagnostics);

    /// Fetches every model and shapes every text. Before any other method.
    void fetchModels();

    /// Null if it has none, or that failed. Every text has the typeset's model.
    const Model* modelOf(const Object& object) const { return sharedModelOf(object).get(); }
    MeshTraits traitsOfPart(const Object& object, const Part& part) const;

    /// Fills the stage's appearances. The passes' images must be declared.
    void addAppearances();

    /// Their problems should not wait until the day that they are used.
    void checkUnusedMaterials();

private:
    /// All that decides an appearance.
    struct Wanted {
        std::uintptr_t model = 0;
        int material = -1;
        bool amendsModel = false;
        bool prefersUnlit = false;
        bool fades = false;
        Automatic<bool> castsShadow;
        std::optional<std::size_t> variant;
        std::vector<ClipPlay> clips;
        std::vector<std::pair<std::string, int>> parts; ///< Each one's name and material.
    };

    const std::shared_ptr<const Model>& sharedModelOf(const Object& object) const;
    void addAppearances(std::vector<Object>& objects, bool parentFades);
    int sharedMaterial(Reference<Material> material, bool countsKeys);
    int appearanceFor(const Object& object, bool fades);
    Appearance build(const Object& object, const Wanted& wanted);

    Stage& stage_;
    Scene& scene_;
    Fetcher& fetcher_;
    SurfaceBuilder& surfaces_;
    DrawableBuilder& drawables_;
    Diagnostics& diagnostics_;
    std::vector<std::shared_ptr<const Model>> models_;
    std::vector<int> firstEquals_;
    std::map<std::pair<int, std::set<std::string>>, int> firstWithKeys_;
    std::map<Hash, int> appearances_;
    std::set<int> usedMaterials_;
};

} // namespace diorama
