// Every kernel of the CUDA back end. NVRTC compiles this file to PTX, and the
// tests' stand-in driver compiles the same file for the CPU.
//
// No kernel uses atomics, and no sum depends on the number of multiprocessors,
// so a result is the same on every run.
#include "common.cuh"
#include "butterfly.cuh"
#include "line.cuh"

#include "kinetic.cuh"
#include "poisson.cuh"
#include "pointwise.cuh"
#include "reduce.cuh"
#include "projectors.cuh"
#include "clean.cuh"
#include "functional.cuh"
#include "xc.cuh"
