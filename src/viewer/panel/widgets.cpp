#include "viewer/panel/widgets.hpp"

#include "viewer/fonts.hpp"

#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

ImVec2 toImGui(const Vec2& vector) {
    return {static_cast<float>(vector.x), static_cast<float>(vector.y)};
}

/// The popup is ours rather than ColorEdit's, because only from inside one can Esc close it.
void editColor(const char* label, std::span<double> numbers, Ui& ui) {
    std::array<float, 4> color{0, 0, 0, 1};
    std::ranges::copy(numbers, color.begin());
    const std::array<float, 4> before = color;
    const bool fitsHex = std::ranges::all_of(numbers, [](double number) { return zeroToOne.holds(number); });
    const ImGuiColorEditFlags flags =
        ImGuiColorEditFlags_HDR | ImGuiColorEditFlags_NoOptions |
        (numbers.size() == 3 ? ImGuiColorEditFlags_NoAlpha : ImGuiColorEditFlags_AlphaBar);
    const ImGuiColorEditFlags asNumbers = ImGuiColorEditFlags_DisplayRGB | ImGuiColorEditFlags_Float;
    const float gap = ImGui::GetStyle().ItemInnerSpacing.x;

    ImGui::PushID(label);
    ImGui::SetNextItemWidth(ImGui::CalcItemWidth() - ImGui::GetFrameHeight() - gap);
    ImGui::ColorEdit4("##text", color.data(),
                      flags | ImGuiColorEditFlags_NoSmallPreview |
                          (fitsHex ? ImGuiColorEditFlags_DisplayHex : asNumbers));
    ImGui::SameLine(0, gap);
    if (ImGui::ColorButton("##swatch", {color[0], color[1], color[2], color[3]}, flags)) {
        ImGui::OpenPopup("picker");
        ui.popupIsOpen = true;
    }
    ImGui::SameLine(0, gap);
    ImGui::TextUnformatted(label);
    if (ImGui::BeginPopup("picker")) {
        ImGui::SetNextItemWidth(ImGui::GetFontSize() * 15);
        ImGui::ColorPicker4("##picker", color.data(),
                            flags | asNumbers | ImGuiColorEditFlags_NoSidePreview |
                                ImGuiColorEditFlags_NoSmallPreview);
        if (!ui.popupIsOpen)
            ImGui::CloseCurrentPopup();
        ImGui::EndPopup();
    }
    ImGui::PopID();
    for (std::size_t i = 0; i < numbers.size(); ++i)
        if (color[i] != before[i])
            numbers[i] = std::round(color[i] * 1e4) / 1e4;
}

/// Side by side, as ImGui's own DragScalarN, which cannot grey out just one of them.
void editEachNumber(const Widget& widget, const std::string& label, std::span<double> numbers,
                    std::span<const Adjustable> adjustables) {
    const bool isWhole = widget.kind == Widget::Kind::wholeNumbers;
    const char* format = isWhole ? "%.0f" : "%.4g";
    const Range& range = widget.range;
    const double step = isWhole ? 0.1 : std::max(widget.leastStep, std::abs(numbers[0]) / 200);
    const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
    const float width = (ImGui::CalcItemWidth() + gap) / static_cast<float>(numbers.size()) - gap;
    ImGui::BeginGroup();
    ImGui::PushID(label.c_str());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const bool isDriven = i < adjustables.size() && adjustables[i].isDriven();
        ImGui::PushID(static_cast<int>(i));
        ImGui::BeginDisabled(isDriven);
        ImGui::SetNextItemWidth(width);
        if (widget.isSlider)
            ImGui::SliderScalar("", ImGuiDataType_Double, &numbers[i], &range.min, &range.max, format);
        else
            ImGui::DragScalar("", ImGuiDataType_Double, &numbers[i], static_cast<float>(step), &range.min,
                              &range.max, format);
        ImGui::EndDisabled();
        if (isDriven && ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled))
            ImGui::SetTooltip("%s", adjustables[i].formula
                                        ? legible('=' + adjustables[i].formula->text).c_str()
                                        : "A track's keys drive this.");
        ImGui::PopID();
        ImGui::SameLine(0, gap);
    }
    ImGui::PopID();
    ImGui::TextUnformatted(label.c_str());
    ImGui::EndGroup();
}

} // namespace

void beginPane(const char* name, const Vec2& position, const Vec2& pivot, const Vec2& size, bool takesInput) {
    ImGui::SetNextWindowPos(toImGui(position), ImGuiCond_Always, toImGui(pivot));
    ImGui::SetNextWindowSize(toImGui(size));
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoNav | ImGuiWindowFlags_NoFocusOnAppearing |
                     (takesInput ? 0 : ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoScrollbar));
}

void actionButton(const char* label, const Intent& intent, Ui& ui) {
    if (ImGui::Button(label))
        ui.intents.push_back(intent);
}

bool editNumbers(const Widget& widget, std::span<double> numbers, Ui& ui,
                 std::span<const Adjustable> adjustables) {
    const std::vector<double> before(numbers.begin(), numbers.end());
    const std::string label = legible(widget.label);
    const bool isWhole = widget.kind == Widget::Kind::wholeNumbers;
    const Range& range = widget.range;

    const bool isDriven = std::ranges::any_of(adjustables, &Adjustable::isDriven);
    if (bool on = numbers[0] != 0; widget.kind == Widget::Kind::checkbox) {
        ImGui::BeginDisabled(isDriven);
        if (ImGui::Checkbox(label.c_str(), &on))
            numbers[0] = on ? 1 : 0;
        ImGui::EndDisabled();
    } else if (widget.kind == Widget::Kind::color && !isDriven) {
        editColor(label.c_str(), numbers, ui);
    } else {
        editEachNumber(widget, label, numbers, adjustables);
    }

    // A number can be typed past either end. A slider's ends are only a suggestion; a key's are a rule.
    for (std::size_t i = 0; i < numbers.size(); ++i)
        if (!(widget.isSlider ? Range() : range).holds(numbers[i]))
            numbers[i] = before[i];
        else if (isWhole)
            numbers[i] = std::round(numbers[i]);
    return !std::ranges::equal(numbers, before);
}

void editPath(const Widget& widget, const std::string& path, Numbers::Kind kind, Ui& ui, std::size_t first,
              std::size_t count) {
    const std::vector<Adjustable> all = ui.workspace.adjustablesAt(path);
    if (first >= all.size())
        return;
    const auto own = std::span(all).subspan(first, std::min(count, all.size() - first));
    Numbers value{{}, kind};
    for (const Adjustable& number : all)
        value.list.push_back(number.isDriven() ? number.now : number.base);
    if (!editNumbers(widget, std::span(value.list).subspan(first, own.size()), ui, own))
        return;
    for (std::size_t i = 0; i < all.size(); ++i) // What keys and formulas give is only for show.
        value.list[i] = all[i].isDriven() ? all[i].base : value.list[i];
    ui.send(command::Drag{path, value});
}

} // namespace diorama
