// A grid of CUDA threads, run on one thread of the CPU.
#pragma once

#include <cuda.h>

#include <functional>
#include <string>

#pragma GCC visibility push(hidden)

struct Dim {
  unsigned x, y, z;
  unsigned long long count() const { return 1ull * x * y * z; }
};

constexpr unsigned MAX_THREADS = 1024, MAX_SHARED_BYTES = 48 << 10;

extern Dim gridDim, blockDim, blockIdx, threadIdx;
extern unsigned char shared_memory[];
extern size_t shared_bytes;

// Failure is a driver error, with words for whoever reads the test's output.
struct Failure {
  CUresult code;
  std::string reason;
};

// run_grid calls body once for each thread, or throws the Failure of a trap.
void run_grid(Dim grid, Dim block, size_t bytes, const std::function<void()> &body);

// barrier waits for the whole block, all of which must reach the same site.
void barrier(int site);

// trap ends the launch from inside a thread.
[[noreturn, gnu::cold]] void trap(CUresult code, const char *reason);

#pragma GCC visibility pop
