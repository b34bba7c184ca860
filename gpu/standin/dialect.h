// What the kernels use of CUDA C++, for an ordinary C++ compiler.
#pragma once

#include <math.h>

#include <cstddef>
#include <type_traits>

#include "threads.h"

#define __device__
#define __forceinline__ inline
#define __syncthreads() barrier(__COUNTER__)
#define KERNEL(threads, blocks) [[gnu::flatten]] static void
#define UNROLL _Pragma("GCC unroll 16")

struct alignas(8) float2 {
  float x, y;
};
struct alignas(16) float4 {
  float x, y, z, w;
};

inline void sincospi(double x, double *sine, double *cosine) { sincos(M_PI * x, sine, cosine); }

// Ptr points into one allocation, or into a block's shared memory, and stops
// the kernel at any access outside it.
template <class T> struct Ptr {
  T *base;
  size_t size, offset; // in elements

  T &operator[](size_t i) const {
    if (__builtin_expect(offset + i >= size, 0)) trap(CUDA_ERROR_ILLEGAL_ADDRESS, "access out of bounds");
    return base[offset + i];
  }
  Ptr operator+(size_t i) const { return {base, size, offset + i}; }
  explicit operator bool() const { return base; }
  template <class U, class = std::enable_if_t<std::is_same_v<U, const T>>> operator Ptr<U>() const {
    return {base, size, offset};
  }
};

template <class T> using In = Ptr<const T>;
template <class T> using Out = Ptr<T>;

template <class T> Ptr<T> shared(unsigned offset = 0) {
  if (offset % alignof(T)) trap(CUDA_ERROR_MISALIGNED_ADDRESS, "misaligned shared memory");
  return {reinterpret_cast<T *>(shared_memory), shared_bytes / sizeof(T), offset / sizeof(T)};
}
