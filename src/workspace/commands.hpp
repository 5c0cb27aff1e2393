// All that can be done to a workspace. Keys, widgets, scripts and tests send the same commands.
#pragma once

#include "frame/frame.hpp"

#include <variant>

namespace diorama {

/// How the scene is looked at. None of it is saved.
struct DisplayOptions {
    bool wireframe = false;
    bool showGuides = false;
    std::string shownImage; ///< By name, so that it outlasts a reload. Empty for the last image.

    DebugOptions debug;
    std::optional<glm::ivec2> probed; ///< In the picture, from its top left.
    bool isPinned = false;            ///< Otherwise the window moves that pixel with the pointer.
    Vec2 range{0, 1};                 ///< Black and white, for a shown expression.
};

/// What whoever shows the picture has room and time for.
struct Viewport {
    std::optional<Size> size; ///< Without it, the scene's own.
    std::optional<Size> thumbnailSize;
    bool isVisible = true;
    double secondsPerFrame = 0; ///< The least.
};

namespace command {

// Edits. Paths and values are those of --set.
struct Set {
    std::string path;
    std::string value;
};
/// It shows in the next frame, with no load. All until EndDrag, or until another edit, are one step to undo.
struct Drag {
    std::string path;
    Numbers value;
};
struct EndDrag {};
struct Key {
    std::string path;
    std::optional<std::string> value; ///< Without it, the value at this time.
};
struct Undo {};
struct Redo {};
struct Save {
    bool withView = true; ///< Whether a camera that has been moved by hand is written too.
};

// The timeline.
struct Seek {
    double time = 0;
};
struct Play {};
/// During a run-up, it stops where that has got to.
struct Pause {};
struct Step {
    double frames = 1;
};
struct Restart {};

// The camera, by hand. See orbit.hpp for the units.
struct Orbit {
    Vec2 drag{0};
};
struct Pan {
    Vec2 drag{0};
};
struct Zoom {
    double steps = 0;
};
struct FrameScene {};
struct ResetView {};

struct Select {
    std::string name; ///< As a path would name the object. Empty for none.
};
struct Open {
    std::vector<fs::path> files;
};
/// Looks at the files now.
struct Reload {};
struct Screenshot {
    fs::path file; ///< Empty for the next free diorama-NNN.png.
};
/// Turns the probe on, pins it to this pixel, and selects the object there.
struct Probe {
    glm::ivec2 pixel{0};
};
struct ShaderKey {
    int code = 0; ///< JavaScript's number for it.
    bool isDown = false;
};
/// Asks for event::Settled.
struct Settle {};
struct Quit {};

} // namespace command

/// DisplayOptions, Viewport and Mouse each replace what the workspace has.
using Command =
    std::variant<command::Set, command::Drag, command::EndDrag, command::Key, command::Undo, command::Redo,
                 command::Save, command::Seek, command::Play, command::Pause, command::Step, command::Restart,
                 command::Orbit, command::Pan, command::Zoom, command::FrameScene, command::ResetView,
                 command::Select, command::Open, command::Reload, command::Screenshot, command::Probe,
                 command::ShaderKey, command::Settle, command::Quit, DisplayOptions, Viewport, Mouse>;

} // namespace diorama
