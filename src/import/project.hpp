// A scene on its way from another tool's files: what every importer writes into.
#pragma once

#include "import/import.hpp"
#include "scene/json.hpp"
#include "shader/shader_text.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace diorama {

using SceneJson = nlohmann::ordered_json;

/// What can be told of a shader before it is preprocessed.
struct ShaderOutline {
    struct Declared {
        std::string type;
        Token name;
        bool hasInitializer = false;
    };

    Source source;
    ShaderText text; ///< With the tokens of its directives.
    std::vector<Declared> uniforms;

    bool declares(std::string_view name, std::string_view type = "") const;
};

/// Throws InputError.
ShaderOutline outlineOf(const Source& source);

class Project {
public:
    Project(fs::path file, const ImportOptions& options, FileSet& files, Diagnostics& diagnostics)
        : file_(std::move(file)), options_(options), files_(files), diagnostics_(diagnostics) {}

    /// Nothing if it cannot be read, which loading the scene will report.
    std::optional<ShaderOutline> outline(const fs::path& path);

    /// What the scene calls a file that stays where it is.
    std::string refer(const fs::path& path) const;

    /// Makes a shader of `body`, which may be null, between two pieces of our own, and returns what the scene
    /// calls it. Messages about the body keep its own name and lines.
    std::string addShader(const std::string& name, const std::string& head, const Source& body,
                          const std::string& tail = "");

    /// A text that is part of the opened file, and is called "FILE (label)" in messages.
    Source tab(std::string_view label, std::string text) const;

    /// Beside the opened file or in --media, under the name that another tool has for it.
    std::optional<fs::path> findMedia(std::string_view address);

    /// A made-up texture in place of `what`. All of them share one warning, which ends in `remedy`.
    SceneJson standIn(std::string_view sample, std::string what, std::string remedy);

    /// A comment at the top of the scene, for the author's name and terms.
    void note(std::string_view label, std::string_view text);

    bool exists(const fs::path& path) { return files_.exists(path); }
    Diagnostics& diagnostics() { return diagnostics_; }

    Imported finish();

    SceneJson scene = SceneJson::object();
    std::vector<std::pair<std::string, std::string>> aliases; ///< As in Imported.

private:
    bool isWritten() const { return !options_.folder.empty(); }
    fs::path home() const { return isWritten() ? options_.folder : file_.parent_path(); }

    fs::path file_;
    const ImportOptions& options_;
    FileSet& files_;
    Diagnostics& diagnostics_;
    Tabs tabs_;
    std::string notes_;
    std::set<std::string> missing_;
    std::string remedy_;
};

// For other tools' JSON, where any member may be missing or of another type.

/// As text, whether it is a string, a number or a boolean. Empty if there is none.
std::string textIn(const Json& object, std::string_view key);
bool flagIn(const Json& object, std::string_view key);

/// The elements of a list, or the members of an object.
std::span<const Json> itemsIn(const Json& object, std::string_view key);

} // namespace diorama
