// Ties storage blocks to the scene's buffers, which take their size and layout from the first that has them.
#pragma once

#include "load/fetcher.hpp"
#include "stage/stage.hpp"

namespace diorama {

class BufferBinder {
public:
    BufferBinder(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics);

    /// Fills surface.buffers. False after reporting a problem.
    bool bind(Surface& surface);

    void reportUnused() const;

private:
    void layOut(GraphBuffer& buffer, const BufferSource& source, const BufferLayout& layout);

    const Scene& scene_;
    Graph& graph_;
    const std::optional<BufferId>& trace_;
    Fetcher& fetcher_;
    Diagnostics& diagnostics_;
    std::map<BufferId, Location> firstDeclarations_;
};

} // namespace diorama
