package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// postponeCollection lets the heap reach about 60 MB before garbage is first
// collected, where Go would start at 4 MB. Most runs then never collect.
func postponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1500)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
