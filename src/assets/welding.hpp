// Finding the vertices that are the same.

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

namespace diorama {

/// For each of `count` items, the first whose key has the same bits. A key is made of 32-bit numbers.
std::vector<std::uint32_t> firstTwins(std::size_t count, const auto& keyOf) {
    const auto wordsOf = [&](std::size_t item) {
        const auto key = keyOf(item);
        std::array<std::uint32_t, sizeof key / 4> words{};
        std::memcpy(words.data(), &key, sizeof words);
        return words;
    };
    constexpr std::uint32_t vacant = UINT32_MAX;
    std::vector<std::uint32_t> table(std::bit_ceil(count * 2 + 1), vacant);
    std::vector<std::uint32_t> twins(count);
    for (std::uint32_t item = 0; item < count; ++item) {
        const auto words = wordsOf(item);
        std::uint64_t hash = 0;
        for (const std::uint32_t word : words)
            hash = (std::rotl(hash, 29) ^ word) * 0x9E3779B97F4A7C15;
        std::size_t slot = hash >> 32 & (table.size() - 1);
        while (table[slot] != vacant && wordsOf(table[slot]) != words)
            slot = (slot + 1) & (table.size() - 1);
        twins[item] = table[slot] = std::min(table[slot], item);
    }
    return twins;
}

} // namespace diorama
