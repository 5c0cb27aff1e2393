#include "load/graph/pass_images.hpp"

#include "base/text.hpp"
#include "scene/path.hpp"
#include "shader/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace diorama {
namespace {

ImageFormat formatOf(const PassSource& pass, const PassImages::Output& output, bool isFirst) {
    // For the first, a format that does not fit is kept, so that it is reported.
    if (pass.format.given && (isFirst || (!output.format && scalarOf(pass.format.value) == output.scalar)))
        return pass.format.value;
    return output.format.value_or(output.scalar == Scalar::uint32  ? ImageFormat::rgba32ui
                                  : output.scalar == Scalar::int32 ? ImageFormat::rgba32i
                                  : pass.objects                   ? ImageFormat::rgba16f
                                                                   : ImageFormat::rgba32f);
}

/// Its camera shows Y from -1 to 1.
PassSource overlayPass() {
    constexpr double depth = 100;
    return {.name = "overlay",
            .objects = {.all = true},
            .camera = Camera{.position = {{0, 0, depth}, true}},
            .projection = Projection{.type = ProjectionType::orthographic,
                                     .height = {2, true},
                                     .near = {0, true},
                                     .far = {2 * depth, true}},
            .background = {{Vec4(0)}, true},
            .isOverlay = true};
}

} // namespace

PassImages::PassImages(Stage& stage, Diagnostics& diagnostics)
    : scene_(stage.scene), graph_(stage.graph), diagnostics_(diagnostics), areNamed_(!scene_.passes.empty()),
      order_(scene_.passes.size()) {
    std::vector<PassSource>& passes = stage.scene.passes;
    std::iota(order_.begin(), order_.end(), 0);
    const bool hasSky = scene_.environment.isVisible();
    bool hasOverlay = false;
    forEachObject(scene_.objects, [&](const Object& object) { hasOverlay = hasOverlay || object.overlay; });
    if ((passes.empty() || !std::ranges::all_of(scene_.objects, &Object::overlay) || hasSky) &&
        std::ranges::none_of(passes,
                             [](const PassSource& pass) { return static_cast<bool>(pass.objects); })) {
        for (const PassSource& pass : passes)
            if (equalIgnoringCase(pass.name, "scene"))
                diagnostics_.error(Code::duplicateName, locate(pass.json, "name"),
                                   "\"scene\" is the name of the pass that is added to draw the objects",
                                   R"(rename this one, or add a pass with "objects": true)");
        order_.insert(order_.begin(), passes.size());
        passes.push_back({.name = "scene", .objects = {.all = true}});
    }
    if (hasOverlay) {
        order_.push_back(passes.size());
        passes.push_back(overlayPass());
    }
    passes_.resize(passes.size());
}

SizeRule PassImages::sizeOf(std::size_t pass) const {
    const PassSource& source = scene_.passes[pass];
    if (source.size.given)
        return {SizeRule::Base::fixed, 1, source.size.value};
    return {source.cube ? SizeRule::Base::pictureHeight : SizeRule::Base::picture, source.scale};
}

std::string PassImages::uniqueName(std::string name) const {
    const std::string wanted = name;
    for (int number = 2; std::ranges::find(graph_.images, name, &GraphImage::name) != graph_.images.end();
         ++number)
        name = fmt::format("{} #{}", wanted, number);
    return name;
}

void PassImages::declare(std::size_t pass, std::vector<Output> outputs, bool isKnown) {
    const PassSource& source = scene_.passes[pass];
    Declared& declared = passes_[pass] = {std::move(outputs), {}, {}, isKnown};
    for (const Output& output : declared.outputs) {
        const bool isFirst = declared.colors.empty();
        const std::string own =
            output.names.empty() ? std::to_string(declared.colors.size()) : output.names.front();
        declared.colors.push_back(
            graph_.images.add({.name = uniqueName(isFirst ? labelOf(source) : labelOf(source) + '.' + own),
                               .format = formatOf(source, output, isFirst),
                               .size = sizeOf(pass),
                               .layers = source.cube ? 6 : 1}));
    }
}

ImageId PassImages::depthFor(std::size_t pass) {
    std::optional<ImageId>& depth = passes_[pass].depth;
    if (!depth)
        depth = graph_.images.add({.name = uniqueName(labelOf(scene_.passes[pass]) + ".depth"),
                                   .kind = GraphImage::Kind::depth,
                                   .format = ImageFormat::r32f,
                                   .size = sizeOf(pass),
                                   .layers = scene_.passes[pass].cube ? 6 : 1});
    return *depth;
}

std::optional<ImageId> PassImages::outputOf(std::size_t pass, std::string_view name) const {
    const Declared& declared = passes_[pass];
    for (const auto matches : {equalIgnoringCase, namesMatch})
        for (std::size_t i = 0; i < declared.outputs.size(); ++i)
            if (name == std::to_string(i) ||
                std::ranges::any_of(declared.outputs[i].names,
                                    [&](const std::string& own) { return matches(own, name); }))
                return declared.colors[i];
    return std::nullopt;
}

std::optional<std::size_t> PassImages::takePass(std::string_view& path) const {
    std::optional<std::size_t> best;
    for (const std::size_t pass : order_)
        if (std::string_view rest = path;
            takeName(rest, labelOf(scene_.passes[pass])) &&
            (!best || labelOf(scene_.passes[pass]).size() > labelOf(scene_.passes[*best]).size()))
            best = pass;
    if (best)
        takeName(path, labelOf(scene_.passes[*best]));
    return best;
}

std::optional<std::size_t> PassImages::passFor(std::string_view sampler) const {
    for (const auto matches : {equalIgnoringCase, namesMatch})
        for (const std::size_t pass : order_)
            if (const std::string& name = scene_.passes[pass].name;
                areNamed_ && !name.empty() && !scene_.passes[pass].isOverlay && matches(name, sampler))
                return pass;
    return std::nullopt;
}

std::optional<ImageId> PassImages::find(std::string_view path, const Location& place) {
    const auto refuse = [&](const std::string& cause, std::string remedy) {
        diagnostics_.error(Code::unknownName, place, cause, std::move(remedy));
        return std::nullopt;
    };
    std::vector<std::string> names;
    const std::optional<std::size_t> pass = takePass(path);
    if (!pass) {
        for (const std::size_t each : order_)
            names.push_back(labelOf(scene_.passes[each]));
        const std::string_view name = takeStep(path);
        return refuse(fmt::format("there is no pass called \"{}\"", name), suggestName(name, names));
    }
    const Declared& declared = passes_[*pass];
    const PassSource& source = scene_.passes[*pass];
    if (declared.colors.empty())
        return refuse(fmt::format("the pass \"{}\" has no image", labelOf(source)),
                      "have its shader write to an image2D");
    if (const std::optional<ImageId> output = path.empty() ? declared.colors.front() : outputOf(*pass, path))
        return output;
    if (equalIgnoringCase(path, "depth") && source.objects)
        return depthFor(*pass);
    if (!declared.isKnown)
        return std::nullopt;
    if (equalIgnoringCase(path, "depth"))
        return refuse(
            fmt::format("the pass \"{}\" has no depth, because it draws no objects", labelOf(source)),
            R"(take the depth of a pass that has "objects")");
    for (const Output& output : declared.outputs)
        names.insert(names.end(), output.names.begin(), output.names.end());
    return refuse(fmt::format(R"(the pass "{}" has no output called "{}")", labelOf(source), path),
                  suggestName(path, names));
}

std::optional<ImageId> PassImages::findFor(std::string_view sampler) {
    if (const std::optional<std::size_t> pass = passFor(sampler); pass && !colorsOf(*pass).empty())
        return colorsOf(*pass).front();
    for (const std::size_t pass : order_) {
        const PassSource& source = scene_.passes[pass];
        if (!areNamed_ || source.name.empty())
            continue;
        for (const Output& output : passes_[pass].outputs)
            for (const std::string& name : output.names)
                if (namesMatch(source.name + name, sampler))
                    return outputOf(pass, name);
        if (source.objects && (namesMatch(source.name + "depth", sampler) || sampler == "tDepth"))
            return depthFor(pass);
    }
    return std::nullopt;
}

std::optional<ImageId> PassImages::lastBefore(std::optional<std::size_t> pass) const {
    std::optional<ImageId> last;
    for (auto each = order_.begin(); each != order_.end() && *each != pass; ++each)
        if (!colorsOf(*each).empty())
            last = colorsOf(*each).front();
    return last;
}

bool PassImages::isOpaque(ImageId image) const {
    const std::size_t pass = passOf(image);
    const std::optional<ImageId> under = scene_.passes[pass].isOverlay ? lastBefore(pass) : std::nullopt;
    return under ? isOpaque(*under) : !scene_.passes[pass].objects;
}

std::size_t PassImages::passOf(ImageId image) const {
    return static_cast<std::size_t>(std::ranges::find_if(passes_,
                                                         [&](const Declared& declared) {
                                                             return declared.depth == image ||
                                                                    std::ranges::count(declared.colors,
                                                                                       image) > 0;
                                                         }) -
                                    passes_.begin());
}

} // namespace diorama
