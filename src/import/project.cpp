#include "import/project.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

std::vector<ShaderOutline::Declared> uniformsIn(const ShaderText& text) {
    std::vector<ShaderOutline::Declared> uniforms;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != "uniform")
            continue;
        const std::size_t type = at + (isOneOf(text[at + 1].text, "lowp mediump highp") ? 2 : 1);
        at = findOutsideBrackets(text, {at, text.size()}, ";");
        for (const Span declarator : splitAt(text, {type + 1, at}, ","))
            uniforms.push_back(
                {text[type].text, text[declarator.begin], hasOutsideBrackets(text, declarator, "=")});
    }
    return uniforms;
}

} // namespace

bool ShaderOutline::declares(std::string_view name, std::string_view type) const {
    return std::ranges::any_of(uniforms, [&](const Declared& uniform) {
        return uniform.name == name && (type.empty() || (uniform.type == type && !uniform.hasInitializer));
    });
}

ShaderOutline outlineOf(const Source& source) {
    ShaderOutline outline{source, {.tokens = tokenize(source->text(), source.get())}};
    outline.uniforms = uniformsIn(outline.text);
    return outline;
}

std::optional<ShaderOutline> Project::outline(const fs::path& path) {
    if (path.empty() || extensionOf(path) == ".spv")
        return std::nullopt;
    try {
        Diagnostics reportedLater;
        return outlineOf(files_.readText(path, limits::shaderBytes, reportedLater));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::string Project::refer(const fs::path& path) const {
    if (path.parent_path() == home())
        return path.filename();
    std::error_code error;
    const fs::path from = fs::weakly_canonical(fs::absolute(home() / ".", error), error);
    const fs::path to =
        fs::weakly_canonical(fs::absolute(path.parent_path() / ".", error), error) / path.filename();
    return isWritten() ? to.lexically_proximate(from) : to;
}

Source Project::tab(std::string_view label, std::string text) const {
    std::string plain(label.substr(0, 60));
    std::ranges::replace(plain, '/', ' ');
    return makeSource(fmt::format("{} ({})", file_.string(), plain), std::move(text));
}

std::string Project::addShader(const std::string& name, const std::string& head, const Source& body,
                               const std::string& tail) {
    // While it exists only in memory, its name must not hide a real file.
    std::string own = isWritten() ? name : '#' + name;
    std::string middle = body ? body->text() + '\n' : "";
    if (body && !isWritten()) {
        tabs_[resolvePath(home(), own + ".body")] = body;
        middle = fmt::format("#include \"{}.body\"\n", own);
    } else if (body && contains(body->text(), "#include") && stampOf(body->path()).exists()) {
        middle = fmt::format("#include \"{}\"\n", refer(body->path())); // Its own includes are beside it.
    }
    tabs_[resolvePath(home(), own)] = tab("the lines added to " + name, head + middle + tail);
    return own;
}

std::optional<fs::path> Project::findMedia(std::string_view address) {
    const fs::path name = fs::path(address).filename();
    for (const fs::path& folder :
         {file_.parent_path(), options_.mediaFolder.empty() ? file_.parent_path() : options_.mediaFolder})
        for (const char* inner : {"", "media", "media/a", "a"})
            if (name.has_extension() && files_.exists(folder / inner / name))
                return matchCase(folder / inner / name);
    return std::nullopt;
}

SceneJson Project::standIn(std::string_view sample, std::string what, std::string remedy) {
    missing_.insert(std::move(what));
    remedy_ = std::move(remedy);
    return {{"source", fmt::format("$sample.{}", sample)}};
}

void Project::note(std::string_view label, std::string_view text) {
    std::string lines(trimmed(text));
    std::ranges::replace(lines, '\r', '\n');
    for (const std::string_view line : split(lines, '\n'))
        if (!trimmed(line).empty())
            notes_ += fmt::format("// {}{}\n", std::exchange(label, "  "), line);
}

Imported Project::finish() {
    if (!missing_.empty())
        diagnostics_.warning(Code::standIn, wholeFile(file_),
                             fmt::format("Diorama has made up a stand-in for {}", fmt::join(missing_, ", ")),
                             remedy_);
    // In what looks like a path, the reader would take the backslash of a short escape for a Windows
    // separator.
    std::string json = scene.dump(2, ' ', false, SceneJson::error_handler_t::replace);
    for (std::size_t at = json.find('\\'); at != std::string::npos; at = json.find('\\', at + 2))
        if (const std::size_t which = std::string_view("bfnrt").find(json[at + 1]);
            which != std::string_view::npos)
            json.replace(at + 1, 1, fmt::format("u{:04x}", static_cast<int>("\b\f\n\r\t"[which])));
    return {makeSource(file_, notes_ + json + '\n', true), std::move(tabs_), {std::move(aliases)}};
}

std::string textIn(const Json& object, std::string_view key) {
    const Json* value = object.isObject() ? object.find(key) : nullptr;
    return value == nullptr || value->isNull() || !value->items.empty() ? ""
           : value->isString()                                          ? value->string
                                                                        : std::string(value->spelling());
}

bool flagIn(const Json& object, std::string_view key) {
    const std::string text = lowerCase(textIn(object, key));
    return isOneOf(text, "true yes") || parseNumber(text).value_or(0) != 0;
}

std::span<const Json> itemsIn(const Json& object, std::string_view key) {
    const Json* list = object.isObject() ? object.find(key) : nullptr;
    return list ? std::span<const Json>(list->items) : std::span<const Json>();
}

} // namespace diorama
