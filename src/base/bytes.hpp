// Whole numbers in a file's bytes. One that lies past the end reads as 0.

#pragma once

#include <string_view>

namespace diorama {

inline std::size_t bigEndianAt(std::string_view bytes, std::size_t place, std::size_t width) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < width && place + width <= bytes.size(); ++i)
        value = value << 8 | static_cast<unsigned char>(bytes[place + i]);
    return value;
}

inline std::size_t littleEndianAt(std::string_view bytes, std::size_t place, std::size_t width) {
    std::size_t value = 0;
    for (std::size_t i = width; i > 0 && place + width <= bytes.size(); --i)
        value = value << 8 | static_cast<unsigned char>(bytes[place + i - 1]);
    return value;
}

} // namespace diorama
