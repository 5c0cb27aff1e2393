// A scene with everything that it names loaded. Never changed once built, so threads may share it.
#pragma once

#include "assets/loudness.hpp"
#include "assets/pose.hpp"
#include "assets/text/typeset.hpp"
#include "stage/surface.hpp"

namespace diorama {

/// A mesh with a surface. Everything that shares one can be a single instanced draw.
struct Drawable {
    int mesh = 0;
    int surface = 0;
    std::uint32_t rank = 0; ///< Its place in the order that keeps draws with the same pipeline together.
};

/// What one entry of an object's "parts" names in its model.
struct PartReach {
    std::vector<int> nodes;  ///< Empty if it names a material.
    std::vector<int> pieces; ///< Those under the nodes, or those that have the material.
};

/// A model with its materials and clips. Objects that name the same share one.
struct Appearance {
    struct Piece {
        int drawable = 0;
        int faded = -1;        ///< In its place while the object is not opaque.
        bool isPlaced = false; ///< Whether `rest` is anything but the identity.
        Mat4 rest{1};
    };

    std::shared_ptr<const Model> model;
    std::vector<Piece> pieces; ///< In step with the model's parts.
    std::vector<ClipPlay> clips;
    std::vector<PartReach> parts; ///< In step with the object's.
    bool needsPose = false;       ///< It has a clip, a skin, a morph, a light or changed parts.
    bool takesPaint = false;      ///< It can fade, or its finish varies by copy.
    int frustum = -1;             ///< In Scene::cameras, if it is that camera's view volume.
    Automatic<bool> castsShadow;
    std::optional<std::size_t> variant;
};

/// A value of the scene that a uniform follows.
struct Watch {
    enum class Kind : std::uint8_t { numbers, world, worldPosition };

    std::string path; ///< For the last two kinds, only the object's name.
    Kind kind = Kind::numbers;
    ValueType type;
    Location place;
    std::string text; ///< The whole path.
    NameScope scope;
};

/// What the debugger has added to a stage.
struct Debugging {
    std::optional<std::size_t> pass; ///< The pass that is looked into, in Scene::passes.
    std::optional<BufferId> trace;   ///< Only for the probe.
    bool changesColors = false;      ///< It draws other colours than the state is made of.

    /// For a drawable, the copy that records a pixel's trace and draws nothing. The drawable itself then runs
    /// at the plain shader's speed. A shader that stores cannot run twice, so it records as it draws.
    std::map<int, int> tracers;
};

struct Stage {
    /// Its materials have gained an entry for each uniform that the file leaves unset. If none of the file's
    /// passes draws the objects, one that does is last in its list, though it runs first.
    Scene scene;
    std::vector<int> appearanceOfObject; ///< By object id; -1 for one with no model.
    std::vector<Appearance> appearances;
    std::vector<Drawable> drawables;
    std::vector<std::shared_ptr<const Mesh>> meshes;
    std::vector<Surface> surfaces;
    std::vector<Watch> watches;
    Graph graph;
    Debugging debugging;

    std::shared_ptr<const Media> sound;       ///< The scene's audio, if that is a file.
    std::shared_ptr<const Stage> soundShader; ///< Or else what draws it: frame n, at 1 a second, is block n.

    std::shared_ptr<const Loudness> loudness; ///< Of that file, if a formula reads it.
    std::shared_ptr<const Typeset> typeset;   ///< Its model is that of every text.

    int sky = -1; ///< Drawables that no object owns.
    int guides = -1;

    std::size_t lightCount = 0;
    std::size_t shadowCount = 0;       ///< Of maps. A point light has six.
    std::size_t singleShadowCount = 0; ///< Those of the other lights, which come first.
    bool metersLamps = false;          ///< The scene sets no exposure, and its models bring lights.
    bool studioLights = false;
    bool sharesShadows = false; ///< A user's shader looks into a shadow map by itself.
    bool needsBitangents = false;

    double duration = 0; ///< As the scene gives it, or that of the longest track or clip.
    bool formulasFollowTime = false;
    bool animated = false; ///< Whether time makes any difference.
    bool usesMouse = false;
    bool usesKeyboard = false;

    const Surface& surfaceOf(int drawable) const { return surfaces[drawables[drawable].surface]; }
    const Mesh& meshOf(int drawable) const { return *meshes[drawables[drawable].mesh]; }

    /// Those that a step draws or dispatches, each once.
    std::vector<int> surfacesOf(const Step& step) const;
};

} // namespace diorama
