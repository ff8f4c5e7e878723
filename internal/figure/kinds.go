package figure

import (
	"context"
	"slices"
)

// Kind is a way to show numbers.
type Kind string

// The kinds of figure.
const (
	Line    Kind = "line"
	Heatmap Kind = "heatmap"
	Contour Kind = "contour"
	Surface Kind = "surface"
	Table   Kind = "table"
	Hedge   Kind = "hedge"
	Smile   Kind = "smile"
)

// Traits is what sets a kind of figure apart.
type Traits struct {
	Kind Kind
	// Keys are the keys of a figure or a measure that it takes, beyond those that all kinds do.
	Keys []string
	// Axes is how many it cannot do without.
	Axes int
	// Points is the default length of an axis, and BookPoints that for a book, which is slower.
	Points, BookPoints int

	noun   string // in alt text
	build  func(*builder, context.Context) error
	panels func(*Spec) int
}

// kinds is filled by init because its functions read it.
var kinds []Traits

func init() {
	swept := func(more ...string) []string { return append(more, "x", "series", "measures", "legs", "of") }
	plotted := func(more ...string) []string { return append(swept(more...), "scale", "range", "ticks") }
	byMeasure := func(s *Spec) int { return len(s.Panels()) }
	byMeasureAndSeries := func(s *Spec) int { return len(s.Measures) * len(s.Combinations()) }
	kinds = []Traits{
		{Line, plotted("annotations", "guides", "panel", "data", "show_legs", "color", "dash", "width", "extremes"), 1, 401, 41, "Line chart", (*builder).lines, byMeasure},
		{Heatmap, plotted("y", "annotations", "guides"), 2, 201, 21, "Heat map", (*builder).fields, byMeasureAndSeries},
		{Contour, plotted("y", "annotations", "guides", "levels"), 2, 201, 21, "Contour map", (*builder).fields, byMeasureAndSeries},
		{Surface, plotted("y", "view"), 2, 41, 21, "Surface plot", (*builder).fields, byMeasureAndSeries},
		{Table, swept("y", "decimals"), 0, 11, 11, "Table", (*builder).table, byMeasure},
		{
			Kind: Hedge, Keys: []string{"seed", "paths", "drift", "rebalances", "guides"}, build: (*builder).hedge, panels: func(*Spec) int { return hedgePanels },
			noun: "A simulated delta hedge: one path, and the spread of the final error as rebalancing grows more frequent",
		},
		{
			Kind: Smile, Keys: []string{"chain", "expiries"}, build: (*builder).smile, panels: smilePanels,
			noun: "Quoted and fitted implied volatilities against strike, with a panel for each expiry",
		},
	}
}

// Kinds lists every kind; the first is the default.
func Kinds() (all []Kind) {
	for _, t := range kinds {
		all = append(all, t.Kind)
	}
	return all
}

// Traits returns the kind's entry. A kind that could not be read passes for the
// default, so that the rest of its figure can be checked.
func (k Kind) Traits() Traits {
	return kinds[max(0, slices.IndexFunc(kinds, func(t Traits) bool { return t.Kind == k }))]
}

// Takes reports whether the kind has a use for a scenario key.
func (k Kind) Takes(key string) bool { return slices.Contains(k.Traits().Keys, key) }

// IsField reports whether the kind shows a measure over both x and y.
func (k Kind) IsField() bool { return k.Traits().Axes == 2 }
