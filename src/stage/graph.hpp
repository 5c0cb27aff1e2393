// The work of a frame, as steps that each name what they read and write. Shadow maps, the picture and the
// user's passes are all steps, and every barrier, copy and run-up follows from those names.
#pragma once

#include "assets/media.hpp"
#include "base/hash.hpp"
#include "base/id_list.hpp"
#include "shader/interface.hpp"

#include <algorithm>
#include <variant>

namespace diorama {

enum class ImageId : int {};
enum class BufferId : int {};
using ResourceId = std::variant<ImageId, BufferId>;

inline constexpr int shadowMapSide = 2048;

/// The sizes that a frame is asked for at.
struct Canvas {
    Size picture;
    Size thumbnail{1, 1};

    bool operator==(const Canvas&) const = default;
};

struct SizeRule {
    enum class Base : std::uint8_t { picture, pictureHeight, thumbnail, fixed };

    Base base = Base::picture;
    double scale = 1;
    Sides sides; ///< For Base::fixed.

    Size on(const Canvas& canvas) const;
    bool isThePictures() const { return base == Base::picture && scale == 1; }
};

/// How long what an image or a buffer holds is of use. The last two are state.
enum class Lifetime : std::uint8_t {
    frame,    ///< Each frame writes it before reading it.
    constant, ///< Nothing writes it.
    once,     ///< Only frame 0 writes it.
    evolving, ///< A frame reads what the one before wrote.
};

/// Where an image comes from that the host fills for each frame.
struct Feed {
    enum class Kind : std::uint8_t { keyboard, audio, tune, video };

    Kind kind = Kind::keyboard;
    std::shared_ptr<const Media> media; ///< For audio, null is silence.

    bool operator==(const Feed&) const = default;
};

inline constexpr Size keyboardSize{256, 3};

struct GraphImage {
    enum class Kind : std::uint8_t { color, depth, shadowMaps };

    std::string name;
    Kind kind = Kind::color;
    ImageFormat format = ImageFormat::rgba8;
    SizeRule size;
    int layers = 1;
    bool bottomUp = false; ///< Its first row is the bottom one, as OpenGL's shaders expect.
    bool hasMipmaps = false;
    bool isStorage = false;
    bool isDoubled = false; ///< A step reads it while drawing it, so two images take turns.
    Lifetime lifetime = Lifetime::frame;
    std::optional<ImageId> copyOf;
    std::optional<Feed> feed;

    bool isCube() const { return layers == 6 && kind != Kind::shadowMaps; }
    Scalar scalar() const { return kind == Kind::color ? scalarOf(format) : Scalar::float32; }
};

struct GraphBuffer {
    std::string name;
    BufferLayout layout;
    std::size_t count = 0;
    std::size_t bytes = 0;                      ///< 0 if no shader has it.
    std::shared_ptr<const std::string> initial; ///< Its first bytes, if they are not zero.
    Lifetime lifetime = Lifetime::frame;
};

enum class Role : std::uint8_t {
    color,
    depth,
    sampled,
    storageRead,
    storageWrite,
    copySource,
    copyTarget,
    mipmaps
};

/// Whether what was there before has no part in the result.
constexpr bool overwrites(Role role) {
    return role == Role::color || role == Role::depth || role == Role::copyTarget;
}

constexpr bool writes(Role role) {
    return overwrites(role) || role == Role::storageWrite || role == Role::mipmaps;
}

struct Use {
    ResourceId resource;
    Role role;

    bool operator==(const Use&) const = default;
};

/// For each of the stage's drawables, the one that a step draws in its place, if it draws it.
using Variants = std::vector<std::optional<int>>;

struct DrawObjects {
    std::size_t source = 0; ///< In Scene::passes.
    Variants variants;
    std::vector<bool> chosen; ///< By object id. Empty for all.
    int samples = 1;          ///< For each pixel, or the nearest count that the device has.
    std::optional<int> under; ///< A drawable that fills the image first.
};

struct DrawShadows {
    Variants variants;
};

struct FillImage {
    int drawable = 0;
    bool coversAll = false; ///< It is sure to write every pixel.
};

struct Dispatch {
    int surface = 0;
    std::variant<glm::uvec3, ImageId> threads; ///< So many, or one for each pixel.
};

enum class Transfer : std::uint8_t {
    copy,
    refreshCopy, ///< These three are left out while their result is up to date.
    refreshFlipped,
    refreshMipmaps,
    reset, ///< To zero, or to a buffer's first bytes.
    upload,
    download,
    readBack,
};

/// Colour attachments come first among its uses, in order, and a transfer's source comes before its target.
struct Step {
    std::variant<DrawObjects, DrawShadows, FillImage, Dispatch, Transfer> job;
    std::vector<Use> uses;

    bool is(Transfer kind) const {
        return std::holds_alternative<Transfer>(job) && std::get<Transfer>(job) == kind;
    }
};

/// One of the scene's passes, or the shadow maps, with the transfers that it needs.
struct GraphPass {
    /// Whether the state depends on it: in no frame, in frame 0, or in every one.
    enum class Need : std::uint8_t { never, atStart, always };

    struct Read {
        ResourceId resource;
        bool isFromThisFrame = false;
    };

    std::string name;
    std::optional<std::size_t> source; ///< In Scene::passes.
    SizeRule size;
    int repeat = 1;
    bool once = false;
    std::vector<Step> steps;
    std::vector<Step> stepsOnRepeat; ///< Empty if they are the same.

    // Worked out by analyse(). Copies count as what they are copies of.
    std::vector<Read> reads;
    std::vector<ResourceId> results;
    Need need = Need::never;

    bool makes(ResourceId id) const { return std::ranges::find(results, id) != results.end(); }
};

/// A way to see one image.
struct Preview {
    ImageId image{};
    std::size_t pass = 0;
    bool isOpaque = false;         ///< Unless the background has alpha.
    std::optional<Step> toPicture; ///< None if it is drawn straight into the picture.
    std::vector<Step> toThumbnail;
};

struct Graph {
    IdList<ImageId, GraphImage> images;
    IdList<BufferId, GraphBuffer> buffers;
    std::vector<GraphPass> passes;
    std::optional<ImageId> shadowMaps;

    std::vector<Step> prologue; ///< Run before every frame's passes. Each fills one resource whole.
    std::vector<Step> resets;   ///< Of all that outlasts a frame.
    std::vector<Step> saves;    ///< These two let the window draw one frame again.
    std::vector<Step> restores;

    std::vector<Preview> previews;
    std::size_t shown = 0; ///< The preview that is the picture, unless a frame asks for another.
    /// Run after the preview. They bring the picture, and any buffer, to the host.
    std::vector<Step> epilogue;

    Lifetime longestLifetime = Lifetime::frame;

    bool hasState() const { return longestLifetime >= Lifetime::once; }
    bool evolves() const { return longestLifetime == Lifetime::evolving; }

    Lifetime& lifetimeOf(ResourceId id);
    Lifetime lifetimeOf(ResourceId id) const;
    const std::string& nameOf(ResourceId id) const;

    /// The buffer that each frame brings back, if there is one.
    const GraphBuffer* downloaded() const;
};

/// Calls `visit` on every step that a frame might run.
template <class AnyGraph, class Visit>
void forEachStep(AnyGraph& graph, const Visit& visit) {
    const auto visitAll = [&](auto& steps) {
        for (auto& step : steps)
            visit(step);
    };
    for (auto& pass : graph.passes) {
        visitAll(pass.steps);
        visitAll(pass.stepsOnRepeat);
    }
    for (auto& preview : graph.previews) {
        if (preview.toPicture)
            visit(*preview.toPicture);
        visitAll(preview.toThumbnail);
    }
    visitAll(graph.prologue);
    visitAll(graph.resets);
    visitAll(graph.saves);
    visitAll(graph.restores);
    visitAll(graph.epilogue);
}

} // namespace diorama
