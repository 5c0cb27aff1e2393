// The time that the device spends on each of a graph's passes.
#pragma once

#include "gpu/device.hpp"

namespace diorama {

/// For one frame in flight. On a device that has no timestamps it measures nothing.
class PassTimer {
public:
    explicit PassTimer(const gpu::Device& device) : device_(device) {}

    void begin(const vk::raii::CommandBuffer& commands, std::size_t passCount);

    /// What is recorded from here on belongs to this pass, or to none.
    void enter(const vk::raii::CommandBuffer& commands, std::optional<std::size_t> pass);

    /// Once the commands have finished. In seconds, by pass; nothing for one that did not run.
    std::vector<std::optional<double>> collect() const;

private:
    const gpu::Device& device_;
    vk::raii::QueryPool pool_{nullptr};
    std::size_t passCount_ = 0;
    std::vector<std::optional<std::size_t>> entered_; ///< One for each timestamp.
};

} // namespace diorama
