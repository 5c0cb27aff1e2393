// The values that a uniform can get by its name. To add one, add a row to the table in sources.cpp.
#pragma once

#include "frame/frame.hpp"

namespace diorama {

/// What a source may look at.
struct SourceContext {
    const Frame& frame;
    const Pass& pass;
    const Surface& surface;
    const Item& item;
    const Uniform& uniform;
    std::size_t index; ///< UniformBinding::index.
};

struct UniformSource {
    enum Trait : std::uint16_t {
        holdsModel = 1 << 0,
        holdsView = 1 << 1,
        holdsProjection = 1 << 2,
        followsTime = 1 << 3,
        followsMouse = 1 << 4,
        namesSampler = 1 << 5, ///< Its index is that of a sampler.
        internal = 1 << 6,     ///< Only for names that start with privatePrefix.
        yields = 1 << 7,       ///< By name, it feeds only what would otherwise have been zero.
        onlyForNormals = 1 << 8,
        namesItem = 1 << 9, ///< It tells one object from another, so they cannot share a draw.
    };

    std::string_view name;    ///< As "$name" in a scene.
    std::string_view aliases; ///< In lower case, without underscores, prefix or "matrix".
    std::string_view types;   ///< The GLSL types that it can feed.
    unsigned traits = 0;
    /// A vector or a scalar is in the first column. A uniform takes the top left corner that fits it.
    Mat4 (*value)(const SourceContext&) = nullptr;

    bool has(Trait trait) const { return (traits & trait) != 0; }
    bool feeds(const ValueType& type) const;
};

/// The source that a uniform of this name means, whatever its type; or null.
const UniformSource* sourceForName(std::string_view name);

/// "$model", "$view" and so on.
std::vector<std::string> sourceNames();

/// The name of the source whose value a uniform has, which its neighbours can make another than its own.
std::string sourceNameOf(const Surface& surface, std::size_t uniform);

struct ReceivedMatrix {
    const Uniform* uniform = nullptr;
    std::string source;
    std::string_view clipSpace; ///< "OpenGL" or "Vulkan", for one that holds the projection.
    Mat4 value{1};              ///< In its top left corner, if the uniform is smaller.
};

/// The matrices that sources give to the user's own shaders, as they draw this item.
std::vector<ReceivedMatrix> matricesReceived(const Frame& frame, const Item& item);

Mat4 valueOf(const UniformBinding& binding, const SourceContext& context);

/// What a uniform has in the picture, on the first item that the surface draws.
std::vector<double> numbersReceived(const Frame& frame, const Surface& surface, std::size_t uniform);

/// Writes the top left corner of `value` where the uniform lies in its block, as its type.
void storeValue(std::byte* block, const Uniform& uniform, const Mat4& value);

/// Writes each uniform that is used into its block. `blocks` are in step with the program's.
void writeUniforms(const Frame& frame, const Pass& pass, const Surface& surface, const Item& item,
                   std::span<std::byte* const> blocks);

} // namespace diorama
