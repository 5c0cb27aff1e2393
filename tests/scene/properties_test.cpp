// Seeded in main.cpp. RC_PARAMS overrides the seed.
#include "base/text.hpp"
#include "frame/curves.hpp"
#include "frame/transform.hpp"
#include "gpu/free_list.hpp"
#include "scene/edit.hpp"
#include "scene/reader.hpp"
#include "support/sandbox.hpp"

#include <rapidcheck.h>

#include <algorithm>

namespace diorama::test {
namespace {

int between(int low, int high) {
    return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
}

double eighths(int most) {
    return between(-most * 8, most * 8) / 8.0;
}

Vec3 anyVector(int most) {
    return {eighths(most), eighths(most), eighths(most)};
}

/// Writes JSON in one of the many ways that mean the same.
struct Speller {
    std::string newline = std::array{"\n", "\r\n", "\r"}[between(0, 2)];

    std::string gap() const {
        return std::array<std::string, 5>{"", " ", newline + "\t", " /* \"é, */",
                                          " // ] " + newline}[between(0, 4)];
    }

    static std::string word(std::string text) {
        for (char& c : text)
            if (between(0, 2) == 0)
                c = static_cast<char>(std::toupper(c));
        return '"' + text + '"';
    }

    static std::string number(double value) {
        return std::array{fmt::format("{}", value), fmt::format("{:e}", value), fmt::format("\"{}\"", value),
                          fmt::format("\" {:+.3f}\"", value)}[between(0, 3)];
    }

    std::string join(std::string_view brackets, const std::vector<std::string>& items) const {
        std::string text(1, brackets[0]);
        for (std::size_t i = 0; i < items.size(); ++i)
            text += gap() + items[i] + gap() + (i + 1 < items.size() || between(0, 1) == 0 ? "," : "");
        return text + gap() + brackets[1];
    }

    std::string vector(const Vec3& v) const { return join("[]", {number(v.x), number(v.y), number(v.z)}); }
    std::string member(const std::string& key, const std::string& value) const {
        return word(key) + gap() + ':' + gap() + value;
    }

    std::string object(std::vector<std::string> members) const {
        std::ranges::rotate(members, members.begin() + between(0, static_cast<int>(members.size()) - 1));
        return join("{}", members);
    }

    std::string scene(const Vec3& position, double fov, const std::string& marker) const {
        return object(
            {member("projection", object({member("fov", marker.empty() ? number(fov) : marker),
                                          member("type", word("perspective"))})),
             member("objects",
                    join("[]",
                         {object({member("position", vector(position)), member("rotationOrder", word("zxy")),
                                  member("visible", between(0, 1) == 0 ? "False" : word("false")),
                                  member("name", "\"é\"")})}))});
    }
};

Scene readText(const std::string& text) {
    Diagnostics diagnostics;
    Scene scene = readScene(makeSource("s.json", text), {}, diagnostics);
    RC_ASSERT(describe(diagnostics) == "");
    return scene;
}

Object anyObject() {
    const Vec3 scale = glm::abs(anyVector(3)) + 0.25;
    return {.position = anyVector(50),
            .rotation = {Vec4(anyVector(720), 0)},
            .scale = {scale * (between(0, 1) * 2.0 - 1)},
            .rotationOrder = static_cast<RotationOrder>(between(0, 5))};
}

bool nearly(const Mat4& a, const Mat4& b) {
    return numbersOf(a) == Close{numbersOf(b).numbers, 1e-9};
}

} // namespace

TEST_CASE("property: equivalent spellings give the same scene") {
    CHECK(rc::check([] {
        const Vec3 position = anyVector(100);
        const double fov = 90 + eighths(80);
        const Encoding encoding{static_cast<Charset>(between(0, 3)), between(0, 1) == 0};
        const Scene scene =
            readText(decodeText(encodeText(Speller().scene(position, fov, ""), encoding)).text);
        const Object& object = scene.objects.at(0);
        RC_ASSERT(scene.projection.fov == fov);
        RC_ASSERT(numbersOf(object.position) == numbersOf(position));
        RC_ASSERT(object.rotationOrder == RotationOrder::zxy && !object.visible && object.name == "é");
    }));
}

TEST_CASE("property: a saved-back value changes nothing else") {
    CHECK(rc::check([] {
        const Vec3 position = anyVector(100);
        const std::string text = Speller().scene(position, 0, "77.0625");
        const double fov = 90 + eighths(80);
        RC_ASSERT(applyEdits(makeSource("s", text), std::vector<Edit>{{"projection.fov", Numbers{{fov}}}})
                      ->text() == replaced(text, "77.0625", fmt::format("{}", fov)));

        // A value that the file lacks is one insertion.
        const std::string grown =
            applyEdits(makeSource("s", text), std::vector<Edit>{{"objects.é.scale", Numbers{{fov, 1, 2}}}})
                ->text();
        const auto start = static_cast<std::size_t>(std::ranges::mismatch(text, grown).in1 - text.begin());
        RC_ASSERT(std::string(grown).erase(start, grown.size() - text.size()) == text);
        RC_ASSERT(numbersOf(readText(grown).objects[0].scale.xyz) == numbersOf(Vec3(fov, 1, 2)));
    }));
}

TEST_CASE("property: tracks hit their keys, in every period") {
    CHECK(rc::check([] {
        Track track{.delay = between(0, 16) / 8.0,
                    .interpolation = static_cast<Interpolation>(between(0, 2)),
                    .loop = static_cast<Loop>(between(0, 2))};
        double time = between(0, 8) / 8.0;
        for (int i = between(2, 8); i > 0; --i, time += between(1, 16) / 8.0)
            track.keys.push_back({time,
                                  {{eighths(100)}},
                                  Ease{{between(0, 8) / 8.0, eighths(2), between(0, 8) / 8.0, eighths(2)}}});
        const double period =
            track.loop == Loop::once ? 0 : track.keys.back().time * (track.loop == Loop::pingpong ? 2 : 1);
        // A repeating track's last key is the next period's start.
        for (const KeyFrame& key :
             std::span(track.keys).first(track.keys.size() - (track.loop == Loop::repeat ? 1 : 0))) {
            std::array<double, 1> value{};
            evaluateTrack(track, track.delay + key.time + period * between(0, 100'000), value, value);
            RC_ASSERT(value[0] == key.value.list[0]);
        }
    }));
}

TEST_CASE("property: matrices compose and invert") {
    CHECK(rc::check([] {
        const Object object = anyObject();
        Mat4 expected = glm::translate(Mat4(1), object.position);
        const std::string_view order =
            split("XYZ XZY YXZ YZX ZXY ZYX", ' ')[static_cast<int>(object.rotationOrder)];
        for (const char axis : order)
            expected =
                glm::rotate(expected, glm::radians(object.rotation.numbers[axis - 'X']), Mat3(1)[axis - 'X']);
        RC_ASSERT(nearly(objectMatrix(object), glm::scale(expected, object.scale.xyz)));

        const Mat3 both(objectMatrix(object) * objectMatrix(anyObject()));
        RC_ASSERT(nearly(
            Mat4(glm::transpose(normalTransform(both)) * both / std::abs(glm::determinant(both))), Mat4(1)));

        const Viewpoint viewpoint{anyVector(50), anyVector(50), anyVector(1)};
        const Mat4 view = viewMatrix(viewpoint);
        RC_ASSERT(nearly(Mat4(Mat3(view) * glm::transpose(Mat3(view))), Mat4(1)) &&
                  glm::determinant(view) > 0);
        RC_ASSERT(glm::distance(transformPoint(glm::inverse(view),
                                               {0, 0, -glm::distance(viewpoint.position, viewpoint.target)}),
                                viewpoint.target) < 1e-9);
    }));
}

TEST_CASE("property: ranges from a free list are aligned, never overlap, and all come back") {
    CHECK(rc::check([] {
        gpu::FreeList list(1 << 16);
        std::map<std::uint64_t, std::uint64_t> taken;
        for (int step = 0; step < 40; ++step) {
            const auto size = static_cast<std::uint64_t>(between(1, 5000));
            const std::uint64_t alignment = 1U << between(0, 10);
            if (const auto offset = list.take(size, alignment)) {
                RC_ASSERT(*offset % alignment == 0 && *offset + size <= 1U << 16);
                RC_ASSERT(std::ranges::none_of(taken, [&](const auto& r) {
                    return r.first < *offset + size && *offset < r.first + r.second;
                }));
                taken[*offset] = size;
            }
            if (!taken.empty() && between(0, 2) == 0) {
                const auto range = std::next(taken.begin(), between(0, static_cast<int>(taken.size()) - 1));
                list.giveBack(range->first, range->second);
                taken.erase(range);
            }
        }
        for (const auto& [offset, size] : taken)
            list.giveBack(offset, size);
        RC_ASSERT(list.unused());
    }));
}

} // namespace diorama::test
