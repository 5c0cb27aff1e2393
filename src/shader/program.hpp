// From a material's shader files to a linked, validated program. The way in to this folder.
#pragma once

#include "base/disk_cache.hpp"
#include "base/memo.hpp"
#include "shader/conventions.hpp"
#include "shader/dialects/dialect.hpp"
#include "shader/link.hpp"
#include "shader/preprocessor.hpp"

namespace diorama {

struct ProgramRequest {
    PerStage<fs::path>
        files; ///< A vertex or a fragment shader that is left out is made to fit its neighbour.
    PerStage<Location> namedAt;
    Defines defines;
    ShaderUse use;
    ColorOutput color = ColorOutput::opaque;
    bool everyOutput = false;
    bool fades = false;                ///< Its alpha is to be multiplied by the object's opacity.
    bool textured = false;             ///< Whether a fragment shader that is made up should show a texture.
    std::optional<Defines> litDefines; ///< With these, that one is the built-in lit shader.
    std::vector<SpecializationConstant> constants;
    DebugOptions debug;
    std::vector<Uniform> perInstance; ///< Of the vertex shader, which is to take them as inputs.
};

struct Declaration {
    Location location;
    bool isBoolean = false; ///< SPIR-V stores a bool in a block as a uint.
};

struct Program {
    std::shared_ptr<const LinkedProgram> linked;
    Hash hash; ///< Equal for programs with the same SPIR-V and specialization.
    PerStage<Dialect> dialects;
    PerStage<Location> files;
    PerStage<bool> isGenerated; ///< Whether Diorama wrote that stage, to go with the user's others.
    PerStage<std::map<std::string, Declaration>> declarations;
    Conventions conventions;
    Instrumentation instrumentation;
    bool hasOpenGlClip = false; ///< Of the stages before the rasteriser, which must agree.

    /// Values for specialization constants, by their ids, that the driver is to work in.
    std::map<std::uint32_t, std::uint32_t> specialization;

    Program specialized(std::uint32_t id, std::uint32_t value) const;

    /// Whether the projection that this stage is given is OpenGL's.
    bool takesOpenGlClip(ShaderStage stage) const {
        return precedesRasterizer(stage) ? hasOpenGlClip : dialects[stage] != Dialect::vulkan;
    }

    /// The last stage that the user wrote, which is the one that a message about all of them names.
    ShaderStage mainStage() const;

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
    class Build;

    template <class T, class Make>
    std::shared_ptr<const T> cached(Memo<Hash, std::shared_ptr<const T>>& memo, const Hash& key, Make make);

    DiskCache cache_;
    Memo<Hash, std::shared_ptr<const CompiledStage>> stages_;
    Memo<Hash, std::shared_ptr<const LinkResult>> links_;
    std::size_t compileCount_ = 0;
};

} // namespace diorama
