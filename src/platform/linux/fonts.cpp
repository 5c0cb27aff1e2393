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

/// What one of fontconfig's programs prints. Empty if there is no fontconfig.
std::string askFontconfig(const std::vector<std::string>& command) {
    try {
        Process program(command, Process::Output::collected);
        return program.finish() ? program.collectedOutput() : "";
    } catch (const std::system_error&) {
        return "";
    }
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
    std::istringstream listing(askFontconfig(
        {"fc-match", "--sort", "--format=%{file}\t%{color}\t%{index}\t%{charset}\n", "sans-serif"}));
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

std::optional<SystemFont> findSystemFont(std::string_view name) {
    std::string escaped;
    for (const char c : name)
        escaped += std::string_view("\\-:,=_").find(c) == std::string_view::npos ? std::string{c}
                                                                                 : std::string{'\\', c};
    // fc-match always answers, with the nearest font, so it is asked only for what is known to be there.
    const bool isKind = name == "serif" || name == "sans-serif" || name == "monospace";
    for (const std::string& pattern : {":family=" + escaped, ":fullname=" + escaped}) {
        if (!isKind && askFontconfig({"fc-list", "--format=found", pattern}).empty())
            continue;
        const bool isFamily = pattern.starts_with(":family");
        std::istringstream fields(
            askFontconfig({isFamily ? "fc-match" : "fc-list", "--format=%{file}\t%{index}\n", pattern}));
        std::string file;
        if (int index = 0; std::getline(fields, file, '\t') && fields >> index)
            return SystemFont{file, index};
    }
    return std::nullopt;
}

} // namespace diorama::platform
