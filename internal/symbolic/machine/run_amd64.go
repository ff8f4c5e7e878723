//go:build !purego

package machine

import "golang.org/x/sys/cpu"

func run(code []Instruction, memory []float64) {
	if cpu.X86.HasAVX2 {
		runAVX2(code, memory)
	} else {
		runPortable(code, memory)
	}
}

//go:noescape
func runAVX2(code []Instruction, memory []float64)
