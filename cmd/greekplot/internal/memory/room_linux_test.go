package memory

import (
	"math"
	"runtime/debug"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitIsFound(t *testing.T) {
	const v1, v2 = "sys/fs/cgroup/memory/", "sys/fs/cgroup/"
	for _, c := range []struct {
		limit string
		room  int64
		files map[string]string
	}{
		{"", math.MaxInt64, map[string]string{"proc/meminfo": ""}},
		{"machine", 1024 * 1010, map[string]string{"proc/self/cgroup": "0::/a\n", v2 + "a/memory.max": "max\n"}},
		{"cgroup", 500 - 400 + 30 + 7, map[string]string{
			"proc/self/cgroup": "0::/a/b\n", v2 + "a/b/memory.max": "9000\n", v2 + "a/memory.max": "500\n", v2 + "a/memory.current": "400\n",
			v2 + "a/memory.stat": "anon 370\nactive_file 10\ninactive_file 20\n", v2 + "a/memory.swap.max": "9\n", v2 + "a/memory.swap.current": "2\n",
		}},
		{"cgroup", 500 - 400 + 20, map[string]string{
			"proc/self/cgroup": "5:cpu:/\n4:memory:/docker/1\n", v1 + "memory.limit_in_bytes": "500\n", v1 + "memory.usage_in_bytes": "400\n",
			v1 + "memory.stat": "inactive_file 1\ntotal_inactive_file 20\n", v1 + "memory.memsw.limit_in_bytes": "500\n", v1 + "memory.memsw.usage_in_bytes": "400\n",
		}},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 4000 kB\nMemAvailable: 1000 kB\nSwapFree: 10 kB\n")}}
		for name, text := range c.files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := (system{root}).tightest(); got.room != c.room || !strings.Contains(got.Limit, c.limit) {
			t.Errorf("%v: got %q with room %d, want %q with %d", c.files, got.Limit, got.room, c.limit, c.room)
		}
	}
}

func TestWatchTightensTheCollectorAndEndsWhenNoRoomIsLeft(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	const limit = 100 * megabyte
	var kept [][]byte
	shortage := watch(math.MaxInt64, func() allowance {
		kept = append(kept, make([]byte, 4*megabyte))
		return allowance{Shortage{Size: limit}, limit - held()}
	})
	if shortage.Size != limit || len(kept) < 15 || len(kept) > 26 || debug.SetMemoryLimit(-1) > limit {
		t.Errorf("it ended at %d MB, with the collector's limit at %d", 4*len(kept), debug.SetMemoryLimit(-1))
	}
}
