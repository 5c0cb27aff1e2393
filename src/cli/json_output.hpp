// What check and inspect share in their JSON.
#pragma once

#include "base/diagnostic.hpp"

#include <nlohmann/json.hpp>

namespace diorama {

using OutputJson = nlohmann::ordered_json;

/// A line or column that is not known is 0.
inline OutputJson toJson(const Diagnostics& diagnostics) {
    OutputJson list = OutputJson::array();
    for (const Diagnostic& d : diagnostics.all())
        list.push_back({{"severity", nameOf(d.severity)},
                        {"code", nameOf(d.code)},
                        {"file", d.location.file ? d.location.file->path().string() : ""},
                        {"line", d.location.line},
                        {"column", d.location.column},
                        {"message", d.message},
                        {"remedy", d.remedy}});
    return list;
}

/// In ASCII, so that nothing from a file can act on a terminal.
inline void printJson(const OutputJson& json) {
    std::puts(json.dump(2, ' ', true, OutputJson::error_handler_t::replace).c_str());
}

} // namespace diorama
