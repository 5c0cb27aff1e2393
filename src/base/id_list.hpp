// A list with an index type of its own, so that an index says which list it is for.
#pragma once

#include <vector>

namespace diorama {

/// `Id` is an enumeration with no values, as in `enum class ImageId : int {};`.
template <class Id, class T>
class IdList : public std::vector<T> {
public:
    T& operator[](Id id) { return this->data()[static_cast<std::size_t>(id)]; }
    const T& operator[](Id id) const { return this->data()[static_cast<std::size_t>(id)]; }

    Id add(T value) {
        this->push_back(std::move(value));
        return idOf(this->back());
    }

    Id idOf(const T& element) const { return static_cast<Id>(&element - this->data()); }
};

} // namespace diorama
