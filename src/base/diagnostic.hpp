// Problems with the user's input, and the three ways in which a command can fail.
#pragma once

#include "base/codes.hpp"
#include "base/source.hpp"

#include <stdexcept>
#include <system_error>

namespace diorama {

enum class Severity { warning, error };

struct Diagnostic {
    Severity severity = Severity::error;
    Code code = Code::syntax;
    Location location;
    std::string message;
    std::string remedy;
};

/// Collects problems, so that one run reports them all. Drops repeats, and all beyond limits::diagnostics.
class Diagnostics {
public:
    void add(Diagnostic diagnostic);
    void add(const Diagnostics& others);
    void error(Code code, Location location, std::string message, std::string remedy);
    void warning(Code code, Location location, std::string message, std::string remedy);

    /// Gives the problems that have no place of their own the place where their file was named.
    void placeAt(const Location& location);

    const std::vector<Diagnostic>& all() const { return list_; }
    bool hasErrors() const { return errors_ > 0; }

    /// Counts repeats too, so comparing it before and after a step tells whether that step failed.
    std::size_t errorCount() const { return errors_; }

    /// Loops over large inputs stop here, because wording a problem costs more than finding it.
    bool full() const;

private:
    std::vector<Diagnostic> list_;
    std::size_t errors_ = 0;
    std::size_t warnings_ = 0;
};

std::string_view nameOf(Severity severity);

/// The heading, the source line with a caret, and the remedy. Safe to send to a terminal.
std::string formatDiagnostic(const Diagnostic& diagnostic, bool colored);

/// Writes to standard error, in colour if that is a terminal and NO_COLOR is not set.
void printDiagnostics(const Diagnostics& diagnostics);

/// What the system said, starting in lower case.
std::string causeOf(const std::system_error& failure);

enum ExitStatus : std::uint8_t { exitDone = 0, exitBadInput = 1, exitUsage = 2, exitMachine = 3 };

/// A problem after which one file cannot be read any further. Exit status 1.
class InputError : public std::runtime_error {
public:
    InputError(Code code, Location location, const std::string& message, std::string remedy)
        : std::runtime_error(message),
          diagnostic{Severity::error, code, std::move(location), message, std::move(remedy)} {}

    Diagnostic diagnostic;
};

/// The command line asks for something that makes no sense. Exit status 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The input is fine but this machine cannot do the job. Exit status 3.
class MachineError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace diorama
