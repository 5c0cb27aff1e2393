#include "frame/formula_plan.hpp"

#include "scene/path_names.hpp"
#include "scene/relations.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <set>

namespace diorama {
namespace {

using JobNeeds = std::vector<std::vector<std::size_t>>;

struct JobOrder {
    std::vector<std::size_t> jobs;  ///< Each comes after all that it needs.
    std::vector<std::size_t> cycle; ///< If there is one, the order is cut short.
};

/// Of the jobs that these need. Not recursive, since a chain can be any length.
JobOrder orderByNeeds(const JobNeeds& needs, std::span<const std::size_t> wanted) {
    JobOrder order;
    std::unordered_map<std::size_t, bool> isDone;
    std::vector<std::pair<std::size_t, std::size_t>> open; // A job, and how many of its needs have been seen.
    for (const std::size_t start : wanted) {
        if (isDone.emplace(start, false).second)
            open.emplace_back(start, 0);
        while (!open.empty()) {
            const auto [job, seen] = open.back();
            if (seen == needs[job].size()) {
                isDone[job] = true;
                order.jobs.push_back(job);
                open.pop_back();
                continue;
            }
            const std::size_t need = needs[job][open.back().second++];
            if (const auto [known, isNew] = isDone.emplace(need, false); isNew) {
                open.emplace_back(need, 0);
            } else if (!known->second) {
                for (auto link = std::ranges::find(open, need, &decltype(open)::value_type::first);
                     link != open.end(); ++link)
                    order.cycle.push_back(link->first);
                return order;
            }
        }
    }
    return order;
}

template <class Vector>
std::span<const double> componentsIn(const Vector& vector) {
    return {&vector.x, static_cast<std::size_t>(Vector::length())};
}

class FormulaPlanner {
public:
    FormulaPlanner(FormulaPlan& plan, Scene& scene, PathResolver& paths, TrackPlayer& tracks,
                   Diagnostics& diagnostics)
        : plan_(plan), scene_(scene), paths_(paths), tracks_(tracks), diagnostics_(diagnostics) {}

    void run() {
        for (int copies = 0; copies < std::ssize(scene_.copies); ++copies) {
            plan_.clockOf(copies).count = static_cast<double>(scene_.copies[copies].count);
            jobFor(Job::Kind::firstCopy, copies);
        }
        for (const FormulaSource& source : scene_.formulas)
            if (source.compiled)
                bindOutputs(source);
        for (const BoundTrack& track :
             scene_.files.size() > 1 ? tracks_.tracks() : std::span<const BoundTrack>())
            if (track.object < 0 && track.track->scope.copies >= 0)
                jobFor(Job::Kind::track, static_cast<int>(&track - tracks_.tracks().data()));
        std::map<int, std::vector<std::size_t>> travellers;
        forEachObject(scene_.objects, [&](const Object& object) {
            if (object.face == Facing::travel)
                needNumbers(travellers[object.id], componentsIn(object.position), object.id);
        });

        // Finding a job's needs may add more jobs.
        while (needs_.size() < jobs_.size())
            needs_.push_back(needsOf(Job(jobs_[needs_.size()])));
        std::vector<std::size_t> all(jobs_.size());
        std::iota(all.begin(), all.end(), 0);
        const JobOrder order = orderByNeeds(needs_, all);
        if (!order.cycle.empty()) {
            reportCycle(order.cycle);
            return;
        }
        share(order.jobs);
        for (const auto& [object, needs] : travellers) {
            std::vector<Job>& jobs = plan_.travelJobs[object];
            for (const std::size_t job : orderByNeeds(needs_, needs).jobs)
                if (jobs_[job].kind != Job::Kind::firstCopy)
                    jobs.push_back(jobs_[job]);
        }
    }

private:
    const Object& objectAt(int id) { return paths_.objectWithId(id); }

    int parentOf(int id) {
        if (parents_.empty())
            parents_ = parentsOf(scene_);
        return parents_[id];
    }

    int copiesAround(int id) {
        while (id >= 0 && objectAt(id).copies < 0)
            id = parentOf(id);
        return id < 0 ? -1 : objectAt(id).copies;
    }

    int copiesOfTrack(const BoundTrack& track) {
        if (track.object < 0)
            return track.track->scope.copies;
        // What lays out the copies is worked out outside them.
        const Object& object = objectAt(track.object);
        const std::span<const double> spacing =
            object.grid ? componentsIn(object.grid->spacing.xyz) : std::span<const double>();
        const bool laysOut =
            track.value.data() == &object.lag() ||
            std::ranges::any_of(spacing, [&](const double& number) { return &number == track.value.data(); });
        return laysOut && object.copies >= 0 ? scene_.copies[object.copies].around.copies
                                             : copiesAround(track.object);
    }

    std::size_t jobFor(Job::Kind kind, int index) {
        const auto [known, isNew] = jobNumbers_.try_emplace({kind, index}, jobs_.size());
        if (isNew)
            jobs_.push_back({kind, index,
                             kind == Job::Kind::formula     ? plan_.formulas[index].source->scope.copies
                             : kind == Job::Kind::track     ? copiesOfTrack(tracks_.tracks()[index])
                             : kind == Job::Kind::firstCopy ? scene_.copies[index].around.copies
                                                            : copiesAround(plan_.positions[index].object)});
        return known->second;
    }

    void bindOutputs(const FormulaSource& source) {
        const Slot slot = paths_.find(source.target);
        const std::size_t width = source.compiled->program.type.width;
        const Range& range = slot.kind == Slot::Kind::color ? notNegative : slot.key.range;
        const double margin = range.open ? 1e-12 : 0;
        const auto index = static_cast<int>(plan_.formulas.size());
        BoundFormula& bound = plan_.formulas.emplace_back(
            BoundFormula{.source = &source,
                         .value = slot.numbers,
                         .width = slot.kind == Slot::Kind::extent ? slot.numbers.size()
                                                                  : std::min(width, slot.numbers.size()),
                         .bounds = {range.min + margin, range.max - margin},
                         .isBoolean = slot.kind == Slot::Kind::boolean});
        jobFor(Job::Kind::formula, index);
        for (std::size_t i = 0; i < bound.width; ++i) {
            double& number = slot.numbers[i];
            bound.outputs[i] = &number;
            bound.fallback[i] = number;
            plan_.formulaAt[&number] = index;
            const std::optional<std::size_t> track =
                tracks_.trackAt(number, slot.object ? slot.object->id : -1);
            if (!track)
                continue;
            const BoundTrack& over = tracks_.tracks()[*track];
            if (!over.track->keys.empty())
                diagnostics_.error(
                    Code::trackConflict, locate(over.track->json, "target"),
                    fmt::format("keys cannot drive \"{}\", since the formula on line {} does",
                                over.track->writtenTarget(), source.locate().line),
                    "put the keys on a parameter that the formula reads; a rate or a wave adds to a formula");
            bound.outputs[i] = &tracks_.basesOf(*track)[&number - over.value.data()];
            // It is played again wherever its formula is run.
            if (Job& job = jobs_[jobFor(Job::Kind::track, static_cast<int>(*track))];
                over.object < 0 && source.scope.copies >= 0)
                job.copies = source.scope.copies;
        }
    }

    void needNumbers(std::vector<std::size_t>& needs, std::span<const double> numbers, int object) {
        for (const double& number : numbers)
            if (const std::optional<std::size_t> track = tracks_.trackAt(number, object))
                needs.push_back(jobFor(Job::Kind::track, static_cast<int>(*track)));
            else if (const auto formula = plan_.formulaAt.find(&number); formula != plan_.formulaAt.end())
                needs.push_back(jobFor(Job::Kind::formula, formula->second));
    }

    const double* addressOf(const FormulaInput& input, const NameScope& scope,
                            std::vector<std::size_t>& needs) {
        using enum FormulaInput::Kind;
        const int component = static_cast<int>(input.component);
        switch (input.kind) {
        case time: return &plan_.clockOf(scope.copies).time;
        case frame: return &plan_.clockOf(scope.copies).frame;
        case audio: return &plan_.clockOf(scope.copies).audio[component];
        case width: return &plan_.size.x;
        case height: return &plan_.size.y;
        case index: return &plan_.clockOf(input.owner).index;
        case count: return &plan_.clockOf(input.owner).count;
        case cell: return input.cells;
        case worldPosition: {
            const auto [known, isNew] =
                positionNumbers_.try_emplace(input.owner, static_cast<int>(plan_.positions.size()));
            if (isNew)
                plan_.positions.push_back({input.owner});
            needs.push_back(jobFor(Job::Kind::position, known->second));
            return &plan_.positions[known->second].value[component];
        }
        default:
            const Slot slot = input.kind == path ? paths_.find(input.name, scope)
                                                 : Slot{scene_.params[input.owner].value.value.list};
            // Keys may have given a rotation another form since the formula was compiled.
            const double& number = slot.numbers.empty()
                                       ? nothing
                                       : slot.numbers[std::min(input.component, slot.numbers.size() - 1)];
            needNumbers(needs, {&number, 1}, slot.object ? slot.object->id : -1);
            readsAutomatic_ = readsAutomatic_ || (slot.given != nullptr && !*slot.given);
            return &number;
        }
    }

    void bindInputs(int index, std::vector<std::size_t>& needs) {
        BoundFormula& bound = plan_.formulas[index];
        const CompiledFormula& compiled = *bound.source->compiled;
        readsAutomatic_ = false;
        for (const FormulaInput& input : compiled.inputs)
            bound.inputs.push_back({addressOf(input, bound.source->scope, needs),
                                    &plan_.clockOf(input.table ? input.owner : -1).row, input.stride});
        const bool followsTime = std::ranges::any_of(compiled.inputs, &FormulaInput::followsTime);
        // What the camera chooses for itself depends on the picture's shape.
        const bool followsSize = readsAutomatic_ || compiled.reads(FormulaInput::Kind::width) ||
                                 compiled.reads(FormulaInput::Kind::height);
        plan_.followsTime = plan_.followsTime || followsTime;
        plan_.followsSize = plan_.followsSize || followsSize;
        if (followsTime || followsSize)
            changing_.insert(jobFor(Job::Kind::formula, index));
    }

    /// The numbers that put an object where it is: its own place, and all of the matrices that carry it.
    void needPlaceOf(int id, std::vector<std::size_t>& needs) {
        const auto needTransform = [&](const auto& owner, int object, bool isWhole) {
            needNumbers(needs, componentsIn(owner.position), object);
            if (!isWhole)
                return;
            needNumbers(needs, componentsIn(owner.rotation.numbers), object);
            needNumbers(needs, componentsIn(owner.scale.xyz), object);
        };
        std::set<std::pair<int, bool>> seen;
        for (std::vector<std::pair<int, bool>> open{{id, false}}; !open.empty();) {
            const auto [at, isWhole] = open.back();
            open.pop_back();
            if (at < 0 || !seen.emplace(at, isWhole).second)
                continue;
            const Object& object = objectAt(at);
            needTransform(object, at, isWhole);
            for (const PartLink& link : object.changedBy ? *object.changedBy : std::vector<PartLink>())
                needTransform(objectAt(link.object).parts[link.entry].value, link.object, isWhole);
            if (object.attach && object.attach->object < 0)
                for (const Named<PartChange>& part : objectAt(parentOf(at)).parts)
                    needTransform(part.value, parentOf(at), true);
            if (object.grid)
                needNumbers(needs, componentsIn(object.grid->spacing.xyz), at);
            if (object.lookAt && isWhole)
                open.emplace_back(object.lookAt->id, false);
            open.emplace_back(parentOf(at), true);
        }
    }

    std::vector<std::size_t> needsOf(const Job& job) {
        std::vector<std::size_t> needs;
        if (job.copies >= 0)
            needs.push_back(jobFor(Job::Kind::firstCopy, job.copies));
        if (job.kind == Job::Kind::formula) {
            bindInputs(job.index, needs);
        } else if (job.kind == Job::Kind::position) {
            needPlaceOf(plan_.positions[job.index].object, needs);
        } else if (job.kind == Job::Kind::firstCopy) {
            // Only a twin starts at a copy that lags.
            if (const Copies& copies = scene_.copies[job.index]; copies.first > 0)
                needNumbers(needs, {&objectAt(copies.around.object).lag(), 1}, copies.around.object);
        } else {
            for (const double& number : tracks_.tracks()[job.index].value)
                if (const auto formula = plan_.formulaAt.find(&number); formula != plan_.formulaAt.end())
                    needs.push_back(jobFor(Job::Kind::formula, formula->second));
        }
        return needs;
    }

    void reportCycle(std::span<const std::size_t> cycle) {
        std::vector<std::string> chain;
        Location place;
        for (const std::size_t link : cycle) {
            const Job& job = jobs_[link];
            if (job.kind == Job::Kind::position)
                chain.push_back(fmt::format("objects.{}.worldPosition",
                                            labelOf(objectAt(plan_.positions[job.index].object))));
            if (job.kind != Job::Kind::formula)
                continue;
            const FormulaSource& source = *plan_.formulas[job.index].source;
            chain.push_back(readablePath(scene_, source, paths_));
            place = place.file ? place : source.locate();
        }
        diagnostics_.error(
            Code::formulaCycle, place,
            fmt::format("formulas form a cycle: {} -> {}", fmt::join(chain, " -> "), chain.at(0)),
            "give one of them a value that does not depend on the others");
    }

    /// Hands each job to its own copies and to all around those, and notes which objects change.
    void share(std::span<const std::size_t> order) {
        for (const std::size_t number : order) {
            const Job& job = jobs_[number];
            const bool changes = job.kind != Job::Kind::firstCopy &&
                                 (job.kind != Job::Kind::formula || changing_.contains(number) ||
                                  std::ranges::any_of(needs_[number], [&](std::size_t need) {
                                      return changing_.contains(need);
                                  }));
            if (changes)
                changing_.insert(number);
            if (const int object =
                    job.kind == Job::Kind::formula ? plan_.formulas[job.index].source->scope.object : -1;
                changes && object >= 0) {
                plan_.objectChanges.resize(scene_.objectCount);
                plan_.objectChanges[object] = true;
            }
            std::vector<int> lists{-1};
            bool hasCopy = true; // With none, there may be no row to read.
            for (int copies = job.copies; copies >= 0; copies = scene_.copies[copies].around.copies) {
                hasCopy = hasCopy && scene_.copies[copies].shown > 0;
                if (scene_.copies[copies].shown > 1)
                    lists.push_back(copies);
            }
            for (const int copies : hasCopy ? lists : std::vector<int>())
                plan_.jobs[copies + 1].push_back(job);
        }
    }

    static constexpr double nothing = 0;

    FormulaPlan& plan_;
    Scene& scene_;
    PathResolver& paths_;
    TrackPlayer& tracks_;
    Diagnostics& diagnostics_;
    std::vector<Job> jobs_;
    JobNeeds needs_;
    std::map<std::pair<Job::Kind, int>, std::size_t> jobNumbers_;
    std::map<int, int> positionNumbers_;
    std::set<std::size_t> changing_;
    std::vector<int> parents_;
    bool readsAutomatic_ = false;
};

} // namespace

FormulaPlan::FormulaPlan(Scene& scene, PathResolver& paths, TrackPlayer& tracks, Diagnostics& diagnostics)
    : clocks(scene.copies.size() + 1), jobs(clocks.size()) {
    FormulaPlanner(*this, scene, paths, tracks, diagnostics).run();
}

} // namespace diorama
