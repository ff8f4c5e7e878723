//go:build !race

package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/testkit"
)

func underLimit(limit string, args ...string) *exec.Cmd {
	cmd := exec.Command("sh", append([]string{"-c", "ulimit " + limit + ` && exec greekplot "$@"`, "sh"}, args...)...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS=2")
	return cmd
}

// hugeMap turns the small scenario into a map that holds 800 MB.
var hugeMap = []string{
	"--set", "figures.f.kind=heatmap", "--set", "figures.f.x.points=10000", "--set", "figures.f.y={param: vol, from: 1%, to: 50%, points: 10000}",
	"--set", "figures.f.measures=[value]", "--set", "style={width: 10in, height: 10in, dpi: 1000}",
}

func TestWorkThatCannotFitSaysSoInOneLine(t *testing.T) {
	for _, limit := range []string{"-v 1800000", "-d 200000"} {
		path, out, good := rendered(t)
		messages, err := underLimit(limit, append([]string{"render", path, "-o", out}, hugeMap...)...).CombinedOutput()
		if text := string(messages); exitStatus(err) != int(environment) || strings.Count(text, "\n") != 1 || !strings.Contains(text, "more than ulimit "+limit[:2]) {
			t.Errorf("ulimit %s: %v: %.500s", limit, err, text)
		}
		if left, _ := filepath.Glob(filepath.Join(out, "s", "*staging")); left != nil || !maps.Equal(snapshot(t, out), good) {
			t.Errorf("ulimit %s changes the outputs", limit)
		}
	}
}

func TestALongLineFitsInLittleMemory(t *testing.T) {
	path := testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte(smallScenario))
	// Its axis and its values would take 96 MB each.
	cmd := underLimit("-d 200000", "render", path, "-o", t.TempDir(), "-q", "--set", "figures.f.x.points=12000000", "--set", "figures.f.measures=[forward]")
	if messages, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v: %.500s", err, messages)
	}
}

func TestALimitChangesNoStreamOrStatus(t *testing.T) {
	cmd := underLimit("-d 400000", "eval", "--input", "-", "--skip-bad-rows", "--measures", "payoff_now", "--vol", "20%", "--time", "1y")
	var stderr strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader("spot,strike\n105,100\nx,100\n"), &stderr
	if stdout, err := cmd.Output(); exitStatus(err) != int(needsAttention) || !strings.Contains(string(stdout), "105,100,5\n") || !strings.Contains(stderr.String(), ":3") {
		t.Errorf("%v: %s%s", err, stdout, &stderr)
	}
}

func TestCtrlCStopsSlowWorkUnderALimit(t *testing.T) {
	path, out, good := rendered(t)
	cmd := underLimit("-d 400000", "render", path, "-o", out, "--format", "csv", "--set", "base.exercise=american", "--set", "base.type=put", "--set", "base.spot=100", "--set", "base.rate=5%",
		"--set", "figures.f.x={param: vol, from: 10%, to: 50%, points: 10000000}")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	staging := filepath.Join(out, "s", ".greekplot-staging")
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if _, err := os.Stat(staging); err == nil {
			break
		}
	}
	syscall.Kill(-cmd.Process.Pid, syscall.SIGINT) // the whole group, as a terminal does
	got := exitStatus(cmd.Wait())
	if _, err := os.Stat(staging); got != int(interrupted) || err == nil || !maps.Equal(snapshot(t, out), good) {
		t.Errorf("the exit status is %d, and the hidden folder gives %v", got, err)
	}
}
