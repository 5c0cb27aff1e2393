#include "assets/model_image.hpp"

#include "assets/conversions.hpp"
#include "base/limits.hpp"

#include <fstream>

#include <fmt/format.h>

namespace diorama {
namespace {

std::string bytesLeftIn(const fs::path& model, const ModelImage& image) {
    std::string bytes(image.length, '\0');
    std::ifstream(matchCase(model), std::ios::binary)
        .seekg(static_cast<std::streamoff>(image.offset))
        .read(bytes.data(), std::ssize(bytes));
    if (hashBytes(bytes) != image.content)
        throw InputError(Code::badImage, {}, "the model changed while its images were being read",
                         "open it again");
    return bytes;
}

} // namespace

Image readModelImage(const ModelImage& image, const fs::path& model, FileSet& files,
                     Diagnostics& diagnostics) {
    try {
        const std::string read = !image.path.empty() ? files.read(image.path, limits::assetBytes)
                                 : image.length > 0  ? bytesLeftIn(model, image)
                                                     : "";
        const std::string& bytes = image.bytes.empty() ? read : image.bytes;
        const std::string name = image.path.empty() ? "embedded in the model" : image.path;
        switch (image.reading) {
        case ModelImage::Reading::asStored: return decodeAsStored(bytes, name);
        case ModelImage::Reading::mask: return maskFrom(decodeImage(bytes, name));
        case ModelImage::Reading::bump: return normalMapFrom(decodeImage(bytes, name));
        default: return decodeImage(bytes, name);
        }
    } catch (const InputError& error) {
        diagnostics.warning(Code::missingTexture, {}, fmt::format("{}; a placeholder is shown", error.what()),
                            error.diagnostic.remedy);
        return placeholderImage();
    }
}

} // namespace diorama
