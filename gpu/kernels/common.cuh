// Pointer types, the layout of a block of orbitals, and small arithmetic.

// In and Out are for a kernel's parameters. The stand-in driver defines all
// three as pointers that check their bounds.
#ifdef __CUDACC_RTC__
template <class T> using In = const T *__restrict__;
template <class T> using Out = T *__restrict__;
template <class T> using Ptr = T *;

// shared returns the block's dynamic shared memory, from a byte offset on.
template <class T> __device__ __forceinline__ Ptr<T> shared(unsigned offset = 0) {
  extern __shared__ __align__(16) unsigned char memory[];
  return reinterpret_cast<T *>(memory + offset);
}

#define KERNEL(threads, blocks) extern "C" __global__ __launch_bounds__(threads, blocks) void
#define UNROLL _Pragma("unroll")
#endif

#define INLINE __device__ __forceinline__

// A block of orbitals is [point][re, im][LANES]: 128 bytes, one cache line, a
// point. Most kernels move it as QUADS float4 values a point.
constexpr unsigned LANES = 16, WIDTH = 2 * LANES, QUADS = WIDTH / 4;

// THREADS is the size of a thread block wherever the grid does not dictate one.
constexpr unsigned THREADS = 256;

constexpr double PI = 3.14159265358979323846;

INLINE size_t thread_index() { return size_t(blockIdx.x) * THREADS + threadIdx.x; }

// A float2 is a complex number.
INLINE float2 operator+(float2 a, float2 b) { return {a.x + b.x, a.y + b.y}; }
INLINE float2 operator-(float2 a, float2 b) { return {a.x - b.x, a.y - b.y}; }
INLINE float2 operator*(float s, float2 a) { return {s * a.x, s * a.y}; }
INLINE float2 operator*(float2 a, float2 b) { return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x}; }
INLINE float2 conjugate(float2 a) { return {a.x, -a.y}; }

// A float4 is four lanes of a real or of an imaginary part.
INLINE float4 operator+(float4 a, float4 b) { return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w}; }
INLINE float4 operator-(float4 a, float4 b) { return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w}; }
INLINE float4 operator*(float s, float4 a) { return {s * a.x, s * a.y, s * a.z, s * a.w}; }
INLINE float inner(float4 a, float4 b) { return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w; }
