#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

/// On the item that was last described.
void markKeys(const Scene& scene, double length) {
    constexpr std::size_t mostMarks = 2000;
    const float inset = ImGui::GetStyle().GrabMinSize / 2 + 2;
    const float left = ImGui::GetItemRectMin().x + inset;
    const float width = ImGui::GetItemRectSize().x - 2 * inset;
    const float bottom = ImGui::GetItemRectMax().y;
    const float size = ImGui::GetFontSize() * 0.3F;
    std::size_t marks = 0;
    for (const Track& track : scene.animation.tracks)
        for (const KeyFrame& key : track.keys) {
            if (++marks > mostMarks)
                return;
            const float x =
                left + width * static_cast<float>(std::clamp((key.time + track.delay) / length, 0.0, 1.0));
            ImGui::GetWindowDrawList()->AddTriangleFilled({x, bottom - size * 1.4F}, {x + size, bottom},
                                                          {x - size, bottom}, IM_COL32(150, 200, 255, 255));
        }
}

} // namespace

void showTimeline(Ui& ui) {
    constexpr double lengthWithoutLoop = 60;
    const Stage& stage = *ui.workspace.stage();
    const Layout& layout = ui.layout;
    beginPane("timeline", {0, layout.picture.y}, {0, 0},
              {layout.window.x, layout.window.y - layout.picture.y}, true);
    if (ImGui::Button(ui.workspace.playback().paused() ? "Play###pause" : "Pause###pause",
                      {ImGui::GetFontSize() * 4.2F, 0}))
        ui.intents.push_back(Action::pause);
    ImGui::SameLine();
    actionButton("Restart", command::Restart(), ui);
    ImGui::SameLine();

    const double start = 0;
    const double length = stage.duration > 0 ? stage.duration : lengthWithoutLoop;
    const double time = ui.workspace.frame()->request.time;
    double position = time > length ? wrapped(time, length) : time;
    ImGui::SetNextItemWidth(-1);
    const std::string label = fmt::format("{:.2f} s", time);
    ImGui::SliderScalar("##time", ImGuiDataType_Double, &position, &start, &length, label.c_str(),
                        ImGuiSliderFlags_NoRoundToFormat | ImGuiSliderFlags_NoInput);
    if (ImGui::IsItemActive()) {
        if (stage.graph.evolves()) // Or it would run on a frame, and be replayed from 0 to take that back.
            ui.send(command::Pause());
        ui.send(command::Seek{position});
    }
    markKeys(stage.scene, length);
    ImGui::End();
}

} // namespace diorama
