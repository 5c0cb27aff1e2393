// A material made ready to draw one kind of mesh: its program, and where each thing that it takes comes from.
#pragma once

#include "assets/model_image.hpp"
#include "shader/program.hpp"
#include "stage/graph.hpp"
#include "stage/term.hpp"

#include <algorithm>

namespace diorama {

struct UniformSource;

/// From a source, a watch or a term, or else from an entry of the material's uniforms, or else zero.
/// Where it has both a term and an entry, the entry takes over once it has been given.
struct UniformBinding {
    enum class Origin : std::uint8_t { nothing, scene, name, initializer };

    const UniformSource* source = nullptr;
    int entry = -1;
    /// For an entry, the first of its numbers to take. For a source, the array element or the sampler meant.
    std::size_t index = 0;
    Origin origin = Origin::nothing;
    int watch = -1; ///< In Stage::watches.
    std::optional<Term> term;
};

/// An image that was loaded, or else one that a step draws.
struct TextureBinding {
    std::shared_ptr<const Image> image;
    Sampling sampling;
    bool srgb = false;
    std::string origin; ///< In words, for inspect.
    std::optional<ImageId> drawn;
    std::optional<ImageId> drawnOnRepeat; ///< In its place, after a pass's first run in a frame.
    bool flipY = false;                   ///< Whether a drawn image is wanted with its bottom row first.
    int layer = -1;                       ///< One of a drawn image's, as a plain image.
    std::shared_ptr<const DeferredImage>
        deferred; ///< With this, `image` only stands in until it has been read.

    bool isFed() const { return image || drawn; }
};

/// From an attribute of the mesh, or else from the instance's rows, or else a constant.
struct InputBinding {
    std::optional<Attribute> attribute;
    int instanceRow = -1;
    bool isWeights = false; ///< It is (1, 0, 0, 0), which with bones at rest leaves a posed mesh as it is.
};

struct DrawState {
    Primitive primitive = Primitive::triangles;
    Blend blend = Blend::opaque;
    Cull cull = Cull::back;
    bool depthTest = true;
    bool depthWrite = true;
    bool wireframe = false;
    bool depthOnly = false;
    std::uint8_t patch = 0; ///< For Primitive::patches.

    ColorOutput colorOutput() const {
        return depthOnly                ? ColorOutput::none
               : blend == Blend::opaque ? ColorOutput::opaque
                                        : ColorOutput::asWritten;
    }

    /// A point or a line is drawn wider than its bounds.
    bool coversOnlyItsTriangles() const { return primitive == Primitive::triangles && !wireframe; }
};

/// Which of a surface's values the model file gives, although it has a material of the scene's.
struct Inheritance {
    bool color = false;
    bool metallic = false;
    bool roughness = false;
    bool emissive = false;
};

struct Surface {
    std::shared_ptr<const Program> program;
    DrawState state;
    MaterialId material;   ///< Tracks may change its values.
    ModelMaterial factors; ///< The values that no material of the scene's gives.
    Inheritance inherits;

    // Each is in step with the list of the same name in the linked program.
    std::vector<UniformBinding> uniforms;
    std::vector<TextureBinding> samplers;
    std::vector<BufferId> buffers;
    std::vector<InputBinding> inputs;

    /// In a copy of a user's surface for drawing crowds: the uniforms that come with each instance instead.
    std::vector<std::size_t> perInstance;
    std::size_t instanceLength = 1; ///< In threes of rows.

    bool instanced = false;      ///< Its matrix comes per instance, so objects can share a draw.
    bool fillsPicture = false;   ///< It is a pass's, or on the screen shape, and the camera does not move it.
    bool staysInBounds = false;  ///< The vertex shader is one of ours, so it can be culled.
    bool followsCamera = false;  ///< The vertex shader takes the projection in some form.
    bool takesModelView = false; ///< Its normal matrix is then in view space.
    bool projectionHoldsView = false; ///< Nothing else that it takes holds the view.
    bool linearColor = false;         ///< Its base colour is wanted in linear light.
    bool plainColor = false;          ///< Every pixel is exactly the material's colour.
    bool takesModel = false;          ///< A stage before the rasteriser is told where the object is.
    bool castsShadow = false;

    bool isGlass() const {
        return std::ranges::any_of(program->linked->samplers,
                                   [](const Sampler& s) { return s.used && s.name == "diorama_backdrop"; });
    }

    bool uses(Attribute attribute) const {
        for (std::size_t i = 0; i < inputs.size(); ++i)
            if (inputs[i].attribute == attribute && program->linked->inputs[i].used)
                return true;
        return false;
    }

    /// The built-in shaders' loops are known to end.
    bool mayNeverEnd() const { return !instanced && program->linked->hasLoop; }
};

} // namespace diorama
