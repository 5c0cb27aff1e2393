// A folder that a test fills with files, and the means to load them.
#pragma once

#include "frame/animator.hpp"
#include "load/loader.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

namespace diorama::test {

using Settings = std::vector<std::string>;

class Sandbox {
public:
    Sandbox();
    Sandbox(const Sandbox&) = delete;
    Sandbox& operator=(const Sandbox&) = delete;
    ~Sandbox();

    const fs::path& path() const { return path_; }
    fs::path operator/(const fs::path& name) const { return path_ / name; }

    /// In place, making folders as needed.
    fs::path write(const fs::path& name, std::string_view bytes) const;
    std::string read(const fs::path& name) const;

    /// Four bytes a pixel, by stb's writer rather than the product's.
    void writePng(const fs::path& name, int width, const std::vector<std::uint32_t>& rrggbbaa) const;

    /// corners.png: red and green above, blue and yellow below.
    void writeCorners() const;

    /// Every file, hidden ones too.
    std::vector<std::string> list(const fs::path& folder = ".") const;

    /// Writes scene.json and loads it.
    LoadResult tryLoad(std::string_view json, const Settings& settings = {}) const;

    /// The same, and there must be no errors.
    std::shared_ptr<const Stage> load(std::string_view json, const Settings& settings = {}) const;

private:
    fs::path path_;
};

fs::path repository();
std::string readFile(const fs::path& path);
std::string describe(const Diagnostics& diagnostics);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Equal to numbers that are each within `tolerance`.
struct Close {
    std::vector<double> numbers;
    double tolerance = 1e-9;

    bool operator==(const Close& other) const;
};

std::ostream& operator<<(std::ostream& out, const Close& close);

/// A vector's or a matrix's numbers, column by column.
template <class T>
Close numbersOf(const T& value) {
    const auto* first = glm::value_ptr(value);
    return {{first, first + sizeof value / sizeof *first}, 0};
}

} // namespace diorama::test
