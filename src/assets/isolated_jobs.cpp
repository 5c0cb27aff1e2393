#include "assets/isolated_jobs.hpp"

#include <array>

namespace diorama {

void serveIsolatedReader(int argc, const char* const* argv) {
    serveIsolatedJob(argc, argv, std::array{&modelJob, &exrJob});
}

} // namespace diorama
