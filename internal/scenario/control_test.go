package scenario

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

func TestFaultsInAnAuthorsControls(t *testing.T) {
	axis := func(keys string) string { return "x: {param: spot, from: 50, to: 150, " + keys + "}" }
	for _, c := range [][3]string{
		{"series: [{color: rde}]", "5:20", `did you mean "red"`},
		{"series: [{color: '#12345'}]", "5:20", "not a colour"},
		{"series: [{dash: wavy}]", "5:19", "unknown dash"},
		{"series: [{width: 3in}]", "5:20", "0.1 to 12 points"},
		{"series: [{label: A}, {label: a, type: put}]", "5:24", "nothing tells"},
		{"series: [{strike: 100}, {}]", "5:27", "nothing tells"},
		{"series: [{price: 10}, {}]", "5:25", "this one has none"},
		{"series: [{label: A, legs: [{type: put}]}, {}]", "5:45", "give this one a label"},
		{"series: [{spot: 90}]", "5:19", "already swept"},
		{"base: {barrier: 90}", "5:19", "there is no knock"},
		{"legs: [{rebate: 1}]", "5:19", "there is no knock"},
		{"base: {steps: 2.5}", "5:17", "not a whole number"},
		{"base: {steps: 9000}", "5:17", "the limit is 10 billion"},
		{"series: [{vol: 30}]", "5:18", "30%"},
		{"series: {label: [A]}", "5:12", "write series as a list"},
		{"style: {legend: left}", "5:19", "top-left"},
		{"style: {palette: []}", "5:20", "empty"},
		{"style: {words: [Call]}", "5:18", "{Call: Kaufoption}"},
		{"style: {words: {Call: a, b}}", "5:28", "quotes"},
		{"show_legs: true", "5:14", "no legs"},
		{"legs: [{color: red}]", "5:18", "show_legs"},
		{"measures: [{name: delta, hidden: true}]", "5:36", "every measure is hidden"},
		{"measures: [{name: value, extremes: true}]", "5:38", "pnl against spot"},
		{"measures: [{name: value, scale: log, ticks: [0]}]", "5:48", "log scale"},
		{"measures: [{name: value, ticks: [1, 1]}]", "5:39", "already a tick"},
		{"annotations: [{fill: [200, 300]}]", "5:24", "covers none"},
		{"annotations: [{fill: [60, 70], series: Lung}]\n  series: [{label: Long}]", "5:42", `did you mean "Long"`},
		{"annotations: [{text: A}]", "5:17", "at: [70, 30]"},
		{"annotations: [{vline: 100, text: A}]", "5:36", "write label"},
		{"annotations: [{point: 100, arrow: [90, 1]}]", "5:37", "only text"},
		{"annotations: [{tangent: 100, from: 110}]", "5:38", "own point"},
		{"data: [{file: absent.csv}]", "5:17", "no file"},
		{axis("ticks: [100, 200]"), "4:52", "off the spot axis"},
		{axis("unit: days"), "4:45", "not counted in days"},
		{axis("show: (spot - 100)^2"), "4:45", "rising or falling"},
		{axis("show: log(spot - 60)"), "4:45", "no value at spot = 50"},
		{axis("show: S / K"), "4:45", "write spot"},
		{axis("show: spot / strike") + "\n  series: {strike: [90, 110]}", "4:45", "would be false"},
		{axis("ticks: [100]") + "\n  kind: table", "4:46", "no ticks"},
	} {
		text := oneFigure(spot, c[0])
		if strings.HasPrefix(c[0], "x:") {
			text = oneFigure(c[0])
		}
		if _, err := Parse("s.yaml", []byte(text), nil); err == nil || !strings.HasPrefix(err.Error(), "s.yaml:"+c[1]+":") || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s\ngives %v\nwant %s and %q", c[0], err, c[1], c[2])
		}
	}
}

func TestAFreeOptionEarnsAWarning(t *testing.T) {
	for legs, want := range map[string]int{"legs: [{}, {type: put}]": 1, "title: One option": 1, "legs: [{premium: 3}, {type: stock}]": 0} {
		if got := parse(t, oneFigure(spot, "base: {time: 0}", "measures: [pnl]", legs)).Warnings; len(got) != want || want > 0 && !strings.Contains(got[0].Message, "elapsed") {
			t.Errorf("%s warns of %v", legs, got)
		}
	}
}

func TestData(t *testing.T) {
	const bars = "low: bid, high: ask"
	for _, c := range []struct{ file, keys, figure, want string }{
		{"Quotes\n\nSpot;Bid;Ask\n90;8,5;9,5\n110;20;22\n", bars, spot, "[90 110] [9 21] [8.5 20] Bid–Ask"},
		{"spot,mid\n90,$9\n300,200\n", "y: MID, label: Q", spot, "[90] [9] [] Q d.csv:3:1: this row is not drawn, as it has a value off the axis"},
		{"spot,value\n90,\n95,11\n", "as: line", spot, "[90 95] [NaN 11] [] value d.csv:2:2: this row is not drawn, as it has an empty cell"},
		{"time (days),value\n73,5\n", "", "x: {param: time, from: 0d, to: 365d}", "[0.2] [5]"},
		{"time,value\n73,5\n", "", "x: {param: time, from: 0d, to: 365d}", "d.csv:2:1: no row lies on the time axis"},
		{"spot,iv\n90,25\n", "y: iv", spot + "\n  base: {price: 12}\n  measures: [implied_vol]", "d.csv:2:2: iv:"},
		{"spot,iv %\n90,25\n", "y: iv", spot + "\n  base: {price: 12}\n  measures: [implied_vol]", "[90] [0.25]"},
		{"spot,bid,ask\n90,9,8\n", bars, spot, "d.csv:2:2: bid is above ask"},
		{"spot,value\n90,nine\n", "", spot, `d.csv:2:2: value: "nine" is not a number`},
		{"spot,value,Value\n90,9,8\n", "y: VALUE", spot, "d.csv:1:3: there are two columns"},
		{"spot,middle\n90,9\n", "y: midle", spot, `did you mean "middle"`},
		{"spot,value\n", "", spot, "d.csv:1: no row has a number"},
	} {
		folder := t.TempDir()
		file := testkit.Write(t, filepath.Join(folder, "d.csv"), []byte(c.file))
		s, err := Parse(filepath.Join(folder, "s.yaml"), []byte(oneFigure(c.figure, "data: {file: d.csv, "+c.keys+"}")), nil)
		got := fmt.Sprint(err)
		if err == nil {
			data := s.Figures[0].Data[0]
			if got = fmt.Sprintln(data.X, data.Y, data.Low, data.Label, s.Warnings.Err()); !slices.Contains(s.Inputs, file) {
				t.Errorf("the inputs are %q", s.Inputs)
			}
		}
		if got = strings.ReplaceAll(got, folder+string(filepath.Separator), ""); !strings.Contains(got, c.want) {
			t.Errorf("%q\ngives %s\nwant %s", c.file, got, c.want)
		}
	}
}
