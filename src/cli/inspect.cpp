// Builds the report as JSON. The text is written from that, so that the two cannot disagree.
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/inspect_data.hpp"
#include "cli/inspect_passes.hpp"
#include "frame/camera.hpp"
#include "frame/probe.hpp"
#include "frame/sources.hpp"
#include "frame/terms.hpp"
#include "frame/visibility.hpp"
#include "scene/keys.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

OutputJson numbersOf(const auto& value) {
    OutputJson list = OutputJson::array();
    for (const double number : std::span(glm::value_ptr(value), sizeof value / sizeof(double)))
        list.push_back(number + 0.0); // Turns -0 into 0.
    return list;
}

/// For the fixed-function matrices, which have no name of the user's, the name is the source's.
OutputJson describeReceived(const Frame& frame, const PlacedObject& placed) {
    OutputJson list = OutputJson::array();
    if (placed.itemCount == 0)
        return list;
    for (const ReceivedMatrix& matrix : matricesReceived(frame, frame.items[placed.firstItem])) {
        const Uniform& uniform = *matrix.uniform;
        OutputJson json = {{"name", uniform.name.starts_with(privatePrefix) ? matrix.source : uniform.name},
                           {"type", uniform.type.name()},
                           {"stage", nameOf(uniform.stage)},
                           {"source", matrix.source},
                           {"rows", uniform.type.rows}};
        if (!matrix.clipSpace.empty())
            json["clipSpace"] = matrix.clipSpace;
        for (int column = 0; column < uniform.type.columns; ++column)
            for (int row = 0; row < uniform.type.rows; ++row)
                json["value"].push_back(matrix.value[column][row] + 0.0);
        list.push_back(std::move(json));
    }
    return list;
}

OutputJson describeObject(const Frame& frame, const PlacedObject& placed) {
    Box bounds;
    std::size_t triangles = 0;
    for (const Item& item : std::span(frame.items).subspan(placed.firstItem, placed.itemCount)) {
        const Mesh& mesh = frame.stage->meshOf(item.drawable);
        triangles += mesh.triangleCount();
        for (const std::uint32_t index :
             std::span(mesh.indices).first(mesh.isBare() ? 0 : mesh.indices.size()))
            bounds.add(transformPoint(item.matrix, frame.verticesOf(item).positions[index]));
    }
    if (bounds.empty())
        bounds.add(Vec3(placed.matrix[3]));
    const auto drawsOverlay = [&](const Pass& pass) {
        return pass.owner && pass.owner->source && frame.scene->passes[*pass.owner->source].isOverlay &&
               pass.batchCount > 0;
    };
    const auto overlay =
        placed.object->overlay ? std::ranges::find_if(frame.passes, drawsOverlay) : frame.passes.end();
    const View& view = overlay == frame.passes.end() ? frame.view : overlay->view;
    OutputJson json = {{"name", labelOf(*placed.object)},
                       {"copy", placed.copy},
                       {"visible", placed.visible},
                       {"model", numbersOf(placed.matrix)},
                       {"mvp", numbersOf(view.projection * (view.view * placed.matrix))},
                       {"triangles", triangles},
                       {"bounds", {{"min", numbersOf(bounds.min)}, {"max", numbersOf(bounds.max)}}},
                       {"receives", describeReceived(frame, placed)}};
    if (placed.opacity < 1 || placed.object->opacity.given)
        json["opacity"] = placed.opacity;
    if (placed.object->caption)
        json["text"] = placed.text;
    describeNames(frame, placed, json);
    return json;
}

OutputJson describeUniform(const Frame& frame, const Surface& surface, std::size_t index) {
    const Uniform& uniform = surface.program->linked->uniforms[index];
    const UniformBinding& binding = surface.uniforms[index];
    constexpr std::array origins{"nothing", "the material", "its name", "its initializer"};
    OutputJson json = {{"name", uniform.name},
                       {"type", uniform.type.name()},
                       {"stage", nameOf(uniform.stage)},
                       {"used", uniform.used},
                       {"from", origins[static_cast<std::size_t>(binding.origin)]}};
    if (binding.source)
        json["source"] = sourceNameOf(surface, index);
    else if (binding.watch >= 0 || binding.term)
        json["source"] =
            binding.term ? describe(*binding.term) : '$' + frame.stage->watches[binding.watch].text;
    if (binding.entry >= 0 || binding.watch >= 0 || binding.term)
        json["value"] = numbersReceived(frame, surface, index);
    for (const Guess& guess : binding.term ? binding.term->guesses : std::vector<Guess>())
        json["guesses"].push_back({{"text", guess.text},
                                   {"file", guess.cause.file ? guess.cause.file->path().string() : ""},
                                   {"line", guess.cause.line}});
    return json;
}

OutputJson describeShaders(const Frame& frame, const Surface& surface) {
    const Scene& scene = *frame.scene;
    const Material& material = scene.material(surface.material);
    const LinkedProgram& program = *surface.program->linked;
    OutputJson json = {{"name", materialLabelOf(scene, surface)}};
    if (surface.material.isPass())
        json["pass"] = true;
    for (const ShaderStage stage : shaderStages)
        if (program.has(stage))
            json[std::string(nameOf(stage))] = {
                {"file", surface.program->isGenerated[stage]
                             ? "generated"
                             : surface.program->files[stage].file->path().string()},
                {"dialect", nameOf(surface.program->dialects[stage])}};
    json.update({{"uniforms", OutputJson::array()},
                 {"samplers", OutputJson::array()},
                 {"inputs", OutputJson::array()}});
    for (std::size_t i = 0; i < program.uniforms.size(); ++i)
        if (!program.uniforms[i].name.starts_with(privatePrefix))
            json["uniforms"].push_back(describeUniform(frame, surface, i));
    for (std::size_t i = 0; i < program.samplers.size(); ++i)
        if (!program.samplers[i].name.starts_with(privatePrefix))
            json["samplers"].push_back({{"name", program.samplers[i].name},
                                        {"used", program.samplers[i].used},
                                        {"from", surface.samplers[i].origin}});
    for (std::size_t i = 0; i < program.inputs.size(); ++i)
        if (const std::optional<Attribute> attribute = surface.inputs[i].attribute; material.vertex)
            json["inputs"].push_back({{"name", program.inputs[i].name},
                                      {"type", program.inputs[i].type.name()},
                                      {"used", program.inputs[i].used},
                                      {"from", attribute ? keywordOf(*attribute) : "nothing"}});
    return json;
}

OutputJson describeFrame(const Frame& frame) {
    const View& view = frame.view;
    OutputJson json = {{"time", frame.request.time},
                       {"size", {frame.request.size.width, frame.request.size.height}},
                       {"duration", frame.stage->duration},
                       {"camera",
                        {{"position", numbersOf(view.eye)},
                         {"target", numbersOf(frame.viewpoint.target)},
                         {"near", view.near},
                         {"far", view.far}}},
                       {"view", numbersOf(view.view)},
                       {"projection", numbersOf(view.projection)},
                       {"draws", frame.drawCount()},
                       {"objects", OutputJson::array()},
                       {"materials", OutputJson::array()}};
    if (const std::string path = pathOfCamera(frame, ""); !path.empty())
        json["camera"]["name"] = path.substr(path.find('.') + 1);
    for (const PlacedObject& placed : frame.objects)
        json["objects"].push_back(describeObject(frame, placed));
    std::set<MaterialId> described;
    for (const Surface& surface : frame.stage->surfaces)
        if (!surface.isBuiltIn() && !surface.state.depthOnly && described.insert(surface.material).second)
            json["materials"].push_back(describeShaders(frame, surface));
    describeGraph(frame, json);
    return json;
}

std::string textOf(const OutputJson& value) {
    if (value.is_string())
        return printable(value.get<std::string>());
    if (!value.is_array())
        return value.is_number_float()
                   ? fmt::format("{:.6g}", std::abs(value.get<double>()) < 1e-12 ? 0 : value.get<double>())
                   : value.dump();
    std::vector<std::string> parts;
    std::ranges::transform(value, std::back_inserter(parts), textOf);
    return fmt::format("[{}]", fmt::join(parts, ", "));
}

void printMatrix(std::string_view label, const OutputJson& numbers, std::string_view note = "",
                 std::size_t rows = 4) {
    for (std::size_t row = 0; row < rows; ++row) {
        fmt::print("  {:<11}", row == 0 ? label : "");
        for (std::size_t at = row; at < numbers.size(); at += rows)
            fmt::print("{:>13}", textOf(numbers[at]));
        fmt::print("{}{}\n", row == 0 && !note.empty() ? "   " : "", row == 0 ? note : "");
    }
}

void printMatrices(const OutputJson& object) {
    printMatrix("model", object["model"]);
    if (object["receives"].empty())
        printMatrix("mvp", object["mvp"], "Vulkan's clip space");
    for (const OutputJson& matrix : object["receives"]) {
        fmt::print("  its {} shader's {} receives {}{}\n", textOf(matrix["stage"]), textOf(matrix["name"]),
                   textOf(matrix["source"]),
                   matrix.contains("clipSpace")
                       ? fmt::format(", in {}'s clip space", textOf(matrix["clipSpace"]))
                       : "");
        printMatrix("", matrix["value"], "", matrix["rows"]);
    }
}

void printShaders(const OutputJson& material) {
    fmt::print("\n{} {}\n", material.contains("pass") ? "the shader of pass" : "material",
               textOf(material["name"]));
    for (const ShaderStage stage : shaderStages)
        if (const std::string key(nameOf(stage)); material.contains(key))
            fmt::print("  {:<8} {} ({} GLSL)\n", key, textOf(material[key]["file"]),
                       textOf(material[key]["dialect"]));
    for (const auto& [list, label] :
         {std::pair("uniforms", "uniform"), std::pair("samplers", "sampler"), std::pair("inputs", "input")})
        for (const OutputJson& entry : material[list]) {
            const OutputJson value = entry.value("source", entry.value("value", OutputJson()));
            fmt::print("  {:<9}{:<7}{:<24} <- {}{}\n", label, entry.value("type", ""), textOf(entry["name"]),
                       value.is_null() ? textOf(entry["from"])
                                       : fmt::format("{}, from {}", textOf(value), textOf(entry["from"])),
                       !entry["used"]                                        ? " (unused)"
                       : entry.contains("source") && entry.contains("value") ? ": " + textOf(entry["value"])
                                                                             : "");
            for (const OutputJson& guess : entry.value("guesses", OutputJson::array()))
                fmt::print("{:18}{} ({}:{})\n", "", textOf(guess["text"]), textOf(guess["file"]),
                           textOf(guess["line"]));
        }
}

void printReport(const OutputJson& report) {
    constexpr std::size_t mostObjects = 100;
    const OutputJson& camera = report["camera"];
    fmt::print("time {} of {} s, {}x{}, draws: {}\n\ncamera at {}, looking at {}, near {}, far {}\n",
               textOf(report["time"]), textOf(report["duration"]), textOf(report["size"][0]),
               textOf(report["size"][1]), textOf(report["draws"]), textOf(camera["position"]),
               textOf(camera["target"]), textOf(camera["near"]), textOf(camera["far"]));
    printMatrix("view", report["view"]);
    printMatrix("projection", report["projection"], "Vulkan's clip space");
    printData(report);
    const OutputJson& objects = report["objects"];
    for (std::size_t i = 0; i < std::min(objects.size(), mostObjects); ++i) {
        const OutputJson& object = objects[i];
        fmt::print("\nobject {}{}: {} triangles, from {} to {}\n", textOf(object["name"]),
                   object["copy"] != 0 ? ", copy " + textOf(object["copy"]) : "", textOf(object["triangles"]),
                   textOf(object["bounds"]["min"]), textOf(object["bounds"]["max"]));
        printNames(object);
        printMatrices(object);
    }
    if (objects.size() > mostObjects)
        fmt::print("\nand {} more objects, which --json lists\n", objects.size() - mostObjects);
    std::ranges::for_each(report["materials"], printShaders);
    printGraph(report);
}

} // namespace

int inspectCommand(const Arguments& a) {
    if (!a.buffer.empty())
        return inspectBufferCommand(a);
    LoadResult loaded = Loader(DiskCache::forUser()).load(a.loadRequest(a.file));
    OutputJson report = OutputJson::object();
    if (loaded.stage) {
        Animator animator(loaded.stage);
        FrameRequest request{a.time.value_or(0), loaded.stage->scene.window.pictureSize()};
        explainUnseen(animator, request, loaded.diagnostics);
        request.listObjects = true;
        const Frame& frame = animator.frame(request);
        report = describeFrame(frame);
        describeData(animator, frame, report);
    }
    report["files"] = OutputJson::array();
    for (const auto& [path, record] : loaded.files.records())
        if (record.stamp.exists())
            report["files"].push_back(path.string());
    report["diagnostics"] = toJson(loaded.diagnostics);
    if (a.json)
        printJson(report);
    else if (loaded.stage)
        printReport(report);
    std::fflush(stdout);
    printDiagnostics(loaded.diagnostics);
    return loaded.stage ? exitDone : exitBadInput;
}

} // namespace diorama
