#include "cli/inspect_passes.hpp"

#include "scene/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

std::string_view originOf(const Graph& graph, const GraphPass& pass, const GraphPass::Read& read) {
    if (read.isFromThisFrame)
        return std::ranges::count(pass.results, read.resource) > 0 &&
                       graph.lifetimeOf(read.resource) == Lifetime::frame && pass.repeat > 1
                   ? "its last run"
                   : "this frame";
    switch (graph.lifetimeOf(read.resource)) {
    case Lifetime::constant: return "the start";
    case Lifetime::once:
        return pass.once && std::ranges::count(pass.results, read.resource) > 0 ? "the start" : "frame 0";
    default: return pass.once ? "the start" : "the previous frame";
    }
}

OutputJson describeResult(const Frame& frame, ResourceId id) {
    const Graph& graph = frame.stage->graph;
    OutputJson json = {{"name", graph.nameOf(id)},
                       {"kind", std::holds_alternative<ImageId>(id) ? "image" : "buffer"}};
    if (const ImageId* image = std::get_if<ImageId>(&id)) {
        const GraphImage& own = graph.images[*image];
        const Size size = own.size.on(frame.request.canvas());
        json.update({{"size", {size.width, size.height}},
                     {"format", own.kind == GraphImage::Kind::color ? keywordOf(own.format) : "depth"},
                     {"layers", own.layers},
                     {"doubled", own.isDoubled},
                     {"mipmaps", own.hasMipmaps}});
    }
    return json;
}

OutputJson describePass(const Frame& frame, const GraphPass& pass) {
    const Graph& graph = frame.stage->graph;
    const PassSource* source = pass.source ? &frame.scene->passes[*pass.source] : nullptr;
    OutputJson json = {{"name", pass.name},
                       {"kind", !source                  ? (pass.name == "shadows" ? "shadows" : "glass")
                                : source->objects        ? "objects"
                                : source->shader.compute ? "compute"
                                                         : "fragment"},
                       {"repeat", pass.repeat},
                       {"once", pass.once},
                       {"inRunUp", pass.need != GraphPass::Need::never},
                       {"reads", OutputJson::array()},
                       {"writes", OutputJson::array()}};
    for (const Pass& run : frame.passes)
        if (run.owner == &pass && std::holds_alternative<Dispatch>(run.step->job))
            json["threads"] = {run.threads.x, run.threads.y, run.threads.z};
    for (const GraphPass::Read& read : pass.reads)
        json["reads"].push_back(
            {{"name", graph.nameOf(read.resource)}, {"from", originOf(graph, pass, read)}});
    for (const ResourceId id : pass.results)
        json["writes"].push_back(describeResult(frame, id));
    return json;
}

std::string nameIn(const OutputJson& entry) {
    return printable(entry["name"].get<std::string>());
}

} // namespace

void describeGraph(const Frame& frame, OutputJson& report) {
    const Graph& graph = frame.stage->graph;
    report.update(
        {{"state", graph.hasState()}, {"passes", OutputJson::array()}, {"buffers", OutputJson::array()}});
    for (const GraphPass& pass : graph.passes)
        report["passes"].push_back(describePass(frame, pass));
    for (const GraphBuffer& buffer : graph.buffers)
        report["buffers"].push_back({{"name", buffer.name},
                                     {"count", buffer.count},
                                     {"stride", buffer.layout.stride},
                                     {"bytes", buffer.bytes}});
}

void printGraph(const OutputJson& report) {
    for (const OutputJson& pass : report["passes"]) {
        fmt::print("\npass {}: {}{}{}{}{}\n", nameIn(pass), pass["kind"].get<std::string>(),
                   pass.contains("threads")
                       ? fmt::format(", {} threads", fmt::join(pass["threads"].get<std::vector<int>>(), "x"))
                       : "",
                   pass["repeat"] != 1 ? fmt::format(", {} times", pass["repeat"].get<int>()) : "",
                   pass["once"] ? ", in frame 0 only" : "",
                   pass["inRunUp"] ? "; the state depends on it" : "");
        for (const OutputJson& read : pass["reads"])
            fmt::print("  reads    {:<24} from {}\n", nameIn(read), read["from"].get<std::string>());
        for (const OutputJson& result : pass["writes"])
            fmt::print("  writes   {:<24} {}\n", nameIn(result),
                       result["kind"] == "buffer"
                           ? "buffer"
                           : fmt::format("{} {}{}{}{}",
                                         fmt::join(result["size"].get<std::vector<int>>(), "x"),
                                         result["format"].get<std::string>(),
                                         result["layers"] != 1
                                             ? fmt::format(", {} layers", result["layers"].get<int>())
                                             : "",
                                         result["doubled"] ? ", double buffered" : "",
                                         result["mipmaps"] ? ", with mipmaps" : ""));
    }
    for (const OutputJson& buffer : report["buffers"])
        fmt::print("\nbuffer {}: {} elements of {} bytes, {} in all\n", nameIn(buffer),
                   buffer["count"].get<std::size_t>(), buffer["stride"].get<std::size_t>(),
                   buffer["bytes"].get<std::size_t>());
}

} // namespace diorama
