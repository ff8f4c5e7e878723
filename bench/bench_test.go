package main

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

// TestMain lets the test binary act as a program to time: "act LOG WORD" adds
// WORD to LOG, and fails if it finds the file that it left the last time.
func TestMain(m *testing.M) {
	if len(os.Args) != 4 || os.Args[1] != "act" {
		os.Exit(m.Run())
	}
	if _, err := os.OpenFile("output", os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		panic(err)
	}
	log, err := os.OpenFile(os.Args[2], os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o666)
	if err != nil {
		panic(err)
	}
	if _, err := log.WriteString(os.Args[3]); err != nil {
		panic(err)
	}
}

func actor(t *testing.T, log, word string) program {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return program{word, filepath.Join(t.TempDir(), "out"), []string{self, "act", log, word}}
}

func TestProgramsTakeTurnsInEmptyFolders(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	j := job{ours: actor(t, log, "a"), rivals: []rival{{program: actor(t, log, "b")}}}
	r, err := j.measure(t.Context(), 2, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	if order, _ := os.ReadFile(log); string(order) != "ababab" {
		t.Errorf("ran %q; want a warm-up and two rounds, in turns", order)
	}
	if peak := r.usages[1].peak; runtime.GOOS != "windows" && (peak < megabyte || peak > 1000*megabyte) {
		t.Errorf("a small process peaked at %g bytes", peak)
	}
}

func TestAFailedRunIsNotTimed(t *testing.T) {
	j := job{ours: actor(t, filepath.Join(t.TempDir(), "no folder", "log"), "a")}
	if _, err := j.measure(t.Context(), 1, io.Discard); err == nil || !strings.Contains(err.Error(), "panic") {
		t.Errorf("got %v; want the program's own output", err)
	}
}

func TestSummarise(t *testing.T) {
	runs := []usage{{9, 1}, {1, 7}, {2, 3}, {4, 2}}
	if odd, even := summarise(runs[:3]), summarise(runs); odd != (usage{2, 7}) || even != (usage{3, 7}) {
		t.Errorf("got %v and %v", odd, even)
	}
}

func TestJudge(t *testing.T) {
	faster, scaling := rival{minSpeedup: 6}, rival{maxSlowdown: 11, maxGrowth: 10}
	for _, c := range []struct {
		ours, theirs usage
		rival        rival
		maxPeak      float64
		want         string
	}{
		{usage{1, 99}, usage{6, 1}, faster, 100, "yes"},
		{usage{1, 99}, usage{5.9, 1}, faster, 100, "**no**"},
		{usage{1, 101}, usage{9, 1}, faster, 100, "**no**"},
		{usage{1, 0}, usage{9, 0}, faster, 100, "yes, memory not measured"},
		{usage{11, 10}, usage{1, 1}, scaling, 0, "yes"},
		{usage{12, 10}, usage{1, 1}, scaling, 0, "**no**"},
		{usage{11, 11}, usage{1, 1}, scaling, 0, "**no**"},
	} {
		if got := judge(c.ours, c.theirs, c.rival, c.maxPeak).String(); got != c.want {
			t.Errorf("%v against %v: got %s, want %s", c.ours, c.theirs, got, c.want)
		}
	}
}

func TestReport(t *testing.T) {
	results := []result{{
		job:      job{name: "book", title: "A book", rivals: []rival{{program: program{name: "pandas"}, minSpeedup: 6}}, maxPeak: 165e6},
		usages:   []usage{{0.4, 50e6}, {3, 200e6}},
		findings: []finding{{subject: "stress.csv", measured: "far", target: "near", correctness: true}},
	}}
	var out strings.Builder
	writeReport(&out, results)
	for _, want := range []string{
		"| A book | 400 ms | 50 MB | pandas | 3.00 s | 200 MB | 7.5× as fast | 6× as fast, under 165 MB | yes |\n",
		"| book | stress.csv | far | near | **no** |\n",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no row %s in\n%s", want, &out)
		}
	}
	if disagreements(results) == nil {
		t.Error("a disagreement does not fail the run")
	}
}

func folderWith(t *testing.T, name, content string) string {
	t.Helper()
	folder := t.TempDir()
	testkit.Write(t, filepath.Join(folder, name), []byte(content))
	return folder
}

func TestLargestGap(t *testing.T) {
	table := func(content string) string { return filepath.Join(folderWith(t, "t.csv", content), "t.csv") }
	theirs, columns := table("a,b\n100,0\n-200,0\n"), []string{"a", "b"}
	if gap, err := largestGap(table("b,other,a\n0,x,101\n0,y,-200\n"), theirs, columns); gap != 0.005 || err != nil {
		t.Errorf("got %g, %v; want 0.005", gap, err)
	}
	if gap, _ := largestGap(table("a,b\nNaN,0\n-200,0\n"), theirs, columns); !math.IsNaN(gap) {
		t.Errorf("a NaN gave a gap of %g", gap)
	}
	for _, ours := range []string{"a,b\n100,0\n", "a\n100\n-200\n", "a,b\n100,\n-200,0\n", ""} {
		if _, err := largestGap(table(ours), theirs, columns); err == nil {
			t.Errorf("%q was compared", ours)
		}
	}
}

func TestPNGMayNotBeLarger(t *testing.T) {
	small, large := folderWith(t, "a.png", "1"), folderWith(t, "a.png", "12")
	for want, checks := range map[bool][]check{true: pngChecks(small, large, "a.png"), false: pngChecks(large, small, "a.png")} {
		if f, err := checks[0](); f.met != want || err != nil {
			t.Errorf("got %+v, %v; want met to be %t", f, err, want)
		}
	}
}

func TestJobsNameFilesThatExist(t *testing.T) {
	s := setup{root: "..", scratch: t.TempDir(), scale: 1}
	for _, j := range s.jobs() {
		commands := append(j.prepare, j.ours.command)
		for _, r := range j.rivals {
			commands = append(commands, r.command)
		}
		for _, command := range commands {
			for _, word := range command {
				if _, err := os.Stat(word); strings.HasPrefix(word, s.file("")) && err != nil {
					t.Errorf("%s: %v", j.name, err)
				}
			}
		}
	}
}
