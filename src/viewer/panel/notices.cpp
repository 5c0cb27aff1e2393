#include "base/text.hpp"
#include "viewer/input.hpp"
#include "viewer/overlay.hpp"
#include "viewer/panel.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

ImVec2 toImGui(const Vec2& vector) {
    return {static_cast<float>(vector.x), static_cast<float>(vector.y)};
}

void helpRow(std::string_view key, std::string_view effect) {
    ImGui::TextDisabled("%s", std::string(key).c_str());
    ImGui::SameLine(ImGui::GetFontSize() * 11);
    ImGui::TextUnformatted(effect.data(), effect.data() + effect.size());
}

} // namespace

bool beginPane(const char* name, const Vec2& position, const Vec2& pivot, const Vec2& size, bool takesInput) {
    ImGui::SetNextWindowPos(toImGui(position), ImGuiCond_Always, toImGui(pivot));
    ImGui::SetNextWindowSize(toImGui(size));
    return ImGui::Begin(name, nullptr,
                        ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                            ImGuiWindowFlags_NoNav | ImGuiWindowFlags_NoFocusOnAppearing |
                            (takesInput ? 0 : ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoScrollbar));
}

float showDiagnostics(const Diagnostics& diagnostics, bool withWarnings) {
    const Severity severity = diagnostics.hasErrors() ? Severity::error : Severity::warning;
    const auto count = std::ranges::count(diagnostics.all(), severity, &Diagnostic::severity);
    if (count == 0 || (severity == Severity::warning && !withWarnings))
        return 0;

    // The picture matters more than the list, so only the first is shown in full.
    const ImVec2 display = ImGui::GetIO().DisplaySize;
    std::string text =
        formatDiagnostic(*std::ranges::find(diagnostics.all(), severity, &Diagnostic::severity), false);
    if (count > 1)
        text += fmt::format("and {} more, on standard error", count - 1);
    ImGui::PushStyleColor(ImGuiCol_WindowBg, severity == Severity::error ? ImVec4(0.42F, 0.07F, 0.07F, 1)
                                                                         : ImVec4(0.33F, 0.25F, 0.04F, 1));
    ImGui::SetNextWindowSizeConstraints({0, 0}, {display.x, display.y / 3});
    beginPane("diagnostics", {0, 0}, {0, 0}, {display.x, 0}, false);
    pushMonospaceFont();
    ImGui::TextWrapped("%s", std::string(trimmed(text)).c_str());
    ImGui::PopFont();
    const float height = ImGui::GetWindowHeight();
    ImGui::End();
    ImGui::PopStyleColor();
    return height;
}

void showStatus(const std::string& text, float bottom) {
    const float gap = ImGui::GetFontSize() / 2;
    beginPane("status", {gap, bottom - gap}, {0, 1}, {0, 0}, false);
    ImGui::TextUnformatted(printable(text).c_str());
    ImGui::End();
}

void showHelp() {
    const ImVec2 display = ImGui::GetIO().DisplaySize;
    beginPane("help", Vec2(display.x, display.y) / 2.0, {0.5, 0.5}, {0, 0}, false);
    helpRow("Drag", "Orbit");
    helpRow("Right or Shift+drag", "Pan");
    helpRow("Wheel", "Zoom");
    helpRow("Drop a file", "Open it");
    ImGui::Separator();
    for (const Shortcut& shortcut : shortcuts())
        if (!shortcut.label.empty())
            helpRow(shortcut.label, shortcut.help);
    ImGui::End();
}

} // namespace diorama
