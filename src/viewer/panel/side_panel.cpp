#include "assets/model_names.hpp"
#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

void showStatistics(const Ui& ui) {
    const Frame& frame = *ui.workspace.frame();
    std::size_t triangles = 0;
    frame.forEachDraw([&](const Batch& batch) {
        triangles += batch.count * frame.stage->meshOf(batch.drawable).triangleCount();
    });
    const std::size_t draws = frame.drawCount();
    ImGui::TextDisabled("%.1f ms   %zu draw%s   %zu triangle%s", ui.workspace.secondsPerFrame() * 1000, draws,
                        draws == 1 ? "" : "s", triangles, triangles == 1 ? "" : "s");
}

void showCamera(Ui& ui) {
    showLensWidgets(ui);
    actionButton("Frame", command::FrameScene(), ui);
    ImGui::SameLine();
    actionButton("Reset", command::ResetView(), ui);
    ImGui::SameLine();
    actionButton("Wireframe", Action::wireframe, ui);
    ImGui::SameLine();
    actionButton("Grid", Action::guides, ui);
}

bool hasNames(const Model* model) {
    const auto isNamed = [](const std::string& name) { return !name.empty(); };
    return model != nullptr && (!model->clips.empty() || std::ranges::any_of(model->nodeNames, isNamed) ||
                                std::ranges::any_of(model->materialNames, isNamed));
}

/// Folded, since a model may have hundreds.
void showModelNames(const Model& model) {
    if (!ImGui::TreeNodeEx("inside", ImGuiTreeNodeFlags_SpanAvailWidth, "In its model"))
        return;
    const ModelNames names = namesOf(model);
    for (const auto& [title, list] :
         {std::pair("Parts", &names.parts), std::pair("Materials", &names.materials),
          std::pair("Bones", &names.bones), std::pair("Clips", &names.clips)}) {
        if (!list->empty())
            ImGui::TextDisabled("%s", title);
        for (const std::string& name : *list)
            ImGui::BulletText("%s", legible(name).c_str());
    }
    ImGui::TreePop();
}

void showObjectTree(const std::vector<Object>& objects, Ui& ui) {
    constexpr std::size_t mostListed = 1000;
    for (const Object& object : std::span(objects).first(std::min(objects.size(), mostListed))) {
        const bool selected = ui.workspace.selection() == object.id;
        const Json* model = object.json->find("model");
        const std::string label = labelOf(object) + (object.name.empty() && model ? ' ' + model->string : "");
        const Stage& stage = *ui.workspace.stage();
        const int appearance = stage.appearanceOfObject[object.id];
        const Model* loaded = appearance < 0 ? nullptr : stage.appearances[appearance].model.get();
        ImGui::PushID(object.id);
        const bool open = ImGui::TreeNodeEx(
            "object",
            ImGuiTreeNodeFlags_OpenOnArrow | (object.usedFile > 0 ? 0 : ImGuiTreeNodeFlags_DefaultOpen) |
                ImGuiTreeNodeFlags_SpanAvailWidth |
                (object.children.empty() && !hasNames(loaded) ? ImGuiTreeNodeFlags_Leaf : 0) |
                (selected ? ImGuiTreeNodeFlags_Selected : 0),
            "%s", legible(label).c_str());
        if (ImGui::IsItemClicked() && !ImGui::IsItemToggledOpen())
            ui.send(command::Select{selected ? "" : fmt::format("@{}", object.id)});
        if (open) {
            if (hasNames(loaded))
                showModelNames(*loaded);
            showObjectTree(object.children, ui);
            ImGui::TreePop();
        }
        ImGui::PopID();
    }
    if (objects.size() > mostListed)
        ImGui::TextDisabled("and %zu more", objects.size() - mostListed);
}

void showSelection(Ui& ui) {
    const Frame& frame = *ui.workspace.frame();
    const auto placed = std::ranges::find(frame.objects, ui.workspace.selection().value_or(-1),
                                          [](const PlacedObject& p) { return p.object->id; });
    if (placed == frame.objects.end()) {
        ImGui::TextDisabled("Select one to edit it.");
        return;
    }
    ImGui::Separator();
    showObjectWidgets(ui, *placed->object);
    showMatrices(frame, *placed);
}

void showFoldButton(Ui& ui, bool isOpen) {
    if (ImGui::Button(isOpen ? "»" : "«"))
        ui.panel = isOpen ? PanelState::folded : PanelState::open;
}

bool section(const char* title) {
    ImGui::Spacing();
    return ImGui::CollapsingHeader(title, ImGuiTreeNodeFlags_DefaultOpen);
}

} // namespace

void showSidePanel(Ui& ui) {
    const Layout& layout = ui.layout;
    if (layout.panel == PanelState::folded) {
        ImGui::SetNextWindowBgAlpha(0);
        beginPane("folded", {layout.window.x, 0}, {1, 0}, {0, 0}, true);
        showFoldButton(ui, false);
        ImGui::End();
        return;
    }
    const double width = layout.window.x - layout.picture.x;
    // Thumbnails are copied into the window before the panel is drawn, and have to show through it.
    ImGui::SetNextWindowBgAlpha(ui.workspace.drawn().picture.size == layout.picturePixels ? 0 : 1);
    beginPane("panel", {layout.picture.x, 0}, {0, 0}, {width, layout.picture.y}, true);
    ImGui::PushItemWidth(static_cast<float>(width) * 0.6F);
    showFoldButton(ui, true);
    ImGui::SameLine();
    ImGui::BeginDisabled(!ui.workspace.hasSceneFile() ||
                         (!ui.workspace.hasUnsavedEdits() && !ui.workspace.hasMovedCamera()));
    actionButton("Save to scene", Action::save, ui);
    ImGui::EndDisabled();
    ImGui::SameLine();
    actionButton("Screenshot", command::Screenshot(), ui);
    ImGui::SameLine();
    actionButton("?", Action::help, ui);
    showStatistics(ui);

    const SceneFile& file = ui.workspace.stage()->scene.files[0];
    if (file.params.count > 0 && section("Parameters"))
        showParameterWidgets(ui, file, "params");
    if (const Object* object = objectWithChoices(ui); object && section("Model"))
        showModelChoices(ui, *object);
    if (section("Uniforms"))
        showUniformWidgets(ui);
    if (!ui.workspace.stage()->graph.previews.front().toThumbnail.empty() && section("Passes"))
        showPassList(ui);
    if (section("Camera"))
        showCamera(ui);
    if (file.lights.count > 0 && section("Lights"))
        showLightWidgets(ui);
    if (!ui.workspace.stage()->scene.objects.empty() && section("Objects")) {
        showObjectTree(ui.workspace.stage()->scene.objects, ui);
        showSelection(ui);
    }
    ImGui::PopItemWidth();
    ImGui::End();
}

} // namespace diorama
