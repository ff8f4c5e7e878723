package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// postponeCollection lets the heap reach about 40 MB before garbage is first
// collected, where Go would start at 4 MB. A few figures then need no collection.
func postponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1000)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
