package figure

import (
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/option/ruler"
	"github.com/greekplot/greekplot/sweep"
)

// mostHeld is the length above which an axis keeps only a sample of its values.
const mostHeld = 1 << 14

// Rule gives the axis values that rise or fall steadily. Of a great many,
// Values gets an even sample with both ends.
func (a *Axis) Rule(r ruler.Ruler) {
	if r.Count <= mostHeld {
		a.Values, a.long = r.All(), ruler.Ruler{}
	} else {
		a.Values, a.long = r.Pick(r.Spread(mostHeld/8)), r
	}
}

// ruler returns every value, in the order written. A missing axis has none.
func (a *Axis) ruler() ruler.Ruler {
	switch {
	case a == nil:
		return ruler.Ruler{}
	case a.long.Count > 0:
		return a.long
	}
	return ruler.Listed(a.Values)
}

// spread returns the indexes of at most limit values, in rising order of value.
func (a *Axis) spread(limit int) []int {
	if a.long.Count == 0 {
		return chart.Spread(a.Values, limit)
	}
	indexes := a.long.Spread(limit)
	if a.falls() {
		for i := range indexes {
			indexes[i] = a.long.Count - 1 - indexes[i]
		}
	}
	return indexes
}

func (a *Axis) falls() bool { return a.Values[0] > a.Values[len(a.Values)-1] }

// rising returns every value, from the lowest to the highest.
func (a *Axis) rising() ruler.Ruler {
	switch {
	case a.long.Count == 0:
		return ruler.Listed(slices.Sorted(slices.Values(a.Values)))
	case a.falls():
		return ruler.Ruler{Count: a.long.Count, At: func(i int) float64 { return a.long.At(a.long.Count - 1 - i) }}
	}
	return a.long
}

// points is the size of the grid that the author asked for.
func (s *Spec) points() (columns, rows int) {
	return max(1, s.X.ruler().Count), max(1, s.Y.ruler().Count)
}

// A tile is a part of the grid, in indexes of its axes.
type tile struct{ column, row, width, height int }

// tiles covers the grid, row by row, with tiles of about size points. They
// start where the sweep's own blocks do, so the numbers are those of one sweep.
func (s *Spec) tiles(size int) (all []tile) {
	const blockWidth = 2048
	columns, rows := s.points()
	width := min(columns, max(1, size/blockWidth)*blockWidth)
	height := 1
	if width == columns {
		height = max(1, size/width)
	}
	for row := 0; row < rows; row += height {
		for column := 0; column < columns; column += width {
			all = append(all, tile{column, row, width, height})
		}
	}
	return all
}

// planOf returns the sweep of one tile.
func (b *builder) planOf(t tile) sweep.Plan {
	plan := b.plan
	if b.X != nil {
		plan.X.Values = b.X.ruler().Stretch(t.column, t.width)
	}
	plan.Y.Values = b.Y.ruler().Stretch(t.row, t.height)
	return plan
}
