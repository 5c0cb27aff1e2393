#include "frame/sources.hpp"
#include "shader/syntax.hpp"
#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"

#include <fmt/format.h>
#include <imgui.h>

namespace diorama {
namespace {

void showMatrix(const std::string& title, const Mat4& matrix, int rows = 4, int columns = 4) {
    std::string text;
    for (int row = 0; row < rows; ++row) {
        text += row > 0 ? "\n" : "";
        for (int column = 0; column < columns; ++column) {
            const double value = std::abs(matrix[column][row]) < 5e-4 ? 0 : matrix[column][row];
            text += std::abs(value) < 1000 ? fmt::format("{:9.3f}", value) : fmt::format("{:9.1e}", value);
        }
    }
    ImGui::PushTextWrapPos();
    ImGui::TextDisabled("%s", legible(title).c_str());
    ImGui::PopTextWrapPos();
    pushMonospaceFont();
    ImGui::TextUnformatted(text.c_str());
    ImGui::PopFont();
}

} // namespace

void showMatrices(const Frame& frame, const PlacedObject& placed) {
    const std::vector<ReceivedMatrix> received = placed.itemCount > 0
                                                     ? matricesReceived(frame, frame.items[placed.firstItem])
                                                     : std::vector<ReceivedMatrix>();
    for (const auto& [uniform, source, clipSpace, value] : received)
        showMatrix(fmt::format("{} receives {}{}",
                               uniform->name.starts_with(privatePrefix) ? "The shader" : uniform->name,
                               source,
                               clipSpace.empty() ? "" : fmt::format(", in {}'s clip space", clipSpace)),
                   value, uniform->type.rows, uniform->type.columns);
    if (!received.empty())
        return;
    const View& view = frame.view;
    showMatrix("Model", placed.matrix);
    showMatrix("View", view.view);
    showMatrix("Projection, in Vulkan's clip space", view.projection);
    showMatrix("MVP, in Vulkan's clip space", view.projection * view.view * placed.matrix);
}

} // namespace diorama
