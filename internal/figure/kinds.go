package figure

import (
	"context"
	"fmt"
	"slices"
	"strings"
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
	Paths   Kind = "paths"
	Tree    Kind = "tree"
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

	// Paths and Steps are its defaults for those keys.
	Paths, Steps int
	// Unvalued says that it values no option from the base, and OneVol that it
	// takes a single vol and yield from a chain.
	Unvalued, OneVol bool

	noun   func(*Spec) string // in alt text
	build  func(*builder, context.Context) error
	panels func(*Spec) int
	check  func(*Spec) *Fault // or nil
	// work is that of a kind with no grid, in the units of a work.Meter. It is nil if slight.
	work func(s *Spec, csv bool, jobs int) int
}

// The limits on a figure's size.
const (
	MostValues    = 200_000_000
	MostSeries    = 200
	MostTableRows = 2000
)

// Fault is why a kind cannot show a figure.
type Fault struct {
	// Keys are those of the figure or its base that may be to blame, the likeliest first.
	Keys    []string
	Message string
}

// fault blames some keys, which are separated by spaces.
func fault(keys, format string, args ...any) *Fault {
	return &Fault{strings.Fields(keys), fmt.Sprintf(format, args...)}
}

// Check returns what the figure's own kind has against it, or nil. Its terms must be sound.
func (s *Spec) Check() *Fault {
	if check := s.Kind.Traits().check; check != nil {
		return check(s)
	}
	return nil
}

// kinds is filled by init because its functions read it.
var kinds []Traits

func init() {
	swept := func(more ...string) []string { return append(more, "x", "frames", "series", "measures", "legs", "of") }
	plotted := func(more ...string) []string { return append(swept(more...), "scale", "range", "ticks") }
	byMeasure := func(s *Spec) int { return len(s.Panels()) }
	byMeasureAndSeries := func(s *Spec) int { return len(s.Measures) * len(s.Combinations()) }
	one := func(*Spec) int { return 1 }
	called := func(noun string) func(*Spec) string { return func(*Spec) string { return noun } }
	ofGrid := func(kind Kind, keys []string, axes, points, bookPoints int, noun string, build func(*builder, context.Context) error, panels func(*Spec) int) Traits {
		return Traits{Kind: kind, Keys: keys, Axes: axes, Points: points, BookPoints: bookPoints, noun: called(noun), build: build, panels: panels}
	}
	kinds = []Traits{
		ofGrid(Line, plotted("annotations", "guides", "panel", "data", "show_legs", "color", "dash", "width", "extremes"), 1, 401, 41, "Line chart", (*builder).lines, (*Spec).linePanels),
		ofGrid(Heatmap, plotted("y", "annotations", "guides"), 2, 201, 21, "Heat map", (*builder).fields, byMeasureAndSeries),
		ofGrid(Contour, plotted("y", "annotations", "guides", "levels"), 2, 201, 21, "Contour map", (*builder).fields, byMeasureAndSeries),
		ofGrid(Surface, plotted("y", "view"), 2, 41, 21, "Surface plot", (*builder).fields, byMeasureAndSeries),
		ofGrid(Table, swept("y", "decimals"), 0, 11, 11, "Table", (*builder).table, byMeasure),
		{
			Kind: Hedge, Keys: []string{"seed", "paths", "drift", "rebalances", "panels", "quantity", "guides"}, Paths: 2000, OneVol: true,
			build: (*builder).hedge, panels: hedgePanels, check: checkHedge, work: hedgeWork, noun: hedgeNoun,
		},
		{
			Kind: Smile, Keys: []string{"chain", "expiries"}, Unvalued: true, build: (*builder).smile, panels: smilePanels,
			noun: called("Quoted and fitted implied volatilities against strike, with a panel for each expiry"),
		},
		{
			Kind: Paths, Keys: []string{"seed", "paths", "drift", "steps", "guides"}, Paths: 20, Unvalued: true, OneVol: true,
			build: (*builder).paths, panels: one, check: checkPaths, work: pathsWork,
			noun: called("Simulated paths of the price over its quantile bands, with the density of the final price at the side"),
		},
		{
			Kind: Tree, Keys: []string{"steps"}, Steps: 5, OneVol: true, build: (*builder).tree, panels: one, check: checkTree,
			noun: called("A binomial tree with the price and the option's value at each node"),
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
