//go:build !purego

package machine

import "golang.org/x/sys/cpu"

// Vectorised reports whether Run has vector code for this processor.
func Vectorised() bool { return cpu.X86.HasAVX2 }

func run(code []Instruction, memory []float64) {
	if Vectorised() {
		runAVX2(code, memory)
	} else {
		runPortable(code, memory)
	}
}

//go:noescape
func runAVX2(code []Instruction, memory []float64)
