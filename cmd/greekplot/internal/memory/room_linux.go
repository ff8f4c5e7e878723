package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// system reads Linux's accounts of memory from the root of its file system.
type system struct{ fs.FS }

func (s system) text(name string) string {
	text, _ := fs.ReadFile(s, name) // what cannot be read sets no limit
	return string(text)
}

// number reads a file that holds one, and not "max".
func (s system) number(name string) (int64, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(s.text(name)), 10, 64)
	return n, err == nil
}

// entry finds a number of bytes in a table of names and numbers, or returns 0.
func entry(table, name string) int64 {
	for line := range strings.Lines(table) {
		if !strings.HasPrefix(line, name) {
			continue
		}
		if fields := strings.Fields(line); len(fields) > 1 && strings.TrimSuffix(fields[0], ":") == name {
			n, _ := strconv.ParseInt(fields[1], 10, 64)
			if len(fields) > 2 { // kB
				n *= 1024
			}
			return n
		}
	}
	return 0
}

// cgroupFiles are the names that a version of cgroups uses.
type cgroupFiles struct{ root, limit, usage, swapLimit, swapUsage, statPrefix string }

var (
	cgroup1 = cgroupFiles{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "memory.memsw.limit_in_bytes", "memory.memsw.usage_in_bytes", "total_"}
	cgroup2 = cgroupFiles{"sys/fs/cgroup", "memory.max", "memory.current", "memory.swap.max", "memory.swap.current", ""}
)

// tightest returns the limit, of the machine's and the cgroups', with the least room left.
func (s system) tightest() allowance {
	least, info := allowance{room: math.MaxInt64}, s.text("proc/meminfo")
	swap := entry(info, "SwapFree")
	if strings.Contains(info, "MemAvailable") {
		least = allowance{Shortage{Limit: "this machine's free memory"}, entry(info, "MemAvailable") + swap}
		least.Size = least.room + held()
	}
	for line := range strings.Lines(s.text("proc/self/cgroup")) {
		parts, files := strings.SplitN(strings.TrimSpace(line), ":", 3), cgroup2
		if len(parts) == 3 && slices.Contains(strings.Split(parts[1], ","), "memory") {
			files = cgroup1
		} else if len(parts) < 3 || parts[1] != "" {
			continue
		}
		// A group's ancestors limit it too, and a container sees its own as the root.
		for group := path.Join("/", parts[2]); ; group = path.Dir(group) {
			if a, limited := s.cgroup(files, path.Join(files.root, group)+"/", swap); limited && a.room < least.room {
				least = a
			}
			if group == "/" {
				break
			}
		}
	}
	return least
}

func (s system) cgroup(files cgroupFiles, folder string, freeSwap int64) (a allowance, limited bool) {
	limit, limited := s.number(folder + files.limit)
	if !limited || limit > math.MaxInt64/2 {
		return a, false
	}
	usage, _ := s.number(folder + files.usage)
	if swapLimit, ok := s.number(folder + files.swapLimit); ok {
		swapped, _ := s.number(folder + files.swapUsage)
		if files == cgroup1 { // which counts memory and swap together
			swapLimit, swapped = swapLimit-limit, swapped-usage
		}
		freeSwap = min(freeSwap, swapLimit-swapped)
	}
	// The kernel drops its caches of files before it kills.
	stat := s.text(folder + "memory.stat")
	cached := entry(stat, files.statPrefix+"inactive_file") + entry(stat, files.statPrefix+"active_file") + entry(stat, "slab_reclaimable")
	return allowance{Shortage{Limit: "its container or cgroup", Size: limit}, limit - usage + cached + freeSwap}, true
}
