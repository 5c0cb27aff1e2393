// Turns the scene's passes into the graph's, each with the one step that is its own work.
#pragma once

#include "load/surfaces/drawable_builder.hpp"

namespace diorama {

class PassBuilder {
public:
    PassBuilder(Stage& stage, PassImages& images, SurfaceBuilder& surfaces, DrawableBuilder& drawables,
                Diagnostics& diagnostics)
        : stage_(stage), scene_(stage.scene), images_(images), surfaces_(surfaces), drawables_(drawables),
          diagnostics_(diagnostics) {}

    /// Before any surface is made, because each may read any image. `traitsOf` is nothing for a group.
    void declareImages(const std::function<std::optional<MeshTraits>(const Object&)>& traitsOf);

    /// Once the objects have their appearances. The steps do not yet name what they use.
    void addPasses();

    /// The last whose shaders have the debugger's expression, once the images are declared.
    std::optional<std::size_t> passWithShown() const { return passWithShown_; }

private:
    std::vector<bool> chooseObjects(const PassSource& source);
    void forEachDrawn(const std::vector<bool>& chosen, const std::function<void(const Object&)>& visit) const;
    void forEachDrawable(const std::vector<bool>& chosen, const std::function<void(int)>& visit) const;
    DrawObjects drawObjects(std::size_t pass, ToneMapping toneMapping);
    void addBackdrop(DrawObjects& job, const GraphPass& pass);
    void addShadows(ImageId maps);
    void addShaderSteps(GraphPass& pass, std::size_t source);
    std::optional<Dispatch> dispatchOf(std::size_t pass, int surface);

    Stage& stage_;
    const Scene& scene_;
    PassImages& images_;
    SurfaceBuilder& surfaces_;
    DrawableBuilder& drawables_;
    Diagnostics& diagnostics_;
    std::optional<std::size_t> passWithShown_;
    std::vector<std::vector<bool>> chosen_; ///< By pass.
};

} // namespace diorama
