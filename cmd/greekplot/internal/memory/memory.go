// Package memory keeps the process within the memory that it is allowed, and
// ends it with a plain message if the work does not fit.
//
// Go cannot recover from running out, and limits act in two ways. Past that of a
// cgroup or the machine the kernel kills the process, as it touches its pages,
// so the room left is watched. Past a ulimit one request of any size fails and
// the runtime dies, so the work is done by a child whose last words are read.
package memory

import (
	"fmt"
	"os"
	"syscall"
)

const megabyte = 1 << 20

// Shortage is the error of work that does not fit.
type Shortage struct {
	Limit  string // what sets it
	Size   int64
	Folder string // that was being written, if any
}

func (s Shortage) Error() string {
	return fmt.Sprintf("out of memory: the work needs more than %s allows (%d MB); allow more, or try --jobs 1, fewer pixels or smaller files", s.Limit, s.Size/megabyte)
}

// Interruptions are the signals that ask the work to stop, once Guard has started it.
var Interruptions = []os.Signal{os.Interrupt, syscall.SIGTERM}
