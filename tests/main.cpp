#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "assets/isolated_jobs.hpp"
#include "support/drawing.hpp"
#include "support/misbehaving_job.hpp"

#include <csignal>

namespace {

/// Ends with the totals on a line of their own.
struct Totals final : doctest::IReporter {
    explicit Totals(const doctest::ContextOptions& /*options*/) {}

    void test_run_end(const doctest::TestRunStats& stats) override {
        fmt::print("{} passed, {} failed\n", started - stats.numTestCasesFailed, stats.numTestCasesFailed);
    }

    void report_query(const doctest::QueryData& /*data*/) override {}
    void test_run_start() override {}
    void test_case_start(const doctest::TestCaseData& /*test*/) override { ++started; }
    void test_case_reenter(const doctest::TestCaseData& /*test*/) override {}
    void test_case_end(const doctest::CurrentTestCaseStats& /*stats*/) override {}
    void test_case_exception(const doctest::TestCaseException& /*exception*/) override {}
    void subcase_start(const doctest::SubcaseSignature& /*signature*/) override {}
    void subcase_end() override {}
    void log_assert(const doctest::AssertData& /*data*/) override {}
    void log_message(const doctest::MessageData& /*data*/) override {}
    void test_case_skipped(const doctest::TestCaseData& /*test*/) override {}

    static inline unsigned started = 0;
};

} // namespace

REGISTER_LISTENER("totals", 1, Totals);

int main(int argc, char** argv) {
    diorama::serveIsolatedJob(
        argc, argv, std::array{&diorama::modelJob, &diorama::exrJob, &diorama::test::misbehavingJob});

    // The tests neither read the user's caches nor touch their display.
    const diorama::test::Sandbox cache;
    setenv("XDG_CACHE_HOME", cache.path().c_str(), 1);
    setenv("RC_PARAMS", "seed=1 max_success=300", 0);
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    std::signal(SIGPIPE, SIG_IGN);

    const int status = doctest::Context(argc, argv).run();
    return diorama::test::closeDevice() && Totals::started > 0 ? status : 1;
}
