// What main.cpp offers to the tests, beyond Catch2's macros.
#pragma once

#include <string>

namespace test {

/// Prints a line that starts with "NOT RUN", and names `part` and the test that is running. A test
/// may report the same part many times, and it is printed once.
void reportNotRun(const std::string& part);

/// Has main() call `cleanUp` after the last test. Shut a graphics driver down there, because once
/// main() returns, its statics may be destroyed before ours.
void afterLastTest(void (*cleanUp)());

} // namespace test
