#include "base/text.hpp"
#include "frame/terms.hpp"
#include "load/binding/uniform_binding.hpp"
#include "scene/path_names.hpp"
#include "viewer/fonts.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/widgets.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <set>

namespace diorama {
namespace {

Widget widgetFor(const Uniform& uniform, const Declaration& declaration, Numbers::Kind written) {
    const ValueType type = uniform.type;
    const Location& location = declaration.location;
    const std::optional<Vec2> ends =
        location.file ? rangeInComment(location.file->line(location.line)) : std::nullopt;
    Widget widget{uniform.name, Widget::Kind::numbers,
                  ends                            ? Range{ends->x, ends->y}
                  : type.scalar == Scalar::uint32 ? notNegative
                                                  : Range(),
                  ends.has_value()};
    const std::string_view line = location.file ? location.file->line(location.line) : "";
    if (declaration.isBoolean && type.count() == 1)
        widget.kind = Widget::Kind::checkbox;
    else if (type.scalar == Scalar::int32 || type.scalar == Scalar::uint32)
        widget.kind = Widget::Kind::wholeNumbers;
    else if (!ends && type.rows >= 3 && !type.isMatrix() &&
             (written == Numbers::Kind::color || looksLikeColor(uniform.name) || contains(line, "color3") ||
              line.ends_with("// color")))
        widget.kind = Widget::Kind::color;
    return widget;
}

void showUniform(Ui& ui, const Surface& surface, std::size_t index, const std::string& owner) {
    const Uniform& uniform = surface.program->linked->uniforms[index];
    const UniformBinding& binding = surface.uniforms[index];
    const Named<UniformValue>& entry =
        ui.workspace.frame()->scene->material(surface.material).uniforms.entries[binding.entry];
    const Numbers::Kind kind = entry.value.numbers.kind;
    Widget widget = widgetFor(uniform, surface.program->declarationOf(uniform.stage, uniform.name), kind);
    if (binding.term && !entry.value.given) { // It follows the scene until it is changed.
        Numbers value{numbersReceived(*ui.workspace.frame(), surface, index)};
        if (uniform.type.isMatrix())
            return;
        if (editNumbers(widget, value.list, ui))
            ui.send(command::Drag{fmt::format("{}.uniforms.{}", owner, entry.name), value});
        if (ImGui::IsItemHovered())
            ImGui::SetTooltip("This is %s, until you change it.", describe(*binding.term).c_str());
        return;
    }
    for (std::size_t column = 0; column < uniform.type.columns; ++column) {
        if (uniform.type.isMatrix())
            widget.label = fmt::format("{}[{}]", uniform.name, column);
        editPath(widget, fmt::format("{}.uniforms.{}", owner, entry.name), kind, ui,
                 binding.index + column * uniform.type.rows, uniform.type.rows);
    }
}

std::string headingOf(const Scene& scene, const Surface& surface) {
    const std::string& name = surface.material.isPass() ? scene.passes[surface.material.index].name
                                                        : scene.materials[surface.material.index].name;
    return name.empty()
               ? surface.program->files[surface.program->mainStage()].file->path().filename().string()
               : name;
}

} // namespace

std::optional<Vec2> rangeInComment(std::string_view line) {
    const bool isDirective = trimmed(line).starts_with("#iUniform");
    const std::size_t open = isDirective ? line.find('{') : line.find('[', line.find("//"));
    const std::size_t close = line.find(isDirective ? '}' : ']', open);
    if (close == std::string_view::npos)
        return std::nullopt;
    const std::vector<std::string_view> ends = split(line.substr(open + 1, close - open - 1), ',');
    const std::optional<double> low = parseNumber(ends.front());
    const std::optional<double> high = parseNumber(ends.back());
    if (ends.size() != 2 || !low || !high || *low >= *high || std::max(-*low, *high) > limits::magnitude)
        return std::nullopt;
    return Vec2(*low, *high);
}

void showUniformWidgets(Ui& ui) {
    constexpr std::size_t mostWidgets = 500;
    const Stage& stage = *ui.workspace.frame()->stage;
    // A material may have several surfaces, and each several stages.
    std::set<std::tuple<MaterialId, int, std::size_t>> shown;
    std::vector<std::string> paths;
    MaterialId heading;
    for (const Surface& surface : stage.surfaces)
        for (std::size_t i = 0; i < surface.uniforms.size() && shown.size() < mostWidgets; ++i) {
            const UniformBinding& binding = surface.uniforms[i];
            const MaterialId owner = surface.material;
            if (binding.entry < 0 || !surface.program->linked->uniforms[i].used ||
                !shown.emplace(owner, binding.entry, binding.index).second)
                continue;
            if (paths.empty() && !owner.isPass())
                paths = materialPaths(stage.scene);
            if (!owner.isPass() &&
                paths[owner.index].empty()) // It is written in another scene, or in a part.
                continue;
            if (std::exchange(heading, owner) != owner)
                ImGui::TextDisabled("%s", legible(headingOf(stage.scene, surface)).c_str());
            const std::string path = owner.isPass() ? pathOfPass(stage.scene, stage.scene.passes[owner.index])
                                                    : paths[owner.index];
            ImGui::PushID(path.c_str());
            showUniform(ui, surface, i, path);
            ImGui::PopID();
        }
    if (shown.empty())
        ImGui::TextDisabled("Your shaders' uniforms appear here.");
}

} // namespace diorama
