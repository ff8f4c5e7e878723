package render

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

const columnWidth = 3.3 * 72

func inColumn(panels ...chart.Panel) chart.Figure {
	return chart.Figure{Panels: panels, Style: chart.Style{Width: columnWidth}}
}

func TestATableOfAnyWidthKeepsItsNumbersWhole(t *testing.T) {
	table := chart.Table{Keys: 1, Rows: []chart.Row{{}}}
	for i := range 7 {
		table.Columns = append(table.Columns, chart.Column{Header: "Vega", Unit: []string{"", "per 1.00 of volatility"}[i%2], Numeric: true})
		table.Rows[0].Cells = append(table.Rows[0].Cells, chart.Cell{Text: fmt.Sprint("0.9283", i)})
	}
	for width := 180.6; width < 340; width += 3 {
		p := record(chart.Figure{Table: &table, Style: chart.Style{Width: width}})
		sound(t, fmt.Sprint(width), p)
		if slices.ContainsFunc(table.Rows[0].Cells, func(c chart.Cell) bool { return !slices.Contains(p.Texts(), c.Text) }) || p.page.Width > vg.Length(width) {
			t.Errorf("for %v points it takes %v and reads %q", width, p.page.Width, p.Texts())
		}
	}
}

func TestALongSubtitleIsWholeOrWarnedOf(t *testing.T) {
	f := inColumn(panelOf(family(1)...))
	f.Subtitle = strings.Repeat("long call at 3.70, ", 20) + "end"
	if p := record(f); p.notes != nil || !strings.Contains(strings.Join(p.Texts(), "|"), "end|") {
		t.Errorf("notes %q on %q", p.notes, p.Texts())
	}
	f.Style.Height = 220
	if notes := record(f).notes; len(notes) != 1 || !strings.Contains(notes[0], "is cut short") {
		t.Errorf("with a stated height the notes are %q", notes)
	}
}

func TestOnlyItsOwnLabelLiesInANamedFill(t *testing.T) {
	panel := panelOf(labelled(chart.Look{}, func(x float64) float64 { return x - 50 }, "Upper"), labelled(chart.Look{Index: 1}, func(x float64) float64 { return 0.8 * (x - 50) }, "Lower"))
	panel.Marks = []chart.Mark{{Kind: chart.Fill, At: 50, To: 150, Label: "Area"}, {Kind: chart.Line, Horizontal: true, At: 40, Label: "Level"}}
	p := record(inColumn(panel))
	sound(t, "fill", p)
	strokes := p.page.Inventory().Strokes
	upper := strokes[slices.IndexFunc(strokes, func(s canvas.Stroke) bool { return s.Round })].Points
	area := append(slices.Clone(upper), geom.Pt(upper[len(upper)-1].X, upper[0].Y))
	for _, text := range p.page.Texts() {
		if inside := geom.Reaches(geom.Centred(geom.Centre(text.Bounds()), 1, 1), area); inside != (text.Line.Text == "Area") {
			t.Errorf("%q in the fill: %v", text.Line.Text, inside)
		}
	}
}

func TestAPointsLabelBreaksTheGuidesAroundIt(t *testing.T) {
	panel := panelOf(family(1)...)
	for x := 55.0; x < 150; x += 5 {
		panel.Marks = append(panel.Marks, chart.Mark{Kind: chart.Guide, At: x})
	}
	panel.Marks = append(panel.Marks, chart.Mark{Kind: chart.Dot, At: 120, Y: call(100)(120), Label: "120.00"})
	p := record(inColumn(panel))
	sound(t, "guides", p)
	inventory := p.page.Inventory()
	for _, text := range inventory.Texts {
		for _, s := range inventory.Strokes {
			if text.Line.Text == "120.00" && slices.ContainsFunc(text.GlyphBounds(), func(glyph vg.Rectangle) bool { return geom.Crosses(glyph, s.Points[0], s.Points[1]) }) {
				t.Errorf("a line from %v runs through the label", s.Points[0])
			}
		}
	}
}

func TestALegendOfOnePanelStandsInIt(t *testing.T) {
	var bells []chart.Curve
	for i := range 3 {
		bells = append(bells, labelled(chart.Look{Index: i}, func(x float64) float64 { return math.Exp(-(x - 100) * (x - 100) / (900 + 50*float64(i))) }, fmt.Sprint("n = ", i)))
	}
	plain := panelOf(sampled("", 50, 150, call(100)))
	if x, y := where(t, record(inColumn(plain, plain, panelOf(bells...), plain)), "n = 0"); x > 0.5 || y > 0.5 {
		t.Errorf("the third panel's legend is at %.2f, %.2f", x, y)
	}
}

func TestAZeroLineIsNamedOnlyWhereItIsDrawn(t *testing.T) {
	var fields []chart.Field
	for _, offset := range []float64{-10, -30} {
		var f chart.Field
		for i := range 20 {
			f.X, f.Y = append(f.X, float64(i)), append(f.Y, float64(i))
			for j := range 20 {
				f.Values = append(f.Values, float64(j)+offset)
			}
		}
		f.Extremes = chart.Extremes(f.Values)
		fields = append(fields, f)
	}
	chart.ShareScale(fields)
	figure := inColumn(chart.Panel{Plot: chart.Heatmap{Field: fields[0]}}, chart.Panel{Plot: chart.Heatmap{Field: fields[1]}})
	figure.Style.Theme = "print"
	if texts := strings.Join(record(figure).Texts(), "|"); strings.Count(texts, "Line: zero") != 1 {
		t.Errorf("got %s", texts)
	}
}

func TestAnInfinitePointCutsNoSlitInARidge(t *testing.T) {
	colours := &colourMap{scale: scale{Interval: interval(0, 1)}}
	for behind, want := range map[float64]float64{5: 0, 0.5: 2} {
		s := surface{Surface: chart.Surface{Field: chart.Field{X: []float64{0, 1, 2}, Y: []float64{0, 1}, Values: []float64{0, math.Inf(1), 0, 0.2, behind, 0.2}}}}
		if got := s.height(colours, 1, 0); got != want {
			t.Errorf("before a ridge of %v it stands at %v; want %v", behind, got, want)
		}
	}
}

func TestAUnitWrapsWhole(t *testing.T) {
	font := fontOf(chart.Style{}, 9)
	if lines := setWithin("Portfolio less payoff (price units)", font, 90); len(lines) != 2 || lines[1].Text != "(price units)" {
		t.Errorf("the last of %d lines is %q", len(lines), lines[len(lines)-1].Text)
	}
}

func TestATailsLabelNeedsNoLeader(t *testing.T) {
	strokes := func(label string) int {
		panel := panelOf(sampled("", 50, 150, func(x float64) float64 { return math.Exp((50 - x) / 13) }))
		panel.Marks = []chart.Mark{{Kind: chart.Fill, At: 50, To: 150, Label: label}}
		return len(record(inColumn(panel)).page.Inventory().Strokes)
	}
	if with, bare := strokes("Exercised"), strokes(""); with != bare {
		t.Errorf("the label adds %d lines", with-bare)
	}
}
