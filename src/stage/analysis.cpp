#include "stage/analysis.hpp"

#include <algorithm>
#include <set>

namespace diorama {
namespace {

bool feeds(const GraphPass& writer, const GraphPass& reader) {
    return std::ranges::any_of(reader.reads,
                               [&](const GraphPass::Read& read) { return writer.makes(read.resource); });
}

/// Adds to `chosen` each pass that one of them brings along, until there are no more.
std::vector<bool> spread(std::vector<bool> chosen, const auto& bringsAlong) {
    std::vector<std::size_t> waiting;
    for (std::size_t i = 0; i < chosen.size(); ++i)
        if (chosen[i])
            waiting.push_back(i);
    while (!waiting.empty()) {
        const std::size_t pass = waiting.back();
        waiting.pop_back();
        for (std::size_t other = 0; other < chosen.size(); ++other)
            if (!chosen[other] && bringsAlong(pass, other)) {
                chosen[other] = true;
                waiting.push_back(other);
            }
    }
    return chosen;
}

/// `fresh` has what this frame has so far written whole, and `touched` what it has written at all.
struct Walk {
    std::set<ResourceId> fresh;
    std::set<ResourceId> touched;
    std::set<ResourceId> carried;
};

void follow(const Graph& graph, GraphPass& pass, const Step& step, Walk& walk) {
    const auto isCopy = [&](const Use& use) {
        const ImageId* image = std::get_if<ImageId>(&use.resource);
        return use.role == Role::mipmaps || (image != nullptr && graph.images[*image].copyOf);
    };
    for (const Use& use : step.uses) {
        if (isCopy(use) || overwrites(use.role))
            continue;
        if (!walk.fresh.contains(use.resource))
            walk.carried.insert(use.resource);
        // Writing into what the pass has itself just cleared is no read.
        const bool isOwn = use.role == Role::storageWrite && pass.makes(use.resource);
        if (!isOwn &&
            std::ranges::find(pass.reads, use.resource, &GraphPass::Read::resource) == pass.reads.end())
            pass.reads.push_back({use.resource, walk.touched.contains(use.resource)});
    }
    for (const Use& use : step.uses) {
        if (isCopy(use) || !writes(use.role))
            continue;
        if (!pass.makes(use.resource))
            pass.results.push_back(use.resource);
        if (!pass.once || use.role == Role::storageWrite)
            walk.touched.insert(use.resource);
        if (!pass.once && overwrites(use.role))
            walk.fresh.insert(use.resource);
    }
}

} // namespace

std::vector<bool> passesFeeding(const Graph& graph, std::vector<bool> wanted) {
    return spread(std::move(wanted), [&](std::size_t reader, std::size_t writer) {
        return feeds(graph.passes[writer], graph.passes[reader]);
    });
}

std::vector<bool> passesToRedo(const Graph& graph, std::vector<bool> changed) {
    return spread(std::move(changed), [&](std::size_t redone, std::size_t index) {
        const GraphPass& pass = graph.passes[redone];
        const GraphPass& other = graph.passes[index];
        // A later pass that feeds this one has written over what it read, which has to be put back.
        return (index > redone && (feeds(pass, other) || feeds(other, pass))) ||
               std::ranges::any_of(pass.results, [&](ResourceId id) { return other.makes(id); });
    });
}

void analyse(Graph& graph) {
    Walk walk;
    for (const Step& step : graph.prologue)
        walk.fresh.insert(*walk.touched.insert(step.uses.front().resource).first);
    for (GraphPass& pass : graph.passes) {
        for (const std::vector<Step>* steps : {&pass.steps, &pass.stepsOnRepeat})
            for (const Step& step : *steps)
                follow(graph, pass, step, walk);
        if (pass.once)
            for (const ResourceId id : pass.results) {
                walk.carried.insert(id);
                walk.touched.erase(id);
            }
    }

    std::vector<bool> writesState(graph.passes.size());
    std::vector<bool> evolvesState(graph.passes.size());
    for (const ResourceId id : walk.carried) {
        Lifetime lifetime = Lifetime::constant;
        for (std::size_t i = 0; i < graph.passes.size(); ++i)
            if (const GraphPass& pass = graph.passes[i]; pass.makes(id)) {
                lifetime = std::max(lifetime, pass.once ? Lifetime::once : Lifetime::evolving);
                writesState[i] = true;
                evolvesState[i] = !pass.once;
            }
        graph.lifetimeOf(id) = lifetime;
        graph.longestLifetime = std::max(graph.longestLifetime, lifetime);
    }
    const std::vector<bool> atStart = passesFeeding(graph, writesState);
    const std::vector<bool> always = passesFeeding(graph, evolvesState);
    for (std::size_t i = 0; i < graph.passes.size(); ++i)
        graph.passes[i].need = always[i]    ? GraphPass::Need::always
                               : atStart[i] ? GraphPass::Need::atStart
                                            : GraphPass::Need::never;
}

} // namespace diorama
