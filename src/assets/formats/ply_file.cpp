#include "assets/formats/ply_file.hpp"

#include <algorithm>
#include <bit>
#include <fmt/format.h>

#include <utility>

namespace diorama {
namespace {

constexpr std::array<std::string_view, 10> plyTypeNames{
    "char int8",   "uchar uint8",   "short int16",    "ushort uint16", "int int32",
    "uint uint32", "float float32", "double float64", "long int64",    "ulong uint64"};

constexpr std::size_t mostPlyProperties = 256;

/// Passes over blank lines and comments. False at the end.
bool findRecord(Scanner& text) {
    while (!text.atEnd() && (text.rest().starts_with('#') || text.rest().starts_with("comment")))
        text.line();
    return !text.atEnd();
}

} // namespace

const PlyFile::Property* PlyFile::Element::find(std::string_view names) const {
    for (const std::string_view wanted : split(names, ' '))
        if (const auto found = std::ranges::find(properties, wanted, &Property::name);
            found != properties.end())
            return &*found;
    return nullptr;
}

PlyFile::PlyFile(const Import& import, std::string_view bytes) : import_(import) {
    bytes = narrowText(bytes, storage_);
    readHeader(bytes);
    std::size_t records = 0;
    for (Element& element : elements) {
        element.count = element.properties.empty() ? 0 : element.count;
        if (!isText_ && element.count > bytes.size())
            import.fail("element " + element.name,
                        fmt::format("its {} records cannot fit in the file", element.count));
        records += element.count = std::min(element.count, bytes.size() + 1);
    }
    binary_ = bytes;
    text_ = Scanner(bytes);
    std::size_t lines = 0;
    for (Scanner all(bytes); isText_ && findRecord(all); all.line())
        ++lines;
    linesToRecords_ = lines <=> records;
}

void PlyFile::warnOf(std::string_view word, std::string_view expected) {
    if (!std::exchange(hasWarned_, true))
        import_.diagnostics.warning(
            Code::badModel, wholeFile(import_.path),
            fmt::format("\"{}\" is not {}, and is passed over", word.substr(0, 40), expected),
            "correct it, and part the words with plain spaces");
}

void PlyFile::declare(std::string_view keyword, Scanner& line) {
    const auto typeOf = [&](std::string_view word) {
        const std::string name = lowerCase(word);
        const auto* found =
            std::ranges::find_if(plyTypeNames, [&](std::string_view names) { return isOneOf(name, names); });
        if (found == plyTypeNames.end())
            import_.fail("the header", fmt::format("\"{}\" is not a type", word.substr(0, 40)));
        return static_cast<Type>(found - plyTypeNames.begin());
    };
    if (keyword == "format") {
        const std::string format = lowerCase(line.word());
        isText_ = !format.starts_with("binary");
        isBigEndian_ = contains(format, "big");
    } else if (keyword == "comment" && equalIgnoringCase(line.word(), "TextureFile")) {
        textures.push_back(trimmed(line.rest()));
    } else if (keyword == "element") {
        std::string name = lowerCase(line.word());
        const double count = line.number().value_or(0);
        elements.push_back(
            {std::move(name), count > 0 ? static_cast<std::size_t>(std::min(count, 1e15)) : 0});
    } else if (keyword == "property" && !elements.empty()) {
        if (elements.back().properties.size() == mostPlyProperties)
            import_.fail("the header", fmt::format("an element has over {} properties", mostPlyProperties));
        Property& property = elements.back().properties.emplace_back();
        const std::string_view first = line.word();
        if (equalIgnoringCase(first, "list"))
            property.countType = typeOf(line.word());
        property.type = typeOf(property.countType ? line.word() : first);
        property.name = lowerCase(line.word());
    } else if (!keyword.empty() && !isOneOf(keyword, "ply comment obj_info end_header")) {
        warnOf(keyword, "a keyword of the header");
    }
}

void PlyFile::readHeader(std::string_view& bytes) {
    if (!equalIgnoringCase(Scanner(bytes).word(), "ply"))
        import_.fail("the header", "it does not start with \"ply\"");
    // Binary data may start with a line feed, so that is part of a line's end only if the first line has one.
    const std::string_view firstEnd = bytes.substr(std::min(bytes.find_first_of("\r\n"), bytes.size()), 3);
    const char lineEnd = firstEnd.starts_with('\r') && !contains(firstEnd, "\n") ? '\r' : '\n';
    for (std::string keyword; keyword != "end_header";) {
        if (bytes.empty())
            import_.fail("the header", "it has no end_header");
        Scanner line(bytes.substr(0, bytes.find(lineEnd)));
        bytes.remove_prefix(std::min(line.rest().size() + 1, bytes.size()));
        keyword = lowerCase(line.word());
        declare(keyword, line);
    }
}

/// The format allows any white space anywhere. But where there is a line for each record, a line that is too
/// long or too short spoils no other.
double PlyFile::nextText() {
    if (line_.atEnd() && linesToRecords_ != 0 && findRecord(text_))
        line_ = Scanner(text_.line());
    const std::optional<double> number = line_.number();
    if (!number && !line_.atEnd())
        warnOf(line_.word(), "a number");
    return number.value_or(0);
}

double PlyFile::nextBinary(Type type) {
    const auto take = [&]<class T>(T value) {
        std::array<char, sizeof value> bytes{};
        if (binary_.size() < bytes.size())
            import_.fail("the data", "it ends before all that the header declares");
        std::copy_n(binary_.begin(), bytes.size(), bytes.begin());
        binary_.remove_prefix(bytes.size());
        if (isBigEndian_)
            std::ranges::reverse(bytes);
        return static_cast<double>(std::bit_cast<T>(bytes));
    };
    switch (type) {
    case Type::int8: return take(std::int8_t());
    case Type::uint8: return take(std::uint8_t());
    case Type::int16: return take(std::int16_t());
    case Type::uint16: return take(std::uint16_t());
    case Type::int32: return take(std::int32_t());
    case Type::uint32: return take(std::uint32_t());
    case Type::int64: return take(std::int64_t());
    case Type::uint64: return take(std::uint64_t());
    case Type::float32: return take(float());
    default: return take(double());
    }
}

bool PlyFile::read(Element& element) {
    if (isText_ && (linesToRecords_ >= 0 || line_.atEnd())) {
        if (!findRecord(text_))
            return false;
        line_ = Scanner(text_.line());
    }
    const auto next = [&](Type type) { return isText_ ? nextText() : nextBinary(type); };
    for (Property& property : element.properties) {
        property.value = next(property.countType.value_or(property.type));
        if (!property.countType)
            continue;
        const std::size_t room =
            isText_ ? line_.rest().size() + (linesToRecords_ == 0 ? 0 : text_.rest().size()) : binary_.size();
        if (std::isnan(property.value) || property.value < 0 || property.value > static_cast<double>(room))
            import_.fail("element " + element.name,
                         fmt::format("a list claims to have {} entries", property.value));
        property.list.resize(static_cast<std::size_t>(property.value));
        for (double& entry : property.list)
            entry = next(property.type);
    }
    return true;
}

} // namespace diorama
