// A Vulkan driver that makes lavapipe offer VK_KHR_portability_subset, as MoltenVK does. The
// validation layers then report any use of a feature of that subset that was not enabled.
//
// Of the subset's features it has only mutableComparisonSamplers, and with
// FRUSTA_WITHOUT_COMPARISON_SAMPLERS in the environment, not even that.

#define VK_ENABLE_BETA_EXTENSIONS
#include <vulkan/vk_icd.h>

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <vector>

namespace {

constexpr VkExtensionProperties subset{VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, 1};

template <class Function>
Function fromLavapipe(const char* name) {
    static void* const library = dlopen(LAVAPIPE, RTLD_NOW);
    return reinterpret_cast<Function>(dlsym(library, name));
}

// Overwrites the structure in a pNext chain that has the same type as `answer`, if there is one.
template <class Structure>
void fillIn(void* chain, Structure answer) {
    for (auto* link = static_cast<VkBaseOutStructure*>(chain); link != nullptr;
         link = link->pNext) {
        if (link->sType == answer.sType) {
            answer.pNext = link->pNext;
            std::memcpy(static_cast<void*>(link), &answer, sizeof answer);
        }
    }
}

// Lavapipe's own versions of the four functions below.
PFN_vkVoidFunction itsEnumerateExtensions, itsGetFeatures, itsGetProperties, itsCreateDevice;

VKAPI_ATTR VkResult VKAPI_CALL enumerateExtensions(VkPhysicalDevice device, const char* layer,
                                                   std::uint32_t* count,
                                                   VkExtensionProperties* extensions) {
    const auto enumerate =
        reinterpret_cast<PFN_vkEnumerateDeviceExtensionProperties>(itsEnumerateExtensions);
    const std::uint32_t room = extensions != nullptr ? *count : 0;
    const VkResult result = enumerate(device, layer, count, extensions);
    if (extensions != nullptr) {
        if (*count == room) {
            return VK_INCOMPLETE;
        }
        extensions[*count] = subset;
    }
    ++*count;
    return result;
}

VKAPI_ATTR void VKAPI_CALL getFeatures(VkPhysicalDevice device,
                                       VkPhysicalDeviceFeatures2* features) {
    reinterpret_cast<PFN_vkGetPhysicalDeviceFeatures2>(itsGetFeatures)(device, features);
    VkPhysicalDevicePortabilitySubsetFeaturesKHR offered{};
    offered.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR;
    offered.mutableComparisonSamplers =
        std::getenv("FRUSTA_WITHOUT_COMPARISON_SAMPLERS") == nullptr ? VK_TRUE : VK_FALSE;
    fillIn(features->pNext, offered);
}

VKAPI_ATTR void VKAPI_CALL getProperties(VkPhysicalDevice device,
                                         VkPhysicalDeviceProperties2* properties) {
    reinterpret_cast<PFN_vkGetPhysicalDeviceProperties2>(itsGetProperties)(device, properties);
    VkPhysicalDevicePortabilitySubsetPropertiesKHR limits{};
    limits.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR;
    limits.minVertexInputBindingStrideAlignment = 4;
    fillIn(properties->pNext, limits);
}

// Lavapipe would reject the extension, so it is taken out of the list.
VKAPI_ATTR VkResult VKAPI_CALL createDevice(VkPhysicalDevice physical,
                                            const VkDeviceCreateInfo* asked,
                                            const VkAllocationCallbacks* allocator,
                                            VkDevice* device) {
    std::vector<const char*> names(asked->ppEnabledExtensionNames,
                                   asked->ppEnabledExtensionNames + asked->enabledExtensionCount);
    if (std::erase(names, std::string_view(subset.extensionName)) != 0) {
        std::puts("The portability subset is enabled");
    }
    VkDeviceCreateInfo info = *asked;
    info.enabledExtensionCount = std::uint32_t(names.size());
    info.ppEnabledExtensionNames = names.data();
    return reinterpret_cast<PFN_vkCreateDevice>(itsCreateDevice)(physical, &info, allocator,
                                                                 device);
}

} // namespace

// The loader calls these entry points. Each forwards to lavapipe's function of the same name.
extern "C" VKAPI_ATTR VkResult VKAPI_CALL
vk_icdNegotiateLoaderICDInterfaceVersion(std::uint32_t* pVersion) {
    return fromLavapipe<PFN_vk_icdNegotiateLoaderICDInterfaceVersion>(__func__)(pVersion);
}

extern "C" VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vk_icdGetInstanceProcAddr(VkInstance instance,
                                                                              const char* pName) {
    const PFN_vkVoidFunction its =
        fromLavapipe<PFN_vk_icdGetInstanceProcAddr>(__func__)(instance, pName);
    const auto replaced = [&](PFN_vkVoidFunction& saved, auto ours) {
        saved = its;
        return reinterpret_cast<PFN_vkVoidFunction>(ours);
    };
    const std::string_view name = its != nullptr ? pName : "";
    if (name == "vkEnumerateDeviceExtensionProperties") {
        return replaced(itsEnumerateExtensions, enumerateExtensions);
    }
    // These two also go by names that end in KHR.
    if (name.starts_with("vkGetPhysicalDeviceFeatures2")) {
        return replaced(itsGetFeatures, getFeatures);
    }
    if (name.starts_with("vkGetPhysicalDeviceProperties2")) {
        return replaced(itsGetProperties, getProperties);
    }
    return name == "vkCreateDevice" ? replaced(itsCreateDevice, createDevice) : its;
}
