//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is in bytes. Linux starts a child's count at its parent's size, so
// this command must stay smaller than what it measures.
func peakMemory(state *os.ProcessState) float64 {
	used, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return float64(used.Maxrss)
	}
	return float64(used.Maxrss) * 1024
}
