#include "assets/images/exr.hpp"

#include "assets/isolated_jobs.hpp"
#include "base/archive.hpp"
#include "base/limits.hpp"

#include <tinyexr.h>

#include <algorithm>
#include <cstring>

namespace diorama {
namespace {

const unsigned char* unsignedBytes(std::string_view bytes) {
    return reinterpret_cast<const unsigned char*>(bytes.data());
}

template <class T>
T numberAt(std::string_view bytes, std::size_t place) {
    return fromBytes<T>(std::string(bytes.substr(place, sizeof(T))));
}

constexpr std::size_t exrHeaderStart = 8;

/// Where an attribute's value starts. Without that attribute, where the header's closing zero is.
/// Throws std::out_of_range if the header is cut short.
std::size_t findAttribute(std::string_view bytes, std::string_view wanted) {
    std::size_t place = exrHeaderStart;
    const auto takeWord = [&] {
        const std::string_view word = bytes.substr(place, bytes.find('\0', place) - place);
        place += word.size() + 1;
        return word;
    };
    while (bytes.at(place) != 0) {
        const std::string_view name = takeWord();
        takeWord(); // Its type.
        if (name == wanted)
            return place + sizeof(std::uint32_t);
        place += sizeof(std::uint32_t) + numberAt<std::uint32_t>(bytes, place);
    }
    return place;
}

/// ffmpeg leaves this attribute out when it does not know it, and tinyexr insists on it.
std::string withAspectRatio(std::string_view original) {
    using namespace std::string_view_literals;
    constexpr std::string_view attribute = "pixelAspectRatio\0float\0\4\0\0\0\0\0\x80\x3f"sv;
    std::string bytes(original);
    std::size_t place = findAttribute(original, "");
    if (findAttribute(original, "pixelAspectRatio") != place)
        return bytes;
    // A table of the chunks' places follows the header, and ends where the earliest of them starts.
    std::uint64_t earliest = bytes.size();
    for (++place; place + sizeof earliest <= earliest; place += sizeof earliest) {
        const auto chunk = numberAt<std::uint64_t>(original, place);
        earliest = std::min(earliest, chunk);
        bytes.replace(place, sizeof chunk, toBytes(chunk + attribute.size()));
    }
    return bytes.insert(exrHeaderStart, attribute);
}

/// The answer is the size, followed by the pixels.
std::string decodeWithLibrary(std::string_view original) {
    const std::string bytes = withAspectRatio(original);
    float* floats = nullptr;
    Size size;
    if (LoadEXRFromMemory(&floats, &size.width, &size.height, unsignedBytes(bytes), bytes.size(), nullptr) !=
        TINYEXR_SUCCESS)
        throw std::runtime_error("damaged");
    return toBytes(size).append(reinterpret_cast<const char*>(floats), size.pixels() * sizeof(glm::vec4));
}

} // namespace

const IsolatedJob exrJob{"exr", decodeWithLibrary};

bool isExr(std::string_view bytes) {
    return bytes.starts_with("\x76\x2f\x31\x01");
}

std::optional<Size> exrSize(std::string_view bytes) {
    try {
        const std::size_t place = findAttribute(bytes, "dataWindow");
        if (place == findAttribute(bytes, ""))
            return std::nullopt;
        const auto corners = glm::i64vec4(numberAt<glm::ivec4>(bytes, place));
        const auto side = [&](int axis) {
            return static_cast<int>(
                std::clamp<std::int64_t>(corners[axis + 2] - corners[axis] + 1, 0, INT32_MAX));
        };
        return Size{side(0), side(1)};
    } catch (const std::out_of_range&) {
        return std::nullopt;
    }
}

std::optional<Image> decodeExr(std::string_view original, Size size) {
    Image image{size, PixelFormat::floats};
    const std::size_t length = size.pixels() * image.pixelBytes();
    const Allowance allowance{512 * limits::mebibyte + 6 * length + 3 * original.size(),
                              std::chrono::seconds(10 + length / limits::mebibyte)};
    const std::optional<std::string> answer = runIsolated(exrJob, original, allowance);
    if (!answer || fromBytes<Size>(*answer) != size)
        return std::nullopt;
    image.data.assign(answer->begin() + sizeof size, answer->end());
    return image;
}

std::string encodeExr(const Image& image) {
    // The format wants each channel apart, and in alphabetical order.
    constexpr int channelCount = 4;
    std::array<std::vector<float>, channelCount> planes;
    for (std::size_t i = 0; i < image.size.pixels(); ++i) {
        const glm::vec4 pixel = image.pixel(i);
        for (int channel = 0; channel < channelCount; ++channel)
            planes[channel].push_back(pixel[3 - channel]);
    }
    std::array<unsigned char*, channelCount> pointers{};
    std::array<EXRChannelInfo, channelCount> channels{};
    std::array<int, channelCount> types{};
    for (int channel = 0; channel < channelCount; ++channel) {
        pointers[channel] = reinterpret_cast<unsigned char*>(planes[channel].data());
        channels[channel].name[0] = "ABGR"[channel];
        types[channel] = TINYEXR_PIXELTYPE_FLOAT;
    }
    EXRHeader header{};
    header.num_channels = channelCount;
    header.channels = channels.data();
    header.pixel_types = header.requested_pixel_types = types.data();
    header.compression_type = TINYEXR_COMPRESSIONTYPE_ZIP;
    EXRImage planar{};
    planar.num_channels = channelCount;
    planar.images = pointers.data();
    planar.width = image.size.width;
    planar.height = image.size.height;

    unsigned char* memory = nullptr;
    const std::size_t length = SaveEXRImageToMemory(&planar, &header, &memory, nullptr);
    const std::unique_ptr<unsigned char, void (*)(void*)> owner(memory, std::free);
    if (length == 0)
        throw MachineError("the picture could not be encoded as OpenEXR; use a smaller size");
    return {reinterpret_cast<const char*>(memory), length};
}

} // namespace diorama
