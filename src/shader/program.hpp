// From a material's shader files to a linked, validated program. The way in to this folder.
#pragma once

#include "base/disk_cache.hpp"
#include "base/memo.hpp"
#include "shader/dialects/dialect.hpp"
#include "shader/link.hpp"
#include "shader/preprocessor.hpp"

namespace diorama {

struct ProgramRequest {
    std::array<fs::path, 2> files; ///< By ShaderStage. One may be empty, and is then made to fit the other.
    std::array<Location, 2> namedAt;
    Defines defines;
    ShaderUse use;
    ColorOutput color = ColorOutput::opaque;
    bool textured = false; ///< Whether a fragment shader that is made up should show a texture.
    std::vector<SpecializationConstant> constants;
};

struct Declaration {
    Location location;
    bool isBoolean = false; ///< SPIR-V stores a bool in a block as a uint.
};

struct Program {
    std::shared_ptr<const LinkedProgram> linked;
    Hash hash; ///< Equal for programs with the same SPIR-V.
    std::array<Dialect, 2> dialects{};
    std::array<Location, 2> files;
    std::array<bool, 2> generated{};
    std::array<std::map<std::string, Declaration>, 2> declarations;

    Dialect dialectOf(ShaderStage stage) const { return dialects[static_cast<std::size_t>(stage)]; }

    /// Whether Diorama wrote this stage, to go with the user's other one.
    bool isGenerated(ShaderStage stage) const { return generated[static_cast<std::size_t>(stage)]; }

    /// For a name such as "lights[0].color", that of the last part that is declared; else the file.
    Declaration declarationOf(ShaderStage stage, std::string_view name) const;
};

/// Compiles only what it has not seen, in this run or an earlier one. For one thread at a time.
class ProgramBuilder {
public:
    explicit ProgramBuilder(DiskCache cache = DiskCache()) : cache_(std::move(cache)) {}

    /// Nothing if there are errors.
    std::optional<Program> build(const ProgramRequest& request, const IncludeContext& context);

    /// Forgets what has not been asked for since the last sweep.
    void sweep();

    /// How many times glslang has run.
    std::size_t compileCount() const { return compileCount_; }

private:
    struct Unit;

    void compile(Unit& unit, const ShaderUse& use, Diagnostics& diagnostics);

    template <class T, class Make>
    std::shared_ptr<const T> cached(Memo<Hash, std::shared_ptr<const T>>& memo, const Hash& key, Make make);

    DiskCache cache_;
    Memo<Hash, std::shared_ptr<const CompiledStage>> stages_;
    Memo<Hash, std::shared_ptr<const LinkResult>> links_;
    std::size_t compileCount_ = 0;
};

} // namespace diorama
