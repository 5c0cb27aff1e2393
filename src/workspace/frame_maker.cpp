#include "workspace/frame_maker.hpp"

namespace diorama {

Animator& FrameMaker::writable(const LiveValues& values) {
    const bool hasOthers =
        std::ranges::any_of(given_, [&](const auto& entry) { return !values.contains(entry.first); });
    if (animator_.use_count() > 1 || hasOthers) {
        animator_ = std::make_shared<Animator>(animator_->sharedStage());
        given_.clear();
    }
    for (const auto& [path, value] : values)
        if (std::exchange(given_[path], value).numbers != value.numbers)
            animator_->setValue(path, value.numbers);
    return *animator_;
}

} // namespace diorama
