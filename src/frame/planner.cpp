#include "frame/planner.hpp"

#include "frame/lights.hpp"
#include "frame/sources.hpp"

#include <algorithm>

namespace diorama {
namespace {

class Frustum {
public:
    explicit Frustum(const View& view) : eye_(view.eye), toClip_(view.relativeViewProjection()) {
        const Mat4 rows = glm::transpose(toClip_);
        planes_ = {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1],
                   rows[3] - rows[1], rows[2],           rows[3] - rows[2]};
    }

    bool excludes(const Box& box) const {
        const Vec3 centre = box.centre() - eye_;
        // Most centres are inside, which is quicker to tell.
        const Vec4 clip = toClip_[0] * centre.x + toClip_[1] * centre.y + toClip_[2] * centre.z + toClip_[3];
        if (std::max({std::abs(clip.x), std::abs(clip.y), clip.z}) <= clip.w && clip.z >= 0)
            return false;
        const Vec3 half = box.size() * 0.5001; // A little over, as the device rounds differently.
        return std::ranges::any_of(planes_, [&](const Vec4& plane) {
            return glm::dot(Vec3(plane), centre) + glm::dot(glm::abs(Vec3(plane)), half) + plane.w < 0;
        });
    }

private:
    Vec3 eye_;
    Mat4 toClip_;
    std::array<Vec4, 6> planes_{};
};

bool isMirrored(const Item& item) {
    return glm::dot(Vec3(item.matrix[0]), glm::cross(Vec3(item.matrix[1]), Vec3(item.matrix[2]))) < 0;
}

Instance instanceOf(const Mat4& matrix, const Vec3& eye) {
    const auto row = [&](int i) {
        return glm::vec4(matrix[0][i], matrix[1][i], matrix[2][i], matrix[3][i] - eye[i]);
    };
    return {row(0), row(1), row(2)};
}

/// The columns of each uniform, one after another.
void addUniformsOf(const Item& item, const Surface& surface, const Pass& pass, Frame& frame) {
    std::size_t row = frame.instances.size() * 3;
    frame.instances.resize(frame.instances.size() + surface.instanceLength());
    for (const std::size_t i : surface.user()->perInstance) {
        const Uniform& uniform = surface.program->linked->uniforms[i];
        const Mat4 value =
            valueOf(surface.uniforms[i], {frame, pass, surface, item, uniform, surface.uniforms[i].index});
        for (int column = 0; column < uniform.type.columns; ++column, ++row)
            frame.instances[row / 3][row % 3] = value[column];
    }
}

void addToPass(Frame& frame, const Pass& pass, std::uint32_t index, int drawable, bool mirrored) {
    const Item& item = frame.items[index];
    const Surface& surface = frame.stage->surfaceOf(drawable);
    if (!surface.takesInstances()) {
        // A user's shader sees the number of its copy in a grid as gl_InstanceIndex.
        frame.batches.push_back({drawable, index, static_cast<std::uint32_t>(item.copy), 1, mirrored});
        return;
    }
    Batch* last =
        frame.batches.size() == pass.firstBatch || frame.request.plain || !surface.summary.sharesDraws
            ? nullptr
            : &frame.batches.back();
    if (last && last->drawable == drawable && last->mirrored == mirrored &&
        item.deformed == frame.itemOf(*last).deformed) {
        ++last->count;
    } else {
        const std::size_t first =
            (frame.instances.size() + surface.instanceLength() - 1) / surface.instanceLength();
        frame.instances.resize(first * surface.instanceLength());
        frame.batches.push_back({drawable, index, static_cast<std::uint32_t>(first), 1, mirrored});
    }
    const auto* builtIn = std::get_if<BuiltInShaders>(&surface.shaders);
    if (builtIn == nullptr) {
        addUniformsOf(item, surface, pass, frame);
        return;
    }
    frame.instances.push_back(instanceOf(item.matrix, pass.view.eye));
    if (builtIn->takesPaint)
        frame.instances.push_back(frame.paints[index].rows());
}

} // namespace

/// Where two faces lie in one plane, the one drawn last shows. So an item is not moved ahead of one that
/// it touches. False if that could not be worked out, and the entries must stay as they are.
bool Planner::layerOverlaps(const Frame& frame) {
    boxes_.clear();
    for (Entry& entry : opaque_) {
        const Box& box = frame.items[entry.item].bounds;
        const double rounding = box.empty() ? 0 : box.radius() * 1e-6;
        boxes_.push_back({box.min - rounding, box.max + rounding});
        entry.layer *= opaque_.size(); // Makes room for as many layers between as could be needed.
    }
    if (!overlaps_.find(boxes_))
        return false;
    for (const auto& pair : overlaps_.pairs()) {
        Entry& later = opaque_[pair.first];
        const Entry& earlier = opaque_[pair.second];
        const bool wouldOvertake =
            std::tie(earlier.rank, earlier.mirrored) > std::tie(later.rank, later.mirrored);
        later.layer = std::max(later.layer, earlier.layer + (wouldOvertake ? 1 : 0));
    }
    return true;
}

void Planner::plan(Frame& frame, Pass& pass) {
    const auto* objects = std::get_if<DrawObjects>(&pass.step->job);
    const bool isShadow = objects == nullptr;
    const Variants& variants = objects ? objects->variants : std::get<DrawShadows>(pass.step->job).variants;
    const bool isChoosy = objects != nullptr && !objects->chosen.empty();
    const bool viewIsMirrored = pass.view.projection[0][0] < 0;
    const Frustum frustum(pass.view);
    const bool plain = frame.request.plain;
    opaque_.clear();
    blended_.clear();
    pass.firstBatch = frame.batches.size();
    if (objects && objects->under)
        frame.batches.push_back({*objects->under});
    const std::size_t firstBatch = frame.batches.size();
    const std::size_t firstInstance = frame.instances.size();
    std::uint32_t layer = 0;
    bool inOrder = true;
    for (std::uint32_t index = 0; index < frame.items.size(); ++index) {
        const Item& item = frame.items[index];
        const std::optional<int> variant = variants[item.drawable];
        if (!variant || (isShadow && !castsShadow(frame, item)) ||
            (isChoosy && item.object >= 0 && !objects->chosen[item.object]))
            continue;
        const Drawable& drawable = frame.stage->drawables[*variant];
        const Surface& surface = frame.stage->surfaces[drawable.surface];
        const bool hasBounds = !item.bounds.empty();
        if (!plain && hasBounds && surface.canBeCulled() && frustum.excludes(item.bounds))
            continue;
        if (!isShadow && surface.state.blendInUse() != Blend::opaque) {
            const double screenDepth = surface.state.depthTest ? infinity : -infinity;
            const double depth =
                surface.fillsPicture
                    ? screenDepth
                    : glm::dot((hasBounds ? item.bounds.centre() : Vec3(item.matrix[3])) - pass.view.eye,
                               pass.view.forward());
            blended_.emplace_back(std::isnan(depth) ? 0 : -depth, index, *variant);
            continue;
        }
        // Where the result depends on the order, an item has a layer to itself, and so keeps its place.
        const bool pinned = plain || !hasBounds || !surface.summary.knowsProjection || surface.fillsPicture ||
                            !surface.state.depthTest || !surface.state.depthWrite;
        const Entry entry{layer + (pinned ? 1 : 0), drawable.rank, isMirrored(item) != viewIsMirrored, index,
                          *variant};
        layer += pinned ? 2 : 0;
        inOrder = inOrder && (opaque_.empty() || opaque_.back() < entry);
        opaque_.push_back(entry);
        // Large scenes are mostly in order already. Batching now saves reading every item a second time.
        if (inOrder)
            addToPass(frame, pass, index, *variant, entry.mirrored);
    }

    if (!inOrder) {
        if (isShadow || layerOverlaps(frame))
            std::ranges::sort(opaque_);
        frame.batches.resize(firstBatch);
        frame.instances.resize(firstInstance);
        for (const Entry& entry : opaque_)
            addToPass(frame, pass, entry.item, entry.drawable, entry.mirrored);
    }
    std::ranges::sort(blended_);
    for (const auto& [depth, index, drawable] : blended_)
        addToPass(frame, pass, index, drawable, isMirrored(frame.items[index]) != viewIsMirrored);
    pass.batchCount = frame.batches.size() - pass.firstBatch;
}

} // namespace diorama
