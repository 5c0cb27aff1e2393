#include "stage/graph.hpp"

namespace diorama {

Size SizeRule::on(const Canvas& canvas) const {
    const auto scaled = [&](int side) { return std::max(1, static_cast<int>(std::lround(side * scale))); };
    switch (base) {
    case Base::picture: return {scaled(canvas.picture.width), scaled(canvas.picture.height)};
    case Base::pictureHeight: return {scaled(canvas.picture.height), scaled(canvas.picture.height)};
    case Base::thumbnail: return canvas.thumbnail;
    default:
        const glm::ivec2 shared(
            glm::max(Vec2(canvas.picture.width, canvas.picture.height) * shares + 1e-3, 1.0));
        return {fixed.width > 0 ? fixed.width : shared.x, fixed.height > 0 ? fixed.height : shared.y};
    }
}

Lifetime& Graph::lifetimeOf(ResourceId id) {
    const ImageId* image = std::get_if<ImageId>(&id);
    return image ? images[*image].lifetime : buffers[std::get<BufferId>(id)].lifetime;
}

Lifetime Graph::lifetimeOf(ResourceId id) const {
    const ImageId* image = std::get_if<ImageId>(&id);
    return image ? images[*image].lifetime : buffers[std::get<BufferId>(id)].lifetime;
}

const std::string& Graph::nameOf(ResourceId id) const {
    const ImageId* image = std::get_if<ImageId>(&id);
    return image ? images[*image].name : buffers[std::get<BufferId>(id)].name;
}

const GraphBuffer* Graph::downloaded() const {
    for (const Step& step : epilogue)
        if (step.is(Transfer::download))
            return &buffers[std::get<BufferId>(step.uses.front().resource)];
    return nullptr;
}

} // namespace diorama
