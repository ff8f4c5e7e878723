package figure

import (
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// barriers lists those of the figure's options.
func (s *Spec) barriers() (levels []float64) {
	for _, o := range s.Options() {
		if o.Knock != bsm.NoKnock && o.Barrier > 0 && !slices.Contains(levels, o.Barrier) {
			levels = append(levels, o.Barrier)
		}
	}
	return levels
}

// barrierMarks are the light lines at each barrier on a spot axis, and at the
// spot on a barrier axis.
func (b *builder) barrierMarks(axis *Axis) (marks []chart.Mark) {
	var levels []float64
	switch spot, fixed := b.Fixed.Find(terms.Spot); {
	case axis.Def == terms.Spot && !b.Sweeps(terms.Barrier) && b.depends.onContract():
		levels = b.barriers()
	case axis.Def == terms.Barrier && fixed:
		levels = []float64{spot.Number}
	}
	for _, at := range levels {
		marks = append(marks, chart.Mark{Kind: chart.Guide, At: at, Horizontal: axis == b.Y})
	}
	return marks
}

// hasKnock reports whether any of the figure's options has a barrier.
func (s *Spec) hasKnock() bool {
	return slices.ContainsFunc(s.Options(), func(o bsm.Option) bool { return o.Knock != bsm.NoKnock })
}

// isIdle reports whether a term of a series means nothing to it, as a barrier to a vanilla.
func (s *Spec) isIdle(t terms.Term, c Curve) bool {
	return (t.Def == terms.Barrier || t.Def == terms.Rebate) && !s.only(c).hasKnock()
}
