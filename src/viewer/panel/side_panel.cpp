#include "viewer/panel.hpp"

#include "viewer/overlay.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

void showStatistics(const Workspace& workspace) {
    const Frame& frame = *workspace.frame();
    std::size_t triangles = 0;
    for (const Batch& batch : frame.main.batches)
        triangles += batch.count * frame.stage->meshOf(frame.items[batch.item].drawable).triangleCount();
    ImGui::TextDisabled("%.1f ms   %zu draw%s   %zu triangle%s", workspace.frameSeconds * 1000,
                        frame.main.batches.size(), frame.main.batches.size() == 1 ? "" : "s", triangles,
                        triangles == 1 ? "" : "s");
}

void actionButton(const char* label, Action action, Workspace& workspace) {
    if (ImGui::Button(label))
        workspace.actions.push_back(action);
}

void showCamera(Workspace& workspace) {
    const Frame& frame = *workspace.frame();
    const View& view = frame.main.view;
    const auto edit = [&](const char* label, const char* path, double value, double low, double high) {
        const auto speed = static_cast<float>(std::max(std::abs(value), 1e-6) / 100);
        if (ImGui::DragScalar(label, ImGuiDataType_Double, &value, speed, &low, &high, "%.4g",
                              ImGuiSliderFlags_AlwaysClamp))
            workspace.tune({path, {{value}}});
    };
    if (!view.orthographic)
        edit("FOV", "projection.fov", frame.scene->projection.fov, 4, 170);
    edit("Near", "projection.near", view.near, view.orthographic ? -limits::magnitude : 1e-9,
         view.far - std::abs(view.far) / 100);
    edit("Far", "projection.far", view.far, std::max(view.near, 1e-9) * 1.01, limits::magnitude / 2);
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
                                            "%s", printable(label).c_str());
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

void showMatrix(const char* name, const Mat4& matrix) {
    std::string rows;
    for (int row = 0; row < 4; ++row)
        for (int column = 0; column < 4; ++column) {
            const double value = std::abs(matrix[column][row]) < 5e-4 ? 0 : matrix[column][row];
            rows += (std::abs(value) < 1000 ? fmt::format("{:9.3f}", value) : fmt::format("{:9.1e}", value)) +
                    (column == 3 && row < 3 ? "\n" : "");
        }
    ImGui::TextDisabled("%s", name);
    pushMonospaceFont();
    ImGui::TextUnformatted(rows.c_str());
    ImGui::PopFont();
}

void showMatrices(const Workspace& workspace) {
    const Frame& frame = *workspace.frame();
    const auto placed = std::ranges::find(frame.objects, workspace.selectedObject,
                                          [](const PlacedObject& p) { return p.object->id; });
    if (placed == frame.objects.end()) {
        ImGui::TextDisabled("Select one to see its matrices.");
        return;
    }
    const View& view = frame.main.view;
    showMatrix("Model", placed->matrix);
    showMatrix("View", view.view);
    showMatrix("Projection", view.projection);
    showMatrix("MVP", view.projection * view.view * placed->matrix);
}

bool section(const char* title) {
    ImGui::Spacing();
    return ImGui::CollapsingHeader(title, ImGuiTreeNodeFlags_DefaultOpen);
}

} // namespace

void showSidePanel(Workspace& workspace, float top, float bottom) {
    const float right = ImGui::GetIO().DisplaySize.x;
    const float width = std::min(ImGui::GetFontSize() * 20, right);
    ImGui::SetNextWindowSizeConstraints({0, 0}, {width, std::max(bottom - top, 1.0F)});
    beginPane("panel", {right, top}, {1, 0}, {width, 0}, true);
    ImGui::PushItemWidth(width * 0.56F);
    ImGui::BeginDisabled(!isSceneFile(workspace.file()) || workspace.unsavedEdits().empty());
    actionButton("Save to scene", Action::save, workspace);
    ImGui::EndDisabled();
    ImGui::SameLine();
    actionButton("Screenshot", Action::screenshot, workspace);
    ImGui::SameLine();
    actionButton("Help", Action::help, workspace);
    showStatistics(workspace);

    if (section("Uniforms"))
        showUniformWidgets(workspace);
    if (section("Camera"))
        showCamera(workspace);
    if (section("Objects")) {
        showObjectTree(workspace.stage()->scene.objects, workspace);
        showMatrices(workspace);
    }
    ImGui::PopItemWidth();
    ImGui::End();
}

} // namespace diorama
