#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

void showStatistics(const Workspace& workspace) {
    const Frame& frame = *workspace.frame();
    std::size_t triangles = 0;
    frame.forEachDraw([&](const Batch& batch) {
        triangles += batch.count * frame.stage->meshOf(batch.drawable).triangleCount();
    });
    const std::size_t draws = frame.drawCount();
    ImGui::TextDisabled("%.1f ms   %zu draw%s   %zu triangle%s", workspace.frameSeconds * 1000, draws,
                        draws == 1 ? "" : "s", triangles, triangles == 1 ? "" : "s");
}

void showCamera(Workspace& workspace) {
    showLensWidgets(workspace);
    actionButton("Frame", Action::frameScene, workspace);
    ImGui::SameLine();
    actionButton("Reset", Action::resetCamera, workspace);
    ImGui::SameLine();
    actionButton("Wireframe", Action::wireframe, workspace);
    ImGui::SameLine();
    actionButton("Grid", Action::guides, workspace);
}

void showObjectTree(const std::vector<Object>& objects, Workspace& workspace) {
    constexpr std::size_t mostListed = 1000;
    for (const Object& object : std::span(objects).first(std::min(objects.size(), mostListed))) {
        const bool selected = workspace.selectedObject == object.id;
        const Json* model = object.json->find("model");
        const std::string label = labelOf(object) + (object.name.empty() && model ? ' ' + model->string : "");
        ImGui::PushID(object.id);
        const bool open = ImGui::TreeNodeEx("object",
                                            ImGuiTreeNodeFlags_OpenOnArrow | ImGuiTreeNodeFlags_DefaultOpen |
                                                ImGuiTreeNodeFlags_SpanAvailWidth |
                                                (object.children.empty() ? ImGuiTreeNodeFlags_Leaf : 0) |
                                                (selected ? ImGuiTreeNodeFlags_Selected : 0),
                                            "%s", legible(label).c_str());
        if (ImGui::IsItemClicked() && !ImGui::IsItemToggledOpen()) {
            workspace.selectedObject = selected ? -1 : object.id;
            workspace.pictureIsStale = true;
        }
        if (open) {
            showObjectTree(object.children, workspace);
            ImGui::TreePop();
        }
        ImGui::PopID();
    }
    if (objects.size() > mostListed)
        ImGui::TextDisabled("and %zu more", objects.size() - mostListed);
}

void showSelection(Workspace& workspace) {
    const Frame& frame = *workspace.frame();
    const auto placed = std::ranges::find(frame.objects, workspace.selectedObject,
                                          [](const PlacedObject& p) { return p.object->id; });
    if (placed == frame.objects.end()) {
        ImGui::TextDisabled("Select one to edit it.");
        return;
    }
    ImGui::Separator();
    showObjectWidgets(workspace, *placed->object);
    showMatrices(frame, *placed);
}

void showFoldButton(Workspace& workspace, bool isOpen) {
    if (!ImGui::Button(isOpen ? "»" : "«"))
        return;
    workspace.panel = isOpen ? PanelState::folded : PanelState::open;
    workspace.overlayIsStale = true;
}

bool section(const char* title) {
    ImGui::Spacing();
    return ImGui::CollapsingHeader(title, ImGuiTreeNodeFlags_DefaultOpen);
}

} // namespace

void showSidePanel(Workspace& workspace) {
    const Layout& layout = workspace.layout;
    if (layout.panel == PanelState::folded) {
        ImGui::SetNextWindowBgAlpha(0);
        beginPane("folded", {layout.window.x, 0}, {1, 0}, {0, 0}, true);
        showFoldButton(workspace, false);
        ImGui::End();
        return;
    }
    const double width = layout.window.x - layout.picture.x;
    // Thumbnails are copied into the window before the panel is drawn, and have to show through it.
    ImGui::SetNextWindowBgAlpha(workspace.drawn().picture.size == layout.picturePixels ? 0 : 1);
    beginPane("panel", {layout.picture.x, 0}, {0, 0}, {width, layout.picture.y}, true);
    ImGui::PushItemWidth(static_cast<float>(width) * 0.6F);
    showFoldButton(workspace, true);
    ImGui::SameLine();
    ImGui::BeginDisabled(!workspace.hasSceneFile() ||
                         (workspace.tunings().unsaved().empty() && workspace.viewEdits().empty()));
    actionButton("Save to scene", Action::save, workspace);
    ImGui::EndDisabled();
    ImGui::SameLine();
    actionButton("Screenshot", Action::screenshot, workspace);
    ImGui::SameLine();
    actionButton("?", Action::help, workspace);
    showStatistics(workspace);

    if (const Object* object = objectWithChoices(workspace); object && section("Model"))
        showModelChoices(workspace, *object);
    if (section("Uniforms"))
        showUniformWidgets(workspace);
    if (!workspace.stage()->graph.previews.front().toThumbnail.empty() && section("Passes"))
        showPassList(workspace);
    if (section("Camera"))
        showCamera(workspace);
    if (!workspace.stage()->scene.lights.empty() && section("Lights"))
        showLightWidgets(workspace);
    if (!workspace.stage()->scene.objects.empty() && section("Objects")) {
        showObjectTree(workspace.stage()->scene.objects, workspace);
        showSelection(workspace);
    }
    ImGui::PopItemWidth();
    ImGui::End();
}

} // namespace diorama
