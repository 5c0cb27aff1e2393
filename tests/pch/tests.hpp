#include "pch/core.hpp"

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
