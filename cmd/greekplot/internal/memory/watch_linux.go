package memory

import (
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// An allowance is a limit, and the room that is left under it.
type allowance struct {
	Shortage
	room int64
}

// held is the memory that the collector counts against its limit.
func held() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// watch keeps the collector's limit, which starts as ceiling, within the room
// that there is. It returns once none is left.
func watch(ceiling int64, tightest func() allowance) Shortage {
	const (
		first, shortest, longest = 50 * time.Millisecond, 2 * time.Millisecond, time.Second
		fastest                  = 8 // bytes a nanosecond, at which memory might be filled
		reserve                  = 12 * megabyte
	)
	for pause := first; ; {
		time.Sleep(pause)
		a := tightest()
		if a.room < reserve {
			debug.FreeOSMemory()
			// A process that holds next to nothing is not the cause, and may yet finish.
			if a = tightest(); a.room < reserve && held() > 2*reserve {
				return a.Shortage
			}
		}
		if a.room < math.MaxInt64 {
			debug.SetMemoryLimit(min(ceiling, max(held()+a.room/4*3-reserve, 2*reserve)))
		}
		pause = min(max(time.Duration(a.room/fastest), shortest), longest)
	}
}
