// The benchmark's baseline for one fragment shader: the same GLSL, drawn once by OpenGL.
// Usage: bare-opengl SHADER OUT.png

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/pending_file.hpp"
#include "export/encode.hpp"

#define GL_GLEXT_PROTOTYPES
#include <SDL.h>
#include <SDL_opengl.h>

// Only the type is taken from the header, so nothing links to OpenGL.
#define GL(name) reinterpret_cast<decltype(&gl##name)>(SDL_GL_GetProcAddress("gl" #name))

int main(int /*argc*/, char** argv) {
    using namespace diorama;
    Image picture{{1280, 720}};
    picture.data.resize(picture.size.pixels() * 4);
    SDL_Init(SDL_INIT_VIDEO);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    if (SDL_GL_CreateContext(SDL_CreateWindow("", 0, 0, picture.size.width, picture.size.height,
                                              SDL_WINDOW_OPENGL)) == nullptr)
        return 1;

    const std::string source = FileSet().read(argv[1], limits::shaderBytes);
    const char* text = source.c_str();
    const GLuint program = GL(CreateShaderProgramv)(GL_FRAGMENT_SHADER, 1, &text);
    GL(UseProgram)(program);
    GL(Recti)(-1, -1, 1, 1);
    GL(ReadPixels)(0, 0, picture.size.width, picture.size.height, GL_RGBA, GL_UNSIGNED_BYTE,
                   picture.data.data());
    flipRows(picture);
    writeFile(argv[2], encodePng(picture));
}
