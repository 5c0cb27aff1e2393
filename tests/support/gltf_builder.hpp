// Small glTF files, built in memory.
#pragma once

#include "support/sandbox.hpp"

#include <nlohmann/json.hpp>

namespace diorama::test {

class GltfBuilder {
public:
    /// Adds the bytes to the buffer, and returns their view's index.
    template <class T>
    std::size_t view(const std::vector<T>& values) {
        buffer_.resize((buffer_.size() + 3) / 4 * 4);
        json["bufferViews"].push_back(
            {{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", values.size() * sizeof(T)}});
        buffer_.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
        return json["bufferViews"].size() - 1;
    }

    /// `type` is "SCALAR", "VEC3" and so on. Returns the accessor's index.
    template <class T = float>
    std::size_t accessor(const std::string& type, const std::vector<T>& values, bool normalized = false) {
        const std::size_t width = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
        const int component = std::is_same_v<T, float>
                                  ? 5126
                                  : 5120 + 2 * (int{sizeof(T)} - 1) + (std::is_unsigned_v<T> ? 1 : 0);
        json["accessors"].push_back({{"bufferView", view(values)},
                                     {"componentType", component},
                                     {"type", type},
                                     {"count", values.size() / width},
                                     {"normalized", normalized}});
        return json["accessors"].size() - 1;
    }

    /// The one mesh: a unit square facing +Z, with UVs. Its vertices run left to right, top row first.
    void addSquare() {
        attributes() = {
            {"POSITION", accessor("VEC3", {-0.5, 0.5, 0, 0.5, 0.5, 0, -0.5, -0.5, 0, 0.5, -0.5, 0})},
            {"TEXCOORD_0", accessor("VEC2", {0, 0, 1, 0, 0, 1, 1, 1})}};
        primitive()["indices"] = accessor<std::uint16_t>("SCALAR", {0, 2, 3, 0, 3, 1});
    }

    nlohmann::json& primitive() { return json["meshes"][0]["primitives"][0]; }
    nlohmann::json& attributes() { return primitive()["attributes"]; }

    /// Merges JSON text into the document.
    void merge(std::string_view patch) { json.merge_patch(nlohmann::json::parse(patch)); }

    /// As model.gltf, with its buffer in a file whose name needs percent-encoding.
    void write(const Sandbox& sandbox) {
        sandbox.write("model data.bin", buffer_);
        if (!json.contains("buffers") || json["buffers"][0].is_null())
            json["buffers"][0] = {{"uri", "model%20data.bin"}, {"byteLength", buffer_.size()}};
        sandbox.write("model.gltf", json.dump());
    }

    nlohmann::json json = nlohmann::json::parse(R"({"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}]})");

private:
    std::string buffer_;
};

} // namespace diorama::test
