// Runs the test card on Direct3D 12 through vkd3d, with shaders from Microsoft's compiler.

#include "plain_renderer.hpp"

#define INITGUID
#define NOMINMAX
#define WIDL_EXPLICIT_AGGREGATE_RETURNS
#include <vkd3d_utils.h>

#include <cstring>
#include <memory>

using namespace test;

namespace {

struct Release {
    void operator()(IUnknown* object) const { object->Release(); }
};
template <class Interface>
using Owned = std::unique_ptr<Interface, Release>;

// Calls `create` with the address that receives a new COM object, and takes ownership of it.
template <class Interface, class Create>
Owned<Interface> make(Create create) {
    void* object = nullptr;
    REQUIRE(create(&object) == 0);
    return Owned<Interface>(static_cast<Interface*>(object));
}

constexpr DXGI_FORMAT colorFormat = DXGI_FORMAT_R32G32B32A32_FLOAT;
constexpr DXGI_FORMAT depthFormat = DXGI_FORMAT_D32_FLOAT;
constexpr auto direct = D3D12_COMMAND_LIST_TYPE_DIRECT;

class Direct3DRenderer final : public PlainRenderer {
public:
    Direct3DRenderer() {
        device_ = make<ID3D12Device>([](void** out) {
            return D3D12CreateDevice(nullptr, D3D_FEATURE_LEVEL_11_0, IID_ID3D12Device, out);
        });
        queue_ = make<ID3D12CommandQueue>([&](void** out) {
            const D3D12_COMMAND_QUEUE_DESC queue{};
            return device_->CreateCommandQueue(&queue, IID_ID3D12CommandQueue, out);
        });
        root_ = make<ID3D12RootSignature>([&](void** out) {
            D3D12_ROOT_PARAMETER constants{};
            constants.ParameterType = D3D12_ROOT_PARAMETER_TYPE_CBV;
            const D3D12_ROOT_SIGNATURE_DESC root{
                1, &constants, 0, nullptr,
                D3D12_ROOT_SIGNATURE_FLAG_ALLOW_INPUT_ASSEMBLER_INPUT_LAYOUT};
            ID3DBlob* blob = nullptr;
            REQUIRE(D3D12SerializeRootSignature(&root, D3D_ROOT_SIGNATURE_VERSION_1_0, &blob,
                                                nullptr) == 0);
            const Owned<ID3DBlob> bytes(blob);
            return device_->CreateRootSignature(0, blob->GetBufferPointer(), blob->GetBufferSize(),
                                                IID_ID3D12RootSignature, out);
        });
    }

    [[nodiscard]] std::string deviceName() const override { return "vkd3d"; }

    gpu::Image draw(const gpu::Pass& pass, const gpu::Mesh& mesh) override {
        const auto meshBytes = UINT(mesh.size() * sizeof mesh[0]);
        const auto vertices = makeBuffer(meshBytes, mesh.data());
        const auto constants = makeBuffer(sizeof uniforms, uniforms.data());
        const Target color = makeTarget(colorFormat), depth = makeTarget(depthFormat);
        const auto pipeline = makePipeline(pass);
        const auto allocator = make<ID3D12CommandAllocator>([&](void** out) {
            return device_->CreateCommandAllocator(direct, IID_ID3D12CommandAllocator, out);
        });
        const auto list = make<ID3D12GraphicsCommandList>([&](void** out) {
            return device_->CreateCommandList(0, direct, allocator.get(), pipeline.get(),
                                              IID_ID3D12GraphicsCommandList, out);
        });

        const D3D12_VIEWPORT viewport{0, 0, width, height, 0, 1};
        const D3D12_RECT scissor{0, 0, width, height};
        const D3D12_VERTEX_BUFFER_VIEW input{vertices->GetGPUVirtualAddress(), meshBytes,
                                             sizeof mesh[0]};
        list->ClearRenderTargetView(color.view, &pass.background.x, 0, nullptr);
        list->ClearDepthStencilView(depth.view, D3D12_CLEAR_FLAG_DEPTH,
                                    pass.convention.clearDepth(), 0, 0, nullptr);
        list->OMSetRenderTargets(1, &color.view, 0, &depth.view);
        list->RSSetViewports(1, &viewport);
        list->RSSetScissorRects(1, &scissor);
        list->SetGraphicsRootSignature(root_.get());
        list->SetGraphicsRootConstantBufferView(0, constants->GetGPUVirtualAddress());
        list->IASetPrimitiveTopology(D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
        list->IASetVertexBuffers(0, 1, &input);
        list->DrawInstanced(UINT(mesh.size()), 1, 0, 0);
        copyBack(*list, color);
        copyBack(*list, depth);
        runToEnd(*list);

        gpu::Image image(width, height);
        std::copy_n(static_cast<const glm::vec4*>(mapped(*color.readback)), width * height,
                    image.color.begin());
        std::copy_n(static_cast<const float*>(mapped(*depth.readback)), width * height,
                    image.depth.begin());
        return image;
    }

private:
    struct Target {
        Owned<ID3D12Resource> texture, readback;
        Owned<ID3D12DescriptorHeap> heap;
        D3D12_CPU_DESCRIPTOR_HANDLE view{};
        D3D12_RESOURCE_STATES state{};
        D3D12_SUBRESOURCE_FOOTPRINT rows{};
    };

    // Creates a pipeline with the state that docs/conventions.md prescribes.
    [[nodiscard]] Owned<ID3D12PipelineState> makePipeline(const gpu::Pass& pass) const {
        D3D12_GRAPHICS_PIPELINE_STATE_DESC state{};
        state.RasterizerState.FillMode = D3D12_FILL_MODE_SOLID;
        state.RasterizerState.CullMode = D3D12_CULL_MODE_BACK;
        state.RasterizerState.FrontCounterClockwise = pass.hasClockwiseFronts ? 0 : 1;
        state.RasterizerState.DepthClipEnable = 1;
        state.DepthStencilState.DepthEnable = 1;
        state.DepthStencilState.DepthWriteMask = D3D12_DEPTH_WRITE_MASK_ALL;
        state.DepthStencilState.DepthFunc = pass.convention.clearDepth() == 0
                                                ? D3D12_COMPARISON_FUNC_GREATER_EQUAL
                                                : D3D12_COMPARISON_FUNC_LESS_EQUAL;

        const std::string vertex = gpu::readShader(pass.vertexShader + ".dxbc");
        const std::string pixel = gpu::readShader(pass.fragmentShader + ".dxbc");
        constexpr auto perVertex = D3D12_INPUT_CLASSIFICATION_PER_VERTEX_DATA;
        const std::array<D3D12_INPUT_ELEMENT_DESC, 2> elements{
            {{"POSITION", 0, colorFormat, 0, 0, perVertex, 0},
             {"COLOR", 0, colorFormat, 0, 16, perVertex, 0}}};
        state.pRootSignature = root_.get();
        state.VS = {vertex.data(), vertex.size()};
        state.PS = {pixel.data(), pixel.size()};
        state.InputLayout = {elements.data(), 2};
        state.PrimitiveTopologyType = D3D12_PRIMITIVE_TOPOLOGY_TYPE_TRIANGLE;
        state.BlendState.RenderTarget[0].RenderTargetWriteMask = D3D12_COLOR_WRITE_ENABLE_ALL;
        state.SampleMask = ~0U;
        state.SampleDesc.Count = state.NumRenderTargets = 1;
        state.RTVFormats[0] = colorFormat;
        state.DSVFormat = depthFormat;
        return make<ID3D12PipelineState>([&](void** out) {
            return device_->CreateGraphicsPipelineState(&state, IID_ID3D12PipelineState, out);
        });
    }

    [[nodiscard]] Owned<ID3D12Resource> makeResource(D3D12_HEAP_TYPE type,
                                                     const D3D12_RESOURCE_DESC& resource,
                                                     D3D12_RESOURCE_STATES state) const {
        D3D12_HEAP_PROPERTIES heap{};
        heap.Type = type;
        return make<ID3D12Resource>([&](void** out) {
            return device_->CreateCommittedResource(&heap, D3D12_HEAP_FLAG_NONE, &resource, state,
                                                    nullptr, IID_ID3D12Resource, out);
        });
    }

    static void* mapped(ID3D12Resource& buffer) {
        void* memory = nullptr;
        REQUIRE(buffer.Map(0, nullptr, &memory) == 0);
        return memory;
    }

    // Creates an upload buffer filled from `data`, or a readback buffer if `data` is null.
    [[nodiscard]] Owned<ID3D12Resource> makeBuffer(UINT size, const void* data = nullptr) const {
        const D3D12_RESOURCE_DESC bytes{
            D3D12_RESOURCE_DIMENSION_BUFFER, 0, size, 1, 1, 1, DXGI_FORMAT_UNKNOWN, {1, 0},
            D3D12_TEXTURE_LAYOUT_ROW_MAJOR,  {}};
        if (data == nullptr) {
            return makeResource(D3D12_HEAP_TYPE_READBACK, bytes, D3D12_RESOURCE_STATE_COPY_DEST);
        }
        auto buffer =
            makeResource(D3D12_HEAP_TYPE_UPLOAD, bytes, D3D12_RESOURCE_STATE_GENERIC_READ);
        std::memcpy(mapped(*buffer), data, size);
        return buffer;
    }

    [[nodiscard]] Target makeTarget(DXGI_FORMAT format) const {
        const bool isColor = format == colorFormat;
        Target made;
        made.state =
            isColor ? D3D12_RESOURCE_STATE_RENDER_TARGET : D3D12_RESOURCE_STATE_DEPTH_WRITE;
        made.rows = {format, width, height, 1, (isColor ? 16U : 4U) * width};
        made.readback = makeBuffer(made.rows.RowPitch * height);
        const auto use = isColor ? D3D12_RESOURCE_FLAG_ALLOW_RENDER_TARGET
                                 : D3D12_RESOURCE_FLAG_ALLOW_DEPTH_STENCIL;
        made.texture = makeResource(
            D3D12_HEAP_TYPE_DEFAULT,
            {D3D12_RESOURCE_DIMENSION_TEXTURE2D, 0, width, height, 1, 1, format, {1, 0}, {}, use},
            made.state);
        made.heap = make<ID3D12DescriptorHeap>([&](void** out) {
            const D3D12_DESCRIPTOR_HEAP_DESC heap{isColor ? D3D12_DESCRIPTOR_HEAP_TYPE_RTV
                                                          : D3D12_DESCRIPTOR_HEAP_TYPE_DSV,
                                                  1,
                                                  {},
                                                  0};
            return device_->CreateDescriptorHeap(&heap, IID_ID3D12DescriptorHeap, out);
        });
        made.view = made.heap->GetCPUDescriptorHandleForHeapStart();
        if (isColor) {
            device_->CreateRenderTargetView(made.texture.get(), nullptr, made.view);
        } else {
            device_->CreateDepthStencilView(made.texture.get(), nullptr, made.view);
        }
        return made;
    }

    static void copyBack(ID3D12GraphicsCommandList& list, const Target& target) {
        D3D12_RESOURCE_BARRIER barrier{};
        barrier.Transition = {target.texture.get(), 0, target.state,
                              D3D12_RESOURCE_STATE_COPY_SOURCE};
        list.ResourceBarrier(1, &barrier);
        D3D12_TEXTURE_COPY_LOCATION from{}, to{};
        from.pResource = target.texture.get();
        to.pResource = target.readback.get();
        to.Type = D3D12_TEXTURE_COPY_TYPE_PLACED_FOOTPRINT;
        to.PlacedFootprint = {0, target.rows};
        list.CopyTextureRegion(&to, 0, 0, 0, &from, nullptr);
    }

    void runToEnd(ID3D12GraphicsCommandList& list) const {
        REQUIRE(list.Close() == 0);
        ID3D12CommandList* const lists = &list;
        queue_->ExecuteCommandLists(1, &lists);
        const auto fence = make<ID3D12Fence>([&](void** out) {
            return device_->CreateFence(0, D3D12_FENCE_FLAG_NONE, IID_ID3D12Fence, out);
        });
        HANDLE done = vkd3d_create_event();
        REQUIRE((queue_->Signal(fence.get(), 1) == 0 && fence->SetEventOnCompletion(1, done) == 0));
        vkd3d_wait_event(done, VKD3D_INFINITE);
        vkd3d_destroy_event(done);
    }

    Owned<ID3D12Device> device_;
    Owned<ID3D12CommandQueue> queue_;
    Owned<ID3D12RootSignature> root_;
};

} // namespace

std::unique_ptr<gpu::Renderer> test::makeRenderer() {
    return std::make_unique<Direct3DRenderer>();
}

bool test::driverSupports(frusta::Convention convention) {
    return isVariantOf(frusta::direct3D, convention);
}

frusta::PixelOrigin test::fragmentOrigin() {
    return frusta::PixelOrigin::TopLeft;
}

TEST_CASE(
    "a declared matrix layout decides the multiplication order, and /Zpr only sets the default") {
    for (const Camera& camera : onDriver()) {
        CAPTURE(camera);
        const auto isRightWith = [&](const char* shader) {
            return drawsTestCard(camera, {.vertexShader = shader});
        };
        CHECK(isRightWith("scene_zpr.vert"));
        CHECK_FALSE(isRightWith("backwards_zpr.vert"));
        CHECK(isRightWith("row_major.vert"));
        CHECK(isRightWith("bare_zpr.vert"));
    }
}
