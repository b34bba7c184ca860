//go:build cuda

package gpu

import (
	"tdsdft/gpu/cuda"
	"tdsdft/internal/device"
)

func (c Choice) cudaOpener() (device.Opener, error) { return cuda.Opener(c.Index), nil }
