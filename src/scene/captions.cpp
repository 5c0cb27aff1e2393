#include "scene/captions.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

class CaptionWriter {
public:
    CaptionWriter(Scene& scene, FormulaCompiler& compiler, const Json& text, const NameScope& scope)
        : scene_(scene), compiler_(compiler), json_(text) {
        std::tie(text_, sources_) = FormulaCompiler::fieldsOf(text, scope);
    }

    Caption run() {
        for (std::size_t i = 0; i < sources_.size(); ++i)
            addField(sources_[i], text_.fields[i].format);
        if (caption_.copies < 0) {
            caption_.texts.push_back(textNow());
            return std::move(caption_);
        }
        Copies& copies = scene_.copies[caption_.copies];
        const Copies whole = copies;
        for (; copies.first < whole.first + whole.shown; ++copies.first)
            caption_.texts.push_back(textNow());
        copies = whole;
        return std::move(caption_);
    }

private:
    void addField(FormulaSource& source, const formula::NumberFormat& format) {
        source.compiled = std::make_shared<const CompiledFormula>(
            compiler_.compile(source, format == formula::NumberFormat()));
        if (isText(source)) {
            for (const FormulaInput& input : source.compiled->inputs)
                if (input.kind == FormulaInput::Kind::cell || input.kind == FormulaInput::Kind::index)
                    noteCopies(source, input);
            return;
        }
        const auto parameter = static_cast<int>(scene_.params.size());
        const auto formula = static_cast<int>(scene_.formulas.size());
        caption_.fields.push_back({parameter, format});
        source.target = fmt::format("params.@{}", parameter);
        scene_.formulas.push_back(source);
        scene_.params.push_back({"", {.formulas = {formula}}, &json_});
        compiler_.typeList(scene_.params.back().value.value, formula);
    }

    static bool isText(const FormulaSource& source) {
        return source.compiled->program.type.kind == formula::Type::Kind::text;
    }

    void noteCopies(const FormulaSource& source, const FormulaInput& input) {
        if (scene_.copies[input.owner].shown == 1)
            return;
        if (caption_.copies >= 0 && caption_.copies != input.owner)
            throw InputError(Code::badFormula, source.locate(input.at),
                             "a text's words can follow only one \"each\" or \"grid\"",
                             "split it into two texts");
        caption_.copies = input.owner;
    }

    std::string textNow() {
        std::string text;
        const auto add = [&](const std::string& plain) {
            std::ranges::replace_copy(plain, std::back_inserter(text), Caption::fieldMark, ' ');
        };
        for (std::size_t i = 0; i < sources_.size(); ++i) {
            add(text_.fields[i].before);
            if (isText(sources_[i]))
                add(compiler_.fixedText(sources_[i], *sources_[i].compiled, text_.fields[i].format)
                        .value_or(""));
            else
                text += Caption::fieldMark;
        }
        add(text_.rest);
        if (text.size() > limits::textBytes)
            throw InputError(Code::limit, json_.location(),
                             fmt::format("this text is longer than the limit of {} bytes", limits::textBytes),
                             "shorten it, or split it between objects");
        return text;
    }

    Scene& scene_;
    FormulaCompiler& compiler_;
    const Json& json_;
    formula::FieldText text_;
    std::vector<FormulaSource> sources_; ///< In step with the text's fields.
    Caption caption_;
};

void addCaptionsTo(std::vector<Object>& objects, int copies, Scene& scene, FormulaCompiler& compiler,
                   Diagnostics& diagnostics) {
    for (Object& object : objects) {
        const NameScope scope{object.file, object.copies >= 0 ? object.copies : copies, object.id};
        if (const ModelSource* model = object.model ? &scene.models[object.model.index].value : nullptr;
            model && model->text && !diagnostics.full()) {
            try {
                const Json& text = *model->json->find("text");
                Caption caption = text.isString() ? CaptionWriter(scene, compiler, text, scope).run()
                                                  : Caption{{*model->text}};
                object.caption.emplace() = std::move(caption);
            } catch (const InputError& error) {
                compiler.report(error, scope);
            }
        }
        addCaptionsTo(object.children, scope.copies, scene, compiler, diagnostics);
    }
}

} // namespace

void addCaptions(Scene& scene, FormulaCompiler& compiler, Diagnostics& diagnostics) {
    if (std::ranges::any_of(scene.models,
                            [](const Named<ModelSource>& model) { return model.value.text.has_value(); }))
        addCaptionsTo(scene.objects, -1, scene, compiler, diagnostics);
}

} // namespace diorama
