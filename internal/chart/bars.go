package chart

import (
	"math"

	"github.com/greekplot/greekplot/internal/canvas"
)

// Tone is the meaning of a bar's colour.
type Tone uint8

// The tones. Gain is lighter than Loss, so they differ in greyscale too.
const (
	Neutral Tone = iota
	Gain
	Loss
)

// Bar is a rectangle from Base to Value, with optional text above it.
type Bar struct {
	X           Interval
	Base, Value float64
	Tone        Tone
	Text        string
}

// Bars is a plot of upright bars: a histogram or a waterfall.
type Bars struct {
	Bars   []Bar
	Linked bool // a line leads from each bar's end to the next bar
}

func (b Bars) prepare(Panel) preparedPlot { return b }

func (Bars) hasOpenHeight() {}

func (b Bars) extent(p Panel) (x, y Interval) {
	x, y = emptyInterval, Interval{}
	for _, bar := range b.Bars {
		x, y = x.Union(bar.X), y.with(bar.Base).with(bar.Value)
	}
	if count := len(p.X.Categories); count > 0 {
		x = Interval{-0.55, float64(count) - 0.45}
	}
	y.High += 0.2 * y.half() // for the text
	frame := padded(y, false)
	if y.Low == 0 && y.High > 0 {
		frame.Low = 0
	}
	return x, frame
}

func (b Bars) draw(v *view) {
	v.drawZeroLine()
	fills := [...]canvas.Color{Neutral: v.theme.Muted, Gain: canvas.Mix(v.theme.Gain, v.theme.Paper, 0.55), Loss: canvas.Mix(v.theme.Loss, v.theme.Ink, 0.15)}
	for i, bar := range b.Bars {
		if !finite(bar.Base + bar.Value) {
			continue
		}
		area := canvas.Around(v.point(bar.X.Low, bar.Base), v.point(bar.X.High, bar.Value))
		if bar.Value != bar.Base || b.Linked {
			area.Top = min(area.Top, area.Bottom-0.6)
			v.page.Box(area, fills[bar.Tone])
			v.taken.addBox(area)
		}
		if b.Linked && i+1 < len(b.Bars) {
			v.page.Rule(v.point(bar.X.High, bar.Value), v.point(b.Bars[i+1].X.Low, bar.Value), canvas.Pen{Color: v.theme.Muted, Width: v.guidePen().Width})
		}
		text := v.smallFont().Fit(bar.Text, 1.45*area.Width())
		baseline := area.Top - 0.35*v.em()
		if zero := v.pageY(0); zero < baseline+text.Descent && zero > baseline-text.Ascent-1 {
			baseline = zero - 0.3*v.em()
		}
		v.page.Write(text, canvas.Point{X: area.Centre().X, Y: baseline}, canvas.Centre, v.theme.Ink)
	}
	v.drawMarksBehind()
	v.drawMarksAbove()
}

// Histogram counts values into bins of a width, one of which starts at 0. It
// returns the counts and the left end of the first.
func Histogram(values []float64, width float64) (counts []float64, start float64) {
	extremes := Extremes(values)
	if extremes.empty() || !(width > 0) {
		return nil, 0
	}
	first := math.Floor(extremes.Low / width)
	counts = make([]float64, int(math.Floor(extremes.High/width)-first)+1)
	for _, value := range values {
		if finite(value) {
			counts[int(math.Floor(value/width)-first)]++
		}
	}
	return counts, first * width
}
