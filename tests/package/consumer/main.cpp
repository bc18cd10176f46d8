#include <frusta/projection.hpp>

#include <string>

#if FRUSTA_VERSION_MAJOR < 2
#error "the version macros must work in the preprocessor"
#endif

#if defined(EXPECT_PARENT_GLM) && !__has_include(<glm/pinned.hpp>)
#error "frusta did not use the parent project's glm"
#endif

int main() {
#if defined(PACKAGE_VERSION)
    const std::string headerVersion = std::to_string(FRUSTA_VERSION_MAJOR) + "." +
                                      std::to_string(FRUSTA_VERSION_MINOR) + "." +
                                      std::to_string(FRUSTA_VERSION_PATCH);
    if (headerVersion != PACKAGE_VERSION) {
        std::printf("The package is %s, but the header is %s\n", PACKAGE_VERSION,
                    headerVersion.c_str());
        return 1;
    }
#endif

    // At 90 degrees, a point as far up as it is ahead lies on the top edge: y = -w in Vulkan.
    const glm::vec4 clip = frusta::perspective({frusta::Degrees{90}}) * glm::vec4(0, 5, -5, 1);
    return clip.y == -5 && clip.w == 5 ? 0 : 1;
}
