// A file's bytes, through the model readers and image decoders that are our own.

#include "assets/formats/mtl.hpp"
#include "assets/formats/xml.hpp"
#include "assets/image.hpp"
#include "assets/images/bmp.hpp"
#include "assets/images/orientation.hpp"
#include "assets/images/photographs.hpp"
#include "assets/model_file.hpp"
#include "assets/tangents.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace diorama;
    const std::string_view bytes(data, size);
    FileSet files;
    Diagnostics diagnostics;
    for (const char* name : {"fuzz.obj", "fuzz.ply", "fuzz.stl"}) {
        try {
            for (Mesh& mesh : importModel({embeddedPath(name), files, diagnostics}, bytes).meshes)
                generateTangents(mesh);
        } catch (const InputError& error) {
            formatDiagnostic(error.diagnostic, false);
        }
    }
    Model model;
    MtlLibrary library;
    library.add("newmtl a\n" + std::string(bytes));
    library.materialCalled("a", {embeddedPath("fuzz.obj"), files, diagnostics}, model);
    plainXml(bytes);
    turnedUpright(placeholderImage(), bytes);
    decodePlainPng(bytes, {9, 7});
    decodeRunLengthBmp(bytes, {9, 7});
    return 0;
}
