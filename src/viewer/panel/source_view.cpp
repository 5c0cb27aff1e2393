// The pinned pixel's shader, with each line's values beside it.
#include "base/text.hpp"
#include "frame/listing.hpp"
#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

#include <utility>

namespace diorama {
namespace {

const ImVec4 valueColor{0.45F, 0.8F, 1, 1};
const ImVec4 alarmColor{1, 0.4F, 0.9F, 1};

void showHeading(const ProbeReading& reading, const Fragment& fragment) {
    std::string text = fmt::format("pass {}", reading.result.pass->name);
    if (fragment.object)
        text += fmt::format(", object {}, material {}, depth {:.5g}", labelOf(*fragment.object),
                            materialLabelOf(reading.stage->scene, *fragment.surface), fragment.depth);
    for (const Fragment& other : reading.result.others)
        text +=
            fmt::format("; {} ({})", other.object ? labelOf(*other.object) : "another", describe(other.fate));
    ImGui::TextDisabled("%s", legible(text).c_str());
}

/// Beside what came before if there is room, and else under it.
void makeRoomFor(const std::string& text) {
    ImGui::SameLine();
    if (ImGui::GetContentRegionAvail().x >= ImGui::CalcTextSize(text.c_str()).x)
        return;
    ImGui::NewLine();
    ImGui::SetCursorPosX(ImGui::GetFontSize() * 6);
}

void showPlot(const TracedLine::Turns& turns) {
    std::vector<float> numbers;
    for (const TracedValue* value : turns)
        numbers.push_back(value->isFinite() ? static_cast<float>(value->numbers.front()) : 0);
    ImGui::SameLine();
    ImGui::PlotLines("##plot", numbers.data(), static_cast<int>(numbers.size()), 0, nullptr, FLT_MAX, FLT_MAX,
                     {ImGui::GetFontSize() * 6, ImGui::GetFontSize()});
}

void showValue(const TracedLine::Turns& turns, const TracedValue* firstNan, Ui& ui) {
    const TracedValue& value = *turns[std::min<std::size_t>(ui.turn, turns.size() - 1)];
    const ShownExpression expression{value.location.file->path(), value.location.line, value.name};
    const std::string text = fmt::format("{} = {}{}", value.name, spellNumbers(value.numbers),
                                         &value == firstNan ? "  <- the first NaN or infinity"
                                         : std::ranges::count(turns, firstNan) > 0 ? "  <- in another turn"
                                                                                   : "");
    ImGui::PushID(turns.front());
    ImGui::PushStyleColor(ImGuiCol_Text, value.isFinite() ? valueColor : alarmColor);
    makeRoomFor(text);
    const bool isShown = ui.workspace.display().debug.shown == expression;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    // By its place rather than by an id, since a playing scene makes new values between press and release.
    ImGui::TextUnformatted(text.c_str());
    if (isShown || ImGui::IsItemHovered())
        ImGui::GetWindowDrawList()->AddRect({corner.x - 2, corner.y},
                                            {ImGui::GetItemRectMax().x + 2, ImGui::GetItemRectMax().y},
                                            ImGui::GetColorU32(ImGuiCol_Text));
    if (ImGui::IsItemClicked() && value.numbers.size() <= 4)
        ui.changeDisplay([&](DisplayOptions& display) {
            display.debug.shown = isShown ? std::nullopt : std::optional(expression);
        });
    ImGui::PopStyleColor();
    if (std::ranges::count(turns, firstNan) > 0 && std::exchange(ui.scrollsToNan, false))
        ImGui::SetScrollHereY();
    if (turns.size() > 2 && value.numbers.size() == 1)
        showPlot(turns);
    ImGui::PopID();
}

void showLines(const Fragment& fragment, std::span<const TracedLine> lines, Ui& ui) {
    const TracedValue* firstNan = fragment.firstNan ? &fragment.trace[*fragment.firstNan] : nullptr;
    const SourceFile* file = nullptr;
    int next = 0;
    const auto showSource = [&](int number) {
        return legible(fmt::format("{:4} {}", number, file->line(number).substr(0, 200)));
    };
    for (const TracedLine& line : lines) {
        if (std::exchange(file, line.location.file.get()) != line.location.file.get()) {
            ImGui::TextDisabled("%s", legible(file->path().filename().string()).c_str());
            next = 1;
        }
        // Two lines before each that ran, to show where it is.
        for (next = std::max(next, line.location.line - 2); next < line.location.line; ++next)
            ImGui::TextDisabled("%s", showSource(next).c_str());
        ImGui::TextUnformatted(showSource(next++).c_str());
        for (const TracedLine::Turns& turns : line.values)
            showValue(turns, firstNan, ui);
    }
}

void showControls(std::span<const TracedLine> lines, Ui& ui) {
    std::size_t mostTurns = 1;
    for (const TracedLine& line : lines)
        for (const TracedLine::Turns& turns : line.values)
            mostTurns = std::max(mostTurns, turns.size());
    ImGui::PushItemWidth(ImGui::GetFontSize() * 14);
    if (mostTurns > 1)
        ImGui::SliderInt("turn", &ui.turn, 0, static_cast<int>(mostTurns) - 1, "%d",
                         ImGuiSliderFlags_AlwaysClamp);
    if (const std::optional<ShownExpression> shown = ui.workspace.display().debug.shown) {
        glm::vec2 range = ui.workspace.display().range;
        if (ImGui::DragFloat2("##range", &range.x, std::max(std::abs(range.y - range.x) / 200, 1e-4F), 0, 0,
                              "%.4g") &&
            range.x != range.y)
            ui.changeDisplay([&](DisplayOptions& display) { display.range = range; });
        ImGui::SameLine();
        ImGui::Text("black and white, for %s", legible(shown->text).c_str());
        ImGui::SameLine();
        if (ImGui::SmallButton("Stop"))
            ui.changeDisplay([](DisplayOptions& display) { display.debug.shown.reset(); });
    }
    ImGui::PopItemWidth();
}

} // namespace

void showSourceView(Ui& ui) {
    const std::optional<ProbeReading>& reading = ui.workspace.probe();
    const Fragment* fragment = reading ? reading->fragment() : nullptr;
    if (!ui.workspace.display().isPinned || fragment == nullptr)
        return;
    // Along whichever edge is further from the pixel.
    const Vec2 picture = ui.layout.picture;
    const double side = ui.isProbeLow() ? 0 : 1;
    beginPane("source", {0, picture.y * side}, {0, side}, {picture.x, picture.y * 0.36}, true);
    const std::vector<TracedLine> lines = linesOf(*fragment);
    showHeading(*reading, *fragment);
    showControls(lines, ui);
    pushMonospaceFont();
    ImGui::BeginChild("lines", {0, 0}, {}, ImGuiWindowFlags_HorizontalScrollbar);
    ImGui::TextDisabled("%s", fragment->inputs.empty() && fragment->reports.empty() ? "no inputs" : "given");
    for (const std::vector<TracedValue>* list : {&fragment->inputs, &fragment->reports})
        for (const TracedValue& value : *list) {
            const std::string text = fmt::format("{} = {} ", value.name, spellNumbers(value.numbers));
            makeRoomFor(text);
            ImGui::TextColored(value.isFinite() ? valueColor : alarmColor, "%s", text.c_str());
        }
    showLines(*fragment, lines, ui);
    for (const std::string& line :
         std::span(fragment->printed).first(std::min<std::size_t>(fragment->printed.size(), 200)))
        ImGui::Text("printed: %s", legible(line).c_str());
    if (fragment->isTruncated)
        ImGui::TextDisabled("The trace is cut at the limit of %zu values.", limits::traceRecords);
    ImGui::EndChild();
    ImGui::PopFont();
    ImGui::End();
}

} // namespace diorama
