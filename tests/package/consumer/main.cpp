#include <frusta/projection.hpp>

#if defined(EXPECT_PARENT_GLM) && !__has_include(<glm/pinned.hpp>)
#error "frusta did not use the parent project's glm"
#endif

int main() {
    // At 90 degrees, a point as far up as it is ahead lies on the top edge: y = -w in Vulkan.
    const glm::vec4 clip = frusta::perspective({frusta::Degrees{90}}) * glm::vec4(0, 5, -5, 1);
    return clip.y == -5 && clip.w == 5 ? 0 : 1;
}
