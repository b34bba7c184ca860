//go:build cuda

// Command ptx compiles a CUDA source file with NVRTC and prints the PTX.
// Any warning is an error.
//
//	ptx compute_70 kernels.cu
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gorgonia.org/cu/nvrtc"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: ptx ARCHITECTURE FILE")
		os.Exit(2)
	}
	ptx, err := compile(os.Args[1], os.Args[2])
	if err == nil {
		_, err = os.Stdout.WriteString(ptx)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "ptx: %s: %v\n", os.Args[2], err)
		os.Exit(1)
	}
}

func compile(architecture, path string) (ptx string, err error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	program, err := nvrtc.CreateProgram(string(source), path)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, program.Destroy()) }()
	failure := program.Compile("--std=c++17", "--gpu-architecture="+architecture, "--include-path="+filepath.Dir(path))
	// The binding returns both texts with their terminating zero.
	log, err := program.GetLog()
	if log = strings.Trim(log, "\x00\n "); log != "" {
		return "", errors.New(log)
	}
	if err = errors.Join(failure, err); err != nil {
		return "", err
	}
	ptx, err = program.GetPTX()
	return strings.TrimRight(ptx, "\x00"), err
}
