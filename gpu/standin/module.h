// Modules: the kernels compiled for the CPU, matched to the entries of a PTX text.
#pragma once

#include <map>
#include <vector>

#include "threads.h"

#pragma GCC visibility push(hidden)

// Region is the host memory behind a device address: its whole allocation, and
// the address's offset in it.
struct Region {
  unsigned char *base;
  size_t size, offset;
};

// locate throws unless the address is in memory of the current context.
Region locate(CUdeviceptr address, CUresult otherwise);

struct CUfunc_st {
  std::string name;
  std::vector<size_t> parameter_bytes;
  // bind copies the arguments of a launch and returns the body of a thread.
  std::function<void()> (*bind)(void **arguments);
  unsigned max_threads = 0; // from the PTX's launch bounds
};

struct CUmod_st {
  std::map<std::string, CUfunc_st> functions;
};

// load_module throws unless each entry has a compiled kernel with the same parameters.
CUmod_st load_module(const char *ptx);

#pragma GCC visibility pop
