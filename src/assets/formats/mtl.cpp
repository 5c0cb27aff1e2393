#include "assets/formats/mtl.hpp"

#include "assets/formats/classic.hpp"
#include "assets/formats/scanner.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace diorama {
namespace {

/// What follows each keyword, which is in lower case.
using Statements = std::map<std::string, std::string_view, std::less<>>;

class MtlMaterial {
public:
    MtlMaterial(const Import& import, Model& model, Statements statements, bool isBlenders)
        : import_(import), model_(model), statements_(std::move(statements)), isBlenders_(isBlenders) {}

    ModelMaterial read() {
        readMaps();
        readFactors();
        for (const auto& [keyword, rest] : statements_)
            if (!rest.empty() && (keyword.starts_with("map_") || isOneOf(keyword, "bump disp decal refl")))
                import_.ignore(fmt::format("the {} of its materials", keyword));
        return material_;
    }

private:
    /// Of the first of these keywords that is there. It then counts as read.
    std::string_view take(std::string_view keywords) {
        for (const std::string_view keyword : split(keywords, ' '))
            if (const auto found = statements_.find(keyword); found != statements_.end())
                return statements_.extract(found).mapped();
        return "";
    }

    std::optional<double> number(std::string_view keyword) {
        const std::optional<Vec3> numbers = color(keyword);
        return numbers ? std::optional(numbers->x) : std::nullopt;
    }

    /// One number is a grey.
    std::optional<Vec3> color(std::string_view keyword) {
        Scanner line(take(keyword));
        if (line.rest().starts_with("-halo"))
            line.word();
        Vec3 numbers(0);
        const std::size_t count = line.numbers({&numbers.x, 3});
        if (count == 0 && !line.atEnd())
            import_.ignore(fmt::format("a {} that is given as \"{}\"", keyword, line.word()),
                           "give it as red, green and blue");
        if (count == 0 || !std::isfinite(glm::length(numbers)))
            return std::nullopt;
        return count < 3 ? Vec3(numbers.x) : numbers;
    }

    void readMap(std::string_view keywords, MapKind kind) {
        Scanner line(take(keywords));
        TextureMap map;
        Vec3 scale(1);
        Vec3 offset(0);
        while (!line.atEnd() && line.rest().starts_with('-')) {
            Scanner after = line;
            const std::string option = lowerCase(after.word());
            const bool takesWord = isOneOf(option, "-clamp -blendu -blendv -cc -imfchan -type");
            if (!takesWord && !isOneOf(option, "-s -o -t -mm -bm -boost -texres"))
                break; // It is the file's name.
            const std::string word = takesWord ? lowerCase(after.word()) : "";
            Vec3 numbers(option == "-s" ? 1 : 0);
            const int most = takesWord ? 0 : option.size() == 2 ? 3 : option == "-mm" ? 2 : 1;
            for (int i = 0; i < most && parseNumber(Scanner(after).word());
                 ++i) // A name may start with digits.
                numbers[i] = after.number().value_or(0);
            line = after;
            if (option == "-s" || option == "-o")
                (option == "-s" ? scale : offset) = numbers;
            else if (option == "-bm" && kind == MapKind::normal)
                material_.normalScale = numbers.x;
            else if (option == "-clamp" && word == "on")
                map.sampling.wrapU = map.sampling.wrapV = Wrap::clamp;
            else if ((option == "-mm" && numbers != Vec3(0, 1, 0)) ||
                     (option == "-t" && numbers != Vec3(0)) ||
                     (option == "-imfchan" && !isOneOf(word, "l m r")))
                import_.ignore(fmt::format("the option {} of its maps", option));
        }
        std::string_view name = trimmed(line.rest());
        if (name.size() > 2 && name.starts_with('"') && name.ends_with('"'))
            name = name.substr(1, name.size() - 2);
        if (name.empty())
            return;
        TextureMap& added = addMap(import_, model_, material_, kind, {import_.findTexture(name)});
        added = {added.image, 0, map.sampling, uvTransformFromBelow(scale, offset)};
    }

    void readMaps() {
        // Nothing is lost with an ambient map that repeats the colour's, or with a second name for the bumps.
        if (statements_.contains("map_kd") && statements_["map_ka"] == statements_["map_kd"])
            take("map_ka");
        readMap("map_kd", MapKind::color);
        readMap("map_ke map_emissive", MapKind::emissive);
        readMap("norm map_kn map_bump bump", MapKind::normal);
        take("map_bump");
        take("bump");
        readMap("map_d", MapKind::opacity);
        readMap("map_ks", MapKind::specularColor);
        readMap("map_ps", MapKind::sheenColor);
        readMap(isBlenders_ ? "map_pr map_ns" : "map_pr", MapKind::roughness);
        readMap(isBlenders_ ? "map_pm map_refl refl" : "map_pm", MapKind::metallic);
    }

    void readFactors() {
        const double model = number("illum").value_or(2);
        const Vec3 filter = color("tf").value_or(Vec3(1));
        const double mayasOpacity = model == 4 ? (filter.r + filter.g + filter.b) / 3 : 1;
        applyPhong({color("kd").value_or(Phong().diffuse), color("ke").value_or(Vec3(0)),
                    number("d").value_or(1 - number("tr").value_or(1 - mayasOpacity)),
                    number("ns").value_or(0)},
                   material_);
        const bool isBlendersMetal = isBlenders_ && (model == 3 || model == 6);
        if (!material_.hasMap(MapKind::metallic))
            material_.metallic = number("pm").value_or(isBlendersMetal ? number("ka").value_or(0) : 0);
        if (!material_.hasMap(MapKind::roughness))
            material_.roughness = number("pr").value_or(material_.roughness);

        Layers& layers = material_.layers;
        if (!material_.hasMap(MapKind::specularColor)) { // A half is the usual highlight.
            const Vec3 strength = glm::clamp(2.0 * color("ks").value_or(Vec3(0.5)), 0.0, 1.0);
            layers.specular = std::max({strength.r, strength.g, strength.b});
            layers.specularColor = layers.specular > 0 ? strength / layers.specular : Vec3(1);
        }
        layers.sheenColor = Vec3(material_.hasMap(MapKind::sheenColor) ? 1 : number("ps").value_or(0));
        layers.sheenRoughness = 0.5;
        layers.clearcoat = number("pc").value_or(0);
        layers.clearcoatRoughness = number("pcr").value_or(0);
        layers.anisotropy = number("aniso").value_or(0);
        layers.anisotropyRotation = 2 * pi * number("anisor").value_or(0);
        if (!isBlenders_ && (model == 6 || model == 7) && material_.alphaMode == AlphaMode::opaque) {
            layers.transmission = 1;
            layers.ior = std::max(number("ni").value_or(1.5), 1.0);
            material_.color = filter == Vec3(1) ? material_.color : Vec4(srgbToLinear(filter), 1);
        }
    }

    const Import& import_;
    Model& model_;
    Statements statements_;
    bool isBlenders_;
    ModelMaterial material_ = plainMaterial();
};

} // namespace

void MtlLibrary::add(std::string text) {
    const bool isBlenders = contains(text.substr(0, 100), "Blender");
    for (Scanner lines(texts_.emplace_back(std::move(text))); !lines.atEnd();)
        if (Scanner line(lines.line()); equalIgnoringCase(line.word(), "newmtl")) {
            const std::string name(trimmed(line.rest()));
            byFoldedName_[foldedName(name)] = &(byName_[name] = {lines.rest(), isBlenders});
        }
}

std::optional<int> MtlLibrary::materialCalled(const std::string& name, const Import& import, Model& model) {
    Entry* entry = byName_.contains(name) ? &byName_[name] : byFoldedName_[foldedName(name)];
    if (entry == nullptr || entry->number)
        return entry ? entry->number : std::nullopt;
    Statements statements;
    for (Scanner lines(entry->text); !lines.atEnd();) {
        Scanner line(lines.line());
        const std::string keyword = lowerCase(line.word());
        if (keyword == "newmtl")
            break;
        statements[keyword] = trimmed(line.rest());
    }
    model.materials.push_back(MtlMaterial(import, model, std::move(statements), entry->isBlenders).read());
    model.nameMaterial(name);
    return entry->number = static_cast<int>(model.materials.size()) - 1;
}

} // namespace diorama
