// One moment of a stage: everything that the renderer needs, worked out.
#pragma once

#include "stage/stage.hpp"

#include <bitset>

namespace diorama {

/// In pixels from the picture's bottom left.
struct Mouse {
    Vec2 position{0};
    Vec4 drag{0}; ///< Shadertoy's: the last position while held, and where the press began.

    bool operator==(const Mouse&) const = default;
};

/// By JavaScript's key codes.
struct Keyboard {
    std::bitset<256> held;
    std::bitset<256> pressed; ///< These two are since the last frame.
    std::bitset<256> released;
    std::bitset<256> toggled;

    bool operator==(const Keyboard&) const = default;
};

struct Viewpoint {
    Vec3 position{0, 0, 1};
    Vec3 target{0};
    Vec3 up{0, 1, 0};
    double height = 2; ///< Of an orthographic picture.

    bool operator==(const Viewpoint&) const = default;
};

/// How a frame follows the one drawn before it. It matters only where there is state.
enum class Succession : std::uint8_t {
    first, ///< Frame 0.
    next,
    again, ///< In place of the last, which must have been drawn with keepsUndo.
};

/// All that a frame depends on, besides the stage and its state.
struct FrameRequest {
    double time = 0;
    Size size;
    double framesPerSecond = 60;
    Mouse mouse;
    std::optional<Viewpoint> viewpoint; ///< In place of the scene's camera.
    std::optional<double> turntable;    ///< Degrees by which the camera has gone round its target.
    bool showGuides = false;
    bool listObjects = false; ///< Whether to fill Frame::objects.
    bool plain = false; ///< No culling, grouping, instancing or pass cache, to test that they change nothing.

    Succession succession = Succession::first;
    bool onlyState = false;            ///< It is on the way to a later frame, and makes no picture.
    bool keepsUndo = false;            ///< It is likely to be drawn again, as a paused frame is.
    std::optional<std::size_t> shown;  ///< In Graph::previews.
    std::optional<Size> thumbnailSize; ///< With this, it makes thumbnails and times its passes.
    Keyboard keyboard;
    std::optional<glm::ivec2> probe; ///< From the top left of the debugged pass's image; or an invocation.
    Vec2 shownRange{0, 1};

    Canvas canvas() const { return {size, thumbnailSize.value_or(Size{1, 1})}; }
    bool operator==(const FrameRequest&) const = default;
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
    Box bounds; ///< In the world; empty if it fills the picture or is of the overlay.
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
    double opacity = 1;
    std::string text; ///< What it shows, if its model is a text.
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
    double intensity = 0; ///< The part of the radiance that is not its colour.
};

/// The top three rows of a matrix whose translation is relative to the eye; or three rows of a user's own
/// values.
using Instance = std::array<glm::vec4, 3>;

/// What one copy has in place of its material's values, in sRGB as they are written.
struct Paint {
    glm::vec4 color{1};
    glm::vec3 emissive{0};
    float metallic = 0;
    float roughness = 0;
    float opacity = 1;

    /// As shaders/surface.vert takes it.
    Instance rows() const {
        return {color, glm::vec4(emissive, 0), glm::vec4(metallic, roughness, opacity, 0)};
    }
};

/// One draw call.
struct Batch {
    int drawable = 0;
    std::optional<std::uint32_t> item; ///< The first of them. None where it fills a pass's image.
    std::uint32_t firstInstance = 0;
    std::uint32_t count = 1;
    bool mirrored = false;
    std::optional<glm::ivec2> onlyPixel; ///< With this it is drawn nowhere else.
};

/// One run of one of the graph's steps, on one layer.
struct Pass {
    const Step* step = nullptr;
    const GraphPass* owner = nullptr;
    Size size;
    int iteration = 0;
    int layer = 0;
    bool bottomUp = false;
    bool onlyIfNew = false; ///< A reset, of what the renderer may have had to make afresh.
    View view;
    Vec4 background{0};
    glm::uvec3 threads{1};
    std::size_t firstBatch = 0;
    std::size_t batchCount = 0;
    bool isForState = false; ///< The debugger is to leave it alone.
};

struct Frame {
    const Stage* stage = nullptr;
    const Scene* scene = nullptr; ///< With the values that its tracks give at this time.
    FrameRequest request;
    const Camera* camera = nullptr; ///< These two are the scene's own, or those of the camera that it names.
    const Projection* projection = nullptr;
    Viewpoint viewpoint;
    View view; ///< The scene's camera, on the picture.
    std::vector<View> shadowViews;
    std::vector<Item> items;
    std::vector<Paint> paints; ///< In step with the items, for those whose appearance takes one.
    std::vector<Vertices> deformed;
    std::vector<PlacedLight> lights;
    std::vector<PlacedObject> objects;
    std::map<int, Mat4> anchors; ///< By id, the matrix of each object that something else depends on.
    std::map<std::pair<int, int>, Mat4>
        cameraNodes;           ///< By object id and node, where a model's camera is in it.
    std::vector<Mat4> watched; ///< In step with the stage's watches.

    std::vector<Pass> passes;
    std::vector<Batch> batches;
    std::vector<Instance> instances;
    bool isOpaque = false; ///< The picture's alpha is to be taken as 1.

    std::span<const Batch> batchesOf(const Pass& pass) const {
        return std::span(batches).subspan(pass.firstBatch, pass.batchCount);
    }

    const Item& itemOf(const Batch& batch) const {
        static const Item none;
        return batch.item ? items[*batch.item] : none;
    }

    /// Calls `visit` on each draw of the scene's own passes, which leaves out shadows, previews and traces.
    void forEachDraw(const auto& visit) const {
        for (const Pass& pass : passes)
            if (pass.owner && pass.owner->source)
                for (const Batch& batch : batchesOf(pass))
                    if (!batch.onlyPixel)
                        visit(batch);
    }

    std::size_t drawCount() const {
        std::size_t count = 0;
        forEachDraw([&](const Batch& /*batch*/) { ++count; });
        return count;
    }

    const Vertices& verticesOf(const Item& item) const {
        return item.deformed >= 0 ? deformed[item.deformed] : stage->meshOf(item.drawable).vertices;
    }
};

} // namespace diorama
