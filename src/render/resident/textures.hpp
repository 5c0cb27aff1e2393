// Loaded images as the textures that samplers take, and the samplers themselves.
#pragma once

#include "gpu/uploader.hpp"
#include "stage/surface.hpp"

namespace diorama {

/// All that decides how an image is uploaded.
struct TextureRecipe {
    Sampler::Type type;
    bool srgb = false;
    bool mipmaps = false;

    auto operator<=>(const TextureRecipe&) const = default;
};

struct UploadedTexture {
    gpu::Texture texture;
    std::optional<int> scaledToFit; ///< The longest side that the device allows, if the image had a longer.
    Size given;
};

/// For an array or a volume, one image that is a row or a column of squares is cut into them.
/// A 1D texture is the image's first row. Throws MachineError.
UploadedTexture uploadTexture(const gpu::Device& device, gpu::Uploader& uploader, const Image& image,
                              const TextureRecipe& recipe);

/// `format` is that of a depth image which it compares with, if it does.
vk::raii::Sampler createSampler(const gpu::Device& device, Sampling sampling,
                                std::optional<vk::Format> compared);

} // namespace diorama
