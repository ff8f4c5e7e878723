// Package chart describes figures as plain values, for package render to draw.
// It knows no finance.
package chart

import (
	"github.com/greekplot/greekplot/internal/content/words"
)

// Figure is a titled set of panels, a table, or panels above a table. Its texts
// are labels in the sense of package markup.
type Figure struct {
	Title, Subtitle string
	Name            string // stands for a missing title in a file's properties
	Alt             string // plain text
	Panels          []Panel
	Table           *Table
	Style           Style
	Frames          *Frames // if it is one of several
	Twin            Theme   // the other of a light and dark pair, which its web page has too

	Jobs int // goroutines that may share the work of writing it; 0 means one
}

// Panel is one plot with its axes.
type Panel struct {
	Title      string
	X, Y       Axis
	Plot       Plot
	Marks      []Mark
	NoZeroLine bool
	Remarks    []string // written small, opposite the title
}

// Plot is what a panel shows, such as Lines or a Heatmap.
type Plot interface {
	// Reworded returns the plot once say has changed each of its texts. It may
	// change the original's too.
	Reworded(say func(...*string)) Plot
}

// Axis describes a scale and how its numbers are written.
type Axis struct {
	Label    string
	Log      bool
	Reversed bool
	Bounded  bool      // its values have no singularity, so no peak is cut off
	Factor   float64   // from the data's unit to the one shown; 0 means 1
	Suffix   string    // after each number, such as "%"
	Money    bool      // thousands and millions are written 250k and 1.5m
	Dates    bool      // its values are days from 1 January 1970
	Range    *Interval // in place of the one that fits the data
	Ticks    []Tick    // in place of round ones
	// Show, if set, turns a value into the number that its tick shows, in place
	// of Factor. It rises or falls throughout the axis.
	Show       func(float64) float64
	Language   words.Language // of its numbers; the figure's style sets it
	Categories []string       // at 0, 1, 2… in place of numbers
}

// Tick is a place on an axis. With no Label it shows its number.
type Tick struct {
	At    float64
	Label *string
}

// Multiplier takes a value from the data's unit to the one shown.
func (a Axis) Multiplier() float64 {
	if a.Factor == 0 {
		return 1
	}
	return a.Factor
}

// Shown is the number that a tick at a value shows.
func (a Axis) Shown(value float64) float64 {
	if a.Show != nil {
		return a.Show(value)
	}
	return value * a.Multiplier()
}

// Format writes one value as the axis shows it, to about four digits.
func (a Axis) Format(value float64) string {
	if a.Money {
		return a.Language.Say(words.Compact(value))
	}
	return a.Language.Say(words.Brief(a.Shown(value), 4) + a.Suffix)
}
