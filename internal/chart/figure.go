// Package chart lays figures out and draws them. It knows no finance.
package chart

import (
	"math"

	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/typeset"
)

// Figure is a titled set of panels, or a table. Its texts are labels in the
// sense of package typeset.
type Figure struct {
	Title, Subtitle string
	Name            string // stands for a missing title in a file's properties
	Alt             string // plain text
	Panels          []Panel
	Table           *Table
	Style           Style
}

// Style is a figure's size and look. Zero values mean "choose".
type Style struct {
	Theme         *Theme
	Width, Height float64 // in points
	DPI           float64
	FontSize      float64
	Font          *typeset.Family
	Columns       int
	Transparent   bool
}

// Panel is one plot with its axes.
type Panel struct {
	Title   string
	X, Y    Axis
	Plot    Plot
	Marks   []Mark
	Remarks []string // written small, opposite the title
}

// Plot is what a panel shows: Lines, Bars, Heatmap, Contour or Surface.
type Plot interface {
	// prepare does the work that does not depend on the panel's size.
	prepare(p Panel) preparedPlot
}

// preparedPlot is ready to be drawn, as often as layout needs.
type preparedPlot interface {
	// extent is the range of each axis.
	extent(p Panel) (x, y Interval)
	draw(v *view)
}

// Axis describes a scale and how its numbers are written.
type Axis struct {
	Label      string
	Log        bool
	Reversed   bool
	Bounded    bool      // its values have no singularity, so no peak is cut off
	Factor     float64   // from the data's unit to the one shown; 0 means 1
	Suffix     string    // after each number, such as "%"
	Money      bool      // thousands and millions are written 250k and 1.5m
	Range      *Interval // in place of the one that fits the data
	Categories []string  // at 0, 1, 2… in place of numbers
}

func (a Axis) factor() float64 {
	if a.Factor == 0 {
		return 1
	}
	return a.Factor
}

// Format writes one value as the axis shows it, to about four digits.
func (a Axis) Format(value float64) string {
	if a.Money {
		return words.Compact(value)
	}
	return words.Brief(value*a.factor(), 4) + a.Suffix
}

// Interval is a range of numbers.
type Interval struct{ Low, High float64 }

var emptyInterval = Interval{math.Inf(1), math.Inf(-1)}

func finite(v float64) bool { return v-v == 0 }

func (i Interval) empty() bool { return i.Low > i.High }

// with returns the interval grown to hold v, if v is finite.
func (i Interval) with(v float64) Interval {
	if finite(v) {
		if v < i.Low {
			i.Low = v
		}
		if v > i.High {
			i.High = v
		}
	}
	return i
}

// Union returns the smallest interval that holds both.
func (i Interval) Union(other Interval) Interval {
	return Interval{min(i.Low, other.Low), max(i.High, other.High)}
}

// half is half the interval's length, which cannot overflow.
func (i Interval) half() float64 { return max(0, i.High/2-i.Low/2) }

func (i Interval) holds(v float64) bool { return v >= i.Low && v <= i.High }

// Extremes returns the range of the finite values; Low exceeds High if there are none.
func Extremes(values []float64) Interval {
	i := emptyInterval
	for _, v := range values {
		// Nearly every value fails this one test.
		if !(v >= i.Low && v <= i.High) {
			i = i.with(v)
		}
	}
	return i
}
