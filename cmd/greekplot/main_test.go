package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/greekplot/greekplot/internal/testkit"
)

// The test binary stands in for the program, under its name on the PATH.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"greekplot": main}) }

func exitStatus(err error) int {
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:   "testdata/script",
		Setup: func(env *testscript.Env) error { env.Setenv("ROOT", root); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"reports": reports,
			// "status N ARGS" runs greekplot and expects that exit status.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := exitStatus(ts.Exec("greekplot", args[1:]...)); strconv.Itoa(got) != args[0] {
					ts.Fatalf("the exit status is %d; want %s", got, args[0])
				}
			},
		},
	})
}

// reports, as "reports CURRENCY POSITIONS VALUE ARGS", expects the risk command to
// find that book on 18 December 2026, with nothing that needs attention.
func reports(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(ts.Exec("greekplot", append([]string{"risk", "--no-report", "--rate", "4%"}, args[3:]...)...))
	var summary struct {
		AsOf      string `json:"as_of"`
		Currency  string
		Positions int
		Totals    map[string]float64
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("out/risk/summary.json")), &summary))
	value := strings.TrimSuffix(fmt.Sprintf("%.2f", summary.Totals["market_value"]), ".00")
	if got, want := []string{summary.AsOf, summary.Currency, strconv.Itoa(summary.Positions), value}, append([]string{"2026-12-18"}, args[:3]...); !slices.Equal(got, want) {
		ts.Fatalf("the report has %q; want %q", got, want)
	}
}

// runCommand runs the program in this process.
func runCommand(t *testing.T, want status, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, messages bytes.Buffer
	if got := execute(args, strings.NewReader(""), &out, &messages); got != want {
		t.Fatalf("%q exits with %d; want %d\n%s", args, got, want, &messages)
	}
	return out.String(), messages.String()
}

func TestEveryCommandHasExamples(t *testing.T) {
	for _, command := range []string{"", "render", "risk", "eval", "check", "measures", "init", "schema", "serve", "completion"} {
		if help, _ := runCommand(t, done, strings.Fields(command+" --help")...); !strings.Contains(help, "Examples:") {
			t.Errorf("the help of %q has no examples", command)
		}
	}
}

func TestFormatVersion1StillOpens(t *testing.T) {
	out := t.TempDir()
	runCommand(t, done, "render", "testdata/version1", "-o", out, "--format", "png,svg,pdf,csv,xlsx")
	for file, want := range map[string]string{
		"figures/vs-spot.csv": "spot,type,value,delta,gamma,theta,vega,rho\n0,call,0,0,0,0,0,0\n", "figures/calendar.csv": "spot,elapsed,pnl,delta,cash_gamma\n",
		"figures/gamma-map.csv": "spot,time,gamma\n", "figures/quotes.csv": "price,implied_vol\n10,0.1879", "figures/marked-dark.svg": "Its own",
		"figures/hedge.csv": "rebalances,path,spot,payoff,portfolio,error\n4,1,", "book/ladder.csv": "spot_shift,vol_shift,pnl,cash_delta\n",
		"book/positions.csv": "\n1,ACME,call,100,2027-12-18,1,100,0.3,14.23125478", "book/stress.csv": "spot_shift,vol_shift,pnl\n", "book/summary.json": `"level": 0.75`,
	} {
		if got := string(testkit.Read(t, filepath.Join(out, file))); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%.300s", file, want, got)
		}
	}
}

func TestAnAuthorsControlsStillOpen(t *testing.T) {
	out := t.TempDir()
	if _, messages := runCommand(t, done, "render", "testdata/controls", "-o", out, "--format", "svg,csv"); strings.Count(messages, "warning") != 1 || !strings.Contains(messages, `the phrase "Barrier"`) {
		t.Errorf("got %s", messages)
	}
	for file, want := range map[string]string{
		"curves.csv": "spot,series,type,quantity,value\n50,Long,call,1,", "curves.svg": "Aktienkurs", "spread.svg": "loss unlimited", "decay.csv": "time,week\n1,-0.155",
		"decay.svg": "−0,2", "index.md": "Liniendiagramm",
	} {
		if got := string(testkit.Read(t, filepath.Join(out, "author", file))); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%.300s", file, want, got)
		}
	}
	if text := string(testkit.Run(t, "pdftotext", filepath.Join(out, "author", "report.pdf"), "-")); !strings.Contains(text, "Abbildung 1. Call 1.5") || !strings.Contains(text, "Annahmen") {
		t.Errorf("the report says\n%s", text)
	}
}

func TestFramesStillOpen(t *testing.T) {
	out := t.TempDir()
	runCommand(t, done, "render", "testdata/frames", "-o", out, "--format", "gif,html,csv")
	for file, want := range map[string]string{"value.csv": "110,0,10\n", "value.html": "Left = 12 months", "value.gif": "GIF89a", "index.md": "(value.html)"} {
		if got := string(testkit.Read(t, filepath.Join(out, "frames", file))); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%.300s", file, want, got)
		}
	}
}

func TestBarriersAndTreesStillOpen(t *testing.T) {
	out := t.TempDir()
	runCommand(t, done, "render", "testdata/barriers", "-o", out, "--format", "csv")
	for file, want := range map[string]string{
		"barrier.csv": "9.02456", "tree.csv": "4.4884", "boundary.csv": "\n0,90\n", "own-names.csv": "100,101,202", "positions.csv": ",0.25,9.02",
	} {
		if got := string(testkit.Read(t, filepath.Join(out, "barriers", file))); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%.400s", file, want, got)
		}
	}
}

func TestOwnFontAndLogo(t *testing.T) {
	folder := t.TempDir()
	testkit.Write(t, filepath.Join(folder, "mono.ttf"), liberationmonoregular.TTF)
	testkit.Write(t, filepath.Join(folder, "logo.png"), testkit.Read(t, "../../golden/textbook/index-option.png"))
	path := testkit.Write(t, filepath.Join(folder, "s.yaml"), []byte(smallScenario+"style: {font: mono.ttf}\nreport: {logo: logo.png}\n"))
	runCommand(t, done, "render", path, "-o", folder)
	report := filepath.Join(folder, "s", "report.pdf")
	if fonts, images := string(testkit.Run(t, "pdffonts", report)), string(testkit.Run(t, "pdfimages", "-list", report)); !strings.Contains(fonts, "+LiberationMono") || !strings.Contains(images, " 900 ") {
		t.Errorf("the report has\n%s%s", fonts, images)
	}
	testkit.Write(t, filepath.Join(folder, "mono.ttf"), []byte("not a font"))
	if _, messages := runCommand(t, badInput, "check", path); !strings.Contains(messages, "s.yaml:3:15: the file is not a readable TrueType or OpenType font") {
		t.Errorf("got %s", messages)
	}
}

const smallScenario = "base: {strike: 100, time: 1y, vol: 30%}\nfigures: [{name: f, x: {param: spot, from: 50, to: 150}, measures: [delta]}]\n"
