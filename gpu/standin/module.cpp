#include "module.h"

#include <cstdio>
#include <cstring>
#include <sstream>
#include <tuple>

#include "dialect.h"

#include "../kernels/kernels.cu"

namespace {

// Parameter reads one argument as the driver does: as many bytes as the kernel declares.
template <class T> struct Parameter {
  static constexpr size_t bytes = sizeof(T);
  static T read(void *argument) {
    T value;
    std::memcpy(&value, argument, sizeof value);
    return value;
  }
};

template <class T> struct Parameter<Ptr<T>> {
  static constexpr size_t bytes = sizeof(CUdeviceptr);
  static Ptr<T> read(void *argument) {
    CUdeviceptr address = Parameter<CUdeviceptr>::read(argument);
    if (!address) return {};
    Region region = locate(address, CUDA_ERROR_ILLEGAL_ADDRESS);
    if (region.offset % sizeof(T)) throw Failure{CUDA_ERROR_MISALIGNED_ADDRESS, "misaligned argument"};
    return {reinterpret_cast<T *>(region.base), region.size / sizeof(T), region.offset / sizeof(T)};
  }
};

template <auto kernel, class... T> std::function<void()> bind_arguments(void **arguments) {
  auto next = [&] { return *arguments++; };
  std::tuple<T...> values{Parameter<T>::read(next())...};
  return [values] { std::apply(kernel, values); };
}

template <auto kernel, class... T> CUfunc_st describe(const char *name, void (*)(T...)) {
  return {name, {Parameter<T>::bytes...}, bind_arguments<kernel, T...>};
}

CUfunc_st compiled(const std::string &name) {
#define K(kernel) describe<kernel>(#kernel, kernel)
  static const CUfunc_st kernels[] = {
      K(kinetic_step), K(kinetic_apply),
      K(poisson_z_forward), K(poisson_y_forward), K(poisson_x), K(poisson_y_inverse), K(poisson_z_inverse),
      K(combine), K(combine_fields), K(fold), K(set_phase), K(local_step),
      K(density), K(dot), K(integrate), K(finish_sums),
      K(project), K(mix), K(expand),
      K(clean_overlap), K(clean_gather), K(clean_subtract),
      K(subtract_divergence), K(kernel_local), K(kernel_gradient), K(xc_local), K(xc_gradient),
  };
  for (const CUfunc_st &kernel : kernels)
    if (kernel.name == name) return kernel;
  throw Failure{CUDA_ERROR_INVALID_PTX, "the kernel " + name + " is not listed in module.cpp"};
}

// read_entry reads the lines from an entry's name to its body.
CUfunc_st read_entry(const std::string &name, std::istream &ptx) {
  CUfunc_st function = compiled(name);
  std::vector<size_t> declared;
  for (std::string line; std::getline(ptx, line) && line != "{";) {
    unsigned bits;
    if (std::sscanf(line.c_str(), " .param .%*c%u", &bits) == 1) declared.push_back(bits / 8);
    std::sscanf(line.c_str(), " .maxntid %u", &function.max_threads);
  }
  if (declared != function.parameter_bytes) throw Failure{CUDA_ERROR_INVALID_PTX, name + " has other parameters in the PTX"};
  return function;
}

} // namespace

CUmod_st load_module(const char *ptx) {
  CUmod_st module;
  std::istringstream text(ptx);
  for (std::string line; std::getline(text, line);) {
    char name[64];
    if (std::sscanf(line.c_str(), ".visible .entry %63[^(]", name) == 1) module.functions[name] = read_entry(name, text);
  }
  if (module.functions.empty()) throw Failure{CUDA_ERROR_INVALID_IMAGE, "the image is not PTX with kernels"};
  return module;
}
