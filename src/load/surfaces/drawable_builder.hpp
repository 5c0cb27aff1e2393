// Pairs meshes with surfaces, each pair once.
#pragma once

#include "load/surfaces/surface_builder.hpp"

namespace diorama {

/// Each method returns an index into the stage's drawables. After an error, that one's surface may be -1.
class DrawableBuilder {
public:
    DrawableBuilder(Stage& stage, Fetcher& fetcher, SurfaceBuilder& surfaces)
        : stage_(stage), fetcher_(fetcher), surfaces_(surfaces) {}

    int add(const std::shared_ptr<const Mesh>& mesh, const SurfaceRequest& request);
    int add(const std::shared_ptr<const Mesh>& mesh, int surface);

    /// Before any variant is asked for.
    void countCopies(int drawable, double copies) { copies_[drawable] += copies; }

    /// On the triangle that covers the picture.
    int addScreen(int surface);

    /// One that came from a request, as a pass with this material, if any, and this tone mapping draws it.
    int variantOf(int drawable, MaterialId material, ToneMapping toneMapping);

    /// Glass, looking through this image.
    int withBackdrop(int drawable, ImageId backdrop);

    /// The one that draws its shadow, if it has one.
    std::optional<int> casterOf(int drawable);

private:
    struct Origin {
        std::shared_ptr<const Mesh> mesh; ///< Before any regrouping.
        SurfaceRequest request;
    };

    /// With fewer, the second compile would cost more than the draws.
    bool isCrowd(int drawable) { return copies_[drawable] >= 256; }

    Stage& stage_;
    Fetcher& fetcher_;
    SurfaceBuilder& surfaces_;
    std::map<const Mesh*, int> meshes_;
    std::map<std::pair<int, int>, int> drawables_;
    std::map<int, Origin> origins_;
    std::map<int, double> copies_;
};

} // namespace diorama
