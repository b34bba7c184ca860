// Command probe prints the GPU that a value of DEVICE names, or says why it
// cannot be used. It needs no CUDA to build or to run.
//
//	probe cuda:0
package main

import (
	"fmt"
	"os"

	"tdsdft/gpu"
)

func main() {
	if err := probe(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "tdsdft:", err)
		os.Exit(2)
	}
}

func probe(args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("probe takes one device, not %d", len(args))
	}
	choice, err := gpu.Parse(args[0])
	if err != nil || !choice.CUDA {
		return err
	}
	card, err := choice.Probe()
	if err != nil {
		return err
	}
	_, err = fmt.Printf("%s: %s, %d MiB\n", choice, card.Name, card.Memory>>20)
	return err
}
