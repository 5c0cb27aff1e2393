// Plain data to bytes and back, for caches, cache keys and pipes. The bytes suit only the same build.
//
// Every member of a struct takes part, so a new member cannot be forgotten. A pointer does not compile unless
// the caller says what it stands for, in a set of `void(std::string& out, const T&)` overloads.
#pragma once

#include "base/hash.hpp"
#include "base/members.hpp"

#include <cstring>
#include <filesystem>
#include <optional>
#include <ranges>
#include <stdexcept>
#include <string>
#include <variant>

namespace diorama {
namespace archive {

struct NoOverloads {};

template <class T, template <class...> class Template>
inline constexpr bool isA = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool isA<Template<Arguments...>, Template> = true;

template <class T>
concept Resizable = requires(T& value) { value.resize(0); };

/// Whether its memory is exactly its value, with no padding and no pointer.
template <class T, class Overloads = NoOverloads>
constexpr bool isPacked() {
    if constexpr (std::is_invocable_v<const Overloads&, std::string&, const T&> || std::is_pointer_v<T> ||
                  !std::is_trivially_copyable_v<T> || isA<T, std::optional> || isA<T, std::variant> ||
                  std::ranges::view<T>)
        return false;
    else if constexpr (std::ranges::range<T>)
        return isPacked<std::ranges::range_value_t<T>, Overloads>();
    else if constexpr (std::is_aggregate_v<T>)
        return []<class... Member>(std::tuple<Member&...>* /*members*/) {
            // NOLINTNEXTLINE(bugprone-sizeof-expression): a member may be a pointer, and is then not packed.
            return (isPacked<Member, Overloads>() && ...) && (sizeof(Member) + ... + 0) == sizeof(T);
        }(static_cast<decltype(membersOf(std::declval<T&>()))*>(nullptr));
    else
        return true;
}

template <class T, class Overloads = NoOverloads>
void write(std::string& out, const T& value, const Overloads& overloads = {});

/// For an overload that changes a copy of its struct, and then wants the usual bytes.
template <class T, class Overloads>
void writeMembers(std::string& out, const T& value, const Overloads& overloads) {
    std::apply([&](const auto&... member) { (archive::write(out, member, overloads), ...); },
               membersOf(value));
}

template <class T, class Overloads>
void write(std::string& out, const T& value, const Overloads& overloads) {
    const auto add = [&](const auto&... parts) { (archive::write(out, parts, overloads), ...); };
    if constexpr (std::is_invocable_v<const Overloads&, std::string&, const T&>) {
        overloads(out, value);
    } else if constexpr (isPacked<T, Overloads>()) {
        out.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
        add(value.string());
    } else if constexpr (isA<T, std::optional>) {
        add(value.has_value());
        if (value)
            add(*value);
    } else if constexpr (isA<T, std::variant>) {
        add(value.index());
        std::visit(add, value);
    } else if constexpr (isA<T, std::pair>) {
        add(value.first, value.second);
    } else if constexpr (std::ranges::range<T>) {
        using Element = std::ranges::range_value_t<T>;
        add(std::size(value));
        if constexpr (std::ranges::contiguous_range<T> && isPacked<Element, Overloads>())
            out.append(reinterpret_cast<const char*>(std::data(value)), std::size(value) * sizeof(Element));
        else
            for (const Element& element : value)
                add(element);
    } else {
        static_assert(std::is_aggregate_v<T>, "give an overload that says what this type stands for");
        writeMembers(out, value, overloads);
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
    if constexpr (isPacked<T>()) {
        take(in, &value, sizeof value);
    } else if constexpr (isA<T, std::optional>) {
        bool hasValue = false;
        archive::read(in, hasValue);
        if (hasValue)
            archive::read(in, value.emplace());
    } else if constexpr (std::ranges::range<T>) {
        using Element = std::ranges::range_value_t<T>;
        std::size_t count = 0;
        archive::read(in, count);
        if (count > in.size())
            throw std::out_of_range("archive is cut short");
        if constexpr (Resizable<T>)
            value.resize(count);
        if constexpr (isPacked<Element>())
            take(in, value.data(), value.size() * sizeof(Element));
        else
            for (Element& element : value)
                archive::read(in, element);
    } else {
        std::apply([&](auto&... member) { (archive::read(in, member), ...); }, membersOf(value));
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

template <class Overloads, class... T>
Hash hashWith(const Overloads& overloads, const T&... values) {
    std::string bytes;
    (archive::write(bytes, values, overloads), ...);
    return hashBytes(bytes);
}

template <class... T>
Hash hashOf(const T&... values) {
    return hashBytes(toBytes(values...));
}

} // namespace diorama
