#include "scene/validate.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

namespace diorama {
namespace {

class Validator {
public:
    explicit Validator(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    void check(const WindowSettings& window) {
        if (Size{window.size.x, window.size.y}.pixels() > limits::outputPixels)
            diagnostics_.error(
                Code::limit, locate(window.json, "size"),
                fmt::format("the picture has more than the limit of {} pixels", limits::outputPixels),
                "use a smaller size");
    }

    /// `path` is the start of the paths of its keys.
    void check(const Camera& camera, const Scene& scene, std::string_view path) {
        const auto movesCamera = [&](const auto& driver) {
            return lowerCase(driver.target).starts_with(path);
        };
        if (!camera.position.given || camera.lookAt.object ||
            std::ranges::any_of(scene.animation.tracks, movesCamera) ||
            std::ranges::any_of(scene.formulas, movesCamera))
            return;
        const Vec3 forward = camera.target.value - camera.position.value;
        if (forward == Vec3(0))
            diagnostics_.error(Code::eyeOnTarget, locate(camera.json, "position"),
                               "the camera is on its target, so it looks in no direction",
                               "move camera.position away from camera.target, which defaults to the origin");
        else if (glm::length(glm::cross(glm::normalize(forward), unitOr(camera.up, Vec3(0)))) < 1e-6)
            diagnostics_.warning(Code::upAlongView,
                                 locate(camera.json, has(camera.json, "up") ? "up" : "position"),
                                 "camera.up lies along the direction of view, so another up is used",
                                 "set camera.up across the view, such as [0, 0, -1] when looking down");
    }

    void check(const Projection& projection) {
        const bool perspective = projection.type == ProjectionType::perspective;
        if (perspective && projection.fov <= pi)
            diagnostics_.warning(
                Code::fovRadians, locate(projection.json, "fov"),
                fmt::format("a fov of {} looks like radians, but angles are in degrees", projection.fov),
                fmt::format("write {:.3g}", glm::degrees(projection.fov)));
        if (perspective && projection.near.value <= 0)
            diagnostics_.error(Code::outOfRange, locate(projection.json, "near"),
                               "a perspective projection needs near above 0", "use 0.1, or leave it out");
        const auto isKnown = [&](const Automatic<double>& plane, std::string_view key) {
            return plane.given && !(has(projection.json, key) && isFormula(*projection.json->find(key)));
        };
        if (isKnown(projection.near, "near") && isKnown(projection.far, "far") &&
            projection.near.value >= projection.far.value)
            diagnostics_.error(Code::nearPastFar, locate(projection.json, "near"),
                               fmt::format("near = {} is at or past far = {}, so nothing lies between them",
                                           projection.near.value, projection.far.value),
                               "make near smaller than far, or leave both out");
        ignoreKeys(projection.json, perspective ? "height" : "fov",
                   perspective ? "a perspective projection" : "an orthographic projection");
    }

    void check(const ModelSource& model) {
        if (model.json == nullptr || !model.json->isObject() ||
            !exactlyOne(model.json, "shape file positions vertices text line frustum", "a model"))
            return;
        if (!has(model.json, "shape"))
            ignoreKeys(model.json, model.text ? "segments thickness" : "size segments thickness",
                       "a model that is not a shape");
        if (!model.text)
            ignoreKeys(model.json, "font align", "a model that is not a text");
        if (!has(model.json, "line") && !model.frustum)
            ignoreKeys(model.json, "width", "a model that is not a line or a frustum");
        if (has(model.json, "line") && model.json->find("line")->isArray() &&
            model.json->find("line")->items.size() < 2)
            diagnostics_.error(Code::wrongLength, locate(model.json, "line"),
                               "a line needs at least 2 points", "write it like [[0, 0, 0], [1, 0, 0]]");
        if (!has(model.json, "positions"))
            ignoreKeys(model.json,
                       has(model.json, "vertices") ? "normals uvs colors indices"
                                                   : "normals uvs colors indices topology",
                       "a model without \"positions\"");
    }

    void check(const TextureSource& texture) {
        if (texture.json->isObject() && exactlyOne(texture.json, "file files source", "a texture") &&
            has(texture.json, "files") && texture.json->find("files")->items.empty())
            diagnostics_.error(Code::wrongLength, locate(texture.json, "files"), "this list has no files",
                               "list a cube map's faces in the order +X, -X, +Y, -Y, +Z, -Z");
    }

    void check(const Material& material) {
        for (const auto* texture : {&material.texture, &material.normalTexture})
            if (*texture)
                check(**texture);
        for (const auto& texture : material.textures) {
            check(texture.value);
            ignoreKeys(texture.value.json, "repeat offset", "a texture of your own shader");
        }
        if (material.texture && material.isCustom() && !material.isCustomAndLit())
            ignoreKeys(material.texture->json, "repeat offset", "a texture of your own shader");
        if (material.isCustom() ? !material.isCustomAndLit() : material.shading != Shading::lit)
            ignoreKeys(material.json, layerKeys, "a material without lit shading",
                       material.fragment ? "remove it" : R"(remove it, or add "shading": "lit")");
        if (has(material.json, "tessControl") || has(material.json, "tessEvaluation")) {
            require(material.json, "tessControl", "a material that tessellates");
            require(material.json, "tessEvaluation", "a material that tessellates");
        } else {
            ignoreKeys(material.json, "patch", "a material that does not tessellate");
        }
        if (std::ranges::any_of(split("vertex fragment geometry tessControl tessEvaluation", ' '),
                                [&](std::string_view key) { return has(material.json, key); }))
            ignoreKeys(material.json, material.isCustomAndLit() ? "" : "shading",
                       "a material with its own shaders",
                       material.fragment ? "remove it, and #include <diorama/lit.glsl> for the scene's light"
                                         : R"(remove it, or make it "lit")");
        else
            ignoreKeys(material.json, "uniforms textures attributes defines",
                       R"(a material without "vertex" or "fragment")");
    }

    void check(const EnvironmentSource& environment) {
        if (has(environment.json, "files") && exactlyOne(environment.json, "file files", "the environment") &&
            environment.files.size() != 6)
            diagnostics_.error(Code::wrongLength, locate(environment.json, "files"),
                               fmt::format("a cube map needs 6 files, not {}", environment.files.size()),
                               "list the faces in the order +X, -X, +Y, -Y, +Z, -Z");
    }

    void check(const BufferSource& buffer) {
        if (has(buffer.json, "data") && has(buffer.json, "file"))
            exactlyOne(buffer.json, "data file", "a buffer");
    }

    /// Whether it can be built.
    bool isRunnable(const PassSource& pass) {
        if (!pass.json->isObject() || !exactlyOne(pass.json, "fragment objects compute", "a pass"))
            return false;
        if (has(pass.json, "size") && has(pass.json, "scale"))
            exactlyOne(pass.json, "size scale", "a pass");
        if (pass.objects)
            ignoreKeys(pass.json, "vertex uniforms textures defines threads", "a pass that draws objects",
                       R"(remove it, or move it into the pass's "material")");
        else
            ignoreKeys(pass.json, "camera projection background toneMapping material",
                       "a pass that draws no objects");
        if (!pass.objects)
            ignoreKeys(pass.json, pass.shader.compute ? "vertex" : "threads",
                       pass.shader.compute ? "a compute pass" : "a fragment pass");
        if (pass.projection)
            check(*pass.projection);
        for (const auto& texture : pass.shader.textures)
            check(texture.value);
        checkPassName(pass);
        checkPassSize(pass);
        return pass.objects || pass.shader.fragment || pass.shader.compute;
    }

    void check(std::vector<Light>& lights) {
        std::size_t casters = 0;
        std::size_t pointCasters = 0;
        for (Light& light : lights) {
            const bool isOwn = light.scope.file == 0;
            if (isOwn)
                checkName(lightNames_, light.name, light.json);
            if (light.type != LightType::spot)
                ignoreKeys(light.json, "angle softness", "a light that is not a spot");
            if (!light.shadows ||
                ++(light.type == LightType::point ? pointCasters : casters) <= limits::shadowLights)
                continue;
            if (light.type == LightType::point || !isOwn)
                ignoreKeys(light.json, "shadows",
                           fmt::format("a {}light after the first {} that have it",
                                       light.type == LightType::point ? "point " : "", limits::shadowLights));
            else
                diagnostics_.error(
                    Code::limit, locate(light.json, "shadows"),
                    fmt::format("more than the limit of {} lights cast shadows", limits::shadowLights),
                    "turn shadows off for this one");
            light.shadows = light.shadows && isOwn;
        }
    }

    void check(const Object& object) {
        checkName(objectNames_, object.name, object.json);
        if (object.overlay && has(object.json, "overlay") &&
            std::max(std::abs(object.position.x), std::abs(object.position.y)) > 20)
            diagnostics_.warning(Code::outsideView, locate(object.json, "position"),
                                 "this is far outside the overlay, whose units are not pixels",
                                 "use a Y from -1 to 1, with 0 in the middle, and an X in the same units");
        if (object.each && object.grid)
            exactlyOne(object.json, "each grid", "an object");
        if (object.clip && !object.clips.empty())
            exactlyOne(object.json, "clip clips", "an object");
        if (object.lookAt && object.face != Facing::none)
            exactlyOne(object.json, "lookAt face", "an object");
        if (object.stagger != 0 && !object.each)
            ignoreKeys(object.json, "stagger", R"(an object without "each")",
                       R"(remove it, or move it into "grid")");
        if (object.with.json && object.usedFile == 0 && !diagnostics_.hasErrors())
            ignoreKeys(object.json, "with", "an object whose model is not a scene");
        if (object.usedFile > 0)
            ignoreKeys(object.json, "clip clips variant", "an object whose model is a scene");
        if (!object.model && (!object.parts.empty() || !object.clips.empty()))
            ignoreKeys(object.json, "parts clips", "an object with no model");
        for (std::size_t i = 0; i < object.clips.size(); ++i) {
            const ClipUse& use = object.clips[i];
            if (use.json && use.json->isObject() && require(use.json, "clip", "an entry of \"clips\"") &&
                i > 0 && use.at < object.clips[i - 1].at)
                diagnostics_.error(Code::keysOutOfOrder, locate(use.json, "at"),
                                   fmt::format("the clip at time {} comes after the one at {}", use.at,
                                               object.clips[i - 1].at),
                                   "list the clips in order of \"at\"");
        }
    }

    bool isPlayable(const Track& track) {
        if (track.json == nullptr || !track.json->isObject() || diagnostics_.full())
            return false;
        const bool aimed = require(track.json, "target", "a track") && !track.target.empty();
        if (!exactlyOne(track.json, "keys rate wave", "a track"))
            return false;
        if (!has(track.json, "keys")) {
            ignoreKeys(track.json, "interpolation loop", "a track without \"keys\"");
            return aimed && (track.rate || track.wave);
        }
        if (track.json->find("keys")->isArray() && track.json->find("keys")->items.empty())
            diagnostics_.error(Code::wrongLength, locate(track.json, "keys"), "this track has no keys",
                               R"(add one such as {"time": 0, "value": 1})");
        return hasGoodKeys(track) && aimed;
    }

private:
    using Names = std::unordered_map<std::string_view, const Json*>;

    void checkPassName(const PassSource& pass) {
        if (pass.name.empty())
            return;
        if (const auto [first, isNew] = passNames_.emplace(lowerCase(pass.name), pass.json); !isNew)
            diagnostics_.error(Code::duplicateName, locate(pass.json, "name"),
                               fmt::format("the pass on line {} is already called \"{}\"",
                                           locate(first->second, "name").line, pass.name),
                               "rename one of them; to run a pass several times, give it \"repeat\"");
    }

    void checkPassSize(const PassSource& pass) {
        const glm::ivec2 size = pass.size.value.pixels;
        const bool followsPicture =
            pass.size.value.shares != Vec2(0) || pass.size.value.formulas[0] || pass.size.value.formulas[1];
        if (pass.cube && (size.x != size.y || followsPicture))
            diagnostics_.error(Code::outOfRange, locate(pass.json, "size"), "a cube's faces are square",
                               fmt::format("write [{0}, {0}]", std::max(size.x, 1)));
        if (const Vec3 count(pass.threads.value_or(Threads()).count);
            count.x * count.y * count.z > limits::threads)
            diagnostics_.error(Code::limit, locate(pass.json, "threads"),
                               fmt::format("that is more than the limit of {} threads", limits::threads),
                               "use fewer");
        if (const int before = std::exchange(passRuns_, passRuns_ + pass.repeat);
            before <= limits::passRuns && passRuns_ > limits::passRuns)
            diagnostics_.error(
                Code::limit, locate(pass.json, "repeat"),
                fmt::format("with this pass a frame has more than the limit of {} runs", limits::passRuns),
                "repeat less");
    }

    bool hasGoodKeys(const Track& track) {
        bool good = !track.keys.empty();
        double latest = 0;
        for (const KeyFrame& key : track.keys) {
            if (diagnostics_.full() || !key.json->isObject() || !require(key.json, "time", "a key") ||
                !require(key.json, "value", "a key") || key.value.list.empty()) {
                good = false;
            } else if (key.time < latest) {
                diagnostics_.error(
                    Code::keysOutOfOrder, locate(key.json, "time"),
                    fmt::format("the key at time {} comes after the one at {}", key.time, latest),
                    "list the keys in order of time");
                good = false;
            }
            latest = key.time;
        }
        return good;
    }

    bool require(const Json* object, std::string_view key, std::string_view what) {
        if (!has(object, key))
            diagnostics_.error(Code::missingKey, object->location(),
                               fmt::format("{} needs \"{}\"", what, key), "add that key");
        return has(object, key);
    }

    bool exactlyOne(const Json* object, std::string_view keys, std::string_view what) {
        const std::vector<std::string_view> choices = split(keys, ' ');
        std::vector<std::string_view> present = choices;
        std::erase_if(present, [&](std::string_view key) { return !has(object, key); });
        if (present.size() == 1 || diagnostics_.full())
            return present.size() == 1;
        if (present.empty())
            diagnostics_.error(Code::missingKey, object->location(),
                               fmt::format("{} needs one of \"{}\"", what, fmt::join(choices, "\", \"")),
                               "add one of those keys");
        else
            diagnostics_.error(
                Code::conflictingKeys, object->find(present[1])->keyLocation(),
                fmt::format(R"({} cannot have both "{}" and "{}")", what, present[0], present[1]),
                "remove one of them");
        return false;
    }

    void ignoreKeys(const Json* object, std::string_view keys, std::string_view where,
                    const char* remedy = "remove it") {
        for (const std::string_view key : split(keys, ' '))
            if (!key.empty() && has(object, key) && ignored_.size() < limits::diagnostics &&
                ignored_.insert(object->find(key)).second)
                diagnostics_.warning(Code::ignoredKey, object->find(key)->keyLocation(),
                                     fmt::format("\"{}\" has no effect on {}", key, where), remedy);
    }

    void checkName(Names& seen, const std::string& name, const Json* json) {
        if (name.empty() || diagnostics_.full())
            return;
        if (const auto [first, isNew] = seen.emplace(name, json);
            !isNew && first->second != json && ++repeated_ <= limits::diagnostics)
            diagnostics_.warning(Code::duplicateName, locate(json, "name"),
                                 fmt::format("the name \"{}\" is already used on line {}", name,
                                             locate(first->second, "name").line),
                                 "rename one of them; tracks and --set reach only the first");
    }

    Diagnostics& diagnostics_;
    Names objectNames_;
    Names lightNames_;
    std::map<std::string, const Json*> passNames_;
    int passRuns_ = 0;
    std::set<const Json*> ignored_;
    std::size_t repeated_ = 0;
};

} // namespace

void validateScene(Scene& scene, Diagnostics& diagnostics) {
    Validator validator(diagnostics);
    validator.check(scene.window);
    validator.check(scene.camera, scene, "camera.");
    validator.check(scene.projection);
    for (const Named<NamedCamera>& named : scene.cameras) {
        validator.check(named.value.camera, scene, "cameras");
        validator.check(named.value.projection);
    }
    for (const auto& model : scene.models)
        validator.check(model.value);
    for (const auto& material : scene.materials)
        validator.check(material.value);
    forEachObject(scene.objects, [&](const Object& object) { validator.check(object); });
    validator.check(scene.lights);
    validator.check(scene.environment);
    for (const auto& buffer : scene.buffers)
        validator.check(buffer.value);
    std::erase_if(scene.passes, [&](const PassSource& pass) { return !validator.isRunnable(pass); });
    std::erase_if(scene.animation.tracks, [&](const Track& track) { return !validator.isPlayable(track); });
}

} // namespace diorama
