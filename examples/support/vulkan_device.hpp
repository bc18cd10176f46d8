// Creates a Vulkan device, with validation, and allocates memory from it for vulkan_renderer.cpp.
#pragma once

#include "renderer.hpp"

#define VK_ENABLE_BETA_EXTENSIONS // For the portability subset.
#include <vulkan/vulkan_raii.hpp>

#include <algorithm>
#include <iostream>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace gpu {

inline constexpr const char* validationLayer = "VK_LAYER_KHRONOS_validation";

inline VKAPI_ATTR VkBool32 VKAPI_CALL onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                                VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                                const VkDebugUtilsMessengerCallbackDataEXT* data,
                                                void* count) {
    std::cerr << "Vulkan validation: " << data->pMessage << '\n';
    ++*static_cast<int*>(count);
    return VK_FALSE;
}

inline vk::Format depthFormatOf(int bits) {
    return bits == 16   ? vk::Format::eD16Unorm
           : bits == 24 ? vk::Format::eX8D24UnormPack32
                        : vk::Format::eD32Sfloat;
}

// Returns those of the `wanted` extensions that are among the `offered` ones.
inline std::vector<const char*> available(const std::vector<vk::ExtensionProperties>& offered,
                                          std::vector<const char*> wanted) {
    std::erase_if(wanted, [&](std::string_view name) {
        return std::ranges::none_of(offered,
                                    [&](const auto& e) { return name == e.extensionName.data(); });
    });
    return wanted;
}

struct Buffer {
    vk::raii::DeviceMemory memory = nullptr;
    vk::raii::Buffer buffer = nullptr;
    void* mapped = nullptr;
};

class VulkanDevice {
protected:
    explicit VulkanDevice(Purpose purpose) : purpose_(purpose) {
        createInstance();
        createDevice();
    }

    void throwOnValidationMessage() {
        if (std::exchange(messages_, 0) != 0) {
            throw std::runtime_error("the Vulkan validation layers reported a problem");
        }
    }

    [[nodiscard]] bool hasDepthBits(int bits) const {
        return bool(physical_.getFormatProperties(depthFormatOf(bits)).optimalTilingFeatures &
                    vk::FormatFeatureFlagBits::eDepthStencilAttachment);
    }

    // Picks a supported depth format. Vulkan guarantees only 16 bits, and one of 24 and 32.
    [[nodiscard]] int supportedDepthBits(int wanted) const {
        for (const int bits : {wanted, 32, 24, 16}) {
            if (hasDepthBits(bits)) {
                if (bits != wanted) {
                    std::cerr << "Drawing with " << bits << "-bit depth instead of " << wanted
                              << '\n';
                }
                return bits;
            }
            if (purpose_ == Purpose::Test) {
                break;
            }
        }
        throw std::runtime_error("the Vulkan device has no " + std::to_string(wanted) +
                                 "-bit depth");
    }

    [[nodiscard]] vk::raii::DeviceMemory allocate(const vk::MemoryRequirements& needs,
                                                  vk::MemoryPropertyFlags flags) const {
        const auto memory = physical_.getMemoryProperties();
        for (std::uint32_t i = 0; i < memory.memoryTypeCount; ++i) {
            if ((needs.memoryTypeBits >> i & 1U) != 0 &&
                (memory.memoryTypes[i].propertyFlags & flags) == flags) {
                return device_.allocateMemory({needs.size, i});
            }
        }
        throw std::runtime_error("the Vulkan device has no suitable memory");
    }

    [[nodiscard]] Buffer makeBuffer(vk::DeviceSize size, vk::BufferUsageFlags usage) const {
        Buffer made;
        made.buffer = device_.createBuffer({{}, size, usage});
        made.memory = allocate(made.buffer.getMemoryRequirements(),
                               vk::MemoryPropertyFlagBits::eHostVisible |
                                   vk::MemoryPropertyFlagBits::eHostCoherent);
        made.buffer.bindMemory(*made.memory, 0);
        made.mapped = made.memory.mapMemory(0, size);
        return made;
    }

    // Lets `record` fill a command buffer, runs it and waits.
    template <class Record>
    void run(Record record) const {
        const vk::raii::CommandPool pool = device_.createCommandPool({{}, family_});
        const vk::raii::CommandBuffer commands = std::move(
            device_.allocateCommandBuffers({*pool, vk::CommandBufferLevel::ePrimary, 1}).front());
        commands.begin({});
        record(commands);
        commands.end();
        const vk::raii::Queue queue = device_.getQueue(family_, 0);
        queue.submit(vk::SubmitInfo().setCommandBuffers(*commands));
        queue.waitIdle();
    }

    Purpose purpose_;
    int messages_ = 0;
    std::uint32_t family_ = 0;
    Capabilities capabilities_;
    vk::raii::Context context_;
    vk::raii::Instance instance_ = nullptr;
    vk::raii::DebugUtilsMessengerEXT messenger_ = nullptr;
    vk::raii::PhysicalDevice physical_ = nullptr;
    vk::raii::Device device_ = nullptr;

private:
    void createInstance() {
        const auto layers = context_.enumerateInstanceLayerProperties();
        const bool validate = std::ranges::any_of(layers, [](const vk::LayerProperties& layer) {
            return std::string_view(layer.layerName.data()) == validationLayer;
        });
        if (!validate && purpose_ == Purpose::Test) {
            throw std::runtime_error("the Vulkan validation layers are not installed");
        }

        VkDebugUtilsMessengerCreateInfoEXT messenger{};
        messenger.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT;
        // An error is a breach of the specification. What gets a warning varies with the layers'
        // version, so warnings are left out.
        messenger.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
        messenger.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
        messenger.pfnUserCallback = onMessage;
        messenger.pUserData = &messages_;

        const vk::ApplicationInfo application("frusta", 1, nullptr, 0, VK_API_VERSION_1_1);
        vk::InstanceCreateInfo info({}, &application);
        // The loader hides drivers such as MoltenVK unless it is asked for them.
        auto extensions = available(context_.enumerateInstanceExtensionProperties(),
                                    {VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME});
        if (!extensions.empty()) {
            info.setFlags(vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR);
        }
        if (validate) {
            extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
            info.setPEnabledLayerNames(validationLayer).setPNext(&messenger);
        }
        info.setPEnabledExtensionNames(extensions);
        try {
            instance_ = context_.createInstance(info);
        } catch (const vk::IncompatibleDriverError&) {
            throw std::runtime_error("no Vulkan driver; Mesa's lavapipe needs no GPU");
        }
        if (validate) {
            messenger_ = instance_.createDebugUtilsMessengerEXT(messenger);
        }
    }

    void createDevice() {
        int best = 0;
        for (vk::raii::PhysicalDevice& candidate : instance_.enumeratePhysicalDevices()) {
            const vk::PhysicalDeviceType type = candidate.getProperties().deviceType;
            const int software = purpose_ == Purpose::Test ? 4 : 1;
            const int hardware = type == vk::PhysicalDeviceType::eDiscreteGpu ? 3 : 2;
            const int rank = type == vk::PhysicalDeviceType::eCpu ? software : hardware;
            const auto families = candidate.getQueueFamilyProperties();
            const auto graphics = std::ranges::find_if(families, [](const auto& family) {
                return bool(family.queueFlags & vk::QueueFlagBits::eGraphics);
            });
            if (rank > best && graphics != families.end()) {
                best = rank;
                family_ = std::uint32_t(graphics - families.begin());
                physical_ = std::move(candidate);
            }
        }
        if (best == 0) {
            throw std::runtime_error("no Vulkan device can draw; Mesa's lavapipe needs no GPU");
        }

        const auto offered = physical_.enumerateDeviceExtensionProperties();
        const char* const clipControl = VK_EXT_DEPTH_CLIP_CONTROL_EXTENSION_NAME;
        const vk::PhysicalDeviceLimits limits = physical_.getProperties().limits;
        capabilities_ = {.subpixelBits = int(limits.subPixelPrecisionBits),
                         .subtexelBits = int(limits.subTexelPrecisionBits),
                         .has24BitDepth = hasDepthBits(24),
                         .hasDepthClamp = physical_.getFeatures().depthClamp == VK_TRUE,
                         .hasDepthClipControl = !available(offered, {clipControl}).empty()};

        // A device that offers the portability subset, as MoltenVK's do, must have it enabled.
        // Parts of core Vulkan are then features to ask for, and the renderer uses one of them.
        const char* const subset = VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME;
        using SubsetFeatures = vk::PhysicalDevicePortabilitySubsetFeaturesKHR;
        const bool isSubset = !available(offered, {subset}).empty();
        if (isSubset) {
            const auto chain =
                physical_.getFeatures2<vk::PhysicalDeviceFeatures2, SubsetFeatures>();
            capabilities_.hasComparisonSamplers =
                chain.get<SubsetFeatures>().mutableComparisonSamplers == VK_TRUE;
        }

        const auto extensions = available(offered, {clipControl, subset});
        const float priority = 1;
        const vk::DeviceQueueCreateInfo queue({}, family_, 1, &priority);
        const auto features = vk::PhysicalDeviceFeatures().setDepthClamp(
            capabilities_.hasDepthClamp ? VK_TRUE : VK_FALSE);
        using ClipControlFeatures = vk::PhysicalDeviceDepthClipControlFeaturesEXT;
        vk::StructureChain<vk::DeviceCreateInfo, ClipControlFeatures, SubsetFeatures> info(
            vk::DeviceCreateInfo({}, queue, {}, extensions, &features),
            ClipControlFeatures(VK_TRUE),
            SubsetFeatures().setMutableComparisonSamplers(
                capabilities_.hasComparisonSamplers ? VK_TRUE : VK_FALSE));
        if (!capabilities_.hasDepthClipControl) {
            info.unlink<ClipControlFeatures>();
        }
        if (!isSubset) {
            info.unlink<SubsetFeatures>();
        }
        device_ = physical_.createDevice(info.get());
    }
};

} // namespace gpu
