package main

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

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
	show, _ := (&console{stderr: writes, terminal: true}).progress("chapter")
	meter, stop := work.Watch(show)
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
	if show, _ := (&console{stderr: writes}).progress("chapter"); show != nil {
		t.Error("there is a bar in a pipe")
	}
}
