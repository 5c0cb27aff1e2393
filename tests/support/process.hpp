// Running the product, and other programs, as a user would.
#pragma once

#include "support/sandbox.hpp"

#include <sys/types.h>

namespace diorama::test {

using Words = std::vector<std::string>;

struct Outcome {
    int status = 0; ///< 128 plus the signal, if one ended it.
    std::string out;
    std::string err;
};

class Process {
public:
    Process(const Words& command, const fs::path& folder);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    pid_t id() const { return id_; }
    std::string out() const { return logs_.read("out"); }
    std::string err() const { return logs_.read("err"); }
    Outcome wait();

private:
    Sandbox logs_;
    pid_t id_ = 0;
};

/// build/diorama, or what DIORAMA_UNDER_TEST names.
std::string executable();

/// `launcher` is a program that runs another, such as env or prlimit. Drawing is on lavapipe, validated.
Words dioramaCommand(const Words& arguments, const Words& launcher = {});

Outcome run(const Sandbox& sandbox, const Words& command);
Outcome runDiorama(const Sandbox& sandbox, const Words& arguments, const Words& launcher = {});

/// Whether it came true. The deadline is only there so that a failure ends:
/// 60 s, or DIORAMA_TEST_PATIENCE.
[[nodiscard]] bool eventually(const std::function<bool()>& condition);

} // namespace diorama::test
