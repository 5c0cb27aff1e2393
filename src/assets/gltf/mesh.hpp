// glTF's accessors and mesh primitives.
#pragma once

#include "assets/gltf/file.hpp"

namespace diorama {

/// An accessor's numbers, unpacked, normalised, and with its sparse entries applied.
struct AccessorData {
    std::vector<double> numbers;
    std::size_t width = 1;

    std::size_t count() const { return numbers.size() / width; }
};

/// `width` 0 accepts any. Every number is finite unless `allowNaN`.
AccessorData readAccessor(GltfFile& file, int accessor, std::size_t width, std::string_view user,
                          bool allowNaN = false);

/// The file's numbers for a mesh's uvs and uvs1.
using UvSets = std::array<int, 2>;

struct UvChoice {
    UvSets sets{0, 1};
    bool tangentsFollowSecond = false;
};

Mesh readPrimitive(GltfFile& file, const tinygltf::Primitive& primitive, const UvChoice& uvs,
                   const std::string& part);

} // namespace diorama
