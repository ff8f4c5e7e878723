package table

import (
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestEndlessStreamIsRefusedInLittleMemory(t *testing.T) {
	rows := endless(strings.Repeat("100,100,1,0.3,0.04,call\n", 1000)) // 120 MB at the limit
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read("t", rows, Options{})
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), "5 million rows") {
		t.Errorf("got %v", err)
	}
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 7*largeFile {
		t.Errorf("refusing it allocated %d MB", allocated>>20)
	}
}

func TestLongStreamIsReadWhole(t *testing.T) {
	folder := t.TempDir()
	for _, temporary := range []string{folder, folder + "/absent"} {
		t.Setenv("TMPDIR", temporary)
		padding := io.LimitReader(endless(strings.Repeat(" ", 1<<16)), largeFile)
		file, err := Read("t", io.MultiReader(strings.NewReader("spot,"), padding, strings.NewReader("vol\n")), Options{})
		testkit.Must(t, err)
		if got := strings.Join(file.Header.Names, " "); got != "spot vol" {
			t.Errorf("the header is %q", got)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%s is left behind", left[0].Name())
	}
}
