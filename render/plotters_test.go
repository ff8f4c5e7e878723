package render

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/render/internal/geom"
)

func sampled(label string, from, to float64, f func(float64) float64) chart.Curve {
	c := chart.Curve{Label: []string{label}}
	for i := range 401 {
		x := from + (to-from)*float64(i)/400
		c.X, c.Y = append(c.X, x), append(c.Y, f(x))
	}
	return c
}

func record(f chart.Figure) *recording { return Compose(f).record() }

func TestTicksAreFewRoundAndTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20000 {
		size := math.Pow10(random.IntN(24) - 12)
		low := random.NormFloat64() * size
		extent := interval(low, low+size*math.Pow(10, 1-4*random.Float64()))
		s := newScale(chart.Axis{}, extent, 4+random.IntN(4))
		if len(s.ticks) < 4 || len(s.ticks) > 7 {
			t.Fatalf("%v has %d ticks", extent, len(s.ticks))
		}
		spacing := s.ticks[1].Value - s.ticks[0].Value
		mantissa := spacing / math.Pow10(words.Magnitude(spacing*1.001))
		if !slices.ContainsFunc([]float64{1, 2, 2.5, 5}, func(round float64) bool { return math.Abs(mantissa-round) < 1e-6 }) {
			t.Fatalf("%v has a step of %v", extent, spacing)
		}
		exponent := 0
		fmt.Sscanf(s.name(), " (×$10^{%d}$)", &exponent)
		for _, tick := range s.ticks {
			written, err := strconv.ParseFloat(strings.NewReplacer("−", "-", ",", "").Replace(tick.Label), 64)
			if err != nil || strings.Contains(tick.Label, "-") || math.Abs(written*math.Pow10(exponent)-tick.Value) > 1e-6*spacing || math.Abs(s.share(tick.Value)-0.5) > 0.50001 {
				t.Fatalf("%v has %q%s at %v", extent, tick.Label, s.name(), tick.Value)
			}
		}
	}
}

func TestLogTicks(t *testing.T) {
	for extent, want := range map[chart.Interval]string{
		interval(0.001, 10): "0.001 0.01 0.1 1 10", interval(1, 60): "1 2 5 10 20 50", interval(90, 120): "90 100 110 120", interval(1e-9, 1): "10^(−8) 10^(−6) 10^(−4) 10^(−2) 10⁰",
	} {
		var got []string
		for _, tick := range newScale(chart.Axis{Log: true}, extent, 4).ticks {
			got = append(got, markup.Plain(tick.Label))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%v has %q; want %s", extent, got, want)
		}
	}
}

func TestOnlySingularitiesLeaveTheFrame(t *testing.T) {
	bell := func(width float64) chart.Curve {
		return sampled("", -1, 1, func(x float64) float64 { return math.Exp(-x*x/(2*width*width)) / width })
	}
	for name, c := range map[string]struct {
		curves []chart.Curve
		high   chart.Interval
	}{
		"1/√x":                  {[]chart.Curve{sampled("", 0, 1, func(x float64) float64 { return 1 / math.Sqrt(x) })}, interval(4, 6)},
		"a narrow peak alone":   {[]chart.Curve{bell(0.01)}, interval(100, 100)},
		"a spike beside others": {[]chart.Curve{bell(0.01), bell(0.5)}, interval(2.2, 4)},
		"a family of peaks":     {[]chart.Curve{bell(0.1), bell(0.2), bell(0.5)}, interval(10, 10)},
		"a gap with no blow-up": {[]chart.Curve{sampled("", -1, 1, func(x float64) float64 { return 1 - math.Sqrt(x)/2 })}, interval(1, 1)},
	} {
		if got := readableRange(c.curves, chart.Axis{}, chart.Axis{}); !c.high.Holds(got.High) {
			t.Errorf("%s is shown up to %v; want %v", name, got.High, c.high)
		}
	}
}

func TestCurvesAreNamedOnce(t *testing.T) {
	rising, falling := func(x float64) float64 { return x }, func(x float64) float64 { return -x }
	alongside := func(x float64) float64 { return x + 0.001 }
	for name, c := range map[string]struct {
		second func(float64) float64
		want   map[string]int
	}{
		"apart, in each panel":  {falling, map[string]int{"Call": 2, "Put": 2}},
		"too close, in one key": {alongside, map[string]int{"Call": 1, "Put": 1}},
		"coinciding":            {rising, map[string]int{"Call = put": 2, "Call": 0}},
	} {
		panel := chart.Panel{Plot: chart.Lines{Curves: []chart.Curve{sampled("Call", 0, 1, rising), sampled("Put", 0, 1, c.second)}}}
		all := record(chart.Figure{Panels: []chart.Panel{panel, panel}}).Texts()
		for label, want := range c.want {
			if got := len(slices.DeleteFunc(slices.Clone(all), func(text string) bool { return text != label })); got != want {
				t.Errorf("%s: %q appears %d times; want %d", name, label, got, want)
			}
		}
	}
}

func TestSeriesSurviveGreyscale(t *testing.T) {
	for name, theme := range themes {
		var seen []string
		for i := range len(dashes) {
			pen := theme.lineStyle(chart.Look{Index: i}, 1)
			if pattern := fmt.Sprint(pen.Dashes); slices.Contains(seen, pattern) || math.Abs(lightness(straight(pen.Color))-lightness(theme.Paper)) < 0.35 {
				t.Errorf("%s: curve %d is %+v", name, i, pen)
			} else {
				seen = append(seen, pattern)
			}
		}
		for _, ramp := range []gradient{theme.ramp, theme.sequential} {
			for i := 2; i < len(ramp); i++ {
				if (lightness(ramp[i])-lightness(ramp[i-1]))*(lightness(ramp[1])-lightness(ramp[0])) <= 0 {
					t.Errorf("%s: a ramp turns back at %d", name, i)
				}
			}
		}
	}
}

func randomField(random *rand.Rand, f func(x, y float64) float64) chart.Field {
	var field chart.Field
	for i, count := 0, 2+random.IntN(25); i < count; i++ {
		field.X, field.Y = append(field.X, 50+100*float64(i)/float64(count-1)), append(field.Y, float64(i)/float64(count-1))
	}
	for _, y := range field.Y {
		for _, x := range field.X {
			field.Values = append(field.Values, f(x/100, y))
		}
	}
	field.Extremes, field.Z = chart.Extremes(field.Values), chart.Axis{Label: "per unit"}
	return field
}

func TestRandomFiguresHaveNoCollisions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 210 {
		f := chart.Figure{Title: "A title", Subtitle: "$K$ = 100", Style: chart.Style{Theme: chart.Themes[trial%4], Width: 220 + 450*random.Float64(), Height: 200 + 450*random.Float64()}}
		wave := func() func(x, y float64) float64 {
			size, a, b := math.Pow10(random.IntN(16)-8), random.NormFloat64()*4, random.NormFloat64()*2
			odd := []float64{0, 0, 0, math.NaN(), math.Inf(1)}[random.IntN(5)]
			return func(x, y float64) float64 {
				if x > 1.3 && odd != 0 {
					return odd
				}
				return size * math.Sin(a*x+b*y)
			}
		}
		for range 1 + random.IntN(4) {
			panel := chart.Panel{Title: "Gamma, $Γ$", X: chart.Axis{Label: "Stock price, $S$"}, Y: chart.Axis{Label: "Time (years)"}}
			switch trial % 5 {
			case 0:
				panel.Plot = chart.Heatmap{Field: randomField(random, wave())}
			case 1:
				panel.Plot = chart.Contour{Field: randomField(random, wave())}
			case 2:
				panel.Plot = chart.Surface{Field: randomField(random, wave()), Azimuth: float64(15 * random.IntN(24)), Elevation: float64(5 + random.IntN(76))}
			default:
				var lines chart.Lines
				for i, shape := 0, wave(); i < 1+trial%7; i++ {
					c := sampled(fmt.Sprint("Curve ", i), 0.5, 1.5, func(x float64) float64 { return shape(x, float64(i)) })
					c.Look.Index = i
					lines.Curves = append(lines.Curves, c)
				}
				panel.Plot = lines
			}
			f.Panels = append(f.Panels, panel)
		}
		page := record(f)
		for _, fault := range page.Collisions(1, 0.9) {
			t.Errorf("trial %d (%T): %s", trial, f.Panels[0].Plot, fault)
		}
	}
}

func TestContoursLieOnTheirLevel(t *testing.T) {
	field := randomField(rand.New(rand.NewPCG(1, 5)), func(x, y float64) float64 { return math.Hypot(x-1, y-0.5) })
	v := &view{x: scale{Interval: interval(50, 150)}, y: scale{Interval: interval(0, 1)}, canvas: draw.NewCanvas(nil, 100, 100)}
	loops, corners := v.isolines(field, 0.4), v.isolines(field, 0.6)
	if len(loops) != 1 || loops[0][0] != loops[0][len(loops[0])-1] || len(corners) != 4 {
		t.Fatalf("on a grid of %d there are %d loops and %d corners", len(field.X), len(loops), len(corners))
	}
	for _, p := range loops[0] {
		testkit.Near(t, "the radius", geom.Distance(p, geom.Pt(50, 50)).Points(), 40, 1)
	}
}

func TestColoursDivergeOnlyForBothSigns(t *testing.T) {
	for extent, want := range map[chart.Interval]bool{interval(-1, 3): true, interval(0, 3): false, interval(-3, -1): false, interval(-1e-12, 3): false} {
		c := newColourMap(chart.Field{Extremes: extent}, extent, &sheet{theme: textbookTheme})
		if middle := textbookTheme.diverging.at(0.5); c.diverging != want || want && c.atShare(c.scale.share(0)) != middle {
			t.Errorf("%v: diverging is %v", extent, c.diverging)
		}
	}
}

func TestWideTableIsSplitAndLosesNothing(t *testing.T) {
	table := chart.Table{Keys: 1, Rows: []chart.Row{{}}}
	var want []string
	for i := range 40 {
		want = append(want, words.Fixed(1e6+float64(i), 2))
		table.Columns, table.Rows[0].Cells = append(table.Columns, chart.Column{Header: "A header of words", Numeric: true}), append(table.Rows[0].Cells, chart.Cell{Text: want[i]})
	}
	figure := chart.Figure{Table: &table}
	page := record(figure)
	got := page.Texts()
	if faults := page.Collisions(4, 1); faults != nil || slices.ContainsFunc(want, func(number string) bool { return !slices.Contains(got, number) }) {
		t.Errorf("faults %q in %q", faults, got)
	}
}
