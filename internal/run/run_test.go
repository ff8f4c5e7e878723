package run

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

const (
	base     = "base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}\n"
	curve    = "x: {param: spot, from: 50, to: 150, points: 5}, measures: [delta]"
	twoFigs  = base + "figures: [{name: a, " + curve + "}, {name: b, " + curve + "}]\n"
	onlyA    = base + "figures: [{name: a, " + curve + "}]\n"
	twoTones = "style: {theme: [light, dark]}\n"

	smallBook = "book: {as_of: 2026-12-18, positions: held.csv, market: market.csv, limits: [{measure: cash_delta, max_abs: 1500}]}\n"
	heldHead  = "id,underlying,type,strike,expiry,quantity,multiplier\n"
)

// project is a folder with the scenario s.yaml, whose outputs go to out/s.
type project struct {
	*testing.T
	folder string
	target Target
}

func newProject(t *testing.T) *project {
	folder := t.TempDir()
	p := &project{t, folder, Target{Parent: filepath.Join(folder, "out")}}
	p.write("market.csv", "underlying,spot,rate,yield,vol\nACME,100,4%,0%,30%\n")
	p.write("held.csv", heldHead+"1,ACME,stock,,,10,1\n")
	return p
}

func (p *project) write(name, content string) string {
	return testkit.Write(p, filepath.Join(p.folder, name), []byte(content))
}

func (p *project) output(name string) string { return filepath.Join(p.target.Parent, "s", name) }

func (p *project) try(ctx context.Context, text string, options Options) (*Delivery, error) {
	p.Helper()
	s, err := scenario.Load(p.write("s.yaml", text), nil)
	if err != nil {
		p.Fatal(err)
	}
	return Render(ctx, s, options, p.target)
}

func (p *project) render(text string, options Options) *Delivery {
	p.Helper()
	d, err := p.try(p.Context(), text, options)
	if err != nil {
		p.Fatal(err)
	}
	return d
}

func (p *project) holds(want string) {
	p.Helper()
	entries, err := os.ReadDir(p.output(""))
	var names []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	if got := strings.Join(names, " "); err != nil || got != want {
		p.Errorf("the folder holds %q, %v; want %q", got, err, want)
	}
}

func only(formats ...Format) Options { return Options{Formats: formats, NoReport: true} }

func TestEachFileHasItsFormatAndTheme(t *testing.T) {
	p := newProject(t)
	d := p.render(onlyA+twoTones, Options{Formats: everyFormat()})
	p.holds("a-dark.eps a-dark.gif a-dark.html a-dark.pdf a-dark.png a-dark.svg a-dark.tex a.csv a.eps a.gif a.html a.pdf a.png a.svg a.tex index.md report.pdf")
	if len(d.Written) != 17 || len(d.Warnings) > 0 {
		t.Errorf("%d files are counted, with the warnings %v", len(d.Written), d.Warnings)
	}
	for ending, mark := range map[string]string{".png": "\x89PNG", ".svg": "<svg", ".pdf": "%PDF-"} {
		light, dark := testkit.Read(t, p.output("a"+ending)), testkit.Read(t, p.output("a-dark"+ending))
		if !bytes.Contains(light[:100], []byte(mark)) || bytes.Equal(light, dark) {
			t.Errorf("a%s starts %q, or is the same in both themes", ending, light[:20])
		}
	}
}

func TestFormatsAddUpUntilTheScenarioChanges(t *testing.T) {
	p := newProject(t)
	p.render(twoFigs, only(SVG))
	p.render(twoFigs, only(CSV))
	p.holds("a.csv a.svg b.csv b.svg index.md")
	if d := p.render(onlyA, only(CSV)); d.Removed != 3 {
		t.Errorf("%d files are counted as removed", d.Removed)
	}
	p.holds("a.csv index.md")
}

func TestNewPositionsOutdateTheOldReport(t *testing.T) {
	p := newProject(t)
	if lines := p.render(smallBook, Options{Formats: []Format{XLSX}}).Attention(); lines != nil {
		t.Errorf("within the limit, got %q", lines)
	}
	p.holds("index.md positions.csv report.pdf risk.xlsx stress.csv summary.json")

	p.write("held.csv", heldHead+"1,ACME,stock,,,20,1\n")
	if lines := p.render(smallBook, only(SVG)).Attention(); len(lines) != 1 || !strings.Contains(lines[0].Message, "cash_delta is 2000.00, against max_abs 1500") {
		t.Errorf("beyond the limit, got %q", lines)
	}
	p.holds("index.md positions.csv stress.csv summary.json")
}

func TestInputsInTheOutputFolderSurvive(t *testing.T) {
	p := newProject(t)
	p.render(twoFigs, only(CSV))
	p.write("out/s/a.csv", heldHead+"1,ACME,stock,,,10,1\n")
	p.target.Inputs = []string{p.output("b.csv")} // as if another scenario read it
	p.render(strings.Replace(smallBook, "held.csv", "out/s/a.csv", 1), only(SVG))
	p.holds("a.csv b.csv index.md positions.csv stress.csv summary.json")
}

func TestCheckFindsDifferencesAndWritesNothing(t *testing.T) {
	p := newProject(t)
	check := func(text, want string) {
		t.Helper()
		checker := *p
		checker.target.CheckOnly = true
		var found []string
		for _, f := range checker.render(text, only(CSV)).Findings {
			found = append(found, f.State+" "+filepath.Base(f.Path))
		}
		if got := strings.Join(found, ", "); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	}
	check(onlyA, "missing a.csv, missing index.md")
	if _, err := os.Stat(p.target.Parent); err == nil {
		t.Error("checking made the output folder")
	}
	p.render(twoFigs+twoTones, Options{Formats: []Format{CSV, SVG}})
	p.render(twoFigs+twoTones, only(CSV))
	check(twoFigs+twoTones, "")
	check(strings.Replace(onlyA, "30%", "31%", 1)+twoTones, "stale a.csv, obsolete b-dark.svg, obsolete b.csv, obsolete b.svg, stale index.md")
	p.holds("a-dark.svg a.csv a.svg b-dark.svg b.csv b.svg index.md report.pdf")
}

func TestCheckLeavesAWorkbookThatWasNotAskedFor(t *testing.T) {
	p := newProject(t)
	p.render(smallBook, only(XLSX))
	p.target.CheckOnly = true
	for _, f := range p.render(smallBook+"title: Other\n", only(SVG)).Findings {
		if f.State != "stale" {
			t.Errorf("%s is %s", f.Path, f.State)
		}
	}
}

func TestASkippedRowIsNamedAndNeedsAttention(t *testing.T) {
	p := newProject(t)
	p.write("held.csv", heldHead+"1,ACME,stock,,,10,1\n2,ACME,stock,,,many,1\n")
	d := p.render(strings.Replace(smallBook, "limits:", "skip_bad_rows: true, limits:", 1), only(SVG))
	if lines := d.Attention(); len(lines) != 1 || !strings.Contains(lines[0].Message, "bad rows skipped: 1") {
		t.Errorf("got %q", lines)
	}
	if len(d.Warnings) != 1 || d.Warnings[0].Pos.Line != 3 || !strings.HasPrefix(d.Warnings[0].Message, "skipped: ") {
		t.Errorf("got %v; want line 3 skipped", d.Warnings)
	}
}

func TestAnInterruptedRunLeavesTheLastOne(t *testing.T) {
	p := newProject(t)
	p.render(twoFigs, only(CSV))
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.try(interrupted, onlyA, only(SVG)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	p.holds("a.csv b.csv index.md")
}

func TestABooksReportIsDatedByTheBook(t *testing.T) {
	p := newProject(t)
	p.render(smallBook, Options{})
	if info := testkit.Run(t, "pdfinfo", "-isodates", p.output(ReportFile)); !bytes.Contains(info, []byte("2026-12-18T00:00:00")) {
		t.Errorf("got\n%s", info)
	}
}

func TestWhatCannotBeMadeIsWarnedOfOnce(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{onlyA, only(XLSX), "xlsx is for a book"},
		{onlyA + "title:\n", only(CSV), "s.yaml:3:1: title has no value"},
		{smallBook + "title:\n", only(CSV), "s.yaml:2:1: title has no value"},
		{strings.Replace(onlyA, "name: a", "name: a, title: 漢", 1) + twoTones, Options{Formats: everyFormat()}, "the font lacks 漢 (U+6F22)"},
		{onlyA + "title: 漢\n", Options{}, "the font lacks 漢 (U+6F22)"},
	} {
		if warnings := newProject(t).render(c.text, c.options).Warnings; len(warnings) != 1 || !strings.Contains(warnings.Error(), c.want) {
			t.Errorf("%s gives %v; want %s", c.text, warnings, c.want)
		}
	}
}

func TestTheReportStatesTheAssumptionsInUse(t *testing.T) {
	phrases := []string{"Exercise is European.", "says American", "Bachelier", "Sensitivities are per year", "in market units", "either per year"}
	for keys, want := range map[string][]string{
		"":                             {"Exercise is European.", "Sensitivities are per year"},
		"units: market, ":              {"Exercise is European.", "either per year"},
		"base: {exercise: american}, ": {"says American", "Sensitivities are per year"},
		"base: {model: bachelier}, ":   {"Exercise is European.", "Bachelier", "Sensitivities are per year"},
	} {
		p := newProject(t)
		p.render(strings.Replace(twoFigs, "name: b, ", "name: b, "+keys, 1), Options{})
		text := strings.Join(strings.Fields(string(testkit.Run(t, "pdftotext", p.output(ReportFile), "-"))), " ")
		if got := slices.DeleteFunc(slices.Clone(phrases), func(phrase string) bool { return !strings.Contains(text, phrase) }); !slices.Equal(got, want) {
			t.Errorf("with %q the report says %q; want %q", keys, got, want)
		}
	}
}

func TestASplitNeedsAttentionUntilItIsListed(t *testing.T) {
	p := newProject(t)
	p.write("before.csv", heldHead+"1,ACME,stock,,,5,1\n")
	p.write("old.csv", "underlying,spot,rate\nACME,200,4%\n")
	const night = "book: {as_of: 2026-12-18, positions: held.csv, market: market.csv, previous: {as_of: 2026-12-17, positions: before.csv, market: old.csv}"
	const listed = "splits: [{underlying: ACME, date: 2026-12-18, ratio: 2}]"
	if lines := p.render(night+"}", Options{}).Attention(); len(lines) != 1 || !strings.Contains(lines[0].Message, listed) {
		t.Errorf("got %q", lines)
	}
	if summary, _ := os.ReadFile(p.output("summary.json")); !strings.Contains(string(summary), `"reason": "split"`) {
		t.Errorf("summary.json gives no reason: %s", summary)
	}
	d := p.render(night+", hours_left: 6.5, "+listed+"}", only(SVG))
	if d.Attention() != nil || d.Risk.Previous.Explain.Total != 0 || d.Risk.Snapshot().HoursLeft != 6.5 {
		t.Errorf("got %q and a P&L of %g", d.Attention(), d.Risk.Previous.Explain.Total)
	}
}

func TestTeXHasItsOwnWarnings(t *testing.T) {
	const surfaces = base + "figures: [{name: a, kind: surface, x: {param: spot, from: 80, to: 120}, y: {param: time, from: 3m, to: 1y}, measures: [value, delta, vega]}]"
	titled := func(title string) string { return strings.Replace(onlyA, "name: a", "name: a, title: "+title, 1) }
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{surfaces, only(TeX), "too heavy for TeX"},
		{surfaces, only(SVG), ""},
		{titled("ₕ"), only(TeX, CSV), ""},
		{titled("Cash\u2011or\u2010nothing"), only(SVG, PDF), ""},
		{titled("ₕ"), only(TeX, SVG), "the font lacks ₕ"},
		{titled("漢"), only(TeX), "the font lacks 漢"},
	} {
		warnings := newProject(t).render(c.text, c.options).Warnings
		if c.want == "" && len(warnings) > 0 || c.want != "" && (len(warnings) != 1 || !strings.Contains(warnings.Error(), c.want)) {
			t.Errorf("%s as %v gives %v; want %q", c.text, c.options.Formats, warnings, c.want)
		}
	}
}
