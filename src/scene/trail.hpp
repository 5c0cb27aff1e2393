// The path of the value that is being read. It is put into words only for a value that is a formula.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace diorama {

class Trail {
public:
    struct Link {
        enum class Kind : std::uint8_t {
            key,
            component,
            entry, ///< Of the list before it.
            root,  ///< An entry of the scene's list of that name. The path starts here.
        };

        Kind kind = Kind::key;
        std::string_view name;
        std::size_t index = 0;
    };

    /// The trail has the link for as long as this lives.
    class Step {
    public:
        Step(Trail& trail, const Link& link) : trail_(trail) { trail.links_.push_back(link); }
        Step(const Step&) = delete;
        Step& operator=(const Step&) = delete;
        ~Step() { trail_.links_.pop_back(); }

    private:
        Trail& trail_;
    };

    Step key(std::string_view name) { return {*this, {Link::Kind::key, name}}; }
    Step component(std::size_t index) { return {*this, {Link::Kind::component, {}, index}}; }
    Step entry(std::size_t index) { return {*this, {Link::Kind::entry, {}, index}}; }
    Step root(std::string_view list, std::size_t index) { return {*this, {Link::Kind::root, list, index}}; }

    std::string path() const {
        std::string text;
        for (const auto& [kind, name, index] : links_)
            if (kind == Link::Kind::root)
                text = fmt::format("{}.@{}", name, index);
            else if (kind == Link::Kind::key)
                text.append(text.empty() ? "" : ".").append(name);
            else
                text += fmt::format(".{}{}", kind == Link::Kind::entry ? "@" : "", index);
        return text;
    }

private:
    std::vector<Link> links_;
};

} // namespace diorama
