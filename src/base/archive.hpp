// Plain data to bytes and back, for caches, cache keys and pipes. The bytes suit only the same build.
//
// A struct takes part by listing its members: `auto fields() { return std::tie(a, b); }`.
// One without that list is copied as memory, so it must hold no pointers, and no padding if it is hashed.
#pragma once

#include "base/hash.hpp"

#include <cstring>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>

namespace diorama {
namespace archive {

template <class T>
concept Record = requires(T& value) { value.fields(); };

template <class T>
concept Sequence = requires(T& value) { value.resize(0); };

template <class T>
concept Flat = std::is_trivially_copyable_v<T> && !Record<T> && !std::is_pointer_v<T>;

template <class T>
void write(std::string& out, const T& value) {
    if constexpr (Record<T>) {
        // fields() serves reading too, so it is not const. Nothing is changed through it here.
        std::apply([&](const auto&... field) { (write(out, field), ...); }, const_cast<T&>(value).fields());
    } else if constexpr (Sequence<T>) {
        using Element = typename T::value_type;
        write(out, value.size());
        if constexpr (Flat<Element>) {
            out.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(Element));
        } else {
            for (const Element& element : value)
                write(out, element);
        }
    } else {
        static_assert(Flat<T>, "give this type a fields() list");
        out.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
}

inline void take(std::string_view& in, void* destination, std::size_t size) {
    if (size > in.size())
        throw std::out_of_range("archive is cut short");
    if (size > 0)
        std::memcpy(destination, in.data(), size);
    in.remove_prefix(size);
}

template <class T>
void read(std::string_view& in, T& value) {
    if constexpr (Record<T>) {
        std::apply([&](auto&... field) { (read(in, field), ...); }, value.fields());
    } else if constexpr (Sequence<T>) {
        using Element = typename T::value_type;
        std::size_t count = 0;
        read(in, count);
        if (count > in.size())
            throw std::out_of_range("archive is cut short");
        value.resize(count);
        if constexpr (Flat<Element>) {
            take(in, value.data(), count * sizeof(Element));
        } else {
            for (Element& element : value)
                read(in, element);
        }
    } else {
        take(in, &value, sizeof value);
    }
}

} // namespace archive

template <class... T>
std::string toBytes(const T&... values) {
    std::string bytes;
    (archive::write(bytes, values), ...);
    return bytes;
}

/// Throws std::out_of_range if the bytes end early.
template <class T>
T fromBytes(std::string_view bytes) {
    T value{};
    archive::read(bytes, value);
    return value;
}

template <class... T>
Hash hashOf(const T&... values) {
    return hashBytes(toBytes(values...));
}

} // namespace diorama
