#include "frame/visibility.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr std::size_t mostReported = 10;

/// What became of an item, or of all an object's items.
struct Sighting {
    std::optional<Code> obstacle;
    double nearest = infinity; ///< Depths in front of the camera.
    double farthest = -infinity;
    Box onScreen; ///< In pixels.
    std::size_t item = 0;
    bool exists = false;
};

/// A bit for each clip plane that the point is outside.
unsigned outsidePlanes(const Vec4& clip) {
    const std::array outside{clip.x<-clip.w, clip.x> clip.w, clip.y<-clip.w, clip.y> clip.w,
                             clip.z<0, clip.z> clip.w};
    unsigned bits = 0;
    for (const bool isOutside : outside)
        bits = bits << 1 | (isOutside ? 1 : 0);
    return bits;
}

/// Whether any triangle that may be in the picture survives culling.
bool showsAFace(const Frame& frame, const Item& item, const Mat4& toClip) {
    const Cull cull = frame.stage->surfaceOf(item.drawable).state.cull;
    const std::vector<std::uint32_t>& indices = frame.stage->meshOf(item.drawable).indices;
    const std::vector<glm::vec3>& positions = frame.verticesOf(item).positions;
    const double handedness = glm::determinant(Mat3(item.matrix)) < 0 ? -1 : 1;
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        Mat3 corners;
        unsigned outside = ~0U;
        for (int k = 0; k < 3; ++k) {
            const Vec4 clip = toClip * Vec4(positions[indices[i + k]], 1);
            corners[k] = {clip.x, clip.y, clip.w};
            outside &= outsidePlanes(clip);
        }
        // The signed area, without dividing by w. Y runs down, so anticlockwise is negative.
        const double front = -glm::determinant(corners) * handedness;
        if (outside == 0 && (cull == Cull::back ? front > 0 : cull == Cull::front ? front < 0 : front != 0))
            return true;
    }
    return false;
}

/// Where the shaders put it, which without a model matrix is where its mesh is.
Item asDrawn(const Frame& frame, std::size_t index) {
    Item item = frame.items[index];
    if (!frame.stage->surfaceOf(item.drawable).summary.knowsModel && item.matrix != Mat4(1)) {
        item.matrix = Mat4(1);
        item.bounds = boundsOf(frame.verticesOf(item).positions);
    }
    return item;
}

Sighting sight(const Frame& frame, std::size_t index) {
    const Item item = asDrawn(frame, index);
    const Surface& surface = frame.stage->surfaceOf(item.drawable);
    const Mesh& mesh = frame.stage->meshOf(item.drawable);
    const View& view = frame.view;
    const Vec3 picture(frame.request.size.width, frame.request.size.height, 0);
    Sighting result{.onScreen = {Vec3(0), picture}, .item = index, .exists = true};
    // Such a mesh says nothing of where its shaders will put it.
    const LinkedProgram& program = *surface.program->linked;
    if (surface.fillsPicture || !surface.summary.knowsProjection || mesh.isBare() ||
        !program.buffers.empty() || program.has(ShaderStage::geometry) ||
        program.has(ShaderStage::tessControl))
        return result;

    const Box local = item.deformed < 0 ? mesh.bounds : boundsOf(frame.deformed[item.deformed].positions);
    const Mat4 toView = view.view * item.matrix;
    unsigned outside = ~0U;
    Box onScreen;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec4 point = toView * Vec4(local.corner(corner), 1);
        const Vec4 clip = view.projection * point;
        result.nearest = std::min(result.nearest, -point.z);
        result.farthest = std::max(result.farthest, -point.z);
        outside &= outsidePlanes(clip);
        onScreen.add((Vec3(clip) / clip.w + 1.0) * 0.5 * picture);
    }
    if ((view.orthographic || result.nearest > 0) && mesh.primitive != Primitive::points)
        result.onScreen = onScreen;

    const bool hasFaces = mesh.primitive == Primitive::triangles;
    if (Mat3(item.matrix) == Mat3(0) ? mesh.primitive != Primitive::points
                                     : hasFaces && normalTransform(Mat3(item.matrix)) == Mat3(0))
        result.obstacle = Code::zeroScale;
    else if (result.farthest < view.near && !item.bounds.touches({view.eye, view.eye}))
        result.obstacle = result.farthest <= 0 ? Code::behindCamera : Code::insideNear;
    else if (result.nearest > view.far)
        result.obstacle = Code::beyondFar;
    else if (outside != 0)
        result.obstacle = result.farthest < view.near ? Code::insideNear : Code::outsideView;

    else if (hasFaces && (!surface.state.wireframe || surface.state.cull != Cull::none) &&
             !showsAFace(frame, item, view.projection * toView))
        result.obstacle = glm::all(glm::lessThan(item.bounds.min, view.eye)) &&
                                  glm::all(glm::lessThan(view.eye, item.bounds.max))
                              ? Code::cameraInside
                              : Code::allCulled;
    return result;
}

bool matchesBackground(const Frame& frame, const Item& item) {
    const Surface& surface = frame.stage->surfaceOf(item.drawable);
    if (!surface.isBuiltIn() || !std::get<BuiltInShaders>(surface.shaders).showOnlyTheColor ||
        surface.state.blend == Blend::add || frame.scene->background.rgba.a < 1)
        return false;
    const Vec3 gap =
        glm::abs(Vec3(frame.scene->material(surface.material).color.rgba - frame.scene->background.rgba));
    return std::max({gap.r, gap.g, gap.b}) < 2.5 / 255;
}

/// By object id, the object that answers for it: the first of its twins, or the one whose model it is part
/// of.
std::vector<int> answerableObjects(const Scene& scene) {
    std::vector<int> ids;
    std::vector<int> byNumber;
    forEachObject(scene.objects, [&](const Object& object) {
        if (object.file == 0 && object.number == std::ssize(byNumber))
            byNumber.push_back(object.id);
        ids.push_back(object.file == 0 ? byNumber[object.number] : ids[scene.files[object.file].user]);
    });
    return ids;
}

/// By object id.
std::vector<Sighting> sightObjects(const Frame& frame, std::span<const int> answerable) {
    std::vector<Sighting> objects(frame.scene->objectCount);
    Box colored; // In front of anything else, even the background's colour shows.
    for (std::size_t index = 0; index < frame.items.size(); ++index) {
        const Item& item = frame.items[index];
        const Sighting seen = sight(frame, index);
        if (!seen.obstacle && !matchesBackground(frame, item))
            colored.add(seen.onScreen);
        if (item.object < 0)
            continue;
        Sighting& object = objects[answerable[item.object]];
        if (!object.exists || (object.obstacle && !seen.obstacle))
            object = seen;
        else if (!seen.obstacle)
            object.onScreen.add(seen.onScreen);
    }
    for (Sighting& object : objects) {
        if (!object.exists || object.obstacle)
            continue;
        if (std::max(object.onScreen.size().x, object.onScreen.size().y) < 1)
            object.obstacle = Code::tooSmall;
        else if (matchesBackground(frame, frame.items[object.item]) && !colored.touches(object.onScreen))
            object.obstacle = Code::sameAsBackground;
    }
    return objects;
}

std::string spellPoint(const Vec3& point) {
    return fmt::format("[{:.4g}, {:.4g}, {:.4g}]", point.x + 0.0, point.y + 0.0, point.z + 0.0);
}

/// The cause and the remedy.
std::pair<std::string, std::string> describe(Code obstacle, const Sighting& seen, const Frame& frame) {
    const View& view = frame.view;
    const Item item = asDrawn(frame, seen.item);
    const Vec3 centre = item.bounds.centre();
    const std::string aim = fmt::format("move it, or set camera.target to {}", spellPoint(centre));
    switch (obstacle) {
    case Code::zeroScale: return {"has a scale of zero, its own or a parent's", "give it a scale such as 1"};
    case Code::behindCamera:
        return {fmt::format("is {:.3g} behind the camera, which is at {} and looks along {}",
                            -(seen.nearest + seen.farthest) / 2, spellPoint(view.eye),
                            spellPoint(view.forward())),
                aim};
    case Code::insideNear:
        if (seen.farthest <= 1e-9 * item.bounds.radius())
            return {fmt::format("is at the camera itself, at {}", spellPoint(view.eye)),
                    "move it in front of the camera, or move the camera back"};
        return {fmt::format("is {:.3g} from the camera, inside near = {:.3g}", seen.farthest, view.near),
                "move it back or lower projection.near"};
    case Code::beyondFar:
        return {fmt::format("is {:.4g} from the camera, beyond far = {:.4g}", seen.nearest, view.far),
                "move it closer or raise projection.far"};
    case Code::outsideView:
        if (view.orthographic)
            return {fmt::format("is at {}, outside a view {:.3g} high", spellPoint(centre),
                                frame.viewpoint.height),
                    aim};
        return {fmt::format("is {:.0f} degrees off the camera's axis, outside a field of view of {:.3g}",
                            glm::degrees(std::acos(std::clamp(
                                glm::dot(unitOr(centre - view.eye, Vec3(0)), view.forward()), -1.0, 1.0))),
                            frame.projection->fov),
                aim};
    case Code::tooSmall:
        return {fmt::format("is {:.2g} pixels across: {:.3g} wide at a distance of {:.3g}",
                            std::max(seen.onScreen.size().x, seen.onScreen.size().y),
                            item.bounds.radius() * 2, seen.nearest),
                "scale it up or move the camera closer"};
    case Code::cameraInside:
        return {fmt::format("surrounds the camera at {}, and its faces point away", spellPoint(view.eye)),
                fmt::format(R"(move the camera more than {:.3g} from {}, or set "cull": "none")",
                            item.bounds.radius(), spellPoint(centre))};
    case Code::allCulled:
        return {fmt::format("has all {} of its triangles culled or edge-on",
                            frame.stage->meshOf(item.drawable).triangleCount()),
                R"(turn it towards the camera, set the model's "winding" to "cw", or set "cull": "none")"};
    default: return {"is the same colour as the background", "change its material's color or the background"};
    }
}

/// Whether every pass that draws the object does so as the picture would, and some pass does.
bool isSeenAsThePicture(const Stage& stage, const Object& object) {
    bool isDrawn = false;
    for (const GraphPass& pass : stage.graph.passes)
        for (const Step& step : pass.steps) {
            const auto* objects = std::get_if<DrawObjects>(&step.job);
            if (objects == nullptr || (!objects->chosen.empty() && !objects->chosen[object.id]))
                continue;
            const PassSource& source = stage.scene.passes[objects->source];
            if (source.camera || source.projection || source.cube || source.size.given || source.material ||
                source.background.given)
                return false;
            isDrawn = true;
        }
    return isDrawn;
}

/// Times at which an object might come into view. Fewer for a large scene, where each costs more.
std::vector<double> otherTimes(const Stage& stage, std::size_t items) {
    const std::vector<Track>& tracks = stage.scene.animation.tracks;
    if (tracks.empty() && stage.duration == 0 && !stage.formulasFollowTime)
        return {};
    const bool drifts =
        (stage.formulasFollowTime && stage.duration == 0) ||
        std::ranges::any_of(tracks, [](const Track& track) { return track.rate.has_value(); });
    const double length = std::max(stage.duration, drifts ? 60.0 : 0.0);
    const std::size_t count = std::clamp<std::size_t>(500'000 / (items + tracks.size() + 1), 3, 240);
    std::vector<double> times;
    for (const Track& track : tracks)
        for (const KeyFrame& key : track.keys)
            if (times.size() < count)
                times.push_back(key.time + track.delay - 1e-9);
    for (std::size_t i = 0; i < count; ++i) // Steps of the golden ratio fall in with no period.
        times.push_back(length * wrapped(static_cast<double>(i) * std::numbers::phi, 1));
    return times;
}

/// For a shader of the user's that takes no model matrix, on an object that needs one.
void reportUnusedTransforms(Animator& animator, FrameRequest request, Diagnostics& diagnostics) {
    const Stage& stage = animator.stage();
    const auto ignoresPlace = [](const Surface& surface) {
        return !surface.summary.knowsModel && !surface.fillsPicture;
    };
    if (std::ranges::none_of(stage.surfaces, ignoresPlace))
        return;
    std::map<int, int> drawables; // By object.
    for (const double time : {request.time, request.time + 0.37, stage.duration * 0.61}) {
        request.time = time;
        for (const Item& item : animator.frame(request).items)
            if (item.matrix != Mat4(1) && ignoresPlace(stage.surfaceOf(item.drawable)) &&
                drawables.size() < mostReported)
                drawables.emplace(item.object, item.drawable);
    }
    forEachObject(stage.scene.objects, [&](const Object& object) {
        if (drawables.contains(object.id) && isSeenAsThePicture(stage, object))
            diagnostics.warning(
                Code::unusedTransform, object.json->location(),
                fmt::format(
                    "\"{}\" is moved, turned or scaled, but {} takes no model matrix, so that has no effect",
                    labelOf(object),
                    stage.surfaceOf(drawables[object.id]).program->files[ShaderStage::vertex].text()),
                "multiply the position by a uniform mat4 model, or by mvp in place of the camera's matrices");
    });
}

bool isEverDrawn(Animator& animator, FrameRequest request) {
    return std::ranges::any_of(otherTimes(animator.stage(), 0), [&](double time) {
        request.time = time;
        return !animator.frame(request).items.empty();
    });
}

void reportUnseen(Animator& animator, const FrameRequest& request, Diagnostics& diagnostics) {
    const Scene& scene = animator.stage().scene;
    const Frame& frame = animator.frame(request);
    const auto hasShader = [](const PassSource& pass) { return pass.shader.isCustom(); };
    if (frame.items.empty() && std::ranges::none_of(scene.passes, hasShader)) {
        if (!isEverDrawn(animator, request))
            diagnostics.warning(Code::emptyScene, locate(scene.json, "objects"), "there is nothing to draw",
                                R"(add a visible object with a model, as in "objects": [{"model": "cube"}])");
        return;
    }

    std::vector<const Object*> unseen;
    const std::vector<int> answerable = answerableObjects(scene);
    std::vector<Sighting> sightings = sightObjects(frame, answerable);
    forEachObject(scene.objects, [&](const Object& object) {
        if (sightings[object.id].obstacle && isSeenAsThePicture(animator.stage(), object))
            unseen.push_back(&object);
    });
    std::size_t work = frame.items.size();
    for (const Object* object : unseen)
        work += frame.stage->meshOf(frame.items[sightings[object->id].item].drawable).triangleCount() / 8;
    for (const double time : otherTimes(animator.stage(), work)) {
        if (unseen.empty())
            return;
        FrameRequest other = request;
        other.time = time;
        const std::vector<Sighting> then = sightObjects(animator.frame(other), answerable);
        std::erase_if(unseen, [&](const Object* object) { return !then[object->id].obstacle; });
    }

    for (std::size_t i = 0; i < std::min(unseen.size(), mostReported); ++i) {
        const Sighting& seen = sightings[unseen[i]->id];
        const Code obstacle = seen.obstacle.value_or(Code::emptyScene);
        const auto [cause, remedy] = describe(obstacle, seen, i == 0 ? animator.frame(request) : frame);
        const Json* model = unseen[i]->json->find("model");
        const std::string name =
            unseen[i]->name.empty() && model->isString() ? model->string : labelOf(*unseen[i]);
        const std::size_t others = i + 1 == mostReported ? unseen.size() - mostReported : 0;
        diagnostics.warning(
            obstacle, unseen[i]->json->location(),
            fmt::format("\"{}\" {}{}", name, cause,
                        others > 0 ? fmt::format("; {} more objects cannot be seen", others) : ""),
            remedy);
    }
}

} // namespace

void explainUnseen(Animator& animator, const FrameRequest& request, Diagnostics& diagnostics) {
    reportUnusedTransforms(animator, request, diagnostics);
    reportUnseen(animator, request, diagnostics);
    diagnostics.add(animator.takeProblems());
}

} // namespace diorama
