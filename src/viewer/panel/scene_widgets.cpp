// Widgets for the scene's own keys. Which keys those are, and their ranges, comes from scene/keys.hpp.
#include "base/text.hpp"
#include "frame/camera.hpp"
#include "frame/lights.hpp"
#include "load/model_choices.hpp"
#include "scene/path_names.hpp"
#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

/// The visitor that gives each animatable key of a struct its widget.
struct KeyWidgets {
    Ui& ui;
    std::string owner;
    std::string_view leftOut;

    void edit(const Key& key, const std::string& name, Widget::Kind kind, double leastStep = 0.005) const {
        const bool isColor = kind == Widget::Kind::color;
        const bool hasAlpha = name == "color" && !isOneOf("alpha", leftOut);
        editPath({name.substr(name.find('.') + 1), kind, key.range, false, leastStep}, owner + '.' + name,
                 isColor                          ? Numbers::Kind::color
                 : kind == Widget::Kind::checkbox ? Numbers::Kind::boolean
                                                  : Numbers::Kind::plain,
                 ui, 0, isColor && !hasAlpha ? 3 : 4);
    }

    void editRotation(const Key& key, RotationForm form) const {
        constexpr double degreesPerPixel = 0.5;
        if (form == RotationForm::euler) {
            edit(key, "rotation", Widget::Kind::numbers, degreesPerPixel);
        } else if (form == RotationForm::quaternion) {
            edit(key, "rotation.quaternion", Widget::Kind::numbers);
        } else {
            edit(key, "rotation.axis", Widget::Kind::numbers);
            edit(key, "rotation.angle", Widget::Kind::numbers, degreesPerPixel);
        }
    }

    template <class T>
    void operator()(const Key& key, const T& member) const {
        if (key.motion != Motion::animatable || isOneOf(key.name, leftOut))
            return;
        if constexpr (std::is_same_v<T, Rotation>)
            editRotation(key, member.form);
        else if constexpr (std::is_same_v<T, Color>)
            edit(key, std::string(key.name), Widget::Kind::color);
        else if constexpr (std::is_same_v<T, Switch>)
            edit(key, std::string(key.name), Widget::Kind::checkbox);
        else if constexpr (!std::is_same_v<T, Uniforms> && !std::is_same_v<T, ParameterValues> &&
                           !std::is_same_v<T, Dictionary<PartChange>>)
            edit(key, std::string(key.name), Widget::Kind::numbers);
    }
};

template <class T>
void editKeys(T sample, Ui& ui, const std::string& owner, std::string_view leftOut) {
    ImGui::PushID(owner.c_str());
    KeyWidgets widgets{ui, owner, leftOut};
    declareKeys(widgets, sample);
    ImGui::PopID();
}

/// A path by name outlasts a change to the file's order, but reaches only the first of that name.
std::string pathOfObject(const Scene& scene, const Object& object) {
    bool isFirst = !object.name.empty() && object.name == object.json->find("name")->string;
    forEachObject(scene.objects, [&](const Object& other) {
        isFirst = isFirst && (other.id >= object.id || !equalIgnoringCase(other.name, object.name));
    });
    return isFirst ? "objects." + object.name : fmt::format("objects.#{}", object.number);
}

std::string pathOfLight(std::span<const Light> lights, std::size_t index) {
    const std::string& name = lights[index].name;
    const auto namesakes = std::ranges::count_if(
        lights, [&](const Light& light) { return equalIgnoringCase(light.name, name); });
    return name.empty() || namesakes > 1 ? fmt::format("lights[{}]", index) : "lights." + name;
}

/// For a value that is worked out until it is given: the widget starts from what was worked out.
bool editAutomatic(const Widget& widget, const std::string& path, std::vector<double>& numbers, Ui& ui) {
    const std::vector<Adjustable> adjustables = ui.workspace.adjustablesAt(path);
    if (std::ranges::none_of(adjustables, &Adjustable::track) &&
        std::ranges::none_of(adjustables, &Adjustable::formula))
        return editNumbers(widget, numbers, ui);
    editPath(widget, path, Numbers::Kind::plain, ui);
    return false;
}

/// `none` comes first in the list.
void editChoice(const std::string& owner, const char* key, std::vector<std::string> labels,
                std::string_view none, std::optional<std::size_t> chosen, Ui& ui) {
    if (labels.empty())
        return;
    labels.emplace(labels.begin(), none);
    const std::size_t current = chosen ? *chosen + 1 : 0;
    if (!ImGui::BeginCombo(key, legible(labels[current]).c_str()))
        return;
    for (std::size_t i = 0; i < labels.size(); ++i)
        if (ImGui::Selectable(fmt::format("{}##{}", legible(labels[i]), i).c_str(), i == current))
            ui.send(command::Set{owner + '.' + key, quoteJson(labels[i])});
    ImGui::EndCombo();
}

} // namespace

const Object* objectWithChoices(const Ui& ui) {
    const Stage& stage = *ui.workspace.stage();
    const auto hasChoices = [](const Appearance& appearance, bool choosesClip) {
        return (choosesClip && !appearance.model->clips.empty()) || !appearance.model->variants.empty();
    };
    const Object* found = nullptr;
    if (std::ranges::any_of(stage.appearances,
                            [&](const Appearance& each) { return hasChoices(each, true); }))
        forEachObject(stage.scene.objects, [&](const Object& object) {
            if (const int appearance = stage.appearanceOfObject[object.id];
                appearance >= 0 && object.file == 0 &&
                hasChoices(stage.appearances[appearance], object.clips.empty()) &&
                (!found || object.id == ui.workspace.selection()))
                found = &object;
        });
    return found;
}

void showModelChoices(Ui& ui, const Object& object) {
    const Stage& stage = *ui.workspace.stage();
    const Appearance& appearance = stage.appearances[stage.appearanceOfObject[object.id]];
    const std::string path = pathOfObject(stage.scene, object);
    if (stage.scene.objectCount > 1)
        ImGui::TextDisabled("%s", legible(labelOf(object)).c_str());
    std::vector<std::string> clips =
        object.clips.empty() ? labelsOf(appearance.model->clips) : std::vector<std::string>();
    if (clips.size() > 1)
        clips.emplace_back(allClips);
    const ClipPlay playing = appearance.clips.empty() ? ClipPlay() : appearance.clips.front();
    editChoice(path, "clip", clips, restClip,
               playing.clipCount == 0
                   ? std::nullopt
                   : std::optional(playing.clipCount > 1 ? clips.size() - 1 : playing.firstClip),
               ui);
    editChoice(path, "variant", labelsOf(appearance.model->variants), defaultVariant, appearance.variant, ui);
}

void showParameterWidgets(Ui& ui, const SceneFile& file, const std::string& owner) {
    ImGui::PushID(owner.c_str());
    for (const auto& [name, parameter, json] : file.params.of(ui.workspace.stage()->scene.params)) {
        const Numbers::Kind kind = parameter.value.kind;
        const std::optional<Vec2>& ends = parameter.range;
        editPath({name,
                  kind == Numbers::Kind::color     ? Widget::Kind::color
                  : kind == Numbers::Kind::boolean ? Widget::Kind::checkbox
                                                   : Widget::Kind::numbers,
                  ends ? Range{ends->x, ends->y} : Range(), ends.has_value()},
                 fmt::format("{}.{}", owner, name), kind, ui);
    }
    ImGui::PopID();
}

void showLensWidgets(Ui& ui) {
    const Projection& projection = *ui.workspace.frame()->projection;
    const std::string lens = pathOfCamera(*ui.workspace.frame(), "projection");
    const View& view = ui.workspace.frame()->view;
    if (!view.orthographic)
        editPath({"FOV", Widget::Kind::numbers, {4, 170}}, lens + ".fov", Numbers::Kind::plain, ui);

    // Only a plane that the scene gives holds the other back. One that is fitted moves out of the way.
    if (std::vector near{view.near};
        editAutomatic({"Near", Widget::Kind::numbers, view.orthographic ? Range() : positive, false, 1e-6},
                      lens + ".near", near, ui)) {
        if (projection.far.given && near[0] >= view.far)
            ui.tell(fmt::format("Near must be less than Far, which is {:.4g}", view.far));
        else
            ui.send(command::Drag{lens + ".near", {near}});
    }
    if (std::vector far{view.far};
        editAutomatic({"Far", Widget::Kind::numbers, positive, false, 1e-6}, lens + ".far", far, ui)) {
        if (projection.near.given && far[0] <= view.near)
            ui.tell(fmt::format("Far must be more than Near, which is {:.4g}", view.near));
        else
            ui.send(command::Drag{lens + ".far", {far}});
    }
}

void showLightWidgets(Ui& ui) {
    const Scene& scene = *ui.workspace.frame()->scene;
    const std::span<const Light> lights = scene.files[0].lights.of(scene.lights);
    for (std::size_t i = 0; i < lights.size(); ++i) {
        const Light& light = lights[i];
        const std::string path = pathOfLight(lights, i);
        const std::string_view type = keywordOf(light.type);
        if (!ImGui::TreeNodeEx(path.c_str(),
                               ImGuiTreeNodeFlags_NoTreePushOnOpen |
                                   (lights.size() == 1 ? ImGuiTreeNodeFlags_DefaultOpen : 0),
                               "%s", legible(light.name.empty() ? type : light.name).c_str()))
            continue;
        editKeys(Light(), ui, path,
                 light.type == LightType::spot ? "alpha direction" : "alpha direction angle softness");
        const Vec3 aim = light.direction.orElse(placeLight(light).direction) + 0.0; // Not -0.
        ImGui::PushID(path.c_str());
        if (std::vector numbers{aim.x, aim.y, aim.z};
            light.type != LightType::point && editAutomatic({"direction"}, path + ".direction", numbers, ui))
            ui.send(command::Drag{path + ".direction", {numbers}});
        ImGui::PopID();
    }
}

void showObjectWidgets(Ui& ui, const Object& object) {
    const Scene& scene = *ui.workspace.frame()->scene;
    if (object.file > 0) {
        ImGui::TextDisabled("It is written in %s.",
                            legible(object.json->source->path().filename().string()).c_str());
        return;
    }
    const std::string path = pathOfObject(scene, object);
    editKeys(Object{.rotation = object.rotation}, ui, path, object.each ? "" : "stagger");
    if (object.usedFile > 0)
        showParameterWidgets(ui, scene.files[object.usedFile], path + ".with");
    if (!object.material)
        return;
    const auto& [name, material, json] = scene.materials[object.material.index];
    if (material.fragment || material.shading == Shading::normals)
        return;
    ImGui::TextDisabled("Material %s", legible(name).c_str());
    editKeys(Material(), ui, name.empty() ? path + ".material" : "materials." + name,
             material.shading == Shading::lit && !material.isCustom()
                 ? ""
                 : "metallic roughness emissive " + std::string(layerKeys));
}

std::vector<std::string> materialPaths(const Scene& scene) {
    std::vector<std::string> paths(scene.materials.size());
    forEachObject(scene.objects, [&](const Object& object) {
        if (const int index = object.material.index;
            object.material && object.file == 0 && scene.materials[index].value.isCustom())
            paths[index] = object.copies < 0 ? fmt::format("objects.{}.material", labelOf(object))
                                             : fmt::format("objects.#{}.material", object.number);
    });
    for (const PassSource& pass : scene.passes)
        if (pass.material)
            paths[pass.material.index] = pathOfPass(scene, pass) + ".material";
    for (std::size_t i = 0; i < paths.size(); ++i)
        if (!scene.materials[i].name.empty())
            paths[i] = "materials." + scene.materials[i].name;
    return paths;
}

} // namespace diorama
