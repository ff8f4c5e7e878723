package memory

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"runtime/debug"
	"strconv"
	"syscall"
	"time"
)

// childVariable marks the child, and holds the descriptor of the real standard error.
const childVariable = "GREEKPLOT_SUPERVISED"

// toParent takes the runtime's own output in a child, and is nil otherwise.
var toParent *os.File

// Guard runs work and returns its exit status, or else that which short gives.
// In that case work may still be running, and the process must exit at once.
func Guard(work func() int, short func(Shortage) int) int {
	linux := system{os.DirFS("/")}
	ceiling := debug.SetMemoryLimit(-1)
	if limit, ok := ulimit(linux); ok {
		if descriptor, err := strconv.Atoi(os.Getenv(childVariable)); err == nil {
			becomeChild(descriptor)
			// Address space is taken in large pieces and never given back.
			ceiling = min(ceiling, held()+max(limit.room/10*7, 24*megabyte))
			debug.SetMemoryLimit(ceiling)
		} else if status, err := supervise(limit.Shortage, short); err == nil {
			return status
		}
	} else if min(ceiling, linux.tightest().room) > 1024*megabyte {
		postponeCollection()
	}
	ended := make(chan int)
	go func() { ended <- short(watch(ceiling, linux.tightest)) }()
	go func() { ended <- work() }()
	return <-ended
}

// Writing names the folder that a Shortage would leave a hidden part of.
func Writing(folder string) {
	if toParent != nil {
		fmt.Fprintf(toParent, "\x00%s\x00", folder)
	}
}

// ulimit returns the resource limit with the least room, if one is set.
func ulimit(linux system) (least allowance, set bool) {
	for _, l := range []struct {
		resource      int
		name, counter string
	}{{syscall.RLIMIT_AS, "ulimit -v", "VmSize"}, {syscall.RLIMIT_DATA, "ulimit -d", "VmData"}} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(l.resource, &limit) != nil || limit.Cur > math.MaxInt64/2 {
			continue
		}
		room := int64(limit.Cur) - entry(linux.text("proc/self/status"), l.counter)
		if !set || room < least.room {
			least, set = allowance{Shortage{Limit: l.name, Size: int64(limit.Cur)}, room}, true
		}
	}
	return least, set
}

// becomeChild leaves descriptor 2 to the runtime, and signals to the parent.
func becomeChild(stderr int) {
	toParent, os.Stderr = os.Stderr, os.NewFile(uintptr(stderr), "/dev/stderr")
	// A terminal signals both processes, which would count as two interruptions.
	Interruptions = []os.Signal{syscall.SIGUSR1}
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
}

var (
	folderNote = regexp.MustCompile("\x00([^\x00]*)\x00")
	// The collector uses some memory without checking that it got it, and then faults. A fault in our own code is a panic.
	lastWords = regexp.MustCompile(`(?m)^(fatal error|runtime): .*(out of memory|cannot allocate|failed to reserve|errno=12|unexpected signal during runtime)|^SIGSEGV: `)
)

// supervise runs the command again as a child. It fails only if that cannot start.
func supervise(shortage Shortage, short func(Shortage) int) (status int, err error) {
	// A plain duplicate is inherited, and displaces no descriptor that the shell passed.
	stderr, err := syscall.Dup(2)
	if err != nil {
		return 0, err
	}
	var said bytes.Buffer
	self, err := os.Executable()
	if err != nil {
		return 0, err
	}
	child := &exec.Cmd{
		Path: self, Args: os.Args, Env: append(os.Environ(), childVariable+"="+strconv.Itoa(stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &said, SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, Interruptions...)
	defer signal.Stop(signals)
	runtime.LockOSThread() // the child is killed when this thread ends
	if err := child.Start(); err != nil {
		return 0, err
	}
	go func() {
		<-signals
		signal.Stop(signals) // a second one ends both processes at once
		// The child ignores this until it listens, and then heeds only the first.
		for child.Process.Signal(syscall.SIGUSR1) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	_ = child.Wait() // its state says how it ended

	for _, note := range folderNote.FindAllSubmatch(said.Bytes(), -1) {
		shortage.Folder = string(note[1])
	}
	trace := folderNote.ReplaceAll(said.Bytes(), nil)
	if lastWords.Match(trace) {
		return short(shortage), nil
	}
	_, _ = os.Stderr.Write(trace) // there is nowhere else to complain
	if ending := child.ProcessState.Sys().(syscall.WaitStatus); ending.Signaled() {
		const signalled = 128 // as a shell reports it
		return signalled + int(ending.Signal()), nil
	}
	return child.ProcessState.ExitCode(), nil
}
