// The members of a plain struct, found by the compiler, so that no list of them has to be kept.
#pragma once

#include <tuple>
#include <type_traits>
#include <utility>

namespace diorama {
namespace members {

inline constexpr std::size_t most = 20;

struct Anything {
    template <class T>
    operator T() const; // NOLINT(google-explicit-constructor)
};

/// A struct has as many members as the longest list that can initialise it.
template <class T, std::size_t Count = most + 1>
constexpr std::size_t countOf() {
    constexpr bool fits = []<std::size_t... Index>(std::index_sequence<Index...>) {
        return requires { T{(void(Index), Anything())...}; };
    }(std::make_index_sequence<Count>());
    if constexpr (fits)
        return Count;
    else
        return countOf<T, Count - 1>();
}

} // namespace members

/// References to each member, as a tuple. The struct must have no base class and no constructor.
template <class T>
auto membersOf(T& value) { // NOLINT(readability-function-size)
    constexpr std::size_t count = members::countOf<std::remove_const_t<T>>();
    static_assert(count <= members::most, "add a line below");
    // clang-format off
#define DIORAMA_TIE(n, ...) if constexpr (count == (n)) { auto& [__VA_ARGS__] = value; return std::tie(__VA_ARGS__); }
    DIORAMA_TIE(1, a)
    DIORAMA_TIE(2, a, b)
    DIORAMA_TIE(3, a, b, c)
    DIORAMA_TIE(4, a, b, c, d)
    DIORAMA_TIE(5, a, b, c, d, e)
    DIORAMA_TIE(6, a, b, c, d, e, f)
    DIORAMA_TIE(7, a, b, c, d, e, f, g)
    DIORAMA_TIE(8, a, b, c, d, e, f, g, h)
    DIORAMA_TIE(9, a, b, c, d, e, f, g, h, i)
    DIORAMA_TIE(10, a, b, c, d, e, f, g, h, i, j)
    DIORAMA_TIE(11, a, b, c, d, e, f, g, h, i, j, k)
    DIORAMA_TIE(12, a, b, c, d, e, f, g, h, i, j, k, l)
    DIORAMA_TIE(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
    DIORAMA_TIE(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
    DIORAMA_TIE(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
    DIORAMA_TIE(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
    DIORAMA_TIE(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
    DIORAMA_TIE(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
    DIORAMA_TIE(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
    DIORAMA_TIE(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
#undef DIORAMA_TIE
    if constexpr (count == 0) return std::tuple();
    // clang-format on
}

} // namespace diorama
