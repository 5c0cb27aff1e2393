#include "load/graph/graph_finisher.hpp"

#include "base/limits.hpp"
#include "stage/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

class GraphFinisher {
public:
    GraphFinisher(Stage& stage, const Purpose& purpose, const GraphTools& tools)
        : stage_(stage), scene_(stage.scene), graph_(stage.graph), purpose_(purpose), tools_(tools) {}

    void run(ImageId shown) {
        analyse(graph_);
        checkSizes();
        const ImageId last = tools_.images.lastBefore(std::nullopt).value_or(shown);
        reportUnread({last, shown});
        addPreviews(shown, last);
        addStateSteps();
    }

private:
    std::size_t passOf(ImageId image) const {
        const std::optional<std::size_t> source = tools_.images.passOf(image);
        return static_cast<std::size_t>(std::ranges::find(graph_.passes, source, &GraphPass::source) -
                                        graph_.passes.begin());
    }

    Location placeOf(const PassSource& source, std::string_view key) const {
        return source.json ? locate(source.json, key) : locate(scene_.json, "objects");
    }

    void checkSizes() const {
        std::size_t bytes = 0;
        for (const GraphImage& image : graph_.images) {
            const std::size_t pass = tools_.images.passOf(image.copyOf.value_or(graph_.images.idOf(image)));
            if (pass == scene_.passes.size() || !tools_.images.areNamed())
                continue;
            const Size size = image.size.on({scene_.window.pictureSize()});
            const PassSource& source = scene_.passes[pass];
            bytes += size.pixels() * image.layers * bytesPerPixel(image.format) * (image.isDoubled ? 2 : 1);
            if (std::max(size.width, size.height) > limits::outputSide || bytes > limits::passImageBytes)
                throw InputError(Code::limit, placeOf(source, source.size.given ? "size" : "scale"),
                                 fmt::format("with this image of {}x{}, the passes are over the limit of {} "
                                             "pixels a side and {} MiB in all",
                                             size.width, size.height, limits::outputSide,
                                             limits::passImageBytes / limits::mebibyte),
                                 "use a smaller size, or a smaller \"format\" such as rgba16f");
        }
    }

    void reportUnread(std::initializer_list<ImageId> seen) const {
        std::vector<bool> wanted(graph_.passes.size());
        for (const ImageId image : seen)
            wanted[passOf(image)] = true;
        wanted = passesFeeding(graph_, wanted);
        for (std::size_t i = 0; i < wanted.size(); ++i)
            if (const GraphPass& pass = graph_.passes[i]; !wanted[i] && pass.source)
                tools_.diagnostics.warning(
                    Code::unreadPass, placeOf(scene_.passes[*pass.source], "name"),
                    fmt::format("nothing that the pass \"{}\" makes reaches the picture", pass.name),
                    tools_.images.colorsOf(*pass.source).empty()
                        ? "read its buffer in a shader that draws, or remove it"
                    : scene_.passes[*pass.source].name.empty()
                        ? R"(give it a "name", and sample it by that name in a later pass; or remove it)"
                        : fmt::format("sample it in a later pass, as `uniform sampler2D {};`, or remove it",
                                      pass.name));
    }

    /// Such an image can be the picture itself, which saves drawing it again.
    bool canBePicture(ImageId id) const {
        const GraphImage& image = graph_.images[id];
        const std::size_t pass = tools_.images.passOf(id);
        const PassSource& source = scene_.passes[pass];
        const bool isRead = std::ranges::any_of(graph_.passes, [&](const GraphPass& reader) {
            return std::ranges::count(reader.reads, ResourceId(id), &GraphPass::Read::resource) > 0;
        });
        return !isRead && !purpose_.keepsFloats && !source.format.given && !source.shader.compute &&
               !source.once && tools_.images.colorsOf(pass).size() == 1 && image.size.isThePictures() &&
               image.scalar() == Scalar::float32 && !image.bottomUp;
    }

    Step showStep(ImageId image, ImageId target, bool isThumbnail) const {
        const bool isWhole = graph_.images[image].scalar() != Scalar::float32;
        const int surface = tools_.surfaces.previewSurface(
            image, isWhole && !purpose_.keepsFloats ? 1 / 255.0 : 1,
            isThumbnail ? SurfaceBuilder::Showing::asThumbnail : SurfaceBuilder::Showing::asPicture);
        return {FillImage{tools_.drawables.addScreen(surface), true},
                {{target, Role::color}, {image, Role::sampled}}};
    }

    void addPreviews(ImageId shown, ImageId last) {
        const bool showsAll = purpose_.isForWindow && tools_.images.areNamed();
        std::vector<ImageId> images;
        for (const std::size_t pass : tools_.images.order()) {
            std::ranges::copy(tools_.images.colorsOf(pass), std::back_inserter(images));
            if (const std::optional<ImageId> depth = tools_.images.depthOf(pass))
                images.push_back(*depth);
        }
        const bool isDirect = (shown == last || showsAll) && canBePicture(last);
        const ImageId picture = isDirect ? last : graph_.images.add({.name = "the picture"});
        graph_.images[picture].format = purpose_.keepsFloats ? ImageFormat::rgba32f : ImageFormat::rgba8;
        graph_.epilogue.push_back({Transfer::readBack, {{picture, Role::copySource}}});

        for (const ImageId image : images) {
            if (image != shown && !showsAll)
                continue;
            Preview preview{image, passOf(image), tools_.images.isOpaque(image) && !purpose_.keepsFloats};
            if (image != picture)
                preview.toPicture = showStep(image, picture, false);
            if (showsAll) {
                const ImageId small = graph_.images.add(
                    {.name = graph_.images[image].name + ", thumbnail", .size = {SizeRule::Base::thumbnail}});
                preview.toThumbnail = {showStep(image, small, true),
                                       {Transfer::readBack, {{small, Role::copySource}}}};
            }
            if (image == shown)
                graph_.shown = graph_.previews.size();
            graph_.previews.push_back(std::move(preview));
        }
    }

    void keepBetweenFrames(ResourceId id, const std::function<ResourceId()>& makeBackup) {
        graph_.resets.push_back({Transfer::reset, {{id, Role::copyTarget}}});
        if ((!purpose_.isForWindow && !stage_.debugging.changesColors) ||
            graph_.lifetimeOf(id) != Lifetime::evolving)
            return;
        const ResourceId backup = makeBackup();
        graph_.saves.push_back({Transfer::copy, {{id, Role::copySource}, {backup, Role::copyTarget}}});
        graph_.restores.push_back({Transfer::copy, {{backup, Role::copySource}, {id, Role::copyTarget}}});
    }

    void addStateSteps() {
        for (std::size_t i = 0, count = graph_.images.size(); i < count; ++i) {
            const GraphImage image = graph_.images[static_cast<ImageId>(i)];
            if (image.lifetime == Lifetime::frame)
                continue;

            keepBetweenFrames(static_cast<ImageId>(i), [&] {
                return graph_.images.add(
                    {image.name + ", before this frame", image.kind, image.format, image.size, image.layers});
            });
        }
        for (std::size_t i = 0, count = graph_.buffers.size(); i < count; ++i) {
            const GraphBuffer buffer = graph_.buffers[static_cast<BufferId>(i)];
            if (buffer.lifetime == Lifetime::frame)
                continue;

            keepBetweenFrames(static_cast<BufferId>(i), [&] {
                return graph_.buffers.add(
                    {.name = buffer.name + ", before this frame", .bytes = buffer.bytes});
            });
        }
    }

    Stage& stage_;
    const Scene& scene_;
    Graph& graph_;
    const Purpose& purpose_;
    const GraphTools& tools_;
};

} // namespace

void finishGraph(Stage& stage, ImageId shown, const Purpose& purpose, const GraphTools& tools) {
    GraphFinisher(stage, purpose, tools).run(shown);
}

} // namespace diorama
