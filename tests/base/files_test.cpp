#include "base/archive.hpp"
#include "base/disk_cache.hpp"
#include "base/pending_file.hpp"
#include "support/misbehaving_job.hpp"
#include "support/sandbox.hpp"

#include <algorithm>
#include <sys/stat.h>
#include <thread>
#include <unistd.h>

namespace diorama::test {

using namespace std::string_literals;

TEST_CASE("each encoding decodes to the same text, and encodes back to the same bytes") {
    for (const std::string& bytes :
         {"a\xC3\xA9\xE2\x82\xAC"s, "\xEF\xBB\xBF\x61\xC3\xA9\xE2\x82\xAC"s, "a\xE9\x80"s,
          "\xFF\xFE\x61\0\xE9\0\xAC\x20"s, "\xFE\xFF\0a\0\xE9\x20\xAC"s, "a\0\xE9\0\xAC\x20"s}) {
        const DecodedText decoded = decodeText(bytes);
        CHECK(decoded.text == "aé€");
        CHECK(encodeText(decoded.text, decoded.encoding) == bytes);
    }
    CHECK(decodeText("\xFF\xFE\x3D\xD8\x00\xDE"s).text == "\U0001F600");
}

TEST_CASE("lines end at LF, CRLF or CR, and columns count characters") {
    const Source source = makeSource("f", "a\nb\r\nc\réé!");
    CHECK(source->locate(source->text().find('!')).text() == "f:4:3");
    CHECK(source->line(2) == "b");
}

TEST_CASE(
    "a diagnostic is a heading, the line with a caret, and the remedy, with no raw control characters") {
    const Source source = makeSource("f.json", "\t\x1b[2Jx\n");
    CHECK(formatDiagnostic({Severity::error, Code::syntax, source->locate(5), "bad \a", "fix \xC2\x9B"},
                           false) ==
          "f.json:1:6: error: bad \\x07 [syntax]\n   \\x1b[2Jx\n          ^\n  fix \\x9b\n");
}

TEST_CASE("a file set notices a write that keeps the size, a removal and an arrival") {
    const Sandbox box;
    FileSet files;
    CHECK(files.read(box.write("a", "one"), 10) == "one");
    CHECK(!files.changed());
    box.write("a", "two");
    CHECK(files.changed());

    FileSet waiting;
    CHECK_THROWS_AS(waiting.read(box / "sub/b", 10), InputError);
    CHECK(!waiting.changed());
    box.write("SUB/B", "");
    CHECK(waiting.changed());
}

TEST_CASE("a pending file appears only on commit, and keeps links and permissions") {
    const Sandbox box;
    fs::permissions(box.write("real", "old"), fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("real", box / "link");
    PendingFile(box / "link").write("abandoned");
    CHECK(box.read("real") == "old");
    writeFile(box / "link", "new");
    CHECK(box.read("real") == "new");
    CHECK(fs::is_symlink(box / "link"));
    CHECK(fs::status(box / "real").permissions() == (fs::perms::owner_read | fs::perms::owner_write));
    CHECK(box.list() == std::vector<std::string>{"link", "real"});
}

TEST_CASE("the disk cache stays within its size, and ignores damage and a folder that it cannot write") {
    const Sandbox box;
    constexpr std::size_t capacity = 400'000;
    const DiskCache cache(box / "cache", capacity);
    for (int i = 0; i < 300; ++i)
        cache.store(hashOf(i), std::string(5000, 'x'));
    CHECK(cache.load(hashOf(299)) == std::string(5000, 'x'));

    std::size_t total = 0;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(box / "cache"))
        if (entry.is_regular_file()) {
            total += entry.file_size();
            box.write(entry.path(), replaced(readFile(entry.path()), "xxxx", "xxxy"));
        }
    CHECK(total <= capacity);
    CHECK(!cache.load(hashOf(299)));

    const DiskCache blocked(box.write("file", "") / "cache");
    blocked.store(hashOf(1), "a");
    CHECK(!blocked.load(hashOf(1)));
}

TEST_CASE("a cache entry is never seen half written") {
    const Sandbox box;
    const DiskCache cache(box.path());
    const std::array values{std::string(100'000, 'a'), std::string(50'000, 'b')};
    cache.store({}, values[0]);
    const std::jthread writer([&](const std::stop_token& stop) {
        for (std::size_t i = 0; !stop.stop_requested(); ++i)
            cache.store({}, values[i % 2]);
    });
    for (int i = 0; i < 300; ++i)
        REQUIRE(std::ranges::count(values, cache.load({}).value_or("")) == 1);
}

TEST_CASE("an isolated job may crash, exhaust its memory or wait for ever") {
    const Allowance allowance{64 * limits::mebibyte, std::chrono::seconds(10)};
    const std::string large = "\0\r\n"s + std::string(3 * limits::mebibyte, 'x');
    CHECK(runIsolated(misbehavingJob, large, allowance) == large);
    CHECK(!runIsolated(misbehavingJob, "crash", allowance));
    CHECK(!runIsolated(misbehavingJob, "grow", allowance));
    CHECK(!runIsolated(misbehavingJob, "wait",
                       {limits::mebibyte, std::chrono::seconds(100), std::chrono::seconds(1)}));
}

TEST_CASE("a read-only file is not replaced") {
    const Sandbox box;
    fs::permissions(box.write("a", "earlier"), fs::perms::owner_read);
    CHECK_THROWS_WITH_AS(writeFile(box / "a", "later"), doctest::Contains("read-only"), MachineError);
    CHECK((box.read("a") == "earlier" && box.list() == std::vector{"a"s}));
}

TEST_CASE("a change to a user's file keeps its links, owner and mode, and an output leaves its links alone") {
    const Sandbox box;
    const auto change = [&](std::string_view bytes) {
        PendingFile file(box / "a");
        file.write(bytes);
        file.commitKeepingIdentity();
    };
    const auto identity = [&] {
        struct stat status{};
        stat((box / "a").c_str(), &status);
        return std::tuple(status.st_uid, status.st_gid, status.st_mode);
    };
    fs::permissions(box.write("a", "the first"), fs::perms::owner_all | fs::perms::group_write);
    std::ignore = chown((box / "a").c_str(), 4321, 1234); // Only root may.
    const auto first = identity();
    change("the second");
    CHECK((box.read("a") == "the second" && identity() == first));

    fs::create_hard_link(box / "a", box / "b");
    change("third");
    CHECK((box.read("a") == "third" && box.read("b") == "third" && identity() == first));
    writeFile(box / "a", "output");
    CHECK((box.read("b") == "third" && box.list() == std::vector{"a"s, "b"s}));
}

} // namespace diorama::test
