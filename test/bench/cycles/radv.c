// Builds a Vulkan pipeline around one shader, and prints what the driver made of it: a line of
// statistics as JSON, and then the assembly. Nothing is run.
//
//   radv compute.spv
//   radv fragment.spv vertex.spv
//   radv                            prints the driver's version
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define FAIL(...) (fprintf(stderr, __VA_ARGS__), exit(1))
#define CHECK(call) do { VkResult result = (call); if (result < 0) FAIL("%s: error %d\n", #call, result); } while (0)
#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define LOAD(name) PFN_##name name = (PFN_##name)vkGetDeviceProcAddr(device, #name)

enum { SETS = 2, MOST_BINDINGS = 32, ATTACHMENTS = 4, MOST_ITEMS = 64 };
enum { CAPTURE = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR | VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR };

// Numbers from the SPIR-V specification.
enum { HEADER_WORDS = 5, HEADER_ID_BOUND = 3 };
enum { OP_ENTRY_POINT = 15, OP_TYPE_IMAGE = 25, OP_TYPE_SAMPLED_IMAGE = 27, OP_TYPE_POINTER = 32, OP_VARIABLE = 59, OP_DECORATE = 71 };
enum { DECORATION_BINDING = 33, DECORATION_SET = 34, STORAGE_CLASS_BUFFER = 12 };

typedef struct { uint32_t *words; size_t length; } Spirv;

static VkDevice device;

static Spirv readSpirv(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) FAIL("Cannot read %s\n", path);
  fseek(file, 0, SEEK_END);
  size_t bytes = ftell(file);
  rewind(file);
  uint32_t *words = malloc(bytes);
  return (Spirv){words, fread(words, 4, bytes / 4, file)};
}

// An instruction's first word holds its length and its opcode.
#define EACH_INSTRUCTION(at, spirv) \
  for (uint32_t *at = spirv.words + HEADER_WORDS; at < spirv.words + spirv.length; at += *at >> 16)
#define OPCODE(at) (*at & 0xffff)

static VkPipelineShaderStageCreateInfo stageOf(Spirv spirv, VkShaderStageFlagBits kind) {
  VkPipelineShaderStageCreateInfo stage = {TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = kind};
  EACH_INSTRUCTION(at, spirv) if (OPCODE(at) == OP_ENTRY_POINT) stage.pName = (char *)(at + 3);
  VkShaderModuleCreateInfo info = {TYPE(SHADER_MODULE_CREATE_INFO), .codeSize = 4 * spirv.length, .pCode = spirv.words};
  CHECK(vkCreateShaderModule(device, &info, NULL, &stage.module));
  return stage;
}

// Returns a layout with the buffers and textures that the shader declares.
static VkPipelineLayout layoutOf(Spirv spirv) {
  struct { uint32_t isBound, set, binding; VkDescriptorType type; } *ids = calloc(spirv.words[HEADER_ID_BOUND], sizeof *ids);
  for (uint32_t id = 0; id < spirv.words[HEADER_ID_BOUND]; id++) ids[id].type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
  VkDescriptorSetLayoutBinding bindings[SETS][MOST_BINDINGS];
  uint32_t counts[SETS] = {0};
  EACH_INSTRUCTION(at, spirv) switch (OPCODE(at)) {
    case OP_DECORATE: // target, decoration, value
      if (at[2] == DECORATION_SET) ids[at[1]].set = at[3];
      if (at[2] == DECORATION_BINDING) { ids[at[1]].isBound = 1; ids[at[1]].binding = at[3]; }
      break;
    case OP_TYPE_IMAGE:
      ids[at[1]].type = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
      break;
    case OP_TYPE_SAMPLED_IMAGE:
      ids[at[1]].type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
      break;
    case OP_TYPE_POINTER: // result, storage class, type pointed to
      ids[at[1]].type = at[2] == STORAGE_CLASS_BUFFER ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER : ids[at[3]].type;
      break;
    case OP_VARIABLE: { // pointer type, result
      if (!ids[at[2]].isBound) break;
      uint32_t set = ids[at[2]].set;
      if (set >= SETS || counts[set] == MOST_BINDINGS) FAIL("The shader has too many bindings\n");
      bindings[set][counts[set]++] = (VkDescriptorSetLayoutBinding){ids[at[2]].binding, ids[at[1]].type, 1, VK_SHADER_STAGE_ALL};
    }
  }
  VkDescriptorSetLayout sets[SETS];
  for (int set = 0; set < SETS; set++) {
    VkDescriptorSetLayoutCreateInfo info = {TYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), .bindingCount = counts[set], .pBindings = bindings[set]};
    CHECK(vkCreateDescriptorSetLayout(device, &info, NULL, &sets[set]));
  }
  VkPipelineLayoutCreateInfo info = {TYPE(PIPELINE_LAYOUT_CREATE_INFO), .setLayoutCount = SETS, .pSetLayouts = sets};
  VkPipelineLayout layout;
  CHECK(vkCreatePipelineLayout(device, &info, NULL, &layout));
  return layout;
}

static VkPipeline computePipeline(Spirv shader) {
  VkComputePipelineCreateInfo info = {TYPE(COMPUTE_PIPELINE_CREATE_INFO), .flags = CAPTURE,
    .stage = stageOf(shader, VK_SHADER_STAGE_COMPUTE_BIT), .layout = layoutOf(shader)};
  VkPipeline pipeline;
  CHECK(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
  return pipeline;
}

// The pipeline draws into four float attachments, so that none of a bake's outputs is optimised away.
static VkPipeline graphicsPipeline(Spirv fragment, Spirv vertex) {
  VkAttachmentDescription attachments[ATTACHMENTS];
  VkAttachmentReference references[ATTACHMENTS];
  VkPipelineColorBlendAttachmentState blends[ATTACHMENTS];
  for (int i = 0; i < ATTACHMENTS; i++) {
    attachments[i] = (VkAttachmentDescription){.format = VK_FORMAT_R32G32B32A32_SFLOAT, .samples = 1, .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    references[i] = (VkAttachmentReference){i, VK_IMAGE_LAYOUT_GENERAL};
    blends[i] = (VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf};
  }
  VkSubpassDescription subpass = {.colorAttachmentCount = ATTACHMENTS, .pColorAttachments = references};
  VkRenderPassCreateInfo passInfo = {TYPE(RENDER_PASS_CREATE_INFO),
    .attachmentCount = ATTACHMENTS, .pAttachments = attachments, .subpassCount = 1, .pSubpasses = &subpass};
  VkRenderPass pass;
  CHECK(vkCreateRenderPass(device, &passInfo, NULL, &pass));

  VkPipelineShaderStageCreateInfo stages[] = {stageOf(fragment, VK_SHADER_STAGE_FRAGMENT_BIT), stageOf(vertex, VK_SHADER_STAGE_VERTEX_BIT)};
  VkGraphicsPipelineCreateInfo info = {TYPE(GRAPHICS_PIPELINE_CREATE_INFO), .flags = CAPTURE,
    .stageCount = 2, .pStages = stages, .layout = layoutOf(fragment), .renderPass = pass,
    .pVertexInputState = &(VkPipelineVertexInputStateCreateInfo){TYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO)},
    .pInputAssemblyState = &(VkPipelineInputAssemblyStateCreateInfo){TYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO),
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
    .pViewportState = &(VkPipelineViewportStateCreateInfo){TYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO),
      .viewportCount = 1, .pViewports = &(VkViewport){0, 0, 64, 64, 0, 1},
      .scissorCount = 1, .pScissors = &(VkRect2D){{0, 0}, {64, 64}}},
    .pRasterizationState = &(VkPipelineRasterizationStateCreateInfo){TYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO), .lineWidth = 1},
    .pMultisampleState = &(VkPipelineMultisampleStateCreateInfo){TYPE(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO), .rasterizationSamples = 1},
    .pColorBlendState = &(VkPipelineColorBlendStateCreateInfo){TYPE(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO),
      .attachmentCount = ATTACHMENTS, .pAttachments = blends}};
  VkPipeline pipeline;
  CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
  return pipeline;
}

static void printStatistics(VkPipelineExecutableInfoKHR *executable, uint32_t lanes) {
  LOAD(vkGetPipelineExecutableStatisticsKHR);
  VkPipelineExecutableStatisticKHR statistics[MOST_ITEMS];
  uint32_t count = MOST_ITEMS;
  for (uint32_t i = 0; i < count; i++) statistics[i] = (VkPipelineExecutableStatisticKHR){TYPE(PIPELINE_EXECUTABLE_STATISTIC_KHR)};
  CHECK(vkGetPipelineExecutableStatisticsKHR(device, executable, &count, statistics));
  printf("{\"Lanes\":%u", lanes);
  for (uint32_t i = 0; i < count; i++) printf(",\"%s\":%llu", statistics[i].name, (unsigned long long)statistics[i].value.u64);
  puts("}");
}

static void printAssembly(VkPipelineExecutableInfoKHR *executable) {
  LOAD(vkGetPipelineExecutableInternalRepresentationsKHR);
  VkPipelineExecutableInternalRepresentationKHR texts[MOST_ITEMS];
  uint32_t count = MOST_ITEMS;
  for (uint32_t i = 0; i < count; i++) texts[i] = (VkPipelineExecutableInternalRepresentationKHR){TYPE(PIPELINE_EXECUTABLE_INTERNAL_REPRESENTATION_KHR)};
  // The first call gives the sizes, and the second the texts.
  CHECK(vkGetPipelineExecutableInternalRepresentationsKHR(device, executable, &count, texts));
  for (uint32_t i = 0; i < count; i++) texts[i].pData = calloc(texts[i].dataSize + 1, 1);
  CHECK(vkGetPipelineExecutableInternalRepresentationsKHR(device, executable, &count, texts));
  for (uint32_t i = 0; i < count; i++) if (strstr(texts[i].name, "Assembly")) fputs(texts[i].pData, stdout);
}

static void printStage(VkPipeline pipeline, VkShaderStageFlagBits stage) {
  LOAD(vkGetPipelineExecutablePropertiesKHR);
  VkPipelineExecutablePropertiesKHR parts[MOST_ITEMS];
  uint32_t count = MOST_ITEMS;
  for (uint32_t i = 0; i < count; i++) parts[i] = (VkPipelineExecutablePropertiesKHR){TYPE(PIPELINE_EXECUTABLE_PROPERTIES_KHR)};
  CHECK(vkGetPipelineExecutablePropertiesKHR(device, &(VkPipelineInfoKHR){TYPE(PIPELINE_INFO_KHR), .pipeline = pipeline}, &count, parts));
  for (uint32_t i = 0; i < count; i++) {
    if (!(parts[i].stages & stage)) continue;
    VkPipelineExecutableInfoKHR executable = {TYPE(PIPELINE_EXECUTABLE_INFO_KHR), .pipeline = pipeline, .executableIndex = i};
    printStatistics(&executable, parts[i].subgroupSize);
    printAssembly(&executable);
  }
}

static VkPhysicalDevice findGpu(void) {
  VkApplicationInfo application = {TYPE(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_2};
  VkInstance instance;
  CHECK(vkCreateInstance(&(VkInstanceCreateInfo){TYPE(INSTANCE_CREATE_INFO), .pApplicationInfo = &application}, NULL, &instance));
  VkPhysicalDevice gpu;
  uint32_t count = 1;
  CHECK(vkEnumeratePhysicalDevices(instance, &count, &gpu));
  if (!count) FAIL("The driver offers no device\n");
  return gpu;
}

static void openDevice(VkPhysicalDevice gpu) {
  const char *extension = "VK_KHR_pipeline_executable_properties";
  VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR feature = {
    TYPE(PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR), .pipelineExecutableInfo = VK_TRUE};
  VkDeviceQueueCreateInfo queue = {TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1, .pQueuePriorities = &(float){1}};
  VkDeviceCreateInfo info = {TYPE(DEVICE_CREATE_INFO), .pNext = &feature,
    .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue, .enabledExtensionCount = 1, .ppEnabledExtensionNames = &extension};
  CHECK(vkCreateDevice(gpu, &info, NULL, &device));
}

int main(int argc, char **argv) {
  VkPhysicalDevice gpu = findGpu();
  if (argc == 1) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu, &properties);
    uint32_t version = properties.driverVersion;
    printf("%u.%u.%u\n", VK_VERSION_MAJOR(version), VK_VERSION_MINOR(version), VK_VERSION_PATCH(version));
    return 0;
  }
  openDevice(gpu);
  if (argc == 2) printStage(computePipeline(readSpirv(argv[1])), VK_SHADER_STAGE_COMPUTE_BIT);
  else printStage(graphicsPipeline(readSpirv(argv[1]), readSpirv(argv[2])), VK_SHADER_STAGE_FRAGMENT_BIT);
  return 0;
}
