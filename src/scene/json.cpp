#include "scene/json.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/json_syntax.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace diorama {
namespace {

/// Builds the tree from nlohmann's SAX events. Those carry no positions, but they come in file order and
/// only for valid tokens, so a cursor that steps over one token per event finds them.
class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
public:
    TreeBuilder(const SourceFile& source, std::string_view strict) : source_(source), text_(strict) {}

    Json takeRoot() { return std::move(root_); }

    bool null() override { return addScalar(Json::Type::null, 0); }
    bool boolean(bool value) override { return addScalar(Json::Type::boolean, value ? 1 : 0); }
    bool number_integer(number_integer_t value) override { return addNumber(static_cast<double>(value)); }
    bool number_unsigned(number_unsigned_t value) override { return addNumber(static_cast<double>(value)); }
    bool number_float(double value, const std::string& /*spelling*/) override { return addNumber(value); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(Json::Type::object); }
    bool start_array(std::size_t /*size*/) override { return open(Json::Type::array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool string(std::string& value) override {
        add(Json::Type::string).string = value;
        return true;
    }

    bool key(std::string& name) override {
        key_ = name;
        keyBegin_ = stepOverToken();
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        throw explainSyntaxError(source_, text_, cursor_, position, error.what());
    }

private:
    /// Returns where the token starts.
    std::uint32_t stepOverToken() {
        const auto isGap = [](char c) { return c <= ' ' || c == ',' || c == ':'; };
        const auto isBracket = [](char c) { return c == '[' || c == ']' || c == '{' || c == '}'; };
        while (cursor_ < text_.size() && isGap(text_[cursor_]))
            ++cursor_;
        const std::uint32_t begin = cursor_;
        if (text_[begin] == '"')
            cursor_ = static_cast<std::uint32_t>(endOfJsonString(text_, begin));
        else if (isBracket(text_[begin]))
            ++cursor_;
        else
            while (cursor_ < text_.size() && !isGap(text_[cursor_]) && !isBracket(text_[cursor_]) &&
                   text_[cursor_] != '"')
                ++cursor_;
        return begin;
    }

    Json& add(Json::Type type) {
        Json& value = open_.empty() ? root_ : open_.back()->items.emplace_back();
        value.type = type;
        value.source = &source_;
        value.begin = stepOverToken();
        value.end = cursor_;
        if (!open_.empty() && open_.back()->isObject()) {
            value.key = std::move(key_);
            value.keyBegin = keyBegin_;
        }
        return value;
    }

    bool addScalar(Json::Type type, double number) {
        add(type).number = number;
        return true;
    }

    bool addNumber(double number) { return addScalar(Json::Type::number, number); }

    bool open(Json::Type type) {
        // A parent gains no items while its child is open, so the pointer stays good.
        open_.push_back(&add(type));
        if (open_.size() > limits::nesting)
            throw InputError(Code::limit, open_.back()->location(),
                             fmt::format("brackets nest deeper than the limit of {}", limits::nesting),
                             "flatten the hierarchy");
        return true;
    }

    bool close() {
        open_.back()->end = stepOverToken() + 1;
        open_.pop_back();
        return true;
    }

    const SourceFile& source_;
    std::string_view text_;
    std::uint32_t cursor_ = 0;
    Json root_;
    std::vector<Json*> open_;
    std::string key_;
    std::uint32_t keyBegin_ = 0;
};

} // namespace

const Json* Json::find(std::string_view name) const {
    if (isObject())
        for (const Json& member : items)
            if (equalIgnoringCase(member.key, name))
                return &member;
    return nullptr;
}

std::string Json::describe() const {
    switch (type) {
    case Type::number: return fmt::format("the number {}", spelling());
    case Type::string: return fmt::format("the text \"{:.60}\"", string);
    case Type::array: return "a list";
    case Type::object: return "an object";
    default: return std::string(spelling());
    }
}

bool has(const Json* object, std::string_view key) {
    const Json* member = object ? object->find(key) : nullptr;
    return member != nullptr && !member->isNull();
}

Location locate(const Json* object, std::string_view key) {
    if (object == nullptr)
        return {};
    const Json* member = key.empty() ? nullptr : object->find(key);
    return (member ? member : object)->location();
}

Json parseJson(const SourceFile& source, bool mayHoldPaths) {
    const std::string strict = toStrictJson(source, mayHoldPaths);
    TreeBuilder builder(source, strict);
    nlohmann::json::sax_parse(strict, &builder);
    return builder.takeRoot();
}

std::string plainJson(const Json& json) {
    std::vector<std::string> parts;
    for (const Json& item : json.items)
        parts.push_back((json.isObject() ? quoteJson(item.key) + ": " : "") + plainJson(item));
    switch (json.type) {
    case Json::Type::boolean: return json.number != 0 ? "true" : "false";
    case Json::Type::number: return fmt::format("{}", json.number);
    case Json::Type::string: return quoteJson(json.string);
    case Json::Type::array: return fmt::format("[{}]", fmt::join(parts, ", "));
    case Json::Type::object: return fmt::format("{{{}}}", fmt::join(parts, ", "));
    default: return "null";
    }
}

std::string quoteJson(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

} // namespace diorama
