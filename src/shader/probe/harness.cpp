#include "base/files.hpp"
#include "base/text.hpp"
#include "shader/probe/instrument.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr std::array<std::string_view, 5> scalarTypes{"float", "int", "uint", "bool", "double"};

std::string vectorOf(std::string_view scalar, int width) {
    return width == 1 ? std::string(scalar)
                      : fmt::format("{}vec{}", scalar == "float" ? "" : scalar.substr(0, 1), width);
}

/// Calls `visit` with each scalar or vector type, its scalar's name and its width.
void forEachPlainType(const ShaderText& text, const auto& visit) {
    const bool hasDoubles = std::ranges::any_of(
        text.tokens, [](const Token& token) { return token == "double" || token.text.starts_with("dvec"); });
    for (const std::string_view scalar : std::span(scalarTypes).first(hasDoubles ? 5 : 4))
        for (int width = 1; width <= 4; ++width)
            visit(vectorOf(scalar, width), scalar, width);
}

/// The diorama_note of an assignment with no leaf or element. It writes what diorama_put would, in one store
/// for each entry: glslang makes a store of each component of a swizzle.
std::string shortNote(const std::string& type, int width, int kind, const std::string& bits) {
    std::string largest = "diorama_largestBits";
    for (int i = 0; kind == 0 && i < width; ++i)
        largest = fmt::format("max({}, {}[{}] << 1)", largest, bits, i);
    std::string stores = fmt::format("diorama_entries[place] = uvec4(256 * site + {}, {});",
                                     width + 8 * kind + (width == 4 ? 64 : 0), bits);
    if (width == 4)
        stores += fmt::format("diorama_entries[place + 1u] = uvec4({}.w, 0, 0, 0);", bits);
    return fmt::format(
        "{0} diorama_note(int site, {0} v) {{ uint place = diorama_takeEntry();"
        "if (diorama_records && diorama_isProbed) {{ {1} }} diorama_largestBits = {2}; return v; }}",
        type, stores, largest);
}

std::string recordingFunctions(const ShaderText& text) {
    std::string glsl;
    const std::map<std::string_view, std::size_t> constants{
        {"HEADER", trace::headerLength},
        {"FIRST_RECORD", trace::firstRecord},
        {"PRINT_FLAG", trace::printFlag},
        {"PRINTS_SHARE", trace::printsShare},
        {"LONG_ROOM", limits::traceRecords},
        {"LONG_LENGTH", trace::listsLength(limits::traceRecords)},
        {"SHORT_ROOM", limits::shortTraceRecords},
        {"SHORT_LENGTH", trace::listsLength(limits::shortTraceRecords)},
        {"LONG_TRACES", limits::longTraces},
        {"MOST_FRAGMENTS", limits::probeFragments},
        {"RECORDS_ID", trace::recordsId}};
    for (const Token& token :
         tokenize(FileSet().read(embeddedPath("shaders/probe.glsl"), limits::shaderBytes), nullptr))
        glsl +=
            constants.contains(token.text) ? fmt::format("{}u ", constants.at(token.text)) : token.text + ' ';
    const auto padding = [](int width) {
        return std::string_view(",0,0,0").substr(2 * static_cast<std::size_t>(width - 1));
    };
    forEachPlainType(text, [&](const std::string& type, std::string_view scalar, int width) {
        const int kind = isOneOf(scalar, "float double") ? 0 : scalar == "int" ? 1 : 2;
        const std::string bits =
            fmt::format("{}(v{}))", kind == 0 ? "floatBitsToUint(vec4" : "(uvec4", padding(width));
        glsl += fmt::format("{0} diorama_note(int site, uint part, {0} v) {{ diorama_put(site, part, {1}u, "
                            "{2}); return v; }}",
                            type, width + 8 * kind, bits);
        glsl += shortNote(type, width, kind, bits);
        if (scalar != "bool")
            glsl += fmt::format("{0} diorama_stepped(int by, int site, {0} v) {{ diorama_note(site, v + "
                                "{0}(by)); return v; }}",
                                type);
    });
    for (int columns = 2; columns <= 4; ++columns)
        for (int rows = 2; rows <= 4; ++rows)
            glsl += fmt::format(
                "mat{0}x{1} diorama_note(int site, uint part, mat{0}x{1} v) {{ for (int i = 0; i < {0}; ++i) "
                "diorama_put(site, part, i > 0 ? {1}u + 32u : {1}u, floatBitsToUint(vec4(v[i]{2}))); return "
                "v; }} mat{0}x{1} diorama_note(int site, mat{0}x{1} v) {{ return diorama_note(site, 0u, v); "
                "}}",
                columns, rows, padding(rows));
    return glsl;
}

/// diorama_debugView is the range that becomes 0 to 1, and whether colours are to be replaced.
std::string showingFunctions(const ShaderText& text) {
    std::string glsl = "uniform vec3 diorama_debugView; vec3 diorama_shown = vec3(0);";
    forEachPlainType(text, [&](const std::string& type, std::string_view /*scalar*/, int width) {
        glsl += fmt::format("void diorama_show({} v) {{ diorama_shown = (vec3(v{}) - diorama_debugView.x) / "
                            "(diorama_debugView.y - diorama_debugView.x); }}",
                            type, width == 2 ? ", diorama_debugView.x" : "");
    });
    return glsl;
}

struct Variable {
    std::string name;
    std::string glsl;
    ValueType type;
};

/// Those that the shader uses, by their leaves.
std::vector<Variable> variablesOf(const ShaderText& text, std::span<const Varying> varyings,
                                  const std::string& owner = "") {
    const auto spelt = [&](const std::string& name) {
        return mentions(text, std::string(renamedPrefix) + name) ? std::string(renamedPrefix) + name : name;
    };
    std::vector<Variable> variables;
    for (const Varying& varying : varyings) {
        if ((!varying.used && owner.empty()) || (!varying.members.empty() && varying.arraySize > 0))
            continue;
        std::string own = (owner == "." ? "" : owner) + spelt(varying.name);
        for (std::size_t at = 0; varying.isBlock && at < text.size(); ++at)
            if (text[at] == spelt(varying.name) && text[at + 1] == "{")
                own = text[closingBracket(text, at + 1) + 1].isWord()
                          ? text[closingBracket(text, at + 1) + 1].text
                          : "";
        if (!varying.members.empty())
            std::ranges::copy(variablesOf(text, varying.members, own + '.'), std::back_inserter(variables));
        for (std::uint32_t i = 0; varying.members.empty() && i < std::max(varying.arraySize, 1U); ++i) {
            const std::string element = own + (varying.arraySize > 0 ? fmt::format("[{}]", i) : "");
            variables.push_back({originalName(element), element, varying.type});
        }
    }
    return variables;
}

std::string recolouring(const Variable& output, const DebugOptions& debug, bool shows) {
    const std::string type = output.type.name();
    std::string glsl;
    if (shows)
        glsl += fmt::format("{} = {}(vec4(diorama_shown, 1));", output.glsl, type);
    if (debug.marksNan &&
        output.type.scalar == Scalar::float32) // By its bits, since a compiler may assume that all is finite.
        glsl += fmt::format(
            "if (any(equal(floatBitsToUint({0}).{1} >> 23 & 255u, uvec4(255)))) {0} = {2}(vec4(1, 0, 1, 1));",
            output.glsl, std::array{"xxxx", "xyyy", "xyzz", "xyzw"}[output.type.rows - 1], type);
    return fmt::format("if (diorama_debugView.z != 0.0) {{ {} }}", glsl);
}

} // namespace

void addHarness(ShaderText& text, const Reflection& plain, const DebugOptions& debug,
                Instrumentation& instrumentation) {
    const bool isFragment = text.stage == ShaderStage::fragment;
    std::string before;
    std::string after;
    std::vector<Variable> outputs = variablesOf(text, plain.outputs);
    outputs.resize(std::min(outputs.size(), limits::passOutputs));
    if (debug.probes) {
        before = isFragment
                     ? "diorama_begin(ivec2(gl_FragCoord.xy) == diorama_probe.xy && !gl_HelperInvocation, "
                       "uint(gl_SampleMaskIn[0]), gl_FragCoord.z);"
                     : "diorama_begin(ivec3(gl_GlobalInvocationID) == ivec3(diorama_probe.xy, 0), 1u, 0.0);";
        for (const Variable& input :
             text.tokens.back().isOurs() ? std::vector<Variable>() : variablesOf(text, plain.inputs)) {
            before += fmt::format("diorama_note({}, 0u, {});", instrumentation.sites.size(), input.glsl);
            instrumentation.sites.push_back(
                {Site::Kind::input,
                 input.name.substr(input.name.starts_with(privatePrefix) ? privatePrefix.size() : 0)});
        }
        for (const Variable& output : outputs) {
            instrumentation.outputs.push_back(output.name);
            after += fmt::format("diorama_note(-{}, 0u, {});", instrumentation.outputs.size(), output.glsl);
        }
        after += fmt::format("diorama_end({});", !isFragment                      ? "0.0"
                                                 : mentions(text, "gl_FragDepth") ? "gl_FragDepth"
                                                                                  : "gl_FragCoord.z");
    }
    for (const Variable& output : outputs)
        after +=
            instrumentation.shows || debug.marksNan ? recolouring(output, debug, instrumentation.shows) : "";

    // At the front, where no name of the user's can hide a built-in that they call.
    const std::string functions = (debug.probes ? recordingFunctions(text) : "") +
                                  (debug.changesColors() ? showingFunctions(text) : "");
    Patch patch(text);
    patch.insert(0, functions);
    patch.apply();
    wrapMain(text, "probe", before, after);
}

} // namespace diorama
