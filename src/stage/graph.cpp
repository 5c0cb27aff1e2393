#include "stage/graph.hpp"

namespace diorama {

namespace {

int sideOn(const Sides& sides, int side, const Size& picture) {
    const Vec2 whole(picture.width, picture.height);
    const std::optional<SideFormula>& formula = sides.formulas[side];
    if (!formula)
        return sides.pixels[side] > 0
                   ? sides.pixels[side]
                   : static_cast<int>(std::max(whole[side] * sides.shares[side] + 1e-3, 1.0));
    const double pixels = formula::evaluate(formula->program, [&](std::size_t i) {
        const std::size_t input = formula->program.inputs[i];
        return input < 2 ? whole[static_cast<int>(input)] : formula->fixed[input - 2];
    })[0];
    // One over the limit, so that it is reported as such.
    return static_cast<int>(std::isfinite(pixels) ? std::clamp(pixels + 1e-6, 1.0, limits::outputSide + 1.0)
                                                  : whole[side]);
}

} // namespace

Size SizeRule::on(const Canvas& canvas) const {
    const auto scaled = [&](int side) { return std::max(1, static_cast<int>(std::lround(side * scale))); };
    switch (base) {
    case Base::picture: return {scaled(canvas.picture.width), scaled(canvas.picture.height)};
    case Base::pictureHeight: return {scaled(canvas.picture.height), scaled(canvas.picture.height)};
    case Base::thumbnail: return canvas.thumbnail;
    default: return {sideOn(sides, 0, canvas.picture), sideOn(sides, 1, canvas.picture)};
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
