package figure

import (
	"cmp"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// chosen returns a look with what the author chose; the first to choose wins.
func chosen(look chart.Look, choices ...chart.Look) chart.Look {
	for _, c := range choices {
		look.Colour, look.Dash, look.Width = cmp.Or(look.Colour, c.Colour), cmp.Or(look.Dash, c.Dash), cmp.Or(look.Width, c.Width)
	}
	return look
}

// looks gives each series its dash and colour. Unless they are listed one by one,
// the longest list of numbers is a sequence along a ramp, in one hue for each
// combination of the other lists.
func (s *Spec) looks() []chart.Look {
	var sequence Dimension
	for _, d := range s.Series {
		if d[0].Def.Numeric && len(d) > len(sequence) && s.Listed == nil {
			sequence = d
		}
	}
	curves := s.Curves()
	looks := make([]chart.Look, len(curves))
	var families []string
	for i, curve := range curves {
		if looks[i] = chosen(chart.Look{Index: i}, curve.Look); len(sequence) < 2 {
			continue
		}
		// The curve nearest to the payoff is the solid, strongest one.
		own, _ := curve.Terms.Find(sequence[0].Def)
		rank := 0
		for _, t := range sequence {
			if nearerToPayoff(t, own) {
				rank++
			}
		}
		family := ""
		for _, t := range curve.Terms {
			if t.Def != own.Def {
				family += t.Data() + "\n"
			}
		}
		if !slices.Contains(families, family) {
			families = append(families, family)
		}
		number := slices.Index(families, family)
		looks[i] = chart.Look{Index: number*len(sequence) + rank, Ordered: len(curves) > 2, Shade: float64(rank) / float64(len(sequence)-1)}
		if len(curves) > len(sequence) {
			looks[i].Family = number + 1
		}
	}
	return looks
}

func nearerToPayoff(t, other terms.Term) bool {
	return t.Number != other.Number && t.Number < other.Number == (t.Def != terms.Elapsed)
}

// shadedSeries is the one whose profit and loss is tinted: the only series, or
// the one nearest to expiry. Where series are different positions it is none.
func (s *Spec) shadedSeries() int {
	curves, differing := s.Curves(), s.differing()
	if _, shared := s.sharedQuantity(); len(curves) == 1 {
		return 0
	} else if !shared || s.comparesStrategies() || len(differing) != 1 {
		return -1
	}
	var values terms.List
	for _, c := range curves {
		t, _ := c.Terms.Find(differing[0])
		values = append(values, t)
	}
	return slices.IndexFunc(values, func(t terms.Term) bool {
		switch t.Def {
		case terms.Elapsed, terms.Time, terms.Vol:
			return !slices.ContainsFunc(values, func(other terms.Term) bool { return nearerToPayoff(other, t) })
		case terms.VolShift, terms.SpotShift:
			return t.Number == 0
		}
		return false
	})
}
