// A glTF file, parsed, with its buffers fetched and checked access to what is in them.
#pragma once

#include "assets/import.hpp"

#include <fmt/format.h>
#include <tiny_gltf.h>

namespace diorama {

class GltfFile {
public:
    /// `bytes` must outlive this.
    GltfFile(const Import& source, std::string_view bytes);

    /// `list[index]`, or an error that says who asked for what.
    template <class T>
    const T& at(const std::vector<T>& list, int index, std::string_view what, std::string_view user) const {
        if (index < 0 || static_cast<std::size_t>(index) >= list.size())
            import.fail(user,
                        fmt::format("it refers to {} {}, and the file has {}", what, index, list.size()));
        return list[index];
    }

    std::string_view viewBytes(int view, std::string_view user) const;

    /// Counts numbers about to be unpacked against what a file of this size can honestly hold.
    void spend(std::size_t numbers, std::string_view user);

    const Import& import;
    tinygltf::Model gltf; ///< Without buffers and images, which are fetched here instead.
    std::vector<ModelImage> images;

private:
    std::string_view keep(std::string bytes);
    std::string_view fetchBuffer(const std::string& uri, std::string_view part);
    std::string_view slice(int buffer, double offset, double length, std::string_view part) const;
    std::string_view decodeMeshopt(const tinygltf::Value& extension, std::string_view part);
    void resolveViews();

    std::vector<std::unique_ptr<std::string>> storage_;
    std::vector<std::string_view> buffers_;
    std::vector<std::string_view> views_;
    std::size_t inputBytes_;
    std::size_t spent_ = 0;
};

/// Extensions arrive as loose JSON. These read it, and give the fallback for anything of the wrong type.
const tinygltf::Value& memberOf(const tinygltf::Value& object, const char* key);
const tinygltf::Value& extensionOf(const tinygltf::ExtensionMap& extensions, const char* name);
std::span<const tinygltf::Value> elementsOf(const tinygltf::Value& value);
double numberOf(const tinygltf::Value& value, double fallback);
int indexOf(const tinygltf::Value& value);

} // namespace diorama
