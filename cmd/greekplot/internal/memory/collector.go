package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// postponeCollection lets the heap reach about 40 MB before garbage is first
// collected, where Go would start at 4 MB. A few figures then need no collection.
func postponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1000)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
	// A cleanup may come late on a busy machine, and a large heap must not wait for it.
	time.AfterFunc(time.Second/2, func() { debug.SetGCPercent(usual) })
}
