// Whether two parts of a scene say the same, going by keys.hpp. Where they are written does not count.
#pragma once

#include "base/archive.hpp"
#include "scene/keys.hpp"

namespace diorama {

struct KeyValues {
    void operator()(std::string& /*out*/, const Json* /*place*/) const {}

    template <HasKeys T>
    void operator()(std::string& out, const T& part) const {
        auto add = [&](const Key& /*key*/, const auto& member) { archive::write(out, member, *this); };
        declareKeys(add, const_cast<T&>(part)); // It is only read.
    }
};

template <class... T>
Hash hashOfKeys(const T&... parts) {
    return hashWith(KeyValues(), parts...);
}

} // namespace diorama
