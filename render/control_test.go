package render

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/testkit/property"
	"github.com/greekplot/greekplot/render/internal/geom"
)

func labelled(look chart.Look, f func(float64) float64, label ...string) chart.Curve {
	c := sampled("", 50, 150, f)
	c.Label, c.Look = label, look
	return c
}

func call(strike float64) func(float64) float64 {
	return func(x float64) float64 { return 8 * math.Log1p(math.Exp((x-strike)/8)) }
}

func panelOf(curves ...chart.Curve) chart.Panel {
	return chart.Panel{Title: "Value", X: chart.Axis{Label: "Stock price"}, Y: chart.Axis{Label: "price units"}, Plot: chart.Lines{Curves: curves}}
}

func family(count int) (curves []chart.Curve) {
	for i := range count {
		curves = append(curves, labelled(chart.Look{Index: i}, call(100+0.2*float64(i)), fmt.Sprint("Curve ", i)))
	}
	return curves
}

// where returns the middle of a text, as shares of the picture from its bottom left.
func where(t *testing.T, p *recording, label string) (x, y float64) {
	t.Helper()
	for _, text := range p.page.Inventory().Texts {
		if centre := geom.Centre(text.Bounds()); text.Line.Text == label {
			return float64(centre.X / p.page.Width), float64(centre.Y / p.page.Height)
		}
	}
	t.Fatalf("%q is not among %q", label, p.Texts())
	return 0, 0
}

func sound(t *testing.T, name string, p *recording) {
	t.Helper()
	if faults := append(p.Collisions(1, 0.9), p.notes...); faults != nil {
		t.Errorf("%s: %q", name, faults)
	}
}

func TestLegendStandsWhereAsked(t *testing.T) {
	for place, want := range map[chart.Legend]vg.Rectangle{
		chart.TopLeft: geom.Rect(0.1, 0.7, 0.4, 0.92), chart.TopRight: geom.Rect(0.7, 0.7, 1, 0.92), chart.BottomLeft: geom.Rect(0.1, 0.15, 0.4, 0.4),
		chart.BottomRight: geom.Rect(0.7, 0.15, 1, 0.4), chart.Above: geom.Rect(0, 0.9, 1, 1), chart.Below: geom.Rect(0, 0, 1, 0.1),
	} {
		p := record(chart.Figure{Panels: []chart.Panel{panelOf(family(3)...)}, Style: chart.Style{Legend: place, Grid: true}})
		sound(t, string(place), p)
		if x, y := where(t, p, "Curve 0"); !geom.Holds(want, geom.Around(geom.Pt(vg.Length(x), vg.Length(y)))) {
			t.Errorf("a legend at the %s is at %.2f, %.2f", place, x, y)
		}
	}
	if texts := record(chart.Figure{Panels: []chart.Panel{panelOf(family(3)...)}, Style: chart.Style{Legend: chart.NoLegend}}).Texts(); slices.Contains(texts, "Curve 0") {
		t.Errorf("with no legend there is %q", texts)
	}
}

func TestALegendOfOnePanelIsInsideIt(t *testing.T) {
	alone := panelOf(labelled(chart.Look{}, call(100)))
	p := record(chart.Figure{Panels: []chart.Panel{alone, alone, alone, panelOf(family(4)...)}, Style: chart.Style{PanelLetters: true}})
	sound(t, "own-legend", p)
	if x, y := where(t, p, "Curve 0"); x < 0.5 || y > 0.5 || !slices.Contains(p.Texts(), "(d) Value") {
		t.Errorf("the legend is at %.2f, %.2f, among %q", x, y, p.Texts())
	}
}

func TestNotesOnCoincidingCurvesAreTrue(t *testing.T) {
	level := func(y float64, label ...string) chart.Curve {
		return chart.Curve{Label: label, X: []float64{0, 1}, Y: []float64{y, y}}
	}
	for want, curves := range map[string][]chart.Curve{
		"Value, American | Value, European | Payoff | Payoff: American = European": {level(1, "Value", "American"), level(2, "Value", "European"), level(3, "Payoff", "American"), level(3, "Payoff", "European")},
		"A | B | Call = put": {level(1, "A", "call"), level(1, "A", "put"), level(2, "B", "call"), level(2, "B", "put")},
		"Same for A, call and for B, put | A, put | B, call | Same for A, call and for B, put":                {level(1, "A", "call"), level(2, "A", "put"), level(3, "B", "call"), level(1, "B", "put")},
		"Same for K = 1 and K = 2 and K = 4 and K = 5 | K = 3 | Same for K = 1 and K = 2 and K = 4 and K = 5": {level(1, "K = 1"), level(1, "K = 2"), level(2, "K = 3"), level(1, "K = 4"), level(1, "K = 5")},
		"Same from K = 1 to K = 4 | K = 5 | Same from K = 1 to K = 4":                                         {level(1, "K = 1"), level(1, "K = 2"), level(1, "K = 3"), level(1, "K = 4"), level(2, "K = 5")},
	} {
		n := naming{curves: curves, strands: joinCoinciding(curves, interval(0, 3), false)}
		var said []string
		for _, s := range n.strands {
			said = append(said, n.direct(s))
		}
		if got := strings.Join(append(said, n.remarks()...), " | "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestTicksAreTheAuthors(t *testing.T) {
	ticksOf := func(axis chart.Axis, low, high float64) (got string) {
		for _, tick := range newScale(axis, interval(low, high), 5).ticks {
			got += fmt.Sprintf("%.4g:%s ", tick.Value, tick.Label)
		}
		return got
	}
	for got, want := range map[string]string{
		ticksOf(chart.Axis{Ticks: []chart.Tick{{At: 1.5}, {At: 1, Label: new("$K$")}, {At: 0}, {At: 9}}}, 0, 2): "0:0.0 1:$K$ 1.5:1.5 ",
		ticksOf(chart.Axis{Show: func(x float64) float64 { return x / 100 }}, 80, 120):                          "80:0.8 90:0.9 100:1.0 110:1.1 120:1.2 ",
		ticksOf(chart.Axis{Show: func(x float64) float64 { return 100 / x }}, 25, 100):                          "25:4 33.33:3 50:2 100:1 ",
		ticksOf(chart.Axis{Language: words.Language{DecimalComma: true}}, 0, 2):                                 "0:0,0 0.5:0,5 1:1,0 1.5:1,5 2:2,0 ",
	} {
		if got != want {
			t.Errorf("the ticks are %s; want %s", got, want)
		}
	}
}

func TestCalloutsAndCrowdedLinesFindRoom(t *testing.T) {
	bell := func(x float64) float64 { return math.Exp(-(x - 95) * (x - 95) / 400) }
	panel := panelOf(labelled(chart.Look{}, bell))
	panel.Marks = []chart.Mark{
		{Kind: chart.Fill, At: 50, To: 90, Label: "Inside"}, {Kind: chart.Fill, At: 125, To: 150, Label: "A thin tail"},
		{Kind: chart.Text, At: 135, Y: 0.8, Label: "Note", Arrow: &chart.Point{X: 110, Y: bell(110)}},
		{Kind: chart.Guide, At: 100}, {At: 95, Label: "Mode"}, {At: 100, Label: "Median"}, {At: 103, Label: "Mean"},
	}
	p := record(chart.Figure{Panels: []chart.Panel{panel}})
	sound(t, "callouts", p)
	if x, _ := where(t, p, "Inside"); x < 0.3 || x > 0.47 {
		t.Errorf("a fill's label is at %.2f", x)
	}
}

func TestColumnFiguresAreLegibleAndMostlyPlot(t *testing.T) {
	property.Check(t, 40, func(r *rapid.T) {
		f := chart.Figure{
			Title: rapid.SampledFrom([]string{"", "Gamma for four maturities"}).Draw(r, "title"), Subtitle: "Call; $K$ = 100, $σ$ = 30%, $r$ = 5%",
			Style: chart.Style{Width: 3.3 * 72, Theme: rapid.SampledFrom(chart.Themes).Draw(r, "theme")},
		}
		f.Panels = slices.Repeat([]chart.Panel{panelOf(family(rapid.IntRange(1, 9).Draw(r, "curves"))...)}, rapid.IntRange(1, 8).Draw(r, "panels"))
		figure := Compose(f)
		p := figure.record()
		if share := figure.plotsHeight() / figure.size.Y; share < 0.6 {
			r.Errorf("the plots have %.2f of the height", share)
		}
		tickSize := vg.Length(0)
		for _, text := range p.page.Inventory().Texts {
			_, err := strconv.Atoi(text.Line.Text)
			if err == nil {
				tickSize = cmp.Or(tickSize, text.Line.Size)
			}
			if text.Line.Size < 7-1e-9 || err == nil && text.Line.Size != tickSize || strings.HasSuffix(text.Line.Text, "…") {
				r.Errorf("%q is set in %.2f points", text.Line.Text, text.Line.Size)
			}
		}
		if faults := append(p.Collisions(1, 0.9), p.notes...); faults != nil {
			r.Error(faults)
		}
	})
}

func TestATallTableTakesSeveralPages(t *testing.T) {
	p := record(chart.Figure{Table: new(numbered(1500).Table)})
	var rows []string
	for _, page := range p.sheets {
		texts := (&recording{page: page}).Texts()
		if faults := (&recording{page: page}).Collisions(4, 1); page.Height > tallestPDF || texts[0] != "Header" || faults != nil {
			t.Fatalf("a page of %v starts with %q; %q", page.Height, texts[0], faults)
		}
		rows = append(rows, texts[1:]...)
	}
	if !slices.Equal(rows, p.Texts()[1:]) {
		t.Errorf("%d pages hold %d rows", len(p.sheets), len(rows))
	}
}

func TestAProgramsOddSettingsAreDrawnTruly(t *testing.T) {
	field := chart.Field{X: []float64{0, 1}, Y: []float64{0, 1}, Values: []float64{1, 2, 3, 4}, Extremes: interval(1, 4)}
	f := Compose(chart.Figure{Panels: []chart.Panel{{Plot: chart.Heatmap{Field: field}}, panelOf(labelled(chart.Look{}, math.Sin))}})
	heat, wave := f.Plots()[0], f.Plots()[1]
	heat.X.Max, wave.X.Min, wave.X.Max, wave.Y.Scale = 10, 150, 50, plot.LogScale{}
	p := f.record()
	if beyond := p.page.Rasterize(72).RGBAAt(int(0.25*p.page.Width), int(p.page.Height/2)); beyond != (color.RGBA{255, 255, 255, 255}) {
		t.Errorf("where nothing was computed the map is %v", beyond)
	}
	where(t, p, "150")
	if new(Figure).WritePNG(io.Discard) == nil {
		t.Error("an empty figure is written")
	}
}
