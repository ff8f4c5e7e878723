//go:build !linux

package memory

// Guard runs work. Only Linux tells a process its limits; elsewhere memory is paged out.
func Guard(work func() int, _ func(Shortage) int) int {
	postponeCollection()
	return work()
}

// Writing names the folder that a Shortage would leave a hidden part of.
func Writing(string) {}
