// Package figure takes a figure from its description to its numbers, and from
// those to a chart and a CSV file.
package figure

import (
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/ruler"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// Spec describes a figure.
type Spec struct {
	Name                string
	Title, Caption, Alt string
	Subtitle            *string // in place of the fixed parameters
	Kind                Kind
	Pos                 diag.Pos

	OfBook bool
	Base   terms.List
	Legs   []Leg
	Units  sweep.Units
	Chain  *Chain // or nil

	X, Y        *Axis
	Frames      *Frames
	Series      []Dimension
	Listed      []Curve // in place of every combination of the series' values
	Measures    []Measure
	Annotations []Annotation
	Data        []Data

	Bare     bool // it has no titles, and its axes name its measures
	NoGuides bool
	ShowLegs bool

	Style              chart.Style
	Themes             []chart.Theme // one picture for each; the first is Style's
	Azimuth, Elevation float64
	Simulation         Simulation
	Hedging            Hedging

	frame int // which of the frames it stands for
}

// Axis is a swept parameter.
type Axis struct {
	Def        *terms.Def
	sweep.Axis // with only a sample of the values of a long one
	long       ruler.Ruler
	Written    terms.List // its ends, or every value
	Label      *string    // in place of the usual one
	Unit       terms.Unit // in place of the one written
	Show       string     // an expression, whose values its ticks show
	Ticks      []chart.Tick
	Descends   bool // it is drawn from its highest value to its lowest
}

// Leg is one holding of a strategy.
type Leg struct {
	Instrument strategy.Instrument
	Terms      terms.List
	Quantity   float64
	Premium    *float64
	Label      *string // of its own curve, as is Look
	Look       chart.Look
	Pos        diag.Pos
}

// Measure is a quantity to show.
type Measure struct {
	sweep.Measure
	Def         measure.Def // zero for an expression
	Column      string      // its name as written, for the CSV file
	Label, Unit *string     // in place of the usual ones
	Panel       string      // measures that name the same panel share it
	Log         bool
	Range       *chart.Interval
	Ticks       []chart.Tick
	Look        chart.Look // as far as the author chose it
	Extremes    bool       // of pnl: its panel states the greatest profit and loss
	Levels      []float64
	Decimals    *int
	Pos         diag.Pos
}

// Annotation is a mark, with the panels and the curve that it belongs to.
type Annotation struct {
	chart.Mark
	Measure string // or "" for every panel
	Series  int
	Named   bool // its series was named, and is not just the first
	OnCurve bool // its height, or its arrow's, is the curve's
}

// Data is an author's own numbers, drawn with a measure.
type Data struct {
	chart.Points
	Measure string
	Line    bool // they are joined, and not marked
}

// Panels groups the measures' indexes by the panel that shows them.
func (s *Spec) Panels() [][]int {
	var panels [][]int
	for i, m := range s.Measures {
		shared := slices.IndexFunc(panels, func(p []int) bool { return m.Panel != "" && s.Measures[p[0]].Panel == m.Panel })
		if shared < 0 {
			panels = append(panels, []int{i})
		} else {
			panels[shared] = append(panels[shared], i)
		}
	}
	return panels
}

// PanelCount is the number of panels in the picture.
func (s *Spec) PanelCount() int { return s.Kind.Traits().panels(s) }

// FileName is the name, without its ending, of the picture in a theme.
func (s *Spec) FileName(theme chart.Theme) string {
	if theme == s.Themes[0] {
		return s.Name
	}
	return s.Name + "-" + string(theme)
}
