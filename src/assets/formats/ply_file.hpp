// A PLY file's header, and its records one after another. What they mean is in ply.cpp.

#pragma once

#include "assets/formats/scanner.hpp"
#include "assets/import.hpp"

namespace diorama {

class PlyFile {
public:
    enum class Type : std::uint8_t {
        int8,
        uint8,
        int16,
        uint16,
        int32,
        uint32,
        float32,
        float64,
        int64,
        uint64
    };

    struct Property {
        std::string name; ///< In lower case, as an element's is.
        Type type = Type::float32;
        std::optional<Type> countType; ///< For a list.

        double value = 0; ///< These two are of the record that was read last.
        std::vector<double> list;
    };

    struct Element {
        std::string name;
        std::size_t count = 0;
        std::vector<Property> properties;

        /// The first of a space-separated list of names that it has, or null.
        const Property* find(std::string_view names) const;
    };

    /// `bytes` must outlive this.
    PlyFile(const Import& import, std::string_view bytes);

    /// Call it for each record of each element, in order. False where a text file ends early.
    bool read(Element& element);

    std::vector<Element> elements;
    std::vector<std::string_view> textures; ///< From MeshLab's comments.

private:
    void readHeader(std::string_view& bytes);
    void declare(std::string_view keyword, Scanner& line);
    void warnOf(std::string_view word, std::string_view expected);
    double nextText();
    double nextBinary(Type type);

    const Import& import_;
    std::string storage_;
    bool hasWarned_ = false;
    bool isText_ = true;
    bool isBigEndian_ = false;
    std::string_view binary_;
    Scanner text_{""};
    Scanner line_{""};
    std::strong_ordering linesToRecords_ = std::strong_ordering::equal;
};

} // namespace diorama
