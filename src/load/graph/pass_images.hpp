// The images that a scene's passes draw, and the names by which shaders find them.
#pragma once

#include "stage/stage.hpp"

namespace diorama {

/// Passes are known by their index in Scene::passes.
class PassImages {
public:
    struct Output {
        std::vector<std::string> names; ///< What the pass's shaders call it.
        Scalar scalar = Scalar::float32;
        std::optional<ImageFormat> format; ///< If a shader declares one.
    };

    /// If the scene has objects or no picture, and no pass draws objects, this adds one that does. If it has
    /// an overlay, this adds a last pass for that.
    PassImages(Stage& stage, Diagnostics& diagnostics);

    /// In the order in which they run.
    const std::vector<std::size_t>& order() const { return order_; }

    /// Whether the file has passes of its own. If not, no name leads to one.
    bool areNamed() const { return areNamed_; }

    /// Once for each pass. With `isKnown` false a shader has failed, and any name of an output is let pass.
    void declare(std::size_t pass, std::vector<Output> outputs, bool isKnown);

    const std::vector<ImageId>& colorsOf(std::size_t pass) const { return passes_[pass].colors; }

    /// Only if something has asked for it.
    std::optional<ImageId> depthOf(std::size_t pass) const { return passes_[pass].depth; }

    std::optional<ImageId> outputOf(std::size_t pass, std::string_view name) const;

    /// The pass that "glow" or "gbuffer.normal" starts with, which is taken off.
    std::optional<std::size_t> takePass(std::string_view& path) const;

    /// The pass that a sampler of this name means.
    std::optional<std::size_t> passFor(std::string_view sampler) const;

    /// The image of a path such as "scene.depth". Reports at `place` if there is none.
    std::optional<ImageId> find(std::string_view path, const Location& place);

    /// The image that a sampler means by its name alone, as `glow` and `sceneDepth` do.
    std::optional<ImageId> findFor(std::string_view sampler);

    /// The image that was written last when this pass starts; or with none given, when the frame ends.
    std::optional<ImageId> lastBefore(std::optional<std::size_t> pass) const;

    /// Whether its alpha is only what a shader happened to write, and is to be taken as 1.
    bool isOpaque(ImageId image) const;

    /// Past the last, for an image that is no pass's own.
    std::size_t passOf(ImageId image) const;
    SizeRule sizeOf(std::size_t pass) const;

private:
    struct Declared {
        std::vector<Output> outputs;
        std::vector<ImageId> colors;
        std::optional<ImageId> depth;
        bool isKnown = true;
    };

    ImageId depthFor(std::size_t pass);
    std::string uniqueName(std::string name) const;

    const Scene& scene_;
    Graph& graph_;
    Diagnostics& diagnostics_;
    bool areNamed_;
    std::vector<std::size_t> order_;
    std::vector<Declared> passes_;
};

} // namespace diorama
