#include "render/record/pass_timer.hpp"

#include "base/limits.hpp"

namespace diorama {
namespace {

/// The scene's passes, the one added to them, the shadows, and the end.
constexpr auto mostTimestamps = static_cast<std::uint32_t>(limits::passes + 3);

} // namespace

void PassTimer::begin(const vk::raii::CommandBuffer& commands, std::size_t passCount) {
    entered_.clear();
    passCount_ = device_.properties().limits.timestampComputeAndGraphics == VK_TRUE ? passCount : 0;
    if (passCount_ == 0)
        return;
    if (!*pool_)
        pool_ = device_.handle().createQueryPool({{}, vk::QueryType::eTimestamp, mostTimestamps});
    commands.resetQueryPool(*pool_, 0, mostTimestamps);
}

void PassTimer::enter(const vk::raii::CommandBuffer& commands, std::optional<std::size_t> pass) {
    if (passCount_ == 0 || pass == (entered_.empty() ? std::nullopt : entered_.back()))
        return;
    commands.writeTimestamp2(vk::PipelineStageFlagBits2::eAllCommands, *pool_,
                             static_cast<std::uint32_t>(entered_.size()));
    entered_.push_back(pass);
}

std::vector<std::optional<double>> PassTimer::collect() const {
    std::vector<std::optional<double>> seconds(passCount_);
    if (entered_.empty())
        return seconds;
    const std::vector<std::uint64_t> ticks =
        pool_
            .getResults<std::uint64_t>(0, static_cast<std::uint32_t>(entered_.size()),
                                       entered_.size() * sizeof(std::uint64_t), sizeof(std::uint64_t),
                                       vk::QueryResultFlagBits::e64 | vk::QueryResultFlagBits::eWait)
            .second;
    for (std::size_t i = 0; i + 1 < entered_.size(); ++i)
        if (const std::optional<std::size_t> pass = entered_[i]; pass && ticks[i + 1] >= ticks[i])
            seconds[*pass] = static_cast<double>(ticks[i + 1] - ticks[i]) *
                             device_.properties().limits.timestampPeriod * 1e-9;
    return seconds;
}

} // namespace diorama
