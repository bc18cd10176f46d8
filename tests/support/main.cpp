// The entry point that all the Catch2 test programs share. It also implements main.hpp.
#include "main.hpp"

#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#include <catch2/catch_test_case_info.hpp>
#include <catch2/reporters/catch_reporter_event_listener.hpp>
#include <catch2/reporters/catch_reporter_registrars.hpp>
using Listener = Catch::EventListenerBase;
#else
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
using Listener = Catch::TestEventListenerBase;
#endif

#include <cstdio>
#include <set>
#include <vector>

namespace {

std::string runningTest;
std::set<std::string> reportedParts;
std::vector<void (*)()> cleanUps;

// Catch2 documents no way to ask for the running test's name, other than to listen for it.
struct TestNameListener : Listener {
    using Listener::Listener;

    void testCaseStarting(const Catch::TestCaseInfo& test) override {
        runningTest = test.name;
        reportedParts.clear();
    }
};
CATCH_REGISTER_LISTENER(TestNameListener)

} // namespace

void test::reportNotRun(const std::string& part) {
    if (reportedParts.insert(part).second) {
        std::printf("NOT RUN %s of: %s\n", part.c_str(), runningTest.c_str());
    }
}

void test::afterLastTest(void (*cleanUp)()) {
    cleanUps.push_back(cleanUp);
}

int main(int argc, char** argv) {
    const int status = Catch::Session().run(argc, argv);
    for (const auto cleanUp : cleanUps) {
        cleanUp();
    }
    return status;
}
