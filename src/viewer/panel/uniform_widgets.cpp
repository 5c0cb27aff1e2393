#include "base/text.hpp"
#include "stage/uniform_binding.hpp"
#include "viewer/panel.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

/// Returns whether the user changed the numbers.
bool editVector(const std::string& label, ValueType type, const Declaration& declaration, bool isColor,
                std::span<double> numbers) {
    const auto count = static_cast<int>(numbers.size());
    std::array<float, 4> values{};
    std::ranges::copy(numbers, values.begin());
    const std::array<float, 4> before = values;
    const Location& location = declaration.location;
    const std::optional<Vec2> range =
        location.file ? rangeInComment(location.file->line(location.line)) : std::nullopt;
    const bool isWhole = type.scalar == Scalar::int32 || type.scalar == Scalar::uint32;
    const char* format = isWhole ? "%.0f" : "%.4g";

    if (bool on = values[0] != 0; declaration.isBoolean && count == 1) {
        values[0] = ImGui::Checkbox(label.c_str(), &on) ? static_cast<float>(on) : values[0];
    } else if (isColor && !range) {
        (count == 3 ? ImGui::ColorEdit3 : ImGui::ColorEdit4)(label.c_str(), values.data(),
                                                             ImGuiColorEditFlags_DisplayHex);
    } else if (range) {
        const glm::vec2 ends = *range;
        ImGui::SliderScalarN(label.c_str(), ImGuiDataType_Float, values.data(), count, &ends.x, &ends.y,
                             format);
    } else {
        ImGui::DragScalarN(label.c_str(), ImGuiDataType_Float, values.data(), count,
                           isWhole ? 0.1F : std::max(0.005F, std::abs(values[0]) / 200), nullptr, nullptr,
                           format);
    }
    for (int i = 0; i < count; ++i)
        if (values[i] != before[i])
            numbers[i] = type.scalar == Scalar::uint32 ? std::max(values[i], 0.0F) : values[i];
    return values != before;
}

std::string pathOfMaterial(const Scene& scene, int index) {
    std::string path = "materials." + scene.materials[index].name;
    if (scene.materials[index].name.empty())
        forEachObject(scene.objects, [&](const Object& object) {
            if (object.material.index == index)
                path = fmt::format("objects.{}.material", labelOf(object));
        });
    return path;
}

void showUniform(Workspace& workspace, const Surface& surface, std::size_t index) {
    const Scene& scene = *workspace.frame()->scene;
    const Uniform& uniform = surface.program->linked->uniforms[index];
    const UniformBinding& binding = surface.uniforms[index];
    const Named<UniformValue>& entry =
        scene.materials[surface.material].value.uniforms.entries[binding.entry];
    Numbers numbers = entry.value.numbers;
    const bool isColor = numbers.kind == Numbers::Kind::color ||
                         (looksLikeColor(uniform.name) && uniform.type.rows >= 3 &&
                          !uniform.type.isMatrix() && uniform.type.scalar == Scalar::float32);

    bool changed = false;
    for (std::size_t column = 0; column < uniform.type.columns; ++column)
        changed |= editVector(
            uniform.type.isMatrix() ? fmt::format("{}[{}]", uniform.name, column) : uniform.name,
            uniform.type, surface.program->declarationOf(uniform.stage, uniform.name), isColor,
            std::span(numbers.list).subspan(binding.index + column * uniform.type.rows, uniform.type.rows));
    if (changed)
        workspace.tune(
            {fmt::format("{}.uniforms.{}", pathOfMaterial(scene, surface.material), entry.name), numbers});
}

} // namespace

std::optional<Vec2> rangeInComment(std::string_view line) {
    const std::size_t open = line.find('[', line.find("//"));
    const std::size_t close = line.find(']', open);
    if (close == std::string_view::npos)
        return std::nullopt;
    const std::vector<std::string_view> ends = split(line.substr(open + 1, close - open - 1), ',');
    const std::optional<double> low = parseNumber(ends.front());
    const std::optional<double> high = parseNumber(ends.back());
    if (ends.size() != 2 || !low || !high || *low >= *high || std::max(-*low, *high) > limits::magnitude)
        return std::nullopt;
    return Vec2(*low, *high);
}

void showUniformWidgets(Workspace& workspace) {
    constexpr std::size_t mostWidgets = 500;
    const Scene& scene = workspace.stage()->scene;
    std::set<std::tuple<int, int, std::size_t>>
        shown; // A material may have several surfaces, and each two stages.
    int heading = -1;
    for (const Surface& surface : workspace.stage()->surfaces)
        for (std::size_t i = 0; i < surface.uniforms.size() && shown.size() < mostWidgets; ++i) {
            const UniformBinding& binding = surface.uniforms[i];
            if (binding.entry < 0 || !surface.program->linked->uniforms[i].used ||
                !shown.emplace(surface.material, binding.entry, binding.index).second)
                continue;
            if (const auto& [name, material, json] = scene.materials[surface.material];
                std::exchange(heading, surface.material) != surface.material)
                ImGui::TextDisabled(
                    "%s", printable(name.empty() ? (material.fragment ? material.fragment : material.vertex)
                                                       .path.filename()
                                                       .string()
                                                 : name)
                              .c_str());
            ImGui::PushID(surface.material);
            showUniform(workspace, surface, i);
            ImGui::PopID();
        }
    if (shown.empty())
        ImGui::TextDisabled("Your shaders' uniforms appear here.");
}

} // namespace diorama
