//go:build !amd64 || purego

package machine

func run(code []Instruction, memory []float64) { runPortable(code, memory) }
