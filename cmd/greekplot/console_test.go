package main

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/work"
)

func TestColourOnlyOnATerminalThatWantsIt(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it needs util-linux's script")
	}
	for command, coloured := range map[string]bool{
		"NO_COLOR= greekplot check absent.yaml": true, "NO_COLOR=1 greekplot check absent.yaml": false, "NO_COLOR= greekplot check absent.yaml 2>&1 | cat": false,
	} {
		out, _ := exec.Command(testkit.Need(t, "script"), "-qc", "TERM=xterm "+command, filepath.Join(t.TempDir(), "log")).Output()
		if !strings.Contains(string(out), "does not exist") || strings.Contains(string(out), "\x1b[") != coloured {
			t.Errorf("%s prints %q", command, out)
		}
	}
}

// signalling is a writer that tells of each write.
type signalling chan string

func (s signalling) Write(p []byte) (int, error) {
	select {
	case s <- string(p):
	default:
	}
	return len(p), nil
}

func TestLongWorkShowsItsProgressOnATerminal(t *testing.T) {
	writes := make(signalling, 100)
	observer, _ := (&console{stderr: writes, terminal: true}).observe("chapter")
	meter, stop := work.Watch(0, observer)
	defer stop()
	meter.Plan(1000)
	meter.Advance(255)
	for text := range writes {
		if strings.Contains(text, "chapter") {
			if !strings.Contains(text, "25%") {
				t.Errorf("the bar is %q", text)
			}
			break
		}
	}
	if observer, _ := (&console{stderr: writes}).observe("chapter"); observer.Progress != nil {
		t.Error("there is a bar in a pipe")
	}
}

func TestAnEstimateIsOneLineInAPipeAndNoneWhenQuiet(t *testing.T) {
	var log strings.Builder
	observer, _ := (&console{stderr: &log}).observe("chapter")
	observer.Estimate(42 * time.Second)
	observer.Estimate(170 * time.Minute)
	if want := "chapter: about 40 seconds to go (estimate)\nchapter: about 3 hours to go (revised estimate)\n"; log.String() != want {
		t.Errorf("got %q", &log)
	}
	if observer, _ := (&console{stderr: &log, quiet: true}).observe("chapter"); observer.Estimate != nil {
		t.Error("--quiet leaves an estimate")
	}
}
