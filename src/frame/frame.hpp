// One moment of a stage: everything that the renderer needs, worked out.
#pragma once

#include "stage/stage.hpp"

namespace diorama {

/// In pixels from the picture's bottom left.
struct Mouse {
    Vec2 position{0};
    Vec4 drag{0}; ///< Shadertoy's: the last position while held, and where the press began.
};

struct Viewpoint {
    Vec3 position{0, 0, 1};
    Vec3 target{0};
    Vec3 up{0, 1, 0};
    double height = 2; ///< Of an orthographic picture.
};

/// All that a frame depends on, besides the stage.
struct FrameRequest {
    double time = 0;
    Size size;
    double framesPerSecond = 60;
    Mouse mouse;
    std::optional<Viewpoint> viewpoint; ///< In place of the scene's camera.
    std::optional<double> turntable;    ///< Degrees by which the camera has gone round its target.
    bool showGuides = false;
    bool listObjects = false; ///< Whether to fill Frame::objects.
    bool plain = false;       ///< No culling, grouping or instancing. For testing that those change nothing.
};

struct View {
    Mat4 view{1};
    Mat4 projection{1};
    Vec3 eye{0};
    double near = 0;
    double far = 1;
    bool orthographic = false;

    Vec3 forward() const { return -Vec3(view[0].z, view[1].z, view[2].z); }

    /// For positions given relative to the eye, which floats can hold however far out the scene lies.
    Mat4 relativeViewProjection() const { return projection * Mat4(Mat3(view)); }
};

/// One part of one copy of an object, in place.
struct Item {
    Mat4 matrix{1};
    Box bounds; ///< In the world; empty if it fills the picture.
    int drawable = 0;
    int object = -1;
    int copy = 0;
    int deformed = -1; ///< In Frame::deformed.
};

struct PlacedObject {
    const Object* object = nullptr;
    int copy = 0;
    bool visible = true;
    Mat4 matrix{1};
    std::size_t firstItem = 0;
    std::size_t itemCount = 0;
};

struct PlacedLight {
    LightType type = LightType::directional;
    Vec3 radiance{0};
    Vec3 position{0};
    Vec3 direction{0, -1, 0};
    double range = 0; ///< 0 for no limit.
    double innerAngle = 0;
    double outerAngle = 0;
    bool castsShadow = false;
    int shadowPass = -1;
};

/// The top three rows of a matrix whose translation is relative to the eye.
using Instance = std::array<glm::vec4, 3>;

/// One draw call.
struct Batch {
    int surface = 0;
    std::uint32_t item = 0; ///< The first of them.
    std::uint32_t firstInstance = 0;
    std::uint32_t count = 1;
    bool mirrored = false;
};

struct Pass {
    View view;
    std::vector<Batch> batches;
};

inline constexpr int shadowMapSide = 2048;

struct Frame {
    const Stage* stage = nullptr;
    const Scene* scene = nullptr; ///< With the values that its tracks give at this time.
    FrameRequest request;
    Viewpoint viewpoint;
    std::vector<Item> items;
    std::vector<Vertices> deformed;
    std::vector<PlacedLight> lights;
    std::vector<PlacedObject> objects;
    std::vector<Pass> shadows;
    Pass main;
    std::vector<Instance> instances;

    const Vertices& verticesOf(const Item& item) const {
        return item.deformed >= 0 ? deformed[item.deformed] : stage->meshOf(item.drawable).vertices;
    }
};

} // namespace diorama
