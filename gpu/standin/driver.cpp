// A stand-in for NVIDIA's driver library, for tests only. It runs the kernels'
// own source on the CPU and refuses what a driver or a GPU would refuse.
// Functions that the back end does not use return CUDA_ERROR_NOT_SUPPORTED.
//
//   STANDIN_MEMORY_MIB  memory of each of its two GPUs (default 2048)
//   STANDIN_VERSION     the CUDA version that it reports (default 12000)
//   STANDIN_FAIL_CALL   n: the n-th call after the variable changes fails
//   STANDIN_TRACE       a file that gets a line for each launch, copy and such failure
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>
#include <mutex>
#include <sstream>

#include "module.h"

// Each GPU has only its primary context.
struct CUctx_st {
  int references;
  size_t used;
  std::map<CUdeviceptr, std::vector<unsigned char>> memory;
  std::list<CUmod_st> modules;
  CUresult fault; // a kernel's, which every later call returns
};

namespace {

constexpr int GPUS = 2;

std::mutex lock;
bool initialised;
std::vector<int> visible;
CUctx_st contexts[GPUS];
thread_local CUcontext current;
// Device addresses are not ones that the host can follow, and are never reused.
CUdeviceptr next_address = 0x7000ull << 48;

long setting(const char *name, long otherwise) {
  const char *text = std::getenv(name);
  return text ? std::atol(text) : otherwise;
}

size_t capacity() { return size_t(setting("STANDIN_MEMORY_MIB", 2048)) << 20; }

void trace(const char *event, const std::string &detail) {
  const char *path = std::getenv("STANDIN_TRACE");
  if (FILE *file = path ? std::fopen(path, "a") : nullptr) {
    std::fprintf(file, "%s %s\n", event, detail.c_str());
    std::fclose(file);
  }
}

void require(bool condition, CUresult code) {
  if (!condition) throw Failure{code, ""};
}

void fail_if_asked() {
  static long target, calls;
  long asked = setting("STANDIN_FAIL_CALL", 0);
  if (asked != target) target = asked, calls = 0;
  if (++calls != target) return;
  trace("failure", std::to_string(target));
  throw Failure{CUDA_ERROR_UNKNOWN, ""};
}

// call runs the body of a driver function and turns a Failure into its result.
template <class Body> CUresult call(Body body) {
  std::lock_guard<std::mutex> guard(lock);
  try {
    fail_if_asked();
    body();
    return CUDA_SUCCESS;
  } catch (const Failure &failure) {
    if (!failure.reason.empty()) std::fprintf(stderr, "stand-in driver: %s\n", failure.reason.c_str());
    return failure.code;
  }
}

int gpu(CUdevice device) {
  require(initialised, CUDA_ERROR_NOT_INITIALIZED);
  require(device >= 0 && size_t(device) < visible.size(), CUDA_ERROR_INVALID_DEVICE);
  return visible[device];
}

CUctx_st &context() {
  require(initialised, CUDA_ERROR_NOT_INITIALIZED);
  require(current, CUDA_ERROR_INVALID_CONTEXT);
  require(current->references > 0, CUDA_ERROR_CONTEXT_IS_DESTROYED);
  require(!current->fault, current->fault);
  return *current;
}

// As in the driver, the list of visible devices ends at its first invalid entry.
std::vector<int> visible_gpus() {
  const char *text = std::getenv("CUDA_VISIBLE_DEVICES");
  std::istringstream list(text ? text : "0,1");
  std::vector<int> gpus;
  for (int index; list >> index && index >= 0 && index < GPUS; list.ignore()) gpus.push_back(index);
  return gpus;
}

unsigned char *span(CUdeviceptr address, size_t bytes) {
  Region region = locate(address, CUDA_ERROR_INVALID_VALUE);
  require(bytes <= region.size - region.offset, CUDA_ERROR_INVALID_VALUE);
  return region.base + region.offset;
}

std::list<CUmod_st>::iterator find_module(CUmodule handle) {
  auto &modules = context().modules;
  for (auto module = modules.begin(); module != modules.end(); module++)
    if (&*module == handle) return module;
  throw Failure{CUDA_ERROR_INVALID_HANDLE, ""};
}

void check_launch(CUfunction handle, Dim grid, Dim block, unsigned bytes) {
  bool loaded = false;
  for (CUmod_st &module : context().modules)
    for (auto &entry : module.functions) loaded |= &entry.second == handle;
  require(loaded, CUDA_ERROR_INVALID_HANDLE);
  require(grid.count() > 0 && grid.x < 1u << 31 && grid.y < 1 << 16 && grid.z < 1 << 16, CUDA_ERROR_INVALID_VALUE);
  require(block.count() > 0 && block.count() <= MAX_THREADS && block.z <= 64, CUDA_ERROR_INVALID_VALUE);
  require(block.count() <= handle->max_threads && bytes <= MAX_SHARED_BYTES, CUDA_ERROR_INVALID_VALUE);
}

} // namespace

Region locate(CUdeviceptr address, CUresult otherwise) {
  auto &memory = context().memory;
  auto after = memory.upper_bound(address);
  require(after != memory.begin(), otherwise);
  auto &[start, bytes] = *--after;
  require(address - start < bytes.size(), otherwise);
  return {bytes.data(), bytes.size(), size_t(address - start)};
}

CUresult cuInit(unsigned flags) {
  return call([&] {
    require(flags == 0, CUDA_ERROR_INVALID_VALUE);
    if (!initialised) visible = visible_gpus();
    require(!visible.empty(), CUDA_ERROR_NO_DEVICE);
    initialised = true;
  });
}

CUresult cuDriverGetVersion(int *version) {
  return call([&] { *version = setting("STANDIN_VERSION", 12000); });
}

CUresult cuGetErrorString(CUresult, const char **text) {
  *text = "an error of the stand-in driver";
  return CUDA_SUCCESS;
}

CUresult cuDeviceGetCount(int *count) {
  return call([&] {
    require(initialised, CUDA_ERROR_NOT_INITIALIZED);
    *count = visible.size();
  });
}

CUresult cuDeviceGet(CUdevice *device, int ordinal) {
  return call([&] { gpu(ordinal), *device = ordinal; });
}

CUresult cuDeviceGetName(char *name, int length, CUdevice device) {
  return call([&] { std::snprintf(name, length, "stand-in GPU %d", gpu(device)); });
}

CUresult cuDeviceTotalMem(size_t *bytes, CUdevice device) {
  return call([&] { gpu(device), *bytes = capacity(); });
}

CUresult cuDeviceGetAttribute(int *value, CUdevice_attribute attribute, CUdevice device) {
  return call([&] {
    gpu(device);
    bool major = attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
    require(major || attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, CUDA_ERROR_NOT_SUPPORTED);
    *value = major ? 7 : 0;
  });
}

CUresult cuDevicePrimaryCtxRetain(CUcontext *handle, CUdevice device) {
  return call([&] {
    *handle = &contexts[gpu(device)];
    (*handle)->references++;
    trace("context", std::to_string(gpu(device)));
  });
}

CUresult cuDevicePrimaryCtxRelease(CUdevice device) {
  return call([&] {
    CUctx_st &primary = contexts[gpu(device)];
    require(primary.references > 0, CUDA_ERROR_INVALID_CONTEXT);
    if (--primary.references == 0) primary = {};
  });
}

CUresult cuCtxSetCurrent(CUcontext handle) {
  return call([&] {
    require(initialised, CUDA_ERROR_NOT_INITIALIZED);
    require(!handle || (handle >= contexts && handle < contexts + GPUS), CUDA_ERROR_INVALID_CONTEXT);
    current = handle;
  });
}

CUresult cuCtxSynchronize() {
  return call([] { context(); });
}

CUresult cuMemGetInfo(size_t *free, size_t *total) {
  return call([&] { *total = capacity(), *free = capacity() - context().used; });
}

CUresult cuMemAlloc(CUdeviceptr *address, size_t bytes) {
  return call([&] {
    require(bytes > 0, CUDA_ERROR_INVALID_VALUE);
    require(context().used + bytes <= capacity(), CUDA_ERROR_OUT_OF_MEMORY);
    context().memory[*address = next_address].assign(bytes, 0xff); // not zero: NaN, or a wild index
    context().used += bytes;
    next_address += (bytes + 511) / 256 * 256;
  });
}

CUresult cuMemFree(CUdeviceptr address) {
  return call([&] {
    require(context().memory.count(address), CUDA_ERROR_INVALID_VALUE);
    context().used -= context().memory[address].size();
    context().memory.erase(address);
  });
}

CUresult cuMemsetD8(CUdeviceptr address, unsigned char value, size_t bytes) {
  return call([&] { std::memset(span(address, bytes), value, bytes); });
}

CUresult cuMemcpyHtoD(CUdeviceptr dst, const void *src, size_t bytes) {
  return call([&] {
    std::memcpy(span(dst, bytes), src, bytes);
    trace("upload", std::to_string(bytes));
  });
}

CUresult cuMemcpyDtoH(void *dst, CUdeviceptr src, size_t bytes) {
  return call([&] {
    std::memcpy(dst, span(src, bytes), bytes);
    trace("download", std::to_string(bytes));
  });
}

CUresult cuModuleLoadData(CUmodule *handle, const void *image) {
  return call([&] { *handle = &context().modules.emplace_back(load_module(static_cast<const char *>(image))); });
}

CUresult cuModuleUnload(CUmodule handle) {
  return call([&] { context().modules.erase(find_module(handle)); });
}

CUresult cuModuleGetFunction(CUfunction *function, CUmodule handle, const char *name) {
  return call([&] {
    auto &functions = find_module(handle)->functions;
    require(functions.count(name), CUDA_ERROR_NOT_FOUND);
    *function = &functions[name];
  });
}

// Launches are asynchronous on a GPU, so a kernel's fault comes from the calls that follow.
CUresult cuLaunchKernel(CUfunction function, unsigned gx, unsigned gy, unsigned gz, unsigned bx, unsigned by, unsigned bz,
                        unsigned bytes, CUstream stream, void **arguments, void **extra) {
  return call([&] {
    check_launch(function, {gx, gy, gz}, {bx, by, bz}, bytes);
    require(!stream && arguments && !extra, CUDA_ERROR_NOT_SUPPORTED);
    trace("launch", function->name);
    try {
      run_grid({gx, gy, gz}, {bx, by, bz}, bytes, function->bind(arguments));
    } catch (const Failure &failure) {
      current->fault = failure.code;
      std::fprintf(stderr, "stand-in driver: %s: error %d %s\n", function->name.c_str(), failure.code, failure.reason.c_str());
    }
  });
}
