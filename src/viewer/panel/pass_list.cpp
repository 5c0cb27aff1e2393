#include "scene/keys.hpp"
#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

std::string timeOf(const Ui& ui, std::size_t index) {
    const GraphPass& pass = ui.workspace.frame()->stage->graph.passes[index];
    const std::vector<std::optional<double>>& all = ui.workspace.drawn().passSeconds;
    const std::optional<double> seconds = index < all.size() ? all[index] : std::nullopt;
    return (seconds     ? fmt::format("{:.2f} ms", *seconds * 1000)
            : pass.once ? "once"
                        : "") +
           (pass.repeat > 1 ? fmt::format("  for {} runs", pass.repeat) : "");
}

/// Leaves room for the thumbnail, as far as the panel's scrolling lets it show.
void placeThumbnail(Ui& ui, std::size_t preview) {
    const Layout& layout = ui.layout;
    const auto toPixels = [&](float points) {
        return static_cast<int>(std::lround(points * layout.pixelsPerPoint));
    };
    const glm::ivec2 corner(toPixels(ImGui::GetCursorScreenPos().x), toPixels(ImGui::GetCursorScreenPos().y));
    ui.insets.push_back({preview, corner, std::max(0, -corner.y), layout.picturePixels.height - corner.y});
}

void showPreview(Ui& ui, std::size_t index, const std::string& time) {
    const Frame& frame = *ui.workspace.frame();
    const GraphImage& image = frame.stage->graph.images[frame.stage->graph.previews[index].image];
    const Size size = image.size.on(frame.request.canvas());
    const Layout& layout = ui.layout;
    const glm::vec2 box =
        Vec2(layout.thumbnailPixels.width, layout.thumbnailPixels.height) / layout.pixelsPerPoint;

    placeThumbnail(ui, index);
    ImGui::PushID(static_cast<int>(index));
    const bool isClicked = ImGui::InvisibleButton("thumbnail", {box.x, box.y});
    ImGui::SameLine();
    const std::string text =
        fmt::format("{}\n{}x{} {}\n{}", legible(image.name), size.width, size.height,
                    image.kind == GraphImage::Kind::color ? keywordOf(image.format) : "depth", time);
    if (ImGui::Selectable("##text", index == ui.workspace.shownPreview(), 0, {0, box.y}) || isClicked)
        ui.changeDisplay([&](DisplayOptions& display) { display.shownImage = image.name; });
    const ImVec2 corner = ImGui::GetItemRectMin();
    const ImVec2 gap = ImGui::GetStyle().ItemSpacing;
    ImGui::GetWindowDrawList()->AddText({corner.x + gap.x, corner.y + gap.y / 2},
                                        ImGui::GetColorU32(ImGuiCol_Text), text.c_str());
    ImGui::PopID();
}

} // namespace

void showPassList(Ui& ui) {
    const Graph& graph = ui.workspace.frame()->stage->graph;
    for (std::size_t pass = 0; pass < graph.passes.size(); ++pass) {
        std::optional<std::string> time = timeOf(ui, pass);
        for (std::size_t preview = 0; preview < graph.previews.size(); ++preview)
            if (graph.previews[preview].pass == pass)
                showPreview(ui, preview, std::exchange(time, std::nullopt).value_or(""));
        if (time)
            ImGui::TextDisabled("%s   %s", legible(graph.passes[pass].name).c_str(), time->c_str());
    }
}

} // namespace diorama
