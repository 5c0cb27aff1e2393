#include "frame/placer.hpp"

#include "assets/lines.hpp"
#include "assets/tangents.hpp"
#include "frame/camera.hpp"
#include "frame/lettering.hpp"
#include "frame/lights.hpp"
#include "frame/transform.hpp"

namespace diorama {

Placer::Placer(Frame& frame, PathResolver& paths, Drivers& drivers, Anchors& anchors)
    : frame_(frame), stage_(*frame.stage), scene_(*frame.scene), paths_(paths), drivers_(drivers),
      anchors_(anchors), plans_(scene_.objectCount) {
    planObjects(scene_.objects);
}

bool Placer::planObjects(const std::vector<Object>& objects) {
    bool anyMoves = false;
    for (const Object& object : objects) {
        Plan& plan = plans_[object.id];
        const int index = stage_.appearanceOfObject[object.id];
        const Appearance* appearance = index < 0 ? nullptr : &stage_.appearances[index];
        for (const Object& child : object.children)
            if (child.attach) {
                (child.attach->object < 0 ? plan.carriesNodes : plan.carriesObjects) = true;
                if (child.attach->object >= 0)
                    plans_[child.attach->object].isAttachedTo = true;
            }
        plan.isPlain = !object.lookAt && !object.changedBy && object.face == Facing::none;
        plan.moves = drivers_.changes(object) || object.lookAt || object.face != Facing::none ||
                     plan.carriesNodes || plan.carriesObjects ||
                     (appearance && (appearance->needsPose || appearance->frustum >= 0));
        plan.anyMoves = planObjects(object.children) || plan.moves;
        anyMoves = anyMoves || plan.anyMoves;
    }
    return anyMoves;
}

inline Item& Placer::addItem(const Object& object, const Appearance& appearance, std::size_t piece,
                             const Lineage& lineage) {
    if (nextItem_ == frame_.items.size())
        frame_.items.emplace_back();
    Item& item = frame_.items[nextItem_++];
    const Appearance::Piece& own = appearance.pieces[piece];
    item.drawable = lineage.opacity < 1 && own.faded >= 0 ? own.faded : own.drawable;
    item.object = object.id;
    item.copy = lineage.copy;
    item.deformed = -1;
    if (appearance.takesPaint)
        paintLastItem(lineage.opacity);
    return item;
}

void Placer::paintLastItem(double opacity) {
    if (frame_.paints.size() < nextItem_)
        frame_.paints.resize(frame_.items.size());
    Paint& paint = frame_.paints[nextItem_ - 1];
    if (const MaterialId id = stage_.surfaceOf(frame_.items[nextItem_ - 1].drawable).material) {
        const Material& material = scene_.material(id);
        paint = {material.color.rgba, material.emissive.rgba, static_cast<float>(material.metallic),
                 static_cast<float>(material.roughness)};
    }
    paint.opacity = static_cast<float>(opacity);
}

Vertices& Placer::addDeformed(Item& item) {
    item.deformed = static_cast<int>(nextDeformed_++);
    frame_.deformed.resize(std::max(frame_.deformed.size(), nextDeformed_));
    return frame_.deformed[item.deformed];
}

void Placer::addPosedItems(const Object& object, const Appearance& appearance, const Mat4& matrix,
                           const Lineage& lineage) {
    const Model& model = *appearance.model;
    Pose& pose = poses_[lineage.poses];
    for (const ModelLight& light : model.lights)
        if (frame_.lights.size() < limits::lights && !object.overlay)
            frame_.lights.push_back(placeLight(light, matrix * pose.matrices[light.node]));
    isHidden_.assign(appearance.pieces.size(), false);
    for (std::size_t entry = 0; entry < appearance.parts.size(); ++entry)
        if (!object.parts[entry].value.visible)
            for (const int piece : appearance.parts[entry].pieces)
                isHidden_[piece] = true;

    for (int i = 0; i < std::ssize(appearance.pieces); ++i) {
        if (isHidden_[i])
            continue;
        const Part& part = model.parts[i];
        Item& item = addItem(object, appearance, i, lineage);
        Mat4 own = partMatrix(model, part, pose);
        for (std::size_t entry = 0; entry < appearance.parts.size(); ++entry)
            if (const PartReach& reach = appearance.parts[entry];
                reach.nodes.empty() && std::ranges::binary_search(reach.pieces, i))
                own = changedMatrix(own, object.parts[entry].value);
        item.matrix = matrix * own;
        if (deforms(model, part)) {
            Vertices& vertices = addDeformed(item);
            deform(model, part, pose, vertices);
            if (stage_.needsBitangents)
                computeBitangents(vertices);
        }
        item.bounds = (item.deformed < 0 ? model.meshes[part.mesh].bounds
                                         : boundsOf(frame_.deformed[item.deformed].positions))
                          .transformed(item.matrix);
    }
}

std::size_t Placer::textOf(const Object& object) const {
    const int copies = object.caption->copies;
    return copies < 0 ? 0 : drivers_.indexIn(copies) - scene_.copies[copies].first;
}

void Placer::addGlyphs(const Object& object, const Appearance& appearance, const Mat4& matrix,
                       const Lineage& lineage) {
    forEachGlyph(object, textOf(object), scene_, *stage_.typeset,
                 [&](int part, const Vec2& origin, double scale) {
                     Item& item = addItem(object, appearance, part, lineage);
                     item.matrix = {matrix[0] * scale, matrix[1] * scale, matrix[2] * scale,
                                    matrix * Vec4(origin, 0, 1)};
                     item.bounds = appearance.model->meshes[part].bounds.transformed(item.matrix);
                 });
}

void Placer::addItems(const Object& object, const Appearance& appearance, const Mat4& matrix,
                      const Lineage& lineage) {
    const Model& model = *appearance.model;
    for (std::size_t i = 0; i < appearance.pieces.size(); ++i) {
        const Appearance::Piece& piece = appearance.pieces[i];
        Item& item = addItem(object, appearance, i, lineage);
        if (stage_.surfaceOf(piece.drawable).fillsPicture) {
            item.matrix = Mat4(1);
            item.bounds = {};
            continue;
        }
        item.matrix = matrix;
        if (piece.isPlaced)
            item.matrix *= piece.rest;
        item.bounds = appearance.frustum >= 0
                          ? Box()
                          : model.meshes[model.parts[i].mesh].bounds.transformed(item.matrix);
    }
    if (appearance.frustum >= 0)
        frustums_.push_back({nextItem_ - 1, appearance.frustum});
}

/// Last, since a camera may fit its clip planes to the other items.
void Placer::shapeFrustums() {
    for (const auto& [index, camera] : frustums_) {
        const NamedCamera& named = scene_.cameras[camera].value;
        Size size = frame_.request.size;
        for (const GraphPass& pass : stage_.graph.passes)
            if (const auto& own = pass.source ? scene_.passes[*pass.source].camera : std::nullopt;
                own && scene_.cameraChosenBy(*own) == &named)
                size = pass.size.on(frame_.request.canvas());
        const View view = makeView(viewpointOf(named.camera, named.projection, frame_), named.projection,
                                   size.aspect(), frame_.items);
        Item& item = frame_.items[index];
        moveLines(*stage_.appearances[stage_.appearanceOfObject[item.object]].model->meshes.data(),
                  edgesOfFrustum(view), addDeformed(item));
        item.matrix *= glm::inverse(view.view);
    }
    for (const PendingFrustum& frustum : frustums_)
        if (Item& item = frame_.items[frustum.item]; !paths_.objectWithId(item.object).overlay)
            item.bounds = boundsOf(frame_.deformed[item.deformed].positions).transformed(item.matrix);
}

Mat4 Placer::turnedMatrixOf(const Object& object, const Vec3& offset, const Mat4& parent) {
    const Mat4 local = anchors_.localMatrixOf(object, offset, parent);
    if (object.face != Facing::camera || viewpoint_ == nullptr || object.overlay)
        return parent * local;
    // It takes its parent's scale but not its rotation, so that it is never sheared.
    const Vec3 scale(glm::length(parent[0]), glm::length(parent[1]), glm::length(parent[2]));
    Mat4 matrix = glm::scale(Mat4(1), scale) * local;
    matrix[3] = parent * local[3];
    const bool isParallel = frame_.projection->type == ProjectionType::orthographic;
    const Vec3 up = glm::transpose(Mat3(viewMatrix(*viewpoint_)))[1];
    return turnedTowards(matrix, viewpoint_->position - (isParallel ? viewpoint_->target : Vec3(matrix[3])),
                         up);
}

void Placer::placeChildren(const Object& object, const Mat4& matrix, Lineage lineage) {
    const Plan& plan = plans_[object.id];
    const Pose& pose = poses_[lineage.poses];
    if (plan.carriesNodes && ++lineage.poses == std::ssize(poses_))
        poses_.emplace_back();
    const auto isOnObject = [](const Object& child) { return child.attach && child.attach->object >= 0; };
    for (const Object& child : object.children)
        if (isOnObject(child))
            attachments_[child.attach->object].reset();

    for (const Object& child : object.children) {
        const Mat4 onNode =
            child.attach && child.attach->node >= 0 ? matrix * pose.matrices[child.attach->node] : Mat4();
        lineage.matrix = child.attach ? &onNode : &matrix;
        if (!isOnObject(child))
            place(child, lineage);
    }
    // These wait for the objects that they are attached to.
    for (const Object& child : plan.carriesObjects ? std::span(object.children) : std::span<const Object>())
        if (isOnObject(child)) {
            const std::optional<Mat4>& carrier = attachments_[child.attach->object];
            Lineage carried = lineage;
            carried.matrix = carrier ? &*carrier : &matrix;
            carried.visible = lineage.visible && carrier;
            place(child, carried);
        }
}

void Placer::placeCopy(const Object& object, const Vec3& offset, const Lineage& lineage) {
    const Plan& plan = plans_[object.id];
    const double opacity = lineage.opacity * std::clamp(object.opacity.value, 0.0, 1.0);
    const bool visible = lineage.visible && opacity > 0 &&
                         (plan.isPlain ? static_cast<bool>(object.visible) : isVisible(object, paths_));
    const Lineage own{nullptr,       lineage.time,  opacity, lineage.copy,
                      lineage.poses, lineage.moved, visible, object.overlay};
    if (!own.visible && !frame_.request.listObjects)
        return;
    // The overlay has a space of its own.
    const Mat4* parent = lineage.overlay == object.overlay ? lineage.matrix : nullptr;

    Mat4 matrix =
        plan.isPlain ? objectMatrix(object) : turnedMatrixOf(object, offset, parent ? *parent : Mat4(1));
    if (plan.isPlain) {
        matrix[3] += Vec4(offset, 0);
        if (parent)
            matrix = *parent * matrix;
    }

    const std::size_t firstItem = nextItem_;
    if (const int index = stage_.appearanceOfObject[object.id]; index >= 0) {
        const Appearance& appearance = stage_.appearances[index];
        if (appearance.needsPose || plan.carriesNodes)
            poseObject(object, appearance, own.time, poses_[own.poses]);
        if (own.visible)
            object.caption         ? addGlyphs(object, appearance, matrix, own)
            : appearance.needsPose ? addPosedItems(object, appearance, matrix, own)
                                   : addItems(object, appearance, matrix, own);
        for (std::size_t item = firstItem; object.overlay && item < nextItem_; ++item)
            frame_.items[item].bounds = {};
    }
    if (frame_.request.listObjects)
        frame_.objects.push_back(
            {&object, own.copy, own.visible, matrix, firstItem, nextItem_ - firstItem, own.opacity,
             object.caption ? spellCaption(*object.caption, textOf(object), scene_) : ""});
    if (plan.isAttachedTo && own.visible)
        attachments_[object.id] = matrix;
    if (!object.children.empty())
        placeChildren(object, matrix, own);
}

void Placer::placeCopies(const Object& object, Lineage lineage) {
    const Copies& copies = scene_.copies[object.copies];
    // Copied, because the tracks below may write to them.
    const Grid grid = object.grid ? *object.grid : Grid();
    const double lag = object.lag();
    const double time = lineage.time;
    const auto enter = [&](std::size_t index) {
        lineage.copy = static_cast<int>(index);
        lineage.time = time - static_cast<double>(index) * lag;
        drivers_.enterCopy(object.copies, index, lineage.time);
        if (lag != 0)
            drivers_.tracks().playObject(object.id, lineage.time);
    };
    lineage.moved = true; // A descendant's plan knows only where its last copy was.
    for (std::size_t index = copies.first; index < copies.first + copies.shown; ++index) {
        enter(index);
        placeCopy(object, object.grid ? gridOffset(grid, index) : Vec3(0), lineage);
    }
    if (copies.shown > 1) // What reads its values from outside gets the first copy's.
        enter(copies.first);
}

void Placer::place(const Object& object, const Lineage& parent) {
    Plan& plan = plans_[object.id];
    if (itemsAreCurrent_ && !parent.moved && !plan.anyMoves && plan.firstItem == nextItem_ &&
        !frame_.request.listObjects) {
        nextItem_ += plan.itemCount;
        return;
    }
    plan.firstItem = static_cast<std::uint32_t>(nextItem_);
    Lineage lineage = parent;
    lineage.moved = parent.moved || plan.moves;
    drivers_.tracks().playObject(object.id, lineage.time);
    if (object.copies < 0)
        placeCopy(object, Vec3(0), lineage);
    else
        placeCopies(object, lineage);
    plan.itemCount = static_cast<std::uint32_t>(nextItem_) - plan.firstItem;
}

void Placer::placeAll(const Viewpoint* viewpoint) {
    viewpoint_ = viewpoint;
    frame_.objects.clear();
    frustums_.clear();
    nextDeformed_ = 0;
    nextItem_ = stage_.sky >= 0 ? 1 : 0;
    if (stage_.sky >= 0 && frame_.items.empty())
        frame_.items.push_back({.drawable = stage_.sky});
    const Lineage top{.time = drivers_.timeIn(-1)};
    for (const Object& object : scene_.objects)
        place(object, top);
    frame_.items.resize(nextItem_);
    shapeFrustums();
    itemsAreCurrent_ = true;
}

} // namespace diorama
