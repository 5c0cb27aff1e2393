#include "load/graph/debugging.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

void startDebugging(Stage& stage, const Purpose& purpose, const PassImages& images) {
    Graph& graph = stage.graph;
    if (!purpose.debug || images.order().empty())
        return;
    std::string_view path = purpose.debuggedPass.empty() ? purpose.shown : purpose.debuggedPass;
    const std::vector<std::size_t>& order = images.order();
    const std::size_t last = order.end()[stage.scene.passes[order.back()].isOverlay ? -2 : -1];
    stage.debugging.pass = path.empty() ? last : images.takePass(path);
    stage.debugging.changesColors = purpose.debug.changesColors();
    if (!stage.debugging.pass) {
        std::vector<std::string> names;
        std::ranges::transform(stage.scene.passes, std::back_inserter(names),
                               [](const PassSource& pass) { return labelOf(pass); });
        throw InputError(Code::unknownName, locate(stage.scene.json, "passes"),
                         fmt::format("there is no pass called \"{}\"", path), suggestName(path, names));
    }
    if (!purpose.debug.probes)
        return;
    const BufferId buffer =
        graph.buffers.add({.name = "the probe's trace", .bytes = (1 + trace::length) * sizeof(glm::uvec4)});
    stage.debugging.trace = buffer;
    graph.prologue.push_back({Transfer::reset, {{buffer, Role::copyTarget}}});
    graph.epilogue.push_back({Transfer::download, {{buffer, Role::copySource}}});
}

void finishDebugging(Stage& stage, const Purpose& purpose) {
    if (const std::optional<ShownExpression>& shown = purpose.debug.shown;
        shown && std::ranges::none_of(stage.surfaces, [](const Surface& surface) {
            return surface.program->instrumentation.shows;
        }))
        throw InputError(Code::badProbe, wholeFile(shown->file),
                         "no fragment shader of the scene is this file, or includes it",
                         "name one as diorama inspect does");
    if (purpose.readBuffer.empty())
        return;
    std::vector<std::string> names;
    for (const GraphBuffer& buffer : stage.graph.buffers)
        if (buffer.bytes > 0 && equalIgnoringCase(names.emplace_back(buffer.name), purpose.readBuffer))
            stage.graph.epilogue.push_back(
                {Transfer::download, {{stage.graph.buffers.idOf(buffer), Role::copySource}}});
    if (!stage.graph.downloaded())
        throw InputError(Code::unknownName, locate(stage.scene.json, "buffers"),
                         fmt::format("no shader uses a buffer called \"{}\"", purpose.readBuffer),
                         suggestName(purpose.readBuffer, names));
}

void addTracers(Stage& stage) {
    std::map<int, int> tracingSurfaces;
    for (int index = 0, count = static_cast<int>(stage.drawables.size()); index < count; ++index) {
        Drawable drawable = stage.drawables[index];
        if (!stage.surfaces[drawable.surface].program->linked->canRecordApart())
            continue;
        const auto [known, isNew] =
            tracingSurfaces.try_emplace(drawable.surface, static_cast<int>(stage.surfaces.size()));
        if (isNew) {
            Surface tracing = stage.surfaces[drawable.surface];
            tracing.state.writesColor = tracing.state.depthWrite = false;
            stage.surfaces[drawable.surface].program =
                std::make_shared<const Program>(tracing.program->specialized(trace::recordsId, 0));
            stage.surfaces.push_back(std::move(tracing));
        }
        drawable.surface = known->second;
        stage.debugging.tracers[index] = static_cast<int>(stage.drawables.size());
        stage.drawables.push_back(drawable);
    }
}

} // namespace diorama
