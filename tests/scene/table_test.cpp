// Tables as people save them.
#include "base/encoding.hpp"
#include "base/text.hpp"
#include "scene/table_reader.hpp"
#include "support/sandbox.hpp"

namespace diorama::test {
namespace {

/// Each column's name, and then its numbers or its texts, and then the warnings.
std::string contentsOf(std::string_view bytes, const std::string& name = "t.csv") {
    const Sandbox box;
    FileSet files;
    Diagnostics encoding;
    try {
        const auto table = readTableFile(box.write(name, bytes), files, encoding);
        std::string text;
        std::string warnings;
        for (std::size_t column = 0; column < table->columns().size(); ++column) {
            text += table->columns()[column].name + ':';
            if (table->kindOf(column) == CellKind::text) {
                for (std::size_t row = 0; row < table->rows(); ++row)
                    text += fmt::format(" <{}>", table->columns()[column][row]);
            } else {
                text += fmt::format(" {}", fmt::join(table->valuesOf(column).numbers, " "));
                for (const Diagnostic& problem : table->valuesOf(column).problems.all())
                    warnings += fmt::format("{}:{} {};", problem.location.line, problem.location.column,
                                            problem.message);
            }
            text += ';';
        }
        return text + warnings;
    } catch (const InputError& error) {
        return fmt::format("{}:{} {}", error.diagnostic.location.line, error.diagnostic.location.column,
                           error.what());
    }
}

} // namespace

TEST_CASE("a table is the same however it was saved") {
    const std::string clean = "city,people,share\nKöln,1084831.5,0.07\nSão Paulo,12,-0.125\n";
    const std::string expected = "city: <Köln> <São Paulo>;people: 1084831.5 12;share: 0.07 -0.125;";
    for (const std::string& saved : std::vector<std::string>{
             clean,
             replaced(clean, "\n", "\r\n"),
             replaced(clean, "\n", "\r"),
             replaced(clean, ",", "\t"),
             replaced(clean, ",", " | "),
             encodeText(clean, {Charset::utf8, true}),
             encodeText(replaced(clean, ",", "\t"), {Charset::utf16Little, true}),
             encodeText(clean, {Charset::utf16Big, false}),
             encodeText(clean, {Charset::windows1252}),
             "city;people;share\nKöln;1084831,5;0,07\nSão Paulo;12;-0,125",
             "city;people;share\nKöln;1.084.831,50;7 %\nSão Paulo;12;−12,5%",
             "city;people;share\nKöln;1\u00A0084\u00A0831,5;0,07\nSão Paulo;12;-0,125",
             "city;people;share\nKöln;1'084'831.5;0.07\nSão Paulo;12;-0.125",
             "sep=;\ncity;people;share\nKöln;1084831,5;0,07\nSão Paulo;12;-0,125",
             "\"city\", \"people\", \"share\"\n\"Köln\", \"$1,084,831.50\", 7%\n\"São Paulo\", 12, (12.5%)\n",
             "city,people,share\nKöln,\"10,84,831.5\",7e-2\nSão Paulo,+12,-.125",
             "\n\ncity,people,share\n\nKöln,1084831.5,0.07,\n,,\n  \nSão Paulo,12,-0.125\n,,\n",
             "Large cities\n" + clean,
             "Large cities,,\n,,\n" + clean,
             "Cities, by size\nSource:,a census,\n" + clean,
             "Cities, large, small\n\n" + clean,
             "# made, by, a script\n" + clean,
             "Städte, groß und klein;;\ncity;people;share\nKöln;1084831,5;0,07\nSão Paulo;12;-0,125"})
        CHECK_MESSAGE(contentsOf(saved) == expected, saved);
    CHECK(
        contentsOf(
            R"([{"city": "Köln", "people": 1084831.5, "share": "7%"}, {"SHARE": -0.125, "people": 12, "city": "São Paulo"}])",
            "t.json") == expected);
}

TEST_CASE("quotes, odd headers and tables of one column") {
    CHECK(contentsOf("a,b\n\"x, \"\"y\"\"\r\nz\",1\n\"Big\" Apple,2\n5\" disk,3") ==
          "a: <x, \"y\"\nz> <\"Big\" Apple> <5\" disk>;b: 1 2 3;");
    CHECK(contentsOf("country,2020,2021\nChile,1,2") == "country: <Chile>;2020: 1;2021: 2;");
    CHECK(contentsOf(",x\n0,5\n1,6") == ": 0 1;x: 5 6;");
    CHECK(contentsOf("x\n1,5\n2,25\n3") == "x: 1.5 2.25 3;");
    CHECK(contentsOf("name\nOslo\nParis, France\nRome") == "name: <Oslo> <Paris, France> <Rome>;");
    CHECK(contentsOf("a,b\n\nx,y\nz,w") == "a: <x> <z>;b: <y> <w>;");
    CHECK(contentsOf("a,b\n") == "a: ;b: ;");
}

TEST_CASE("dates and times are seconds, and a cell may hold a colour, a boolean or a list") {
    // The numbers are those of GNU date.
    CHECK(contentsOf("t\n2024-02-29\n2001-09-09T01:46:40Z\n2001-09-09 03:46:40.5+02:00\n1969-12-31T23:59") ==
          "t: 1709164800 1000000000 1000000000.5 -60;");
    CHECK(contentsOf("t;u\n01:02:03,25;1\n25:00;2") == "t: 3723.25 90000;u: 1 2;");
    CHECK(contentsOf("c,on,p\n#f00,TRUE,\"[1, 2]\"\nBlue,no,\"[3,4]\"") ==
          "c: 1 0 0 1 0 0 1 1;on: 1 0;p: 1 2 3 4;");
    CHECK(contentsOf("d,n\n3/4/2020,1") == "d: <3/4/2020>;n: 1;");
}

TEST_CASE("what cannot be told is said, with its row and column") {
    CHECK(
        contentsOf("a,b\nx,1\ny,\nz,n/a\nw,2") ==
        R"(a: <x> <y> <z> <w>;b: 1 nan nan 2;3:1 row 2, column "b": the cell is empty;4:3 row 3, column "b": "n/a" is not a number;)");
    CHECK(contains(contentsOf("d\n2023-02-28\n2023-02-29\n2023-03-01"),
                   R"(row 2, column "d": "2023-02-29" is not an ISO date)"));
    CHECK(contentsOf("a;b\nx;1,234") ==
          R"(a: <x>;b: 1.234;2:3 row 1, column "b": "1,234" was read as 1.234, but could be 1234;)");
    CHECK(contains(contentsOf("a,b\nx,\"1,234\""), "was read as 1234, but could be 1.234"));
    CHECK(contains(contentsOf("a;b\nx;1.234"), "was read as 1.234, but could be 1234"));
    CHECK(contentsOf("a,b\nx,1.234") == "a: <x>;b: 1.234;");
    CHECK(contentsOf("a;b\n0,5;1.234") == "a: 0.5;b: 1234;");
    CHECK(contains(contentsOf("a;b\nx;1,5\ny;2,5\nz;3.5"), R"(row 3, column "b": "3.5" is not a number)"));

    CHECK(contentsOf("a,b\nx,1\ny,1,234\nz,2") == "3:5 row 2 has a cell in column 3, and the header names 2");
    CHECK(contains(contentsOf("a,b\nx,1,234\ny,2,345"), "row 1 has a cell in column 3"));
    CHECK(contentsOf("a,b\nx,1\n\"y,2\nz,3") == "3:1 the quote that opens this cell is never closed");
    CHECK(contains(contentsOf("1,2,3\n4,5,6"), "holds only numbers"));
    CHECK(contains(contentsOf(" \n"), "empty"));
    CHECK(contains(contentsOf("a" + std::string(1000, ',') + "b\n"), "limit of 1000 columns"));
    CHECK(contains(contentsOf("[1]", "t.json"), "a list of objects"));
    CHECK(contains(contentsOf("PK", "t.xlsx"), "workbook"));
}

} // namespace diorama::test
