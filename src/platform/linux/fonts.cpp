#include "platform/fonts.hpp"

#include "platform/file_system.hpp"
#include "platform/process.hpp"

#include <sstream>

namespace diorama::platform {
namespace {

/// From fontconfig's form: "20-7e a0 4e00-9fa5".
std::vector<std::pair<char32_t, char32_t>> readRanges(std::istream& words) {
    std::vector<std::pair<char32_t, char32_t>> ranges;
    for (std::string word; words >> word;)
        ranges.emplace_back(std::strtoul(word.c_str(), nullptr, 16),
                            std::strtoul(word.substr(word.find('-') + 1).c_str(), nullptr, 16));
    return ranges;
}

} // namespace

std::filesystem::path findDejaVu(std::string_view fileName) {
    for (const std::filesystem::path folder :
         {"truetype/dejavu", "TTF", "dejavu", "dejavu-sans-fonts", "dejavu-sans-mono-fonts"})
        if (std::filesystem::path file = "/usr/share/fonts" / folder / fileName; stampOf(file).exists())
            return file;
    return {};
}

std::vector<SystemFont> listSystemFonts() {
    std::istringstream listing;
    try {
        Process match(
            {"fc-match", "--sort", "--format=%{file}\t%{color}\t%{index}\t%{charset}\n", "sans-serif"},
            Process::Output::collected);
        listing.str(match.finish() ? match.collectedOutput() : "");
    } catch (const std::system_error&) {
        return {}; // There is no fontconfig.
    }
    std::vector<SystemFont> fonts;
    for (std::string line; std::getline(listing, line);) {
        std::istringstream fields(line);
        std::string file;
        std::string isColored;
        if (int index = 0; std::getline(fields, file, '\t') && std::getline(fields, isColored, '\t') &&
                           fields >> index && isColored != "True")
            fonts.push_back({file, index & 0xFFFF, readRanges(fields)});
    }
    return fonts;
}

} // namespace diorama::platform
