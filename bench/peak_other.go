//go:build !unix

package main

import "os"

// peakMemory is 0, as the system does not keep it for a process that has ended.
func peakMemory(*os.ProcessState) float64 { return 0 }
