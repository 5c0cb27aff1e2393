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
    bool writesColor = true;
    bool fades = false;     ///< Its alpha is multiplied by the object's opacity.
    std::uint8_t patch = 0; ///< For Primitive::patches.

    Blend blendInUse() const { return fades && blend == Blend::opaque ? Blend::alpha : blend; }

    ColorOutput colorOutput() const {
        return depthOnly                ? ColorOutput::none
               : blend == Blend::opaque ? ColorOutput::opaque
                                        : ColorOutput::asWritten;
    }

    /// A point or a line is drawn wider than its bounds.
    bool coversOnlyItsTriangles() const { return primitive == Primitive::triangles && !wireframe; }
};

/// Diorama's own shaders. Each object's matrix comes as an instance, so objects can share a draw.
struct BuiltInShaders {
    bool showOnlyTheColor = false; ///< Every pixel is exactly the material's colour.
    bool takesPaint = false;       ///< After each instance's matrix.
};

struct UserShaders {

    /// A stage before the rasteriser is the user's, so the mesh's bounds say nothing.
    bool moveVertices = false;

    /// In a copy of the surface for drawing crowds: the uniforms that come with each instance instead.
    std::vector<std::size_t> perInstance;
    std::size_t instanceLength = 1; ///< In threes of rows.
};

/// What follows from a surface's program and bindings. It is worked out once, because every draw asks.
struct SurfaceSummary {
    // What the stages before the rasteriser are told, in any form.
    bool knowsModel = false;
    bool knowsView = false;
    bool knowsProjection = false;

    bool takesModelView = false; ///< Its normal matrix is then in view space.
    bool sharesDraws = false;    ///< No uniform differs between its objects.
    bool stores = false;         ///< It writes to the user's buffers or images.
};

struct Surface {
    std::variant<BuiltInShaders, UserShaders> shaders;
    std::shared_ptr<const Program> program;
    DrawState state;
    MaterialId material;   ///< Tracks may change its values.
    ModelMaterial factors; ///< The values that no material of the scene's gives.
    FinishKeys inherits;   ///< Those that the model file gives, although it has a material of the scene's.
    bool fillsPicture = false; ///< It is a pass's, or on the screen shape, and the camera does not move it.

    // Each is in step with the list of the same name in the linked program.
    std::vector<UniformBinding> uniforms;
    std::vector<TextureBinding> samplers;
    std::vector<BufferId> buffers;
    std::vector<InputBinding> inputs;

    SurfaceSummary summary;

    const UserShaders* user() const { return std::get_if<UserShaders>(&shaders); }
    bool isBuiltIn() const { return user() == nullptr; }

    /// How many of a frame's instances each of its objects takes.
    std::size_t instanceLength() const {
        return user() ? user()->instanceLength : std::get<BuiltInShaders>(shaders).takesPaint ? 2 : 1;
    }
    bool takesInstances() const { return isBuiltIn() || !user()->perInstance.empty(); }

    bool canBeCulled() const {
        return !fillsPicture && state.coversOnlyItsTriangles() && (isBuiltIn() || !user()->moveVertices);
    }

    /// Then the projection that it is given has to hold the view too.
    bool lacksView() const { return summary.knowsProjection && !summary.knowsView && !material.isPass(); }

    /// A shader that stores would do so again for each shadow map.
    bool castsShadow() const {
        return summary.knowsProjection && !fillsPicture && !summary.stores && state.depthWrite &&
               state.blend == Blend::opaque && !state.wireframe && state.primitive != Primitive::points &&
               state.primitive != Primitive::lines && state.primitive != Primitive::ribbons;
    }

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
    bool mayNeverEnd() const { return !isBuiltIn() && program->linked->hasLoop; }
};

} // namespace diorama
