// Wavefront OBJ. It is read twice, because a face may come before its vertices.

#include "assets/formats/classic.hpp"
#include "assets/formats/mesher.hpp"
#include "assets/formats/mtl.hpp"
#include "assets/formats/scanner.hpp"
#include "base/limits.hpp"

#include <set>
#include <unordered_map>

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace diorama {
namespace {

class ObjImporter {
public:
    ObjImporter(const Import& import, std::string_view text) : import_(import), text_(text) {}

    Model run() {
        model_.materials.push_back(plainMaterial());
        forEachStatement([&](std::string_view keyword, Scanner& line) { readData(keyword, line); });
        if (!mesher_.colors.empty())
            mesher_.colors.resize(mesher_.positions.size(), uncolored);
        normalizeColors(mesher_.colors);
        totals_ = {mesher_.positions.size(), mesher_.uvs.size(), mesher_.normals.size()};
        forEachStatement([&](std::string_view keyword, Scanner& line) { readShape(keyword, line); });
        if (corners_.empty())
            mesher_.addCloud(material_);
        mesher_.finish(import_, model_);
        return std::move(model_);
    }

private:
    static constexpr glm::vec4 uncolored{0.8, 0.8, 0.8, 0};

    void forEachStatement(const auto& visit) {
        std::string joined;
        for (Scanner lines(text_); !lines.atEnd();) {
            statement_ = lines.rest().begin();
            std::string_view text = lines.line();
            const auto continues = [&] { return text.ends_with('\\') || text.ends_with("\\\r"); };
            if (continues() && !text.starts_with('#')) {
                for (joined.clear(); continues(); text = lines.line())
                    joined.append(text.substr(0, text.rfind('\\'))).append(" ");
                text = joined.append(text);
            }
            Scanner line(text);
            visit(line.word(), line);
        }
    }

    [[noreturn]] void fail(std::string_view cause) const {
        import_.fail(fmt::format("line {}", 1 + std::count(text_.begin(), statement_,
                                                           contains(text_, "\n") ? '\n' : '\r')),
                     cause);
    }

    void readVertex(Scanner& line) {
        std::array<double, 7> n{};
        const std::size_t count = line.numbers(n);
        if (count < 2)
            fail("a vertex needs three numbers");
        mesher_.positions.push_back(Vec3(n[0], n[1], n[2]) / (count == 4 && n[3] != 0 ? n[3] : 1));
        if (count >= 6) {
            mesher_.colors.resize(mesher_.positions.size(), uncolored);
            mesher_.colors.back() = {n[3], n[4], n[5], 1};
        }
    }

    /// ZBrush's: a mask, red, green and blue in hexadecimal, for each vertex in turn.
    void readPaint(std::string_view digits) {
        for (; digits.size() >= 8; digits.remove_prefix(8)) {
            std::uint32_t bits = 0;
            std::from_chars(digits.begin(), digits.begin() + 8, bits, 16);
            mesher_.colors.push_back(glm::vec4(bits >> 16 & 255, bits >> 8 & 255, bits & 255, 255) / 255.0F);
        }
    }

    /// The line is one name, which may have spaces in it, or several.
    void readLibraries(std::string_view names) {
        std::vector<fs::path> paths{import_.findTexture(names)};
        if (!import_.files.exists(paths[0]) && contains(lowerCase(names), ".mtl ")) {
            paths.clear();
            for (Scanner line(names); !line.atEnd();)
                paths.push_back(import_.findTexture(line.word()));
        } else if (const fs::path beside = fs::path(import_.path).replace_extension(".mtl");
                   !import_.files.exists(paths[0]) && import_.files.exists(beside)) {
            paths = {beside}; // The two have been renamed together.
        }
        for (const fs::path& path : paths) {
            try {
                std::string storage;
                if (libraries_.insert(path).second)
                    materials_.add(
                        std::string(narrowText(import_.files.read(path, limits::sceneBytes), storage)));
            } catch (const InputError& error) {
                import_.diagnostics.warning(Code::missingFile, wholeFile(import_.path),
                                            fmt::format("its materials are left out: {}", error.what()),
                                            error.diagnostic.remedy);
            }
        }
    }

    void readData(std::string_view keyword, Scanner& line) {
        if (keyword == "v") {
            readVertex(line);
        } else if (keyword == "vt" || keyword == "vn" || keyword == "vc") {
            Vec3 n(0);
            line.numbers({&n.x, 3});
            if (keyword == "vt")
                mesher_.uvs.emplace_back(n);
            else if (keyword == "vn")
                mesher_.normals.emplace_back(n);
            else
                mesher_.colors.emplace_back(n, 1);
        } else if (keyword == "#MRGB") {
            readPaint(line.word());
        } else if (keyword == "mtllib" && !line.atEnd()) {
            readLibraries(trimmed(line.rest()));
        } else if (keyword == "curv" || keyword == "surf") {
            import_.ignore("its free-form curves and surfaces", "export them as polygons");
        }
    }

    int materialCalled(const std::string& name) {
        const std::optional<int> found = materials_.materialCalled(name, import_, model_);
        if (!found && !materials_.empty() && !isOneOf(lowerCase(name), "(null) none default") &&
            !name.empty())
            import_.ignore(fmt::format("the material \"{}\", which no MTL file defines", name),
                           "define it with newmtl");
        return found.value_or(0);
    }

    /// As in 1, 1/2, 1//3 or 1/2/3. A number below zero counts back from the last so far.
    Corner readCorner(std::string_view word) const {
        std::array<std::uint32_t, 3> indices{Corner::absent, Corner::absent, Corner::absent};
        const char* at = word.begin();
        for (std::size_t list = 0; list < 3 && at < word.end(); ++list, ++at) {
            std::int32_t number = 0;
            at = std::from_chars(at + (*at == '+' ? 1 : 0), word.end(), number).ptr;
            const std::int64_t index =
                number < 0 ? static_cast<std::int64_t>(seen_[list]) + number : number - 1;
            if (index >= 0 && std::cmp_less(index, totals_[list]))
                indices[list] = static_cast<std::uint32_t>(index);
            else if (list == 0)
                fail(fmt::format("index {} is out of range for {} vertices", word.substr(0, 40), totals_[0]));
            else if (list == 1 && totals_[1] == 0 && index >= 0 && std::cmp_less(index, totals_[2]))
                indices[2] = static_cast<std::uint32_t>(index); // Some write 1/3 for 1//3.
        }
        const bool hasColor = !mesher_.colors.empty() && mesher_.colors[indices[0]].a != 0;
        return {indices[0], indices[1], indices[2], hasColor ? indices[0] : Corner::absent};
    }

    /// Faces in one smoothing group share their normals, and group 0 is flat.
    void smooth(std::uint32_t group) {
        const glm::vec3 normal = mesher_.normalOf(corners_);
        const auto flat = static_cast<std::uint32_t>(mesher_.normals.size());
        for (Corner& corner : corners_) {
            corner.normal = group == 0 ? flat
                                       : smoothed_
                                             .try_emplace(std::uint64_t{group} << 32 | corner.position,
                                                          mesher_.normals.size())
                                             .first->second;
            if (corner.normal == mesher_.normals.size())
                mesher_.normals.emplace_back(0);
            mesher_.normals[corner.normal] += normal;
        }
    }

    void readShape(std::string_view keyword, Scanner& line) {
        if (keyword == "f" || keyword == "l" || keyword == "p") {
            if (line.atEnd() || line.rest().starts_with('#'))
                return;
            corners_.clear();
            while (!line.atEnd() && !line.rest().starts_with('#'))
                corners_.push_back(readCorner(line.word()));
            if (keyword == "f" && smoothing_ && corners_.size() > 2 && corners_[0].normal == Corner::absent)
                smooth(*smoothing_);
            mesher_.add(keyword == "f"   ? Primitive::triangles
                        : keyword == "l" ? Primitive::lines
                                         : Primitive::points,
                        material_, corners_);
        } else if (keyword == "v" || keyword == "vt" || keyword == "vn") {
            ++seen_[keyword == "v" ? 0 : keyword == "vt" ? 1 : 2];
        } else if (keyword == "usemtl") {
            material_ = materialCalled(std::string(trimmed(line.rest())));
        } else if (keyword == "s") {
            const std::string_view group = line.word();
            smoothing_ = static_cast<std::uint32_t>(
                std::clamp(parseNumber(group).value_or(group == "on" ? 1 : 0), 0.0, 4e9));
        }
    }

    const Import& import_;
    std::string_view text_;
    const char* statement_ = nullptr;
    Model model_;
    Mesher mesher_;
    std::set<fs::path> libraries_;
    MtlLibrary materials_;
    std::array<std::size_t, 3> totals_{}; ///< These two are of positions, UVs and normals.
    std::array<std::size_t, 3> seen_{};
    int material_ = 0;
    std::optional<std::uint32_t> smoothing_;
    std::unordered_map<std::uint64_t, std::uint32_t> smoothed_; ///< By group and position, a normal.
    std::vector<Corner> corners_;
};

} // namespace

Model importObj(const Import& import, std::string_view bytes) {
    std::string storage;
    return ObjImporter(import, narrowText(bytes, storage)).run();
}

} // namespace diorama
