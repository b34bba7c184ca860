package simd

import "golang.org/x/sys/cpu"

func vectorKernels() []*Kernels {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	avx2 := &Kernels{
		"avx2", butterfliesAVX2(),
		combineAVX2, diagonalAVX2, rotateAVX2, coupleAVX2, densityAVX2, scaleLanesAVX2,
		gather1AVX2, gather3AVX2, scatter1AVX2, scatter3AVX2,
	}
	if !cpu.X86.HasAVX512F {
		return []*Kernels{avx2}
	}
	return []*Kernels{{
		"avx512", butterfliesAVX512(),
		combineAVX512, diagonalAVX512, rotateAVX512, coupleAVX512, densityAVX512, scaleLanesAVX512,
		gather1AVX512, gather3AVX512, scatter1AVX512, scatter3AVX512,
	}, avx2}
}
