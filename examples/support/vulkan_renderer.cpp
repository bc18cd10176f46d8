#include "renderer.hpp"

#include <vulkan/vulkan_raii.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace gpu {
namespace {

constexpr const char* validationLayer = "VK_LAYER_KHRONOS_validation";
constexpr vk::Format colorFormat = vk::Format::eR32G32B32A32Sfloat;

VKAPI_ATTR VkBool32 VKAPI_CALL onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                         VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                         const VkDebugUtilsMessengerCallbackDataEXT* data,
                                         void* count) {
    std::cerr << "Vulkan validation: " << data->pMessage << '\n';
    ++*static_cast<int*>(count);
    return VK_FALSE;
}

vk::Format depthFormatOf(int bits) {
    return bits == 16   ? vk::Format::eD16Unorm
           : bits == 24 ? vk::Format::eX8D24UnormPack32
                        : vk::Format::eD32Sfloat;
}

// Those of `wanted` that are among the `offered` extensions.
std::vector<const char*> available(const std::vector<vk::ExtensionProperties>& offered,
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

struct Attachment {
    vk::raii::DeviceMemory memory = nullptr;
    vk::raii::Image image = nullptr;
    vk::raii::ImageView view = nullptr;
    vk::ImageAspectFlags aspect;
    Buffer readback;
};

class VulkanRenderer final : public Renderer {
public:
    explicit VulkanRenderer(Purpose purpose) : purpose_(purpose) {
        createInstance();
        createDevice();
        createUniforms();
    }

    [[nodiscard]] std::string deviceName() const override {
        return physical_.getProperties().deviceName.data();
    }

    void* uniformBuffer() override { return uniforms_.mapped; }

    Image draw(const Pass& asked, const Mesh& mesh) override {
        Pass pass = asked;
        pass.depthBits = supportedDepthBits(asked.depthBits);
        Image image = render(pass, mesh);
        if (std::exchange(messages_, 0) != 0) {
            throw std::runtime_error("the Vulkan validation layers reported a fault");
        }
        return image;
    }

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
        messenger.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                                    VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
        messenger.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
        if (purpose_ == Purpose::Test) {
            messenger.messageType |= VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
        }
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
        hasClipControl_ = !available(offered, {clipControl}).empty();
        // A device that offers the portability subset must have it enabled.
        const auto extensions = available(offered, {clipControl, "VK_KHR_portability_subset"});
        const float priority = 1;
        const vk::DeviceQueueCreateInfo queue({}, family_, 1, &priority);
        const vk::PhysicalDeviceDepthClipControlFeaturesEXT feature(VK_TRUE);
        vk::DeviceCreateInfo info({}, queue, {}, extensions);
        if (hasClipControl_) {
            info.setPNext(&feature);
        }
        device_ = physical_.createDevice(info);
    }

    // Vulkan promises only 16 bits, and one of 24 and 32.
    [[nodiscard]] int supportedDepthBits(int wanted) const {
        for (const int bits : {wanted, 32, 24, 16}) {
            const auto features =
                physical_.getFormatProperties(depthFormatOf(bits)).optimalTilingFeatures;
            if (features & vk::FormatFeatureFlagBits::eDepthStencilAttachment) {
                if (bits != wanted) {
                    std::cerr << "Drawing with " << bits << "-bit depth, for want of " << wanted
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

    void createUniforms() {
        constexpr auto type = vk::DescriptorType::eUniformBuffer;
        uniforms_ = makeBuffer(uniformBufferSize, vk::BufferUsageFlagBits::eUniformBuffer);
        const vk::DescriptorSetLayoutBinding binding(0, type, 1,
                                                     vk::ShaderStageFlagBits::eAllGraphics);
        setLayout_ = device_.createDescriptorSetLayout({{}, binding});
        layout_ = device_.createPipelineLayout({{}, *setLayout_});
        const vk::DescriptorPoolSize size(type, 1);
        pool_ = device_.createDescriptorPool(
            {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, 1, size});
        set_ = std::move(device_.allocateDescriptorSets({*pool_, *setLayout_}).front());
        const vk::DescriptorBufferInfo buffer(*uniforms_.buffer, 0, uniformBufferSize);
        device_.updateDescriptorSets(vk::WriteDescriptorSet(*set_, 0, 0, type, {}, buffer), {});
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

    [[nodiscard]] Attachment makeAttachment(vk::Extent3D size, vk::Format format) const {
        using Usage = vk::ImageUsageFlagBits;
        const bool isColor = format == colorFormat;
        const Usage usage = isColor ? Usage::eColorAttachment : Usage::eDepthStencilAttachment;
        Attachment made;
        made.aspect = isColor ? vk::ImageAspectFlagBits::eColor : vk::ImageAspectFlagBits::eDepth;
        made.image = device_.createImage(vk::ImageCreateInfo({}, vk::ImageType::e2D, format, size,
                                                             1, 1, vk::SampleCountFlagBits::e1)
                                             .setUsage(usage | Usage::eTransferSrc));
        made.memory =
            allocate(made.image.getMemoryRequirements(), vk::MemoryPropertyFlagBits::eDeviceLocal);
        made.image.bindMemory(*made.memory, 0);
        made.view = device_.createImageView(
            {{}, *made.image, vk::ImageViewType::e2D, format, {}, {made.aspect, 0, 1, 0, 1}});
        made.readback = makeBuffer(vk::DeviceSize(size.width) * size.height * (isColor ? 16 : 4),
                                   vk::BufferUsageFlagBits::eTransferDst);
        return made;
    }

    [[nodiscard]] vk::raii::RenderPass makeRenderPass(vk::Format depthFormat) const {
        const auto describe = [](vk::Format format) {
            return vk::AttachmentDescription({}, format)
                .setLoadOp(vk::AttachmentLoadOp::eClear)
                .setStencilLoadOp(vk::AttachmentLoadOp::eDontCare)
                .setFinalLayout(vk::ImageLayout::eTransferSrcOptimal);
        };
        const std::array attachments{describe(colorFormat), describe(depthFormat)};
        const vk::AttachmentReference color(0, vk::ImageLayout::eColorAttachmentOptimal);
        const vk::AttachmentReference depth(1, vk::ImageLayout::eDepthStencilAttachmentOptimal);
        const auto subpass =
            vk::SubpassDescription().setColorAttachments(color).setPDepthStencilAttachment(&depth);
        const vk::SubpassDependency beforeReadback(
            0, VK_SUBPASS_EXTERNAL, vk::PipelineStageFlagBits::eAllGraphics,
            vk::PipelineStageFlagBits::eTransfer,
            vk::AccessFlagBits::eColorAttachmentWrite |
                vk::AccessFlagBits::eDepthStencilAttachmentWrite,
            vk::AccessFlagBits::eTransferRead);
        return device_.createRenderPass({{}, attachments, subpass, beforeReadback});
    }

    [[nodiscard]] vk::raii::ShaderModule makeShader(const std::string& name) const {
        const std::string bytes = readShader(name + ".spv");
        std::vector<std::uint32_t> words(bytes.size() / 4);
        std::memcpy(words.data(), bytes.data(), words.size() * 4);
        return device_.createShaderModule({{}, words});
    }

    // All the state that depends on the convention is here, but for the depth clear.
    [[nodiscard]] vk::raii::Pipeline makePipeline(const Pass& pass, const vk::Rect2D& area,
                                                  vk::RenderPass renderPass) const {
        vk::Viewport viewport(0, 0, float(pass.width), float(pass.height), 0, 1);
        if (pass.convention.clipY == frusta::ClipY::Up) {
            viewport.setY(float(pass.height)).setHeight(-float(pass.height));
        }
        vk::PipelineViewportStateCreateInfo viewports({}, viewport, area);
        const vk::PipelineViewportDepthClipControlCreateInfoEXT minusOneToOne(VK_TRUE);
        if (pass.convention.depthRange == frusta::DepthRange::MinusOneToOne) {
            if (!hasClipControl_) {
                throw std::runtime_error("the Vulkan device lacks VK_EXT_depth_clip_control");
            }
            viewports.setPNext(&minusOneToOne);
        }
        const bool reversed = pass.convention.depthOrder == frusta::DepthOrder::Reversed;
        const vk::PipelineDepthStencilStateCreateInfo depth(
            {}, VK_TRUE, VK_TRUE,
            reversed ? vk::CompareOp::eGreaterOrEqual : vk::CompareOp::eLessOrEqual);
        const auto raster =
            vk::PipelineRasterizationStateCreateInfo()
                .setCullMode(vk::CullModeFlagBits::eBack)
                .setFrontFace(pass.hasClockwiseFronts ? vk::FrontFace::eClockwise
                                                      : vk::FrontFace::eCounterClockwise)
                .setLineWidth(1);

        const vk::raii::ShaderModule vertex = makeShader(pass.vertexShader);
        const vk::raii::ShaderModule fragment = makeShader(pass.fragmentShader);
        const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{{
            {{}, vk::ShaderStageFlagBits::eVertex, *vertex, "main"},
            {{}, vk::ShaderStageFlagBits::eFragment, *fragment, "main"},
        }};
        const vk::VertexInputBindingDescription binding(0, sizeof(Vertex));
        const std::array<vk::VertexInputAttributeDescription, 2> attributes{{
            {0, 0, vk::Format::eR32G32B32A32Sfloat, offsetof(Vertex, position)},
            {1, 0, vk::Format::eR32G32B32A32Sfloat, offsetof(Vertex, color)},
        }};
        const vk::PipelineVertexInputStateCreateInfo input({}, binding, attributes);
        const vk::PipelineInputAssemblyStateCreateInfo assembly(
            {}, vk::PrimitiveTopology::eTriangleList);
        const vk::PipelineMultisampleStateCreateInfo multisample;
        const auto opaque =
            vk::PipelineColorBlendAttachmentState().setColorWriteMask(vk::ColorComponentFlags(0xF));
        const auto blend = vk::PipelineColorBlendStateCreateInfo().setAttachments(opaque);
        return device_.createGraphicsPipeline(
            nullptr, vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly, nullptr,
                                                    &viewports, &raster, &multisample, &depth,
                                                    &blend, nullptr, *layout_, renderPass));
    }

    [[nodiscard]] Image render(const Pass& pass, const Mesh& mesh) const {
        const vk::Extent3D size(std::uint32_t(pass.width), std::uint32_t(pass.height), 1);
        const vk::Rect2D area({0, 0}, {size.width, size.height});
        const vk::Format depthFormat = depthFormatOf(pass.depthBits);
        const Attachment color = makeAttachment(size, colorFormat);
        const Attachment depth = makeAttachment(size, depthFormat);
        const vk::raii::RenderPass renderPass = makeRenderPass(depthFormat);
        const std::array views{*color.view, *depth.view};
        const vk::raii::Framebuffer framebuffer =
            device_.createFramebuffer({{}, *renderPass, views, size.width, size.height, 1});
        const vk::raii::Pipeline pipeline = makePipeline(pass, area, *renderPass);
        const std::size_t meshBytes = mesh.size() * sizeof(Vertex);
        const Buffer vertices = makeBuffer(meshBytes, vk::BufferUsageFlagBits::eVertexBuffer);
        std::memcpy(vertices.mapped, mesh.data(), meshBytes);

        const glm::vec4 sky = pass.background;
        const std::array<vk::ClearValue, 2> clear{
            vk::ClearColorValue(std::array{sky.x, sky.y, sky.z, sky.w}),
            vk::ClearDepthStencilValue(pass.convention.clearDepth())};
        const vk::raii::CommandPool pool = device_.createCommandPool({{}, family_});
        const vk::raii::CommandBuffer commands = std::move(
            device_.allocateCommandBuffers({*pool, vk::CommandBufferLevel::ePrimary, 1}).front());
        commands.begin({});
        commands.beginRenderPass({*renderPass, *framebuffer, area, clear},
                                 vk::SubpassContents::eInline);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, *set_, {});
        commands.bindVertexBuffers(0, *vertices.buffer, vk::DeviceSize(0));
        commands.draw(std::uint32_t(mesh.size()), 1, 0, 0);
        commands.endRenderPass();
        for (const Attachment* from : {&color, &depth}) {
            commands.copyImageToBuffer(
                *from->image, vk::ImageLayout::eTransferSrcOptimal, *from->readback.buffer,
                vk::BufferImageCopy(0, 0, 0, {from->aspect, 0, 0, 1}, {}, size));
        }
        commands.pipelineBarrier(
            vk::PipelineStageFlagBits::eTransfer, vk::PipelineStageFlagBits::eHost, {},
            vk::MemoryBarrier(vk::AccessFlagBits::eTransferWrite, vk::AccessFlagBits::eHostRead),
            {}, {});
        commands.end();
        const vk::raii::Queue queue = device_.getQueue(family_, 0);
        queue.submit(vk::SubmitInfo().setCommandBuffers(*commands));
        queue.waitIdle();
        return readBack(pass, color.readback.mapped, depth.readback.mapped);
    }

    static Image readBack(const Pass& pass, const void* color, const void* depth) {
        Image image(pass.width, pass.height);
        for (std::size_t i = 0; i < image.color.size(); ++i) {
            image.color[i] = static_cast<const glm::vec4*>(color)[i];
            if (pass.depthBits == 16) {
                image.depth[i] = float(static_cast<const std::uint16_t*>(depth)[i]) / 0xFFFF;
            } else if (pass.depthBits == 24) {
                image.depth[i] =
                    float(static_cast<const std::uint32_t*>(depth)[i] & 0xFFFFFFU) / 0xFFFFFF;
            } else {
                image.depth[i] = static_cast<const float*>(depth)[i];
            }
        }
        return image;
    }

    Purpose purpose_;
    int messages_ = 0;
    std::uint32_t family_ = 0;
    bool hasClipControl_ = false;
    vk::raii::Context context_;
    vk::raii::Instance instance_ = nullptr;
    vk::raii::DebugUtilsMessengerEXT messenger_ = nullptr;
    vk::raii::PhysicalDevice physical_ = nullptr;
    vk::raii::Device device_ = nullptr;
    Buffer uniforms_;
    vk::raii::DescriptorSetLayout setLayout_ = nullptr;
    vk::raii::PipelineLayout layout_ = nullptr;
    vk::raii::DescriptorPool pool_ = nullptr;
    vk::raii::DescriptorSet set_ = nullptr;
};

} // namespace

std::unique_ptr<Renderer> makeVulkanRenderer(Purpose purpose) {
    return std::make_unique<VulkanRenderer>(purpose);
}

} // namespace gpu
