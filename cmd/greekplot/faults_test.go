//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/testkit"
)

// snapshot reads every file below a folder, hidden ones too.
func snapshot(t *testing.T, folder string) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = string(testkit.Read(t, filepath.Join(folder, path)))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// rendered returns a scenario, its output folder and that folder's good content.
func rendered(t *testing.T) (path, out string, good map[string]string) {
	path, out = testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte(smallScenario)), t.TempDir()
	runCommand(t, done, "render", path, "-o", out, "--format", "png,csv")
	return path, out, snapshot(t, out)
}

func TestSignalWhileWriting(t *testing.T) {
	for signal, want := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: 130, syscall.SIGTERM: 130} {
		path, out, good := rendered(t)
		// Its CSV takes far longer to write than the signal takes to arrive.
		cmd := exec.Command("greekplot", "render", path, "-o", out, "--format", "png,csv", "--set", "figures.f.kind=heatmap",
			"--set", "figures.f.x.points=3000", "--set", "figures.f.y={param: vol, from: 1%, to: 50%, points: 3000}")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
			if staged, _ := filepath.Glob(filepath.Join(out, "s", ".greekplot-staging", "*")); len(staged) >= 2 {
				break
			}
		}
		cmd.Process.Signal(signal)
		if got := exitStatus(cmd.Wait()); got != want {
			t.Errorf("%v gives exit status %d; want %d", signal, got, want)
		}
		after := snapshot(t, out)
		if signal == syscall.SIGKILL {
			maps.DeleteFunc(after, func(name, _ string) bool { return strings.Contains(name, "-staging/") })
		}
		if !maps.Equal(after, good) {
			t.Errorf("%v changes the outputs", signal)
		}
		if runCommand(t, done, "render", path, "-o", out, "--format", "png,csv"); !maps.Equal(snapshot(t, out), good) {
			t.Errorf("the run after %v leaves other files", signal)
		}
	}
}

// A limit on the size of files fails a write partway, as a full disk does.
func TestNoSpace(t *testing.T) {
	path, out, good := rendered(t)
	messages, err := exec.Command("sh", "-c", `ulimit -f 8 && exec greekplot "$@"`, "sh", "render", path, "-o", out, "--set", "base.vol=20%").CombinedOutput()
	if exitStatus(err) != int(environment) || !strings.Contains(string(messages), "cannot write "+filepath.Join(out, "s")) || !maps.Equal(snapshot(t, out), good) {
		t.Errorf("%v: %s", err, messages)
	}
}

func TestUnwritableFolder(t *testing.T) {
	// Root may write anywhere, so it runs a copy of the program as nobody.
	folder, err := os.MkdirTemp("", "unwritable")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(folder)
	program := testkit.Write(t, filepath.Join(folder, "greekplot"), testkit.Read(t, testkit.Need(t, "greekplot")))
	path, out := testkit.Write(t, filepath.Join(folder, "s.yaml"), []byte(smallScenario)), filepath.Join(folder, "out")
	runCommand(t, done, "render", path, "-o", out)
	good := snapshot(t, out)
	for name, mode := range map[string]fs.FileMode{folder: 0o755, program: 0o755, path: 0o644, out: 0o755, filepath.Join(out, "s"): 0o555} {
		if err := os.Chmod(name, mode); err != nil {
			t.Fatal(err)
		}
	}
	defer os.Chmod(filepath.Join(out, "s"), 0o755)
	cmd := exec.Command(program, "render", path, "-o", out, "--set", "base.vol=20%")
	if cmd.Dir = folder; os.Geteuid() == 0 {
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	}
	messages, err := cmd.CombinedOutput()
	if exitStatus(err) != int(environment) || !strings.Contains(string(messages), "cannot write to the output folder") || !maps.Equal(snapshot(t, out), good) {
		t.Errorf("%v: %s", err, messages)
	}
}

func TestRunsAtOnceDoNotMix(t *testing.T) {
	path, out, _ := rendered(t)
	var alone []map[string]string
	var runs []*exec.Cmd
	for i := range 5 {
		args := []string{"render", path, "--set", fmt.Sprintf("base.vol=%d%%", 10+i), "--set", fmt.Sprint("figures.0.name=f", i%2), "-o"}
		own := t.TempDir()
		runCommand(t, done, append(args, own)...)
		alone, runs = append(alone, snapshot(t, own)), append(runs, exec.Command("greekplot", append(args, out)...))
	}
	for _, step := range []func(*exec.Cmd) error{(*exec.Cmd).Start, (*exec.Cmd).Wait} {
		for _, run := range runs {
			if err := step(run); err != nil {
				t.Fatal(err)
			}
		}
	}
	together := snapshot(t, out)
	for _, files := range alone {
		if maps.Equal(files, together) {
			return
		}
	}
	t.Error("the folder is no one run's output")
}

func TestLimitsRefuseUnderACapOnMemoryAndProcessorTime(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); runtime.GOOS != "linux" || slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("it needs Linux's limits, and no race detector")
	}
	aliases := "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for name := 'b'; name < 'z'; name++ {
		aliases += fmt.Sprintf("%c: &%[1]c [%s]\n", name, strings.Repeat(fmt.Sprintf("*%c, ", name-1), 9))
	}
	for limit, scenario := range map[string]string{
		"5 MB":        smallScenario + strings.Repeat("#", 6<<20),
		"1,000,000":   aliases,
		"200 million": strings.Replace(smallScenario, "to: 150", "to: 150, points: 2000000000", 1),
		"100 million": smallScenario + "style: {width: 200in, height: 200in, dpi: 9000}",
	} {
		path := testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte(scenario))
		messages, err := exec.Command("sh", "-c", `ulimit -d 400000 && ulimit -t 5 && exec greekplot "$@"`, "sh", "render", path, "-o", t.TempDir()).CombinedOutput()
		if exitStatus(err) != int(badInput) || !strings.Contains(string(messages), limit) {
			t.Errorf("over the limit of %s: %v: %.300s", limit, err, messages)
		}
	}
}
