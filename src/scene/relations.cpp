#include "scene/relations.hpp"

#include "scene/parts.hpp"
#include "scene/path.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// An object's matrix needs its parent's, and that of the parent of what it looks at.
class AimCheck {
public:
    AimCheck(const Scene& scene, std::vector<ObjectName*> aims)
        : parents_(parentsOf(scene)), aims_(std::move(aims)), depths_(aims_.size(), unknown) {}

    /// How long a chain its matrix depends on. Too long for a cycle.
    int depthOf(int id, int above = 0) {
        if (id < 0 || above > longest)
            return id < 0 ? 0 : longest;
        if (depths_[id] == unknown) {
            depths_[id] = longest; // For as long as it is being worked out.
            const int aimed = aims_[id] && *aims_[id] ? depthOf(parents_[aims_[id]->id], above + 1) : 0;
            depths_[id] = std::min(1 + std::max(aimed, depthOf(parents_[id], above + 1)), longest);
        }
        return depths_[id];
    }

    static constexpr int longest = 2 * limits::nesting;

private:
    static constexpr int unknown = -1;

    std::vector<int> parents_;
    std::vector<ObjectName*> aims_;
    std::vector<int> depths_;
};

void checkAims(const Scene& scene, const std::vector<ObjectName*>& aims, Diagnostics& diagnostics) {
    AimCheck check(scene, aims);
    for (int id = 0; id < std::ssize(aims) && !diagnostics.full(); ++id)
        if (ObjectName* aim = aims[id];
            aim && *aim && (aim->id == id || check.depthOf(id) == AimCheck::longest)) {
            diagnostics.error(
                Code::conflictingKeys, aim->json->location(),
                fmt::format("where \"{}\" is depends on the way that this object looks", aim->name),
                "look at an object that is neither this one nor moved by it");
            aim->id = -1;
        }
}

/// To an object of the scene that is the parent's model. A node of a model file is found when that is loaded.
void resolveAttachment(Object& child, Object* parent, const Scene& scene, Diagnostics& diagnostics) {
    Attachment& attachment = *child.attach;
    if (parent == nullptr || !parent->model || parent->file != child.file) {
        diagnostics.error(Code::conflictingKeys, attachment.json->location(),
                          "\"attach\" names a part of the parent's model, and there is none",
                          "move this object into the \"children\" of one that has a model");
        child.attach.reset();
        return;
    }
    if (parent->usedFile == 0)
        return;
    std::vector<std::string> names;
    for (const Object* object : usedObjectsOf(*parent))
        if (equalIgnoringCase(
                names.emplace_back(object->name.substr(scene.files[object->file].prefix.size())),
                attachment.name) &&
            attachment.object < 0)
            attachment.object = object->id;
    if (attachment.object < 0)
        diagnostics.error(Code::unknownName, attachment.json->location(),
                          fmt::format("the parent's scene has no object \"{}\"", attachment.name),
                          listNames(attachment.name, names));
}

/// Calls `visit(object, parent, scope)` on each, parents first.
void forEachInScope(std::vector<Object>& objects, Object* parent, int copies, const auto& visit) {
    for (Object& object : objects) {
        const NameScope scope{object.file, object.copies >= 0 ? object.copies : copies, object.id};
        visit(object, parent, scope);
        forEachInScope(object.children, &object, scope.copies, visit);
    }
}

void settle(Camera& camera, const std::function<void(ObjectName&)>& resolve, Diagnostics& diagnostics) {
    resolve(camera.parent);
    resolve(camera.lookAt.object);
    if (camera.target.given && (camera.lookAt.object || camera.lookAt.point)) {
        diagnostics.warning(Code::ignoredKey, locate(camera.json, "lookAt"),
                            R"("lookAt" has no effect on a camera with a "target")", "remove one of them");
        camera.lookAt = {};
    }
    if (camera.lookAt.point)
        camera.target = {*camera.lookAt.point, true};
    if (camera.parent && !camera.position.given) { // It rides at the parent's origin, looking down its -Z.
        camera.position.given = true;
        camera.target.value = camera.target.orElse({0, 0, -1});
    }
}

} // namespace

std::vector<int> parentsOf(const Scene& scene) {
    std::vector<int> parents(scene.objectCount, -1);
    forEachObject(scene.objects, [&](const Object& object) {
        for (const Object& child : object.children)
            parents[child.id] = child.attach && child.attach->object >= 0 ? child.attach->object : object.id;
    });
    return parents;
}

void resolveRelations(Scene& scene, Diagnostics& diagnostics) {
    PathResolver resolver(scene);
    const auto resolve = [&](ObjectName& name, const NameScope& scope = {}) {
        if (name.json == nullptr || diagnostics.full())
            return;
        std::string_view rest = name.name;
        if (const Object* object = resolver.takeObject(rest, scope); object && rest.empty())
            name.id = object->id;
        else
            diagnostics.error(Code::unknownName, name.json->location(),
                              fmt::format("there is no object called \"{}\"", name.name),
                              suggestName(name.name, resolver.objectLabels(scope)));
    };
    forEachCamera(scene, [&](Camera& camera) { settle(camera, resolve, diagnostics); });
    for (Light& light : scene.lights) {
        light.parent.id =
            scene.files[light.scope.file].user; // Another scene's lights go where its objects do.
        resolve(light.parent, light.scope);
    }

    std::vector<ObjectName*> aims;
    forEachInScope(scene.objects, nullptr, -1, [&](Object& object, Object* parent, const NameScope& scope) {
        object.overlay = object.overlay || (parent != nullptr && parent->overlay);
        if (object.attach)
            resolveAttachment(object, parent, scene, diagnostics);
        if (!object.lookAt)
            return;
        aims.resize(scene.objectCount);
        resolve(*(aims[object.id] = &*object.lookAt), scope);
    });
    if (!aims.empty())
        checkAims(scene, aims, diagnostics);
}

} // namespace diorama
