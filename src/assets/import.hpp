// What the readers of model formats share.
#pragma once

#include "assets/model.hpp"
#include "base/files.hpp"

namespace diorama {

/// The file being read, and where to record what it refers to and what is wrong with it.
struct Import {
    const fs::path& path;
    FileSet& files;
    Diagnostics& diagnostics;

    /// `part` is where in the file, such as "accessor 3".
    [[noreturn]] void fail(std::string_view part, std::string_view cause) const;

    /// For a file that is sound, and too old or too new.
    [[noreturn]] void refuseVersion(std::string_view version, std::string remedy) const;

    /// Says that something which affects the picture is left out.
    void ignore(std::string_view what,
                std::string remedy = "bake it into the colour texture, or export the model as glTF") const;

    /// Where a texture that the file names is. Exporters write paths from other machines, so it is also
    /// looked for beside the model and in a "textures" folder there. The name may be in any common encoding.
    fs::path findTexture(std::string_view written) const;

    /// Refuses a mesh that would be unsafe to draw.
    void checkMesh(const Mesh& mesh, std::string_view part) const;
};

bool mayUseDraco(std::string_view gltf);
Model importGltf(const Import& import, std::string_view bytes);
Model importObj(const Import& import, std::string_view bytes);
Model importPly(const Import& import, std::string_view bytes);
Model importStl(const Import& import, std::string_view bytes);
Model importWithAssimp(const Import& import, std::string_view bytes);

} // namespace diorama
