// What check, inspect, probe and --control share in their JSON.
#pragma once

#include "base/diagnostic.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <span>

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

/// What JSON has no number for is "nan", "inf" or "-inf".
inline OutputJson toJson(std::span<const double> numbers) {
    OutputJson list = OutputJson::array();
    for (const double number : numbers)
        list.push_back(std::isfinite(number) ? OutputJson(number + 0.0)
                                             : OutputJson(std::isnan(number) ? "nan"
                                                          : number > 0       ? "inf"
                                                                             : "-inf"));
    return list;
}

/// In ASCII, so that nothing from a file can act on a terminal. With an indent of -1 it is one line.
inline void printJson(const OutputJson& json, int indent = 2) {
    std::puts(json.dump(indent, ' ', true, OutputJson::error_handler_t::replace).c_str());
}

} // namespace diorama
