package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// Distances right of a fan's frame, in font sizes: to the density, to its name,
// which must clear the last tick, and from the density to a line's label.
const densityGap, densityNameGap, levelGap = 0.5, 1.6, 0.5

// fan plots sample paths over bands, with a density at the side.
type fan struct {
	panel *panel
	chart.Fan
}

func (fan) hasOpenHeight() {}

func (f fan) DataRange() (xmin, xmax, ymin, ymax float64) {
	y := f.Shown
	for _, m := range f.panel.Marks {
		y = withMark(y, m)
	}
	margin := 0.06 * y.Half()
	room := interval(y.Low-margin, y.High+margin)
	if y.Low >= 0 {
		room.Low = max(room.Low, 0)
	}
	return corners(chart.Extremes(f.X), room)
}

// densityEnd is how far right of the frame the density may reach.
func (f fan) densityEnd() vg.Length {
	if f.Density.At == nil {
		return 0
	}
	return f.panel.spacing(5.5, 4)
}

func (f fan) densityName() typeset.Line {
	return f.panel.smallFont().Fit(f.Density.Label, 8*f.panel.em())
}

func (f fan) sidebar(vg.Length) vg.Length {
	p, width := f.panel, f.densityEnd()
	for _, m := range p.Marks {
		width = max(width, f.densityEnd()+levelGap*p.em()+p.font.Set(m.Label).Width+0.1*p.em())
	}
	return max(width, densityNameGap*p.em()+f.densityName().Width)
}

// GlyphBoxes makes gonum leave room for the density.
func (f fan) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Rectangle: geom.Rect(0, 0, f.sidebar(0), 0)}}
}

func (f fan) hue() color.NRGBA { return f.panel.theme.series[0] }

func (f fan) bandColour(i int) color.NRGBA {
	strength := 0.15
	if f.panel.theme.monochrome {
		strength = 0.1
	}
	return mix(f.panel.theme.Paper, f.hue(), strength*float64(i+1))
}

func (f fan) Plot(c draw.Canvas, g *plot.Plot) {
	v := f.panel.view(c, g)
	along := func(y []float64) [][]vg.Point { return v.trace(chart.Curve{X: f.BandX, Y: y}) }
	middle := chart.Look{Role: chart.Total, Width: float64(v.curveWidth())}
	entries := legend{{label: f.Middle.Label, look: middle}}
	aboveAxes := draw.Crop(v.canvas, g.Y.Width/2, 0, g.X.Width/2, 0) // which are drawn first
	for i, band := range f.Bands {
		low, high := slices.Concat(along(band.Low)...), slices.Concat(along(band.High)...)
		slices.Reverse(high)
		aboveAxes.FillPolygon(f.bandColour(i), aboveAxes.ClipPolygonXY(slices.Concat(low, high)))
		v.taken.addLine(low, markLine)
		v.taken.addLine(high, markLine)
		entries = slices.Insert(entries, 1, legendEntry{label: band.Label, swatch: f.bandColour(i)})
	}
	v.drawGrid(g)
	v.drawZeroLine()
	// The more paths, the less ink each has, so that the bands still show.
	crowd := math.Sqrt(float64(len(f.Paths)))
	style := draw.LineStyle{
		Color: translucent(mix(f.hue(), v.theme.Ink, 0.15), min(1, 0.05+2.6/crowd)),
		Width: v.curveWidth() * vg.Length(0.2+0.5/crowd),
	}
	for _, path := range f.Paths {
		v.drawCurve(v.trace(chart.Curve{X: f.X, Y: path}), style, false, markLine)
	}
	v.drawCurve(along(f.Middle.Y), v.theme.lineStyle(middle, 0), false, 0)
	f.drawDensity(v)
	f.drawLevels(v)
	for _, hit := range f.Hits {
		if at := v.point(hit.X, hit.Y); geom.Holds(geom.Grown(v.frame, 0.01), geom.Around(at)) {
			dot(v.canvas, at, 1.4*v.curveWidth()+0.6, v.theme.Paper)
			dot(v.canvas, at, 1.4*v.curveWidth(), v.theme.Ink)
		}
	}
	switch place := v.style.Legend; {
	case place == chart.NoLegend, v.shows(entries):
	case place == chart.Above, place == chart.Below, !v.keyInside(entries, anchor{0, 1}):
		v.unlabelled = append(v.unlabelled, entries...)
	}
}

func (f fan) drawDensity(v *view) {
	d, side := f.Density, v.canvas
	if d.At == nil {
		return
	}
	side.Min.X, side.Max.X = v.frame.Max.X+densityGap*v.em(), v.frame.Max.X+f.densityEnd()
	peak := chart.Extremes(d.Value).High
	for _, bin := range d.Bins {
		peak = max(peak, bin.Value)
	}
	at := func(y, value float64) vg.Point { return geom.Pt(side.X(value/peak), v.pageY(y)) }
	var curve []vg.Point
	for i, y := range d.At {
		curve = append(curve, at(y, d.Value[i]))
	}
	for _, bin := range d.Bins {
		bar := []vg.Point{at(bin.Low, 0), at(bin.Low, bin.Value), at(bin.High, bin.Value), at(bin.High, 0)}
		if bar = side.ClipPolygonY(bar); len(bar) > 0 {
			canvas.Facet(side, f.bandColour(1), draw.LineStyle{Color: v.theme.Paper, Width: 0.3}, bar)
		}
	}
	// Without a histogram, the bands go on under the curve.
	for i := 0; i < len(f.Bands) && d.Bins == nil; i++ {
		part, last := side, len(f.BandX)-1
		part.Min.Y, part.Max.Y = max(side.Min.Y, v.pageY(f.Bands[i].Low[last])), min(side.Max.Y, v.pageY(f.Bands[i].High[last]))
		under := slices.Concat([]vg.Point{at(d.At[0], 0)}, curve, []vg.Point{at(d.At[len(d.At)-1], 0)})
		part.FillPolygon(f.bandColour(i), part.ClipPolygonY(under))
	}
	rule(side, side.Min, geom.TopLeft(side.Rectangle), v.guideStyle())
	for _, part := range side.ClipLinesY(geom.Simplify(curve, 0.02)) {
		canvas.Curve(side, draw.LineStyle{Color: f.hue(), Width: 0.75 * v.curveWidth()}, part)
	}
	name := f.densityName()
	left := max(v.frame.Max.X+densityNameGap*v.em(), geom.Centre(side.Rectangle).X-name.Width/2)
	write(side, name, geom.Pt(left, v.frame.Min.Y-(tickLength+0.1)*v.em()-baselineDepth(name)), draw.XLeft, v.theme.Ink)
}

// drawLevels rules each mark across the frame and the density, and names it beyond them.
func (f fan) drawLevels(v *view) {
	end, free := v.frame.Max.X+f.densityEnd(), vg.Length(math.Inf(-1))
	for _, m := range slices.SortedFunc(slices.Values(v.Marks), func(a, b chart.Mark) int { return cmp.Compare(a.At, b.At) }) {
		y := v.pageY(m.At)
		if y < v.frame.Min.Y || y > v.frame.Max.Y {
			continue
		}
		from, to := geom.Pt(v.frame.Min.X, y), geom.Pt(end, y)
		rule(v.canvas, from, to, draw.LineStyle{Color: v.theme.Ink, Width: v.axisStyle().Width, Dashes: []vg.Length{3.5, 2}})
		v.taken.addLine([]vg.Point{from, to}, markLine)
		baseline := max(y-typeset.CapHeight*v.em()/2, free)
		write(v.canvas, v.font.Set(m.Label), geom.Pt(end+levelGap*v.em(), baseline), draw.XLeft, v.theme.Ink)
		free = baseline + 0.9*v.em()
	}
}
