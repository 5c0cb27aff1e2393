#include "base/text.hpp"
#include "viewer/fonts.hpp"
#include "viewer/input.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace diorama {
namespace {

void helpRow(std::string_view key, std::string_view effect) {
    ImGui::TextDisabled("%s", std::string(key).c_str());
    ImGui::SameLine(ImGui::GetFontSize() * 11);
    ImGui::TextUnformatted(effect.data(), effect.data() + effect.size());
}

/// Along the picture's top edge. The picture matters more than the list, so only one is shown in full.
void showBanner(const Diagnostic& diagnostic, std::ptrdiff_t others, const Layout& layout) {
    std::string text;
    const std::string formatted = formatDiagnostic(diagnostic, false);
    for (const std::string_view line : split(trimmed(formatted), '\n'))
        text += (text.empty() ? "" : "\n") + legible(line);
    if (others > 0)
        text += fmt::format("\nand {} more, on standard error", others);
    ImGui::PushStyleColor(ImGuiCol_WindowBg, diagnostic.severity == Severity::error
                                                 ? ImVec4(0.42F, 0.07F, 0.07F, 1)
                                                 : ImVec4(0.33F, 0.25F, 0.04F, 1));
    const glm::vec2 room = layout.picture;
    ImGui::SetNextWindowSizeConstraints({0, 0}, {room.x, room.y / 3});
    beginPane("diagnostics", {0, 0}, {0, 0}, {room.x, 0}, false);
    pushMonospaceFont();
    ImGui::TextWrapped("%s", text.c_str());
    ImGui::PopFont();
    ImGui::End();
    ImGui::PopStyleColor();
}

void showProblems(const Ui& ui) {
    const std::vector<Diagnostic>& all = ui.workspace.diagnostics().all();
    const Severity severity = ui.workspace.diagnostics().hasErrors() ? Severity::error : Severity::warning;
    const auto count = std::ranges::count(all, severity, &Diagnostic::severity);
    if (const std::optional<Diagnostic>& trouble = ui.workspace.trouble();
        trouble && severity != Severity::error)
        showBanner(*trouble, 0, ui.layout);
    else if (count > 0 && (severity == Severity::error || ui.layout.panel != PanelState::hidden))
        showBanner(*std::ranges::find(all, severity, &Diagnostic::severity), count - 1, ui.layout);
}

void showStatus(const std::string& text, const Layout& layout) {
    const double gap = ImGui::GetFontSize() / 2;
    beginPane("status", {gap, layout.picture.y - gap}, {0, 1}, {0, 0}, false);
    ImGui::PushTextWrapPos(static_cast<float>(layout.picture.x - 3 * gap));
    ImGui::TextUnformatted(legible(text).c_str());
    ImGui::PopTextWrapPos();
    ImGui::End();
}

void showQuestion(const Question& question, Ui& ui) {
    ImGui::SetNextWindowFocus();
    beginPane("question", ui.layout.window / 2.0, {0.5, 0.5}, {0, 0}, true);
    ImGui::PushTextWrapPos(static_cast<float>(ui.layout.window.x * 0.9));
    ImGui::TextUnformatted(question.text.c_str());
    ImGui::PopTextWrapPos();
    ImGui::Spacing();
    for (const Question::Answer& answer : question.answers) {
        actionButton(answer.label.c_str(), answer.intent, ui);
        ImGui::SameLine();
    }
    actionButton("Cancel (Esc)", Action::back, ui);
    ImGui::End();
}

void showHelp(const Layout& layout) {
    beginPane("help", layout.window / 2.0, {0.5, 0.5}, {0, 0}, false);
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

} // namespace

void showOverlay(Ui& ui, const std::string& status) {
    const Layout& layout = ui.layout;
    ui.insets.clear();
    if (ui.workspace.frame() && layout.hasTimeline())
        showTimeline(ui);
    if (ui.workspace.frame() && layout.panel != PanelState::hidden)
        showSidePanel(ui);
    ui.popupIsOpen = ui.popupIsOpen && ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
    if (ui.workspace.display().debug.probes) {
        showSourceView(ui);
        showMagnifier(ui);
    }
    showProblems(ui);
    if (!status.empty())
        showStatus(status, layout);
    if (ui.showHelp)
        showHelp(layout);
    if (ui.question)
        showQuestion(*ui.question, ui);
    if (!ImGui::IsAnyItemActive())
        ui.send(command::EndDrag());
}

} // namespace diorama
