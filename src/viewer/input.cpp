#include "viewer/input.hpp"

#include <algorithm>

namespace diorama {
namespace {

const std::array<Shortcut, 21> shortcutTable{{
    {SDLK_SPACE, false, Action::pause, "Space", "Pause or play"},
    {SDLK_LEFT, false, command::Step{-1}, "Left", "Step one frame back"},
    {SDLK_RIGHT, false, command::Step{1}, "Right", "Step one frame on"},
    {SDLK_HOME, false, command::Restart(), "Home", "Restart"},
    {SDLK_f, false, command::FrameScene(), "F", "Frame the scene"},
    {SDLK_r, false, command::ResetView(), "R", "Reset the camera"},
    {SDLK_w, false, Action::wireframe, "W", "Wireframe"},
    {SDLK_g, false, Action::guides, "G", "Grid and axes"},
    {SDLK_s, false, command::Screenshot(), "S", "Screenshot"},
    {SDLK_s, true, Action::save, "Ctrl+S", "Save to scene"},
    {SDLK_F11, false, Action::fullscreen, "F11", "Full screen"},
    {SDLK_TAB, false, Action::panel, "Tab", "Show or hide the panel"},
    {SDLK_p, false, Action::probe, "P", "Probe a pixel"},
    {SDLK_n, false, Action::markNan, "N", "Mark NaN and infinity"},
    {SDLK_k, false, Action::giveKeys, "K", "Give every key to the shader"},
    {SDLK_h, false, Action::help, "H", "This help"},
    {SDLK_F1, false, Action::help},
    {SDLK_q, false, Action::quit, "Q", "Quit"},
    {SDLK_ESCAPE, false, Action::back, "Esc", "Close what is open, or quit"},
    {SDLK_RETURN, false, Action::confirm},
    {SDLK_KP_ENTER, false, Action::confirm},
}};

/// JavaScript's number for it, or 0.
int keyCodeOf(SDL_Keycode key) {
    constexpr std::array<std::pair<SDL_Keycode, int>, 33> others{
        {{SDLK_LSHIFT, 16},     {SDLK_RSHIFT, 16},       {SDLK_LCTRL, 17},      {SDLK_RCTRL, 17},
         {SDLK_LALT, 18},       {SDLK_RALT, 18},         {SDLK_PAUSE, 19},      {SDLK_CAPSLOCK, 20},
         {SDLK_PAGEUP, 33},     {SDLK_PAGEDOWN, 34},     {SDLK_END, 35},        {SDLK_HOME, 36},
         {SDLK_LEFT, 37},       {SDLK_UP, 38},           {SDLK_RIGHT, 39},      {SDLK_DOWN, 40},
         {SDLK_INSERT, 45},     {SDLK_DELETE, 46},       {SDLK_KP_0, 96},       {SDLK_KP_ENTER, 13},
         {SDLK_KP_PLUS, 107},   {SDLK_KP_MINUS, 109},    {SDLK_SEMICOLON, 186}, {SDLK_EQUALS, 187},
         {SDLK_COMMA, 188},     {SDLK_MINUS, 189},       {SDLK_PERIOD, 190},    {SDLK_SLASH, 191},
         {SDLK_BACKQUOTE, 192}, {SDLK_LEFTBRACKET, 219}, {SDLK_BACKSLASH, 220}, {SDLK_RIGHTBRACKET, 221},
         {SDLK_QUOTE, 222}}};
    for (const auto& [first, last, code] : {std::array<int, 3>{SDLK_a, SDLK_z, 65},
                                            {SDLK_0, SDLK_9, 48},
                                            {SDLK_F1, SDLK_F12, 112},
                                            {SDLK_KP_1, SDLK_KP_9, 97},
                                            {0, SDLK_SPACE, 0}})
        if (key >= first && key <= last)
            return code + key - first;
    const auto* other = std::ranges::find(others, key, &std::pair<SDL_Keycode, int>::first);
    return other == others.end() ? 0 : other->second;
}

void passToShader(const SDL_KeyboardEvent& key, Ui& ui) {
    if (const int code = keyCodeOf(key.keysym.sym))
        ui.send(command::ShaderKey{code, key.type == SDL_KEYDOWN});
}

void pressKey(const SDL_KeyboardEvent& key, Ui& ui) {
    // Alt+Tab and the like are the desktop's.
    if ((key.keysym.mod & (KMOD_ALT | KMOD_GUI)) != 0)
        return;
    const auto* shortcut = std::ranges::find_if(shortcutTable, [&](const Shortcut& each) {
        return each.key == key.keysym.sym && each.withControl == ((key.keysym.mod & KMOD_CTRL) != 0);
    });
    if (shortcut == shortcutTable.end() || (ui.shaderHasKeys && shortcut->key != SDLK_ESCAPE))
        passToShader(key, ui);
    else if (key.repeat == 0 || shortcut->key == SDLK_LEFT || shortcut->key == SDLK_RIGHT)
        ui.intents.push_back(shortcut->intent);
}

void drag(const SDL_MouseMotionEvent& motion, Ui& ui) {
    const Vec2 distance = Vec2(motion.xrel, motion.yrel) / std::max(ui.layout.picture.y, 1.0);
    const bool orbits = (motion.state & SDL_BUTTON_LMASK) != 0 && (SDL_GetModState() & KMOD_SHIFT) == 0;
    if (motion.state != 0 && distance != Vec2(0))
        ui.send(orbits ? Command(command::Orbit{distance}) : command::Pan{distance});
}

void aimProbe(const glm::ivec2& pixel, bool isClick, Ui& ui) {
    const DisplayOptions& display = ui.workspace.display();
    const Size picture = ui.layout.picturePixels;
    const bool isInside =
        std::min(pixel.x, pixel.y) >= 0 && pixel.x < picture.width && pixel.y < picture.height;
    ui.pointer = isInside ? std::optional(pixel) : std::nullopt;
    if (!display.debug.probes || !isInside)
        return;
    if (isClick)
        ui.send(command::Probe{pixel});
    else if (!display.isPinned)
        ui.changeDisplay([&](DisplayOptions& changed) { changed.probed = pixel; });
}

} // namespace

std::span<const Shortcut> shortcuts() {
    return shortcutTable;
}

void useLatinLetters(SDL_Event& event) {
    if (event.type != SDL_KEYDOWN && event.type != SDL_KEYUP)
        return;
    SDL_Keysym& key = event.key.keysym;
    const SDL_Keycode letter = SDLK_a + (key.scancode - SDL_SCANCODE_A);
    if (letter >= SDLK_a && letter <= SDLK_z && SDL_GetScancodeFromKey(letter) == SDL_SCANCODE_UNKNOWN)
        key.sym = letter;
}

void handleInput(const SDL_Event& event, const Window& window, Ui& ui) {
    const double pixelsHigh = ui.layout.picturePixels.height;
    const auto toPixels = [&](int x, int y) {
        return Vec2(x * window.pixelsPerPoint(), pixelsHigh - y * window.pixelsPerPoint());
    };
    if (event.type == SDL_MOUSEMOTION)
        aimProbe(Vec2(event.motion.x, event.motion.y) * window.pixelsPerPoint(), false, ui);
    if (event.type == SDL_MOUSEBUTTONDOWN && event.button.button == SDL_BUTTON_LEFT &&
        ui.workspace.display().debug.probes) {
        aimProbe(Vec2(event.button.x, event.button.y) * window.pixelsPerPoint(), true, ui);
        return;
    }
    Mouse mouse = ui.workspace.mouse();

    // Shadertoy's signs: z is positive while the button is held, and w only as it goes down.
    if (event.type == SDL_KEYDOWN) {
        pressKey(event.key, ui);
    } else if (event.type == SDL_KEYUP) {
        passToShader(event.key, ui);
    } else if (event.type == SDL_MOUSEWHEEL) {
        ui.send(command::Zoom{event.wheel.preciseY});
    } else if (event.type == SDL_MOUSEBUTTONDOWN && event.button.button == SDL_BUTTON_LEFT) {
        mouse.position = toPixels(event.button.x, event.button.y);
        mouse.drag = Vec4(mouse.position, mouse.position);
    } else if (event.type == SDL_MOUSEBUTTONUP && event.button.button == SDL_BUTTON_LEFT) {
        mouse.drag = Vec4(Vec2(mouse.drag), -std::abs(mouse.drag.z), -std::abs(mouse.drag.w));
    } else if (event.type == SDL_MOUSEMOTION) {
        mouse.position = toPixels(event.motion.x, event.motion.y);
        if ((event.motion.state & SDL_BUTTON_LMASK) != 0)
            mouse.drag = Vec4(mouse.position, mouse.drag.z, -std::abs(mouse.drag.w));
        drag(event.motion, ui);
    }
    ui.send(mouse);
}

} // namespace diorama
