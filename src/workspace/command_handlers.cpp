// What each command does to a workspace.
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "export/encode.hpp"
#include "workspace/camera_edits.hpp"
#include "workspace/key_edits.hpp"
#include "workspace/orbit.hpp"
#include "workspace/scene_edits.hpp"
#include "workspace/workspace.hpp"

namespace diorama {

/// A command that cannot be carried out throws InputError, UsageError or MachineError, before it changes
/// anything.
class Workspace::Handlers {
public:
    explicit Handlers(Workspace& workspace) : w_(workspace) {}

    void operator()(const command::Set& set) const {
        endDrag();
        refuseIfKeyed(set.path);
        addStep(withSetting(editableText(), set.path + '=' + set.value, std::nullopt, *w_.scene_,
                            w_.diagnostics_));
    }

    void operator()(const command::Drag& drag) const {
        if (w_.drag_ && w_.drag_->path != drag.path)
            endDrag();
        // The first move is loaded, since it may be the one that needs another shader or a material of its
        // own.
        if (!w_.drag_) {
            refuseIfKeyed(drag.path);
            refuseIfFormula(drag.path);
            addStep(textAfter(drag));
        }
        w_.drag_ = drag;
        w_.liveValues_[drag.path] = {drag.value.list};
    }

    void operator()(command::EndDrag /*end*/) const { endDrag(); }

    void operator()(const command::Key& key) const {
        endDrag();
        const SceneText& text = editableText();
        if (!w_.shown_ || w_.stage()->scene.document->sources.front()->text() != text.source->text())
            throw UsageError("the scene has not loaded as it is now; fix its errors first");
        addStep(withEdits(text, editsForKey(w_.scene_->aliases.translated(key.path), key.value,
                                            w_.shown_->frames.animator(), w_.playback_.time())));
    }

    void operator()(command::Undo /*undo*/) const { travel(&Draft::undo, "there is nothing to undo"); }
    void operator()(command::Redo /*redo*/) const { travel(&Draft::redo, "there is nothing to redo"); }

    void operator()(const command::Save& save) const {
        endDrag();
        editableText(); // A file that cannot be read has a refusal of its own.
        if (!w_.hasSceneFile())
            throw UsageError("there is no scene file to save to; make one with `diorama new DIR`");
        if (const std::vector<std::string> elsewhere = w_.draft_.editsElsewhere(); !elsewhere.empty())
            throw UsageError(fmt::format("\"{}\" belongs to an included file, which other scenes may share; "
                                         "copy its entry into this scene, or edit it in that file",
                                         split(elsewhere.front(), '=').front()));

        Draft saved = w_.draft_;
        if (save.withView && w_.viewpoint_ && w_.frame_) {
            const SceneText text = withEdits(
                saved.current(), editsForView(*w_.viewpoint_, w_.stage(), w_.frame_->request).edits);
            if (text.source->text() != saved.current().source->text())
                saved.addStep(text);
        }
        if (!saved.hasUnsavedEdits()) {
            tell("there is nothing to save; move the camera or tune a value first");
            return;
        }
        saved.save();
        w_.draft_ = std::move(saved);
        w_.savedView_ = save.withView ? w_.viewpoint_ : std::nullopt;
        w_.stepsOnTrial_ = 0;
        w_.requested_.firstOfThisText = w_.requested_.number + 1;
        w_.requestLoad(true);
        tell("saved " + w_.file().string());
    }

    void operator()(const command::Seek& seek) const {
        refuseIfTooFar(seek.time);
        w_.playback_.seek(seek.time);
        if (w_.startTime_)
            w_.startTime_ = seek.time;
    }

    void operator()(command::Play /*play*/) const { w_.playback_.setPaused(false); }

    void operator()(command::Pause /*pause*/) const {
        if (!w_.playback_.interrupt())
            w_.playback_.setPaused(true);
    }

    void operator()(const command::Step& step) const {
        const double time =
            std::max(0.0, std::round(w_.playback_.time() * Playback::rate + step.frames) / Playback::rate);
        refuseIfTooFar(time);
        w_.playback_.setPaused(true);
        w_.playback_.seek(time);
    }

    void operator()(command::Restart /*restart*/) const {
        w_.playback_.seek(0);
        if (std::exchange(w_.haltedBy_, std::nullopt))
            w_.events_.emplace_back(event::Problems());
    }

    void operator()(const command::Orbit& orbit) const {
        w_.moveCamera([&](const Viewpoint& now) { return orbitBy(now, orbit.drag); });
    }

    void operator()(const command::Pan& pan) const {
        w_.moveCamera([&](const Viewpoint& now) { return panBy(now, *w_.frame_->projection, pan.drag); });
    }

    void operator()(const command::Zoom& zoom) const {
        w_.moveCamera([&](const Viewpoint& now) { return zoomBy(now, zoom.steps); });
    }

    void operator()(command::FrameScene /*frame*/) const {
        w_.moveCamera([&](const Viewpoint& now) {
            w_.wantsFraming_ = true; // Finding the bounds needs an animator that no frame is holding.
            return now;
        });
    }

    void operator()(command::ResetView /*reset*/) const {
        w_.viewpoint_.reset();
        w_.wantsFraming_ = false;
    }

    void operator()(const command::Select& select) const {
        if (select.name.empty()) {
            w_.selection_.reset();
            return;
        }
        requireStage();
        PathResolver& paths = w_.shown_->frames.animator().paths();
        std::string_view rest = select.name;
        const Object* object = paths.takeObject(rest);
        if (object == nullptr || !rest.empty())
            throw InputError(Code::unknownName, {},
                             fmt::format("there is no object called \"{}\"", select.name),
                             suggestName(select.name, paths.objectLabels()));
        w_.selection_ = object->id;
    }

    void operator()(const command::Open& open) const {
        for (const fs::path& file : open.files)
            FileSet().note(file); // A slip of the hand should not cost the edits.
        endDrag();
        w_.events_.emplace_back(event::EditsDropped{w_.draft_.unsavedEdits()});
        // The settings on the command line were meant for the first file.
        w_.opened_ = {.file = open.files.front(),
                      .includeFolders = w_.opened_.includeFolders,
                      .import = {{open.files.begin() + 1, open.files.end()}, w_.opened_.import.mediaFolder}};
        w_.draft_ = Draft({});
        w_.scene_.reset();
        w_.liveValues_.clear();
        w_.stepsOnTrial_ = 0;
        w_.display_ = {w_.display_.wireframe, w_.display_.showGuides};
        w_.probe_.reset();
        w_.requested_.firstOfThisText = w_.requested_.number + 1;
        w_.requestLoad(true);
    }

    void operator()(command::Reload /*reload*/) const { w_.requestLoad(true); }

    void operator()(const command::Screenshot& screenshot) const {
        if (w_.drawn().picture.data.empty())
            throw UsageError("there is no picture yet");
        fs::path path = screenshot.file;
        for (int number = 1; screenshot.file.empty() && (path.empty() || stampOf(path).exists()); ++number)
            path = fmt::format("diorama-{:03}.png", number);
        if (!isOneOf(extensionOf(path), ".png .jpg .jpeg"))
            throw UsageError(fmt::format("a screenshot is a .png or a .jpg, not \"{}\"", path.string()));
        refuseToReplaceInput(path, w_.inputs_);
        writeFile(path, encodePicture(w_.drawn().picture, OutputName(path).format()));
        tell("wrote " + path.string());
    }

    void operator()(const command::Probe& probe) const {
        requireStage();
        const Size size = w_.pictureSize();
        if (std::min(probe.pixel.x, probe.pixel.y) < 0 || probe.pixel.x >= size.width ||
            probe.pixel.y >= size.height)
            throw UsageError(fmt::format(
                "({}, {}) is outside the picture, which is {}x{}; count from (0, 0) at the top left",
                probe.pixel.x, probe.pixel.y, size.width, size.height));
        w_.display_.debug.probes = w_.display_.isPinned = w_.selectsProbed_ = true;
        w_.display_.probed = probe.pixel;
        w_.painted_.reset(); // Even the same pixel gets a new result.
    }

    void operator()(const command::ShaderKey& key) const {
        Keyboard& keyboard = w_.keyboard_;
        if (keyboard.held.test(key.code) == key.isDown)
            return;
        keyboard.held[key.code] = key.isDown;
        (key.isDown ? keyboard.pressed : keyboard.released).set(key.code);
        keyboard.toggled[key.code] = keyboard.toggled[key.code] != key.isDown;
    }

    void operator()(command::Settle /*settle*/) const { w_.settling_ = Settling::asked; }

    void operator()(command::Quit /*quit*/) const {
        endDrag();
        w_.events_.emplace_back(event::Quit());
    }

    void operator()(const DisplayOptions& display) const {
        w_.display_ = display;
        if (!display.debug.probes)
            w_.probe_.reset();
    }

    void operator()(const Viewport& viewport) const { w_.viewport_ = viewport; }
    void operator()(const Mouse& mouse) const { w_.mouse_ = mouse; }

private:
    void tell(std::string text) const { w_.events_.emplace_back(event::Notice{std::move(text)}); }

    void requireStage() const {
        if (!w_.shown_)
            throw UsageError("no scene has loaded; fix its errors first");
    }

    void refuseIfTooFar(double time) const {
        if (w_.shown_ && w_.stage()->graph.evolves() && frameAt(time, Playback::rate) > limits::outputFrames)
            throw UsageError(fmt::format("this scene has state, so that time needs all the frames before it, "
                                         "which is over the limit of {}",
                                         limits::outputFrames));
    }

    const SceneText& editableText() const {
        if (!w_.scene_)
            throw UsageError("the scene cannot be read; fix its errors first");
        return w_.draft_.current();
    }

    /// The file would hold a number that has no effect.
    void refuseIfKeyed(const std::string& path) const {
        const std::vector<Adjustable> numbers =
            w_.shown_ ? w_.adjustablesAt(path) : std::vector<Adjustable>();
        if (!numbers.empty() && std::ranges::all_of(numbers, &Adjustable::isKeyed))
            throw UsageError(fmt::format(
                "keys drive \"{}\", so a value of its own would have no effect; give it a key instead",
                path));
    }

    void refuseIfFormula(const std::string& path) const {
        const std::vector<Adjustable> numbers =
            w_.shown_ ? w_.adjustablesAt(path) : std::vector<Adjustable>();
        if (!numbers.empty() && std::ranges::all_of(numbers, &Adjustable::formula))
            throw UsageError(
                fmt::format("a formula gives \"{}\"; change a parameter that it reads instead", path));
    }

    SceneText textAfter(const command::Drag& drag) const {
        const SceneText& text = editableText();
        return withSetting(text, drag.path + '=' + spellValue(drag.value), drag.value, *w_.scene_,
                           w_.diagnostics_);
    }

    void addStep(SceneText text) const {
        w_.draft_.addStep(std::move(text));
        ++w_.stepsOnTrial_;
    }

    void endDrag() const {
        const std::optional<command::Drag> drag = std::exchange(w_.drag_, std::nullopt);
        if (!drag)
            return;
        w_.stepsOnTrial_ = std::max<std::size_t>(w_.stepsOnTrial_, 1);
        try {
            w_.draft_.amendStep(textAfter(*drag));
            w_.requestLoad(true);
            w_.liveValues_[drag->path].inLoad = w_.requested_.number;
        } catch (const InputError& error) {
            w_.draft_.retractStep();
            --w_.stepsOnTrial_;
            w_.liveValues_.erase(drag->path);
            w_.events_.emplace_back(event::EditRefused{summaryOf(error.diagnostic)});
        }
    }

    void travel(bool (Draft::*step)(), const char* otherwise) const {
        endDrag();
        if (!(w_.draft_.*step)())
            throw UsageError(otherwise);
        w_.stepsOnTrial_ = 0;
        w_.liveValues_.clear();
    }

    Workspace& w_;
};

std::optional<std::string> Workspace::send(const Command& command) {
    std::optional<std::string> refusal;
    try {
        std::visit(Handlers(*this), command);
    } catch (const InputError& error) {
        refusal = summaryOf(error.diagnostic);
    } catch (const UsageError& error) {
        refusal = error.what();
    } catch (const MachineError& error) {
        refusal = error.what();
    }
    requestLoad();
    return refusal;
}

} // namespace diorama
