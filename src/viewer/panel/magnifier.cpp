#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <imgui.h>

namespace diorama {
namespace {

/// With a dark edge, so that it shows on any colour.
void outline(ImDrawList& list, const glm::vec2& low, const glm::vec2& high) {
    list.AddRect({low.x - 2, low.y - 2}, {high.x + 2, high.y + 2}, IM_COL32_BLACK);
    list.AddRect({low.x - 1, low.y - 1}, {high.x + 1, high.y + 1}, IM_COL32_WHITE);
}

} // namespace

void showMagnifier(const Ui& ui) {
    constexpr int reach = 5;
    const DisplayOptions& display = ui.workspace.display();
    const std::optional<ProbeReading>& reading = ui.workspace.probe();
    const Image& picture = ui.workspace.drawn().picture;
    const Layout& layout = ui.layout;
    if (!display.probed || picture.data.empty())
        return;
    const glm::vec2 place = Vec2(*display.probed) / layout.pixelsPerPoint;
    outline(*ImGui::GetBackgroundDrawList(), place - 2.0F, place + 3.0F);

    // On the side of the pixel that has more room, and away from the source view if it can be.
    Vec2 pivot(glm::greaterThan(Vec2(place), layout.picture / 2.0));
    if (const double height = ImGui::GetFontSize() * 11; display.isPinned)
        pivot.y = (ui.isProbeLow() ? place.y + height > layout.picture.y : place.y > height) ? 1 : 0;
    beginPane("magnifier", Vec2(place) + (1.0 - 2.0 * pivot) * 18.0, pivot, {0, 0}, false);
    const float cell = std::floor(ImGui::GetFontSize() * 0.7F);
    const glm::vec2 corner(ImGui::GetCursorScreenPos().x, ImGui::GetCursorScreenPos().y);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (int y = 0; y <= 2 * reach; ++y)
        for (int x = 0; x <= 2 * reach; ++x) {
            const glm::ivec2 at = glm::clamp(*display.probed + glm::ivec2(x, y) - reach, glm::ivec2(0),
                                             glm::ivec2(picture.size.width, picture.size.height) - 1);
            const glm::vec4 color = picture.pixel(Size{picture.size.width, at.y}.pixels() + at.x);
            const glm::vec2 low = corner + glm::vec2(x, y) * cell;
            list.AddRectFilled({low.x, low.y}, {low.x + cell, low.y + cell},
                               ImGui::ColorConvertFloat4ToU32({color.r, color.g, color.b, 1}));
        }
    outline(list, corner + reach * cell, corner + (reach + 1) * cell);
    ImGui::Dummy({(2 * reach + 1) * cell, (2 * reach + 1) * cell});
    ImGui::SameLine();
    ImGui::BeginGroup();
    ImGui::TextDisabled("%d, %d", display.probed->x, display.probed->y);
    if (reading && !reading->result.shown)
        ImGui::TextUnformatted("background");
    for (std::size_t i = 0; reading && reading->result.shown && i < reading->result.shown->value.size(); ++i)
        ImGui::Text("%c  %s", "RGBA"[i], spellNumbers({&reading->result.shown->value[i], 1}).c_str());
    ImGui::EndGroup();
    ImGui::End();
}

} // namespace diorama
