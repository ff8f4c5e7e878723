package scenario

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"gopkg.in/yaml.v3"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/testkit"
)

const (
	head = "base: {spot: 100, strike: 100, time: 1y, vol: 30%}\nfigures:\n"
	spot = "x: {param: spot, from: 50, to: 150}"
)

// oneFigure is a scenario whose figure's keys start at line 4, column 3.
func oneFigure(keys ...string) string {
	return head + "- name: f\n  " + strings.Join(keys, "\n  ") + "\n"
}

func parse(t *testing.T, text string, settings ...string) *Scenario {
	t.Helper()
	s, err := Parse("s.yaml", []byte(text), overrides(t, settings...))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return s
}

func overrides(t *testing.T, settings ...string) (all []yamldoc.Override) {
	for _, setting := range settings {
		o, err := yamldoc.ParseOverride(setting)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, o)
	}
	return all
}

// Each fault must give exactly one message, in the right place.
func TestFaults(t *testing.T) {
	series := func(key string, count int) string {
		var values []string
		for i := range count {
			values = append(values, fmt.Sprint(0.01*float64(i+1)))
		}
		return key + ": [" + strings.Join(values, ", ") + "]"
	}
	bomb := "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for name := 'b'; name < 'l'; name++ {
		bomb += fmt.Sprintf("%c: &%[1]c [%s]\n", name, strings.Repeat(fmt.Sprintf("*%c, ", name-1), 10))
	}
	for _, c := range [][3]string{
		{"", "1:1", "nothing to draw"},
		{"- a\n- b", "1:1", "takes keys"},
		{"version: 2\nnovelty: 1", "1:10", "newer than this greekplot"},
		{"title: a: b", "1:8", "write 'a: b'"},
		{head + "- name: f\n\tx: 1", "4:1", "spaces, not tabs"},
		{oneFigure("x: {param: spot", "title: T"), "4:3", "close the bracket"},
		{oneFigure(spot) + "---\ntitle: b", "5:1", "second YAML document"},
		{oneFigure(spot, "title: a", "Title: b"), "6:3", "already on line 5"},
		{"```yaml\n" + oneFigure(spot) + "```", "1:1", "remove the lines of ```"},
		{oneFigure(spot, "mesures: [delta]"), "5:3", `did you mean "measures"?`},
		{oneFigure(spot, "measures: [gama]"), "5:14", `unknown measure "gama"; did you mean "gamma"?`},
		{oneFigure(spot, "measures: [d_spot_volume]"), "5:14", `did you mean "vol"?`},
		{oneFigure(spot, "measures: [delta, Delta]"), "5:21", "already has the measure"},
		{oneFigure(spot, "measures: [{name: delta, expr: vega}]"), "5:21", "is built in"},
		{oneFigure(spot, "measures: [{name: a, expr: gamma *}]"), "5:30", "does not compile"},
		{oneFigure(spot, "measures: [{name: a, expr: S * delta}]"), "5:30", "write spot"},
		{oneFigure(spot, "measures: [{name: a, expr: a + 1}]"), "5:30", "unknown"},
		{oneFigure(spot, "measures: [{name: a, expr: price}]"), "5:30", "has no value"},
		{oneFigure(spot, "measures: [implied_vol]"), "5:14", "needs a price"},
		{oneFigure(spot, "measures: [{name: delta, levels: [1]}]"), "5:36", "kind: contour"},
		{oneFigure(spot, "caption: At {strik}"), "5:12", `did you mean "strike"?`},
		{oneFigure("title: T"), "3:3", "needs an x axis"},
		{oneFigure(spot, "kind: heatmap"), "3:3", "needs a y axis"},
		{oneFigure(spot, "kind: heat"), "5:9", "unknown kind"},
		{oneFigure(spot, "y: {param: time, from: 0, to: 1}"), "5:6", "no meaning in a line figure"},
		{oneFigure("x: {param: spot, from: 0}"), "4:6", "no range"},
		{oneFigure("x: {param: spot, from: 1, to: 1}"), "4:33", "starts and ends"},
		{oneFigure("x: {param: spot, from: 0, to: 9, scale: log}"), "4:26", "log axis cannot reach 0"},
		{oneFigure("x: {param: spot, from: 0, to: 9, step: 0}"), "4:42", "step is 0"},
		{oneFigure("x: {param: vol, from: 0, to: 60%, step: 5}"), "4:43", "step is 5"},
		{oneFigure("x: {param: type, values: [call]}"), "4:14", "under series"},
		{oneFigure(spot, "payoff: digital"), "5:3", "under base"},
		{oneFigure(spot, "measures: [profit]"), "5:14", `did you mean "pnl"?`},
		{oneFigure(spot, "base: {strike: 1.150, rate: '2,5%'}"), "5:18", "decimal: comma"},
		{oneFigure(spot, "base: {vol: 20%, price: 5}"), "5:27", "would be ignored"},
		{oneFigure(spot, "base: {payoff: {expr: S}}", "series: {type: [call, put]}"), "6:25", "would be ignored"},
		{oneFigure(spot) + "report: {sections: [{figure: [f, f]}]}", "5:34", "earlier section"},
		{oneFigure("x: {param: spot, from: -5, to: 9}"), "4:26", "spot"},
		{oneFigure("x: {param: spot, from: .nan, to: 9}"), "4:26", "number"},
		{oneFigure("x: {param: vol, from: 0, to: 60}"), "4:32", "write 60%"},
		{oneFigure("x: {param: spot, values: [80,90, 100]}"), "4:29", "one number or several"},
		{oneFigure("x: {param: spot_shift, from: 0, to: 1%}"), "4:14", "of: book"},
		{oneFigure(spot, "series: {spot: [1, 2]}"), "5:19", "already swept"},
		{oneFigure(spot, "series: {vol: [0.2, 20%]}"), "5:17", "twice"},
		{oneFigure(spot, "base: {rate: -0.618873}"), "5:16", "percentage"},
		{oneFigure(spot, `base: {strike: "1,200"}`), "5:18", "decimal"},
		{oneFigure(spot, "base: {asset: future, yield: 1%}"), "5:32", "future"},
		{oneFigure(spot, "base: {dividends: [{time: 1m, amount: 60}]}"), "5:21", "dividends"},
		{oneFigure(spot, "base: {dividends: [{time: 30, amount: 1}]}"), "5:29", "write 30d"},
		{oneFigure(spot, "base: {exercise: american}", "measures: [speed]"), "6:14", "American"},
		{oneFigure(spot, "base: {payoff: {expr: spot - 1}}"), "5:25", "write it in S"},
		{oneFigure("kind: table", "base: {strike: 50, price: 40}", "measures: [implied_vol]"), "5:29", "50"},
		{oneFigure("kind: hedge", "base: {exercise: american}"), "4:9", "european"},
		{oneFigure("x: {param: time, from: 0, to: 1}", "legs: [{time: 1m}]"), "4:14", "write elapsed"},
		{oneFigure(spot, "legs: [{type: stock, strike: 5}]"), "5:32", "no strike"},
		{oneFigure(spot, "legs: [{premium: -5}]"), "5:20", "negative quantity"},
		{oneFigure(spot, "legs: [{}, {}]", "measures: [d1]"), "6:14", "does not add"},
		{oneFigure(spot, "annotations: [{vline: 500}]"), "5:25", "off the spot axis"},
		{oneFigure(spot, "annotations: [{point: 90, series: {type: put}}]"), "5:37", "no curve"},
		{oneFigure(spot, "annotations: [{label: Hi}]"), "5:17", "exactly one of"},
		{oneFigure(spot, "style: {font: none.ttf}"), "5:17", "does not exist"},
		{oneFigure(spot, "style: {width: 800}"), "5:18", "800px"},
		{oneFigure(spot, "of: book"), "5:7", "has no book"},
		{"figures: [{name: f, " + spot + "}]", "1:11", "no value for strike, time and vol"},
		{"base: {strike: 1, time: 1, vol: 1}\nfigures: [{name: f, measures: [pnl], " + spot + "}]", "2:32", "has no spot"},
		{head + "- {name: ../f, " + spot + "}", "3:10", "not a plain file name"},
		{head + "- {name: Report, " + spot + "}", "3:10", "report's own files"},
		{head + "- {name: a, " + spot + "}\n- {name: A, " + spot + "}", "4:10", "already used"},
		{oneFigure(spot) + "report: {sections: [{figure: g}]}", "5:30", `unknown figure "g"`},
		{"book: {as_of: 03/04/2027, positions: p, market: m}", "1:15", "date_order"},
		{"book: {as_of: 2027-01-15, market: m}", "1:7", "positions is missing"},
		{"book: {as_of: 2027-01-15, positions: p, market: m, stress: {spot: [-20, 20%]}}", "1:68", "percentage"},

		{bomb, "1:", "1,000,000 values"},
		{"a: " + strings.Repeat("[", 60) + strings.Repeat("]", 60), "1:", "limit of 50"},
		{"a: " + strings.Repeat("[", 20000), "1:", "limit of 50"},
		{"a: &a [*a]", "1:", "limit of 50"},
		{"a: [" + strings.Repeat("1,", 1_100_000) + "]", "1:1", "1,000,000 values"},
		{oneFigure("x: {param: spot, from: 0, to: 1, step: 1e-300}"), "4:6", "200 million"},
		{oneFigure("x: {param: spot, from: 0, to: 1, points: 40000000}"), "4:6", "200 million"},
		{oneFigure(spot, "series: {"+series("vol", 15)+", "+series("rate", 15)+"}"), "5:11", "limit is 200"},
		{oneFigure(spot, "y: {param: time, from: 0, to: 1}", "kind: heatmap", "series: {"+series("vol", 101)+"}"), "7:11", "100 panels"},
		{oneFigure(spot, "style: {dpi: 2000}"), "5:10", "100 million"},
		{oneFigure("kind: table", "x: {param: spot, from: 0, to: 1, points: 2001}"), "5:6", "2,000"},
		{oneFigure(spot, "annotations: ["+strings.Repeat("{vline: 60}, ", 101)+"]"), "5:16", "100 annotations"},
		{oneFigure("kind: hedge", "paths: 10000000"), "5:10", "200 million"},
	} {
		_, err := Parse("s.yaml", []byte(c[0]), nil)
		var problems diag.List
		if !errors.As(err, &problems) || len(problems) != 1 || !strings.HasPrefix(err.Error(), "s.yaml:"+c[1]) || !strings.Contains(err.Error(), c[2]) || !strings.Contains(err.Error(), "; ") {
			t.Errorf("%.300s\ngives %v\nwant %s and %q", c[0], err, c[1], c[2])
		}
	}
}

func TestAllFaultsComeAtOnce(t *testing.T) {
	_, err := Parse("s.yaml", []byte("unit: raw\n"+oneFigure(spot, "measures: [gama]", "base: {rate: 5}")+"- {name: g, kind: contour, "+spot+"}"), nil)
	var lines []int
	var problems diag.List
	errors.As(err, &problems)
	for _, p := range problems {
		lines = append(lines, p.Pos.Line)
	}
	if !slices.Equal(lines, []int{1, 6, 7, 8}) {
		t.Errorf("got\n%v", err)
	}
}

// meaning is what a one-figure scenario says, without where it says it.
func meaning(s *Scenario) string {
	spec := s.Figures[0]
	text := fmt.Sprintf("%s %+v %v", spec.Title, spec.Base.Point(), spec.X.Values)
	for _, series := range spec.Combinations() {
		for _, term := range series {
			text += " " + term.Data()
		}
	}
	return text + " " + spec.Measures[0].Name
}

func TestOrdinarySpellingsMeanTheSame(t *testing.T) {
	const clean = "base: {strike: 1200.5, time: 0.5, vol: 0.25, rate: -0.005}\nfigures:\n- name: f\n  title: Café €\n  x: {param: spot, values: [1000, 1500.5]}\n  series: {type: [call, put]}\n  measures: [delta]\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	windows, _ := charmap.Windows1252.NewEncoder().String(clean)
	respelt := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	want := meaning(parse(t, clean))
	for name, text := range map[string]string{
		"BOM": "\ufeff" + clean, "UTF-16": utf16, "Windows-1252": windows, "CRLF": respelt("\n", "\r\n"), "CR": respelt("\n", "\r"),
		"case and spaces":     respelt("base", "Base ", "strike", "STRIKE", "call", `" Call"`, "spot", "Spot", "delta", "DELTA"),
		"units":               respelt(" 0.5,", " 6 months,", "0.25", "25 %", "-0.005", "−50bp"),
		"decimal commas":      respelt("1200.5", "1.200,5", "1500.5", "1500,5", "0.5", "0,5", "0.25", "0,25", "-0.005", "-0,5%"),
		"thousands":           respelt("1200.5", "$1,200.50", "1000", "1,000", "1500.5", "1,500.5", "-0.005", "(0.005)"),
		"pasted from the web": respelt(": ", ":\u00a0", "\n  ", "\n\u00a0\u00a0"),
		"a lone value":        respelt("[delta]", "delta"),
		"merged":              respelt("strike: 1200.5,", "<<: {strike: 1200.5, vol: 9},"),
		"empty values":        respelt("rate:", "yield: N/A, rate:"),
		"documents":           "---\n" + clean + "---\n",
	} {
		if got := meaning(parse(t, text)); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestAxes(t *testing.T) {
	for keys, want := range map[string][]float64{
		"from: 0, to: 0.3, step: 0.1": {0, 0.1, 0.2, 0.3}, "from: 0, to: 10, step: 4": {0, 4, 8, 10}, "from: 3, to: 1, step: 1": {3, 2, 1},
		"from: 1, to: 100, points: 3, scale: log": {1, 10, 100}, "values: [80,90,100]": {80, 90, 100},
	} {
		if got := parse(t, oneFigure("x: {param: spot, "+keys+"}")).Figures[0].X.Values; !slices.Equal(got, want) {
			t.Errorf("%s gives %v; want %v", keys, got, want)
		}
	}
}

func TestPlaceholdersAndWarnings(t *testing.T) {
	s := parse(t, oneFigure(spot, "base: {time: 23, yield: }", `caption: 'A {type} at {strike}, {vol}, {rate}; {{vol}}, {a b} and $\frac{vol}{2}$ cost $5'`))
	if got, want := s.Figures[0].Caption, `A call at 100, 30%, 0%; {vol}, {a b} and $\frac{vol}{2}$ cost \$5`; got != want {
		t.Errorf("the caption is %s; want %s", got, want)
	}
	if got := parse(t, oneFigure(spot, "series: {vol: [10%, 50%]}", "title: Vols of {vol}")).Figures[0].Title; got != "Vols of 10% and 50%" {
		t.Errorf("the title is %s", got)
	}
	if len(s.Warnings) != 2 || !strings.Contains(s.Warnings[0].Message, "23d") || !strings.Contains(s.Warnings[1].Message, "ignored") {
		t.Errorf("the warnings are %v", s.Warnings)
	}
}

func TestOverrides(t *testing.T) {
	text := head + "- {name: a, x: &x {param: spot, from: 50, to: 150, points: 2}}\n- {name: b, x: *x}\n"
	s := parse(t, text, "base.vol=25%", "figures.a.x.to=99", "figures[1].series.type=[put, call]", "style.theme=dark", "title=Q1: a, b")
	vol, _ := s.Figures[1].Base.Find(terms.Vol)
	if a, b := s.Figures[0], s.Figures[1]; vol.Number != 0.25 || a.X.Values[1] != 99 || b.X.Values[1] != 150 || len(b.Combinations()) != 2 || a.Style.Theme != "dark" || s.Title != "Q1: a, b" {
		t.Errorf("got %+v and %+v", a, b)
	}
	path := testkit.Write(t, filepath.Join(t.TempDir(), "s.yaml"), []byte(text))
	for setting, want := range map[string]string{
		"base.vol=25": "write 25%", "base.voll=1": `did you mean "vol"?`, "base.vol.x=1": "single value", "figures.c.title=T": `unknown name "c"`,
		"figures.7.title=T": "from 0 to 1", "book.as_of=2027-01-01": "no scenario has a book", "base.type=[put": "invalid YAML",
	} {
		scenarios, faults := LoadAll([]string{path}, overrides(t, setting))
		if got := errors.Join(faults...); scenarios != nil || got == nil || !strings.HasPrefix(got.Error(), "--set "+setting) || !strings.Contains(got.Error(), want) {
			t.Errorf("%s gives %v; want %q", setting, got, want)
		}
	}
}

func TestSchema(t *testing.T) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	compiler := jsonschema.NewCompiler()
	if err := errors.Join(err, compiler.AddResource("schema.json", document)); err != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile("schema.json")
	validate := func(text []byte) error {
		var value any
		if err := yaml.Unmarshal(text, &value); err != nil {
			t.Fatal(err)
		}
		asJSON, _ := json.Marshal(value)
		value, _ = jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		return schema.Validate(value)
	}
	for _, pattern := range []string{"../../scenarios/*.yaml", "../../docs/*.yaml", "../../bench/jobs/*.yaml", "../../cmd/greekplot/internal/starter/templates/*/*.yaml", "../../golden/testdata/*.yaml", "../../cmd/greekplot/testdata/version1/*.yaml", "../../cmd/greekplot/testdata/controls/*.yaml"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			if err := validate(testkit.Read(t, path)); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
	for _, bad := range []string{oneFigure("mesures: [delta]"), oneFigure("measures: [gama]"), oneFigure("kind: pie"), oneFigure("x: {from: 1}"), "base: {vol: high}", "version: 2"} {
		if validate([]byte(bad)) == nil {
			t.Errorf("the schema accepts\n%s", bad)
		}
	}
}

// The time for each value should not grow with their number.
func BenchmarkLongListOfValues(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		values := make([]string, count)
		for i := range values {
			values[i] = fmt.Sprint(i + 1)
		}
		text := []byte(oneFigure("x: {param: time, values: [" + strings.Join(values, ",") + "]}"))
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				if _, err := Parse("s.yaml", text, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
