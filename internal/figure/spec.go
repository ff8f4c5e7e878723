// Package figure takes a figure from its description to its numbers, and from
// those to a chart and a CSV file.
package figure

import (
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/figure/hedge"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/measure"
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

	X, Y        *Axis
	Series      []Dimension
	Measures    []Measure
	Annotations []Annotation

	Style              chart.Style
	Themes             []chart.Theme // one picture for each; the first is Style's
	Azimuth, Elevation float64
	Hedge              hedge.Experiment // but for its option
}

// Axis is a swept parameter.
type Axis struct {
	Def *terms.Def
	sweep.Axis
	Label    string // in place of the usual one
	Descends bool   // it is drawn from its highest value to its lowest
}

// Dimension is one list of a figure's series.
type Dimension []terms.Term

// Leg is one holding of a strategy.
type Leg struct {
	Instrument strategy.Instrument
	Terms      terms.List
	Quantity   float64
	Premium    *float64
	Pos        diag.Pos
}

// Measure is a quantity to show.
type Measure struct {
	sweep.Measure
	Def         measure.Def // zero for an expression
	Column      string      // its name as written, for the CSV file
	Label, Unit string      // in place of the usual ones
	Panel       string      // measures that name the same panel share it
	Log         bool
	Range       *chart.Interval
	Levels      []float64
	Decimals    *int
	Pos         diag.Pos
}

// Annotation is a mark, with the panels and the curve that it belongs to.
type Annotation struct {
	chart.Mark
	Measure string // or "" for every panel
	Series  int
	OnCurve bool // its height is the curve's, rather than Y
}

// Combinations returns the terms of each series, the first list varying slowest.
func (s *Spec) Combinations() []terms.List {
	all := []terms.List{nil}
	for _, dimension := range s.Series {
		var longer []terms.List
		for _, start := range all {
			for _, term := range dimension {
				longer = append(longer, append(slices.Clone(start), term))
			}
		}
		all = longer
	}
	return all
}

// Varies reports whether an axis or the series vary a parameter or term.
func (s *Spec) Varies(d *terms.Def) bool {
	return s.X != nil && s.X.Def == d || s.Y != nil && s.Y.Def == d ||
		slices.ContainsFunc(s.Series, func(dimension Dimension) bool { return dimension[0].Def == d })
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

// context is the option whose asset and model decide the figure's wording.
func (s *Spec) context(series terms.List) bsm.Option {
	return slices.Concat(s.Base, series).Point().Option
}

// Uses reports whether the base, a series or a leg gives a term this word.
func (s *Spec) Uses(d *terms.Def, word int) bool {
	all := slices.Clone(s.Base)
	for _, dimension := range s.Series {
		all = append(all, dimension...)
	}
	for _, leg := range s.Legs {
		all = append(all, leg.Terms...)
	}
	return slices.ContainsFunc(all, func(t terms.Term) bool { return t.Def == d && t.Word == word })
}
