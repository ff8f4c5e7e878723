//go:build !amd64 || purego

package machine

// Vectorised reports whether Run has vector code for this processor.
func Vectorised() bool { return false }

func run(code []Instruction, memory []float64) { runPortable(code, memory) }
