#include "support/sandbox.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace diorama::test {

Sandbox::Sandbox() {
    std::string pattern = fs::temp_directory_path() / "diorama-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
        throw std::runtime_error("cannot make a temporary folder");
    path_ = pattern;
}

Sandbox::~Sandbox() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path Sandbox::write(const fs::path& name, std::string_view bytes) const {
    fs::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
}

std::string Sandbox::read(const fs::path& name) const {
    return readFile(path_ / name);
}

void Sandbox::writePng(const fs::path& name, int width, const std::vector<std::uint32_t>& rrggbbaa) const {
    std::vector<std::uint8_t> bytes;
    for (const std::uint32_t pixel : rrggbbaa)
        for (int shift = 24; shift >= 0; shift -= 8)
            bytes.push_back(static_cast<std::uint8_t>(pixel >> shift));
    REQUIRE(stbi_write_png(write(name, "").c_str(), width, static_cast<int>(rrggbbaa.size()) / width, 4,
                           bytes.data(), 0) != 0);
}

void Sandbox::writeCorners() const {
    writePng("corners.png", 2, {0xff0000ff, 0x00ff00ff, 0x0000ffff, 0xffff00ff});
}

std::vector<std::string> Sandbox::list(const fs::path& folder) const {
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(path_ / folder))
        names.push_back(entry.path().filename());
    std::ranges::sort(names);
    return names;
}

LoadResult Sandbox::tryLoad(std::string_view json, const Settings& settings) const {
    return Loader(DiskCache::forUser()).load({write("scene.json", json), settings});
}

std::shared_ptr<const Stage> Sandbox::load(std::string_view json, const Settings& settings) const {
    const LoadResult result = tryLoad(json, settings);
    REQUIRE_MESSAGE(result.stage, describe(result.diagnostics));
    return result.stage;
}

fs::path repository() {
    return DIORAMA_SOURCE_DIR;
}

std::string readFile(const fs::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

std::string describe(const Diagnostics& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics.all())
        text += formatDiagnostic(diagnostic, false);
    return text;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

bool Close::operator==(const Close& other) const {
    return std::ranges::equal(numbers, other.numbers, [&](double a, double b) {
        return std::abs(a - b) <= std::max(tolerance, other.tolerance);
    });
}

std::ostream& operator<<(std::ostream& out, const Close& close) {
    return out << fmt::format("[{}]", fmt::join(close.numbers, ", "));
}

} // namespace diorama::test
