// Implements gpu::Renderer on Vulkan, without a window.
#include "vulkan_device.hpp"

#include <array>
#include <cstring>

namespace gpu {
namespace {

constexpr vk::Format colorFormat = vk::Format::eR32G32B32A32Sfloat;
constexpr std::array<std::uint32_t, 2> samplerBindings{1, 3}; // See DepthMap::binding().

struct Texture {
    vk::raii::DeviceMemory memory = nullptr;
    vk::raii::Image image = nullptr;
    vk::raii::ImageView view = nullptr;
    vk::ImageAspectFlags aspect;
};

vk::CompareOp depthTestOf(frusta::Convention convention) {
    const bool reversed = convention.depthOrder == frusta::DepthOrder::Reversed;
    return reversed ? vk::CompareOp::eGreaterOrEqual : vk::CompareOp::eLessOrEqual;
}

class VulkanRenderer final : public Renderer, VulkanDevice {
public:
    explicit VulkanRenderer(Purpose purpose) : VulkanDevice(purpose) {
        createUniforms();
        // lavapipe reads even a descriptor that no shader uses, so both samplers always have a map.
        makeDepthMap({DepthMap::Plain, {1, 1}, 1});
    }

    [[nodiscard]] std::string deviceName() const override {
        return physical_.getProperties().deviceName.data();
    }

    [[nodiscard]] Capabilities capabilities() const override { return capabilities_; }

    void* uniformBuffer() override { return uniforms_.mapped; }

    Image draw(const Pass& asked, const Mesh& mesh) override {
        Pass pass = asked;
        pass.depthBits = supportedDepthBits(asked.depthBits);
        const vk::Extent3D size(std::uint32_t(pass.width), std::uint32_t(pass.height), 1);
        const vk::DeviceSize pixels = vk::DeviceSize(size.width) * size.height;
        constexpr auto forReadingBack = vk::ImageUsageFlagBits::eTransferSrc;
        const Texture color = makeTexture(size, colorFormat, forReadingBack);
        const Texture depth = makeTexture(size, depthFormatOf(pass.depthBits), forReadingBack);
        const Buffer colors = makeBuffer(16 * pixels, vk::BufferUsageFlagBits::eTransferDst);
        const Buffer depths = makeBuffer(4 * pixels, vk::BufferUsageFlagBits::eTransferDst);
        render(pass, mesh, {*depth.view, *color.view});
        run([&](const vk::raii::CommandBuffer& commands) {
            for (const Texture* from : {&color, &depth}) {
                commands.copyImageToBuffer(
                    *from->image, vk::ImageLayout::eTransferSrcOptimal,
                    *(from == &color ? colors : depths).buffer,
                    vk::BufferImageCopy(0, 0, 0, {from->aspect, 0, 0, 1}, {}, size));
            }
            commands.pipelineBarrier(vk::PipelineStageFlagBits::eTransfer,
                                     vk::PipelineStageFlagBits::eHost, {},
                                     vk::MemoryBarrier(vk::AccessFlagBits::eTransferWrite,
                                                       vk::AccessFlagBits::eHostRead),
                                     {}, {});
        });
        throwOnValidationMessage();
        return readBack(pass, colors.mapped, depths.mapped);
    }

    void makeDepthMap(const DepthMap& map) override {
        const bool isShadows = map.kind == DepthMap::Shadows;
        if (isShadows && !capabilities_.hasComparisonSamplers) {
            throw std::runtime_error("the Vulkan device lacks mutableComparisonSamplers");
        }
        map_ = map;
        mapBits_ = supportedDepthBits(32);
        const vk::ImageViewType type = isShadows                    ? vk::ImageViewType::e2DArray
                                       : map.kind == DepthMap::Cube ? vk::ImageViewType::eCube
                                                                    : vk::ImageViewType::e2D;
        mapTexture_ = std::make_unique<Texture>(makeTexture(
            {std::uint32_t(map.size.x), std::uint32_t(map.size.y), 1}, depthFormatOf(mapBits_),
            vk::ImageUsageFlagBits::eSampled, type, std::uint32_t(map.layers)));
        const vk::Filter filter = isShadows ? vk::Filter::eLinear : vk::Filter::eNearest;
        constexpr auto clamp = vk::SamplerAddressMode::eClampToEdge;
        sampler_ =
            device_.createSampler(vk::SamplerCreateInfo({}, filter, filter, {}, clamp, clamp, clamp)
                                      .setCompareEnable(isShadows ? VK_TRUE : VK_FALSE)
                                      .setCompareOp(depthTestOf(map.convention)));
        const vk::DescriptorImageInfo image(*sampler_, *mapTexture_->view,
                                            vk::ImageLayout::eShaderReadOnlyOptimal);
        for (const std::uint32_t binding : samplerBindings) {
            device_.updateDescriptorSets(
                vk::WriteDescriptorSet(*set_, binding, 0, vk::DescriptorType::eCombinedImageSampler,
                                       image),
                {});
        }
    }

    void drawDepthLayer(int layer, const Mesh& mesh, bool hasClockwiseFronts) override {
        Pass pass = map_.pass(hasClockwiseFronts);
        pass.depthBits = mapBits_;
        const vk::raii::ImageView view =
            device_.createImageView({{},
                                     *mapTexture_->image,
                                     vk::ImageViewType::e2D,
                                     depthFormatOf(mapBits_),
                                     {},
                                     {mapTexture_->aspect, 0, 1, std::uint32_t(layer), 1}});
        render(pass, mesh, {*view});
        throwOnValidationMessage();
    }

    void compute(const std::string& shader, std::uint32_t groups,
                 const std::vector<std::span<std::byte>>& buffers) override {
        constexpr auto storage = vk::DescriptorType::eStorageBuffer;
        constexpr auto stage = vk::ShaderStageFlagBits::eCompute;
        const auto count = std::uint32_t(buffers.size());
        std::vector<vk::DescriptorSetLayoutBinding> bindings(count);
        for (std::uint32_t i = 0; i < count; ++i) {
            bindings[i] = {i, storage, 1, stage};
        }
        const auto setLayout = device_.createDescriptorSetLayout({{}, bindings});
        const auto layout = device_.createPipelineLayout({{}, *setLayout});
        const auto code = makeShader(shader);
        const auto pipeline =
            device_.createComputePipeline(nullptr, {{}, {{}, stage, *code, "main"}, *layout});

        const vk::DescriptorPoolSize poolSize(storage, count);
        const auto pool = device_.createDescriptorPool(
            {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, 1, poolSize});
        const auto set = std::move(device_.allocateDescriptorSets({*pool, *setLayout}).front());
        std::vector<Buffer> onDevice(count);
        for (std::uint32_t i = 0; i < count; ++i) {
            onDevice[i] = makeBuffer(buffers[i].size(), vk::BufferUsageFlagBits::eStorageBuffer);
            std::memcpy(onDevice[i].mapped, buffers[i].data(), buffers[i].size());
            const vk::DescriptorBufferInfo whole(*onDevice[i].buffer, 0, buffers[i].size());
            device_.updateDescriptorSets(vk::WriteDescriptorSet(*set, i, 0, storage, {}, whole),
                                         {});
        }

        run([&](const vk::raii::CommandBuffer& commands) {
            commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline);
            commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout, 0, *set, {});
            commands.dispatch(groups, 1, 1);
            commands.pipelineBarrier(
                vk::PipelineStageFlagBits::eComputeShader, vk::PipelineStageFlagBits::eHost, {},
                vk::MemoryBarrier(vk::AccessFlagBits::eShaderWrite, vk::AccessFlagBits::eHostRead),
                {}, {});
        });
        throwOnValidationMessage();
        for (std::uint32_t i = 0; i < count; ++i) {
            std::memcpy(buffers[i].data(), onDevice[i].mapped, buffers[i].size());
        }
    }

private:
    void createUniforms() {
        constexpr auto uniform = vk::DescriptorType::eUniformBuffer;
        constexpr auto sampler = vk::DescriptorType::eCombinedImageSampler;
        uniforms_ = makeBuffer(uniformBufferSize, vk::BufferUsageFlagBits::eUniformBuffer);
        std::vector<vk::DescriptorSetLayoutBinding> bindings;
        bindings.reserve(uniformBindings.size() + samplerBindings.size());
        for (const std::uint32_t binding : uniformBindings) {
            bindings.emplace_back(binding, uniform, 1, vk::ShaderStageFlagBits::eAllGraphics);
        }
        for (const std::uint32_t binding : samplerBindings) {
            bindings.emplace_back(binding, sampler, 1, vk::ShaderStageFlagBits::eFragment);
        }
        setLayout_ = device_.createDescriptorSetLayout({{}, bindings});
        layout_ = device_.createPipelineLayout({{}, *setLayout_});
        const std::array<vk::DescriptorPoolSize, 2> sizes{
            {{uniform, uniformBindings.size()}, {sampler, samplerBindings.size()}}};
        pool_ = device_.createDescriptorPool(
            {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, 1, sizes});
        set_ = std::move(device_.allocateDescriptorSets({*pool_, *setLayout_}).front());
        for (const std::uint32_t binding : uniformBindings) {
            const vk::DescriptorBufferInfo block(*uniforms_.buffer, binding * uniformBlockSize,
                                                 uniformBlockSize);
            device_.updateDescriptorSets(
                vk::WriteDescriptorSet(*set_, binding, 0, uniform, {}, block), {});
        }
    }

    // Creates an attachment. `laterUse` says what is done with it once it is drawn.
    [[nodiscard]] Texture makeTexture(vk::Extent3D size, vk::Format format,
                                      vk::ImageUsageFlagBits laterUse,
                                      vk::ImageViewType type = vk::ImageViewType::e2D,
                                      std::uint32_t layers = 1) const {
        using Usage = vk::ImageUsageFlagBits;
        const bool isColor = format == colorFormat;
        vk::ImageCreateInfo info({}, vk::ImageType::e2D, format, size, 1, layers,
                                 vk::SampleCountFlagBits::e1);
        info.usage =
            (isColor ? Usage::eColorAttachment : Usage::eDepthStencilAttachment) | laterUse;
        if (type == vk::ImageViewType::eCube) {
            info.flags = vk::ImageCreateFlagBits::eCubeCompatible;
        }
        Texture made;
        made.aspect = isColor ? vk::ImageAspectFlagBits::eColor : vk::ImageAspectFlagBits::eDepth;
        made.image = device_.createImage(info);
        made.memory =
            allocate(made.image.getMemoryRequirements(), vk::MemoryPropertyFlagBits::eDeviceLocal);
        made.image.bindMemory(*made.memory, 0);
        made.view = device_.createImageView(
            {{}, *made.image, type, format, {}, {made.aspect, 0, 1, 0, layers}});
        return made;
    }

    // Creates a render pass. With a color attachment, both attachments end up ready to be read
    // back. Without one, the depth ends up ready to be sampled.
    [[nodiscard]] vk::raii::RenderPass makeRenderPass(vk::Format depthFormat, bool hasColor) const {
        const auto describe = [&](vk::Format format) {
            return vk::AttachmentDescription({}, format)
                .setLoadOp(vk::AttachmentLoadOp::eClear)
                .setStencilLoadOp(vk::AttachmentLoadOp::eDontCare)
                .setFinalLayout(hasColor ? vk::ImageLayout::eTransferSrcOptimal
                                         : vk::ImageLayout::eShaderReadOnlyOptimal);
        };
        const vk::AttachmentReference depth(0, vk::ImageLayout::eDepthStencilAttachmentOptimal);
        const vk::AttachmentReference color(1, vk::ImageLayout::eColorAttachmentOptimal);
        std::vector attachments{describe(depthFormat)};
        auto subpass = vk::SubpassDescription().setPDepthStencilAttachment(&depth);
        if (hasColor) {
            attachments.push_back(describe(colorFormat));
            subpass.setColorAttachments(color);
        }
        const vk::SubpassDependency beforeReading(
            0, VK_SUBPASS_EXTERNAL, vk::PipelineStageFlagBits::eAllGraphics,
            vk::PipelineStageFlagBits::eTransfer | vk::PipelineStageFlagBits::eFragmentShader,
            vk::AccessFlagBits::eColorAttachmentWrite |
                vk::AccessFlagBits::eDepthStencilAttachmentWrite,
            vk::AccessFlagBits::eTransferRead | vk::AccessFlagBits::eShaderRead);
        return device_.createRenderPass({{}, attachments, subpass, beforeReading});
    }

    [[nodiscard]] vk::raii::ShaderModule makeShader(const std::string& name) const {
        const std::string bytes = readShader(name + ".spv");
        std::vector<std::uint32_t> words(bytes.size() / 4);
        std::memcpy(words.data(), bytes.data(), words.size() * 4);
        return device_.createShaderModule({{}, words});
    }

    // Creates the pipeline, which has all the state that depends on the convention but the depth
    // clear.
    [[nodiscard]] vk::raii::Pipeline makePipeline(const Pass& pass, const vk::Rect2D& area,
                                                  vk::RenderPass renderPass, bool hasColor) const {
        const Rectangle drawn = pass.area();
        vk::Viewport viewport(float(drawn.x), float(drawn.y), float(drawn.width),
                              float(drawn.height), 0, 1);
        if (pass.convention.clipY == frusta::ClipY::Up) {
            viewport.setY(viewport.y + viewport.height).setHeight(-viewport.height);
        }
        vk::PipelineViewportStateCreateInfo viewports({}, viewport, area);
        const vk::PipelineViewportDepthClipControlCreateInfoEXT minusOneToOne(VK_TRUE);
        if (pass.convention.depthRange == frusta::DepthRange::MinusOneToOne) {
            if (!capabilities_.hasDepthClipControl) {
                throw std::runtime_error("the Vulkan device lacks VK_EXT_depth_clip_control");
            }
            viewports.setPNext(&minusOneToOne);
        }
        const vk::PipelineDepthStencilStateCreateInfo depth({}, VK_TRUE, VK_TRUE,
                                                            depthTestOf(pass.convention));
        if (pass.clampsDepth && !capabilities_.hasDepthClamp) {
            throw std::runtime_error("the Vulkan device lacks the depthClamp feature");
        }
        const auto raster =
            vk::PipelineRasterizationStateCreateInfo()
                .setDepthClampEnable(pass.clampsDepth ? VK_TRUE : VK_FALSE)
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
                                                    nullptr, nullptr, *layout_, renderPass)
                         .setStageCount(hasColor ? 2 : 1)
                         .setPColorBlendState(hasColor ? &blend : nullptr));
    }

    // Draws the mesh. `views` holds the depth attachment, and optionally a color attachment.
    void render(const Pass& pass, const Mesh& mesh, const std::vector<vk::ImageView>& views) const {
        const vk::Rect2D area({0, 0}, {std::uint32_t(pass.width), std::uint32_t(pass.height)});
        const bool hasColor = views.size() == 2;
        const vk::raii::RenderPass renderPass =
            makeRenderPass(depthFormatOf(pass.depthBits), hasColor);
        const vk::raii::Framebuffer framebuffer = device_.createFramebuffer(
            {{}, *renderPass, views, area.extent.width, area.extent.height, 1});
        const vk::raii::Pipeline pipeline = makePipeline(pass, area, *renderPass, hasColor);
        const std::size_t meshBytes = mesh.size() * sizeof(Vertex);
        const Buffer vertices = makeBuffer(meshBytes, vk::BufferUsageFlagBits::eVertexBuffer);
        std::memcpy(vertices.mapped, mesh.data(), meshBytes);

        const glm::vec4 sky = pass.background;
        const std::array<vk::ClearValue, 2> clear{
            vk::ClearDepthStencilValue(pass.convention.clearDepth()),
            vk::ClearColorValue(std::array{sky.x, sky.y, sky.z, sky.w})};
        run([&](const vk::raii::CommandBuffer& commands) {
            commands.beginRenderPass(
                {*renderPass, *framebuffer, area, std::uint32_t(views.size()), clear.data()},
                vk::SubpassContents::eInline);
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
            commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, *set_, {});
            commands.bindVertexBuffers(0, *vertices.buffer, vk::DeviceSize(0));
            commands.draw(std::uint32_t(mesh.size()), 1, 0, 0);
            commands.endRenderPass();
        });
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

    Buffer uniforms_;
    DepthMap map_;
    int mapBits_ = 0;
    std::unique_ptr<Texture> mapTexture_;
    vk::raii::Sampler sampler_ = nullptr;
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
