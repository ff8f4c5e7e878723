package figure

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
)

// refineMesh evaluates surfaces again with more lines where they are steep, so
// that one which is cut off stays smooth up to its singularity. The CSV keeps
// the grid that was asked for.
func (b *builder) refineMesh(ctx context.Context, fields []chart.Field) error {
	const coarsest, finest, rounds = 25, 160, 4
	cutOff := false
	for i, f := range fields {
		shown := f.ShownRange(chart.SurfaceSpike)
		fields[i].Shown = &shown
		cutOff = cutOff || shown != f.Extremes || slices.ContainsFunc(f.Values, func(v float64) bool { return math.IsInf(v, 0) })
	}
	// A coarse mesh was the author's choice, and a book is too slow.
	if !cutOff || b.OfBook || min(len(fields[0].X), len(fields[0].Y)) < coarsest {
		return nil
	}
	plan := b.plan
	for range rounds {
		plan.X.Values, plan.Y.Values = fields[0].X, fields[0].Y
		// There is no value between two whole numbers of steps.
		if !b.X.Def.Whole() {
			plan.X.Values = halveSteepest(fields[0].X, finest, fields, func(f chart.Field, along, across int) float64 { return f.At(along, across) })
		}
		if !b.Y.Def.Whole() {
			plan.Y.Values = halveSteepest(fields[0].Y, finest, fields, func(f chart.Field, along, across int) float64 { return f.At(across, along) })
		}
		if len(plan.X.Values)*len(plan.Y.Values) == len(fields[0].Values) {
			break
		}
		grid, err := plan.Run(ctx)
		if err != nil {
			return err
		}
		for i := range fields {
			f := &fields[i]
			f.X, f.Y, f.Values = plan.X.Values, plan.Y.Values, grid.Values(i%len(plan.Series), i/len(plan.Series))
			f.Extremes = f.Extremes.Union(chart.Extremes(f.Values))
		}
	}
	return nil
}

// halveSteepest splits the steps of an axis over which some field visibly leaps.
func halveSteepest(axis []float64, most int, fields []chart.Field, at func(f chart.Field, along, across int) float64) []float64 {
	const visible = 0.04 // of the range shown
	type step struct{ middle, leap float64 }
	var steep []step
	for i := 1; i < len(axis); i++ {
		s := step{middle: axis[i-1]/2 + axis[i]/2}
		for _, f := range fields {
			shown := func(along, across int) float64 { return min(max(at(f, along, across), f.Shown.Low), f.Shown.High) }
			for across := range len(f.Values) / len(axis) {
				if leap := math.Abs(shown(i, across)-shown(i-1, across)) / (2 * f.Shown.Half()); leap > s.leap {
					s.leap = math.Round(leap*1e6) / 1e6 // so that the last bit cannot reorder the steps
				}
			}
		}
		if s.leap > visible {
			steep = append(steep, s)
		}
	}
	slices.SortStableFunc(steep, func(a, b step) int { return cmp.Compare(b.leap, a.leap) })
	finer := slices.Clone(axis)
	for _, s := range steep[:min(len(steep), max(0, most-len(axis))/2)] {
		finer = append(finer, s.middle)
	}
	slices.Sort(finer)
	return finer
}
