// The pieces that the panel's parts are made of.
#pragma once

#include "viewer/ui.hpp"

namespace diorama {

/// A window with no frame, which stays where it is put. A side of 0 fits its contents.
void beginPane(const char* name, const Vec2& position, const Vec2& pivot, const Vec2& size, bool takesInput);

void actionButton(const char* label, const Intent& intent, Ui& ui);

struct Widget {
    enum class Kind : std::uint8_t { numbers, wholeNumbers, color, checkbox };

    std::string label;
    Kind kind = Kind::numbers;
    Range range;
    bool isSlider = false; ///< Across the range.
    double leastStep = 0.005;
};

/// For up to four numbers. Returns whether the user changed them. Those that are driven in `adjustables` are
/// greyed out.
bool editNumbers(const Widget& widget, std::span<double> numbers, Ui& ui,
                 std::span<const Adjustable> adjustables = {});

/// Edits `count` of the numbers that a path names, or all from `first` on, by sending a drag.
/// A number that keys or a formula drive is only shown.
void editPath(const Widget& widget, const std::string& path, Numbers::Kind kind, Ui& ui,
              std::size_t first = 0, std::size_t count = std::dynamic_extent);

} // namespace diorama
