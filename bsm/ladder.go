package bsm

import (
	"math"
	"slices"
)

// A Ladder is a list of spots prepared for evaluating many options. It never
// changes, so goroutines may share it.
type Ladder struct {
	spots, logs []float64
}

// NewLadder returns a ladder of a copy of spots, which may be in any order.
func NewLadder(spots []float64) *Ladder {
	l := &Ladder{spots: slices.Clone(spots), logs: make([]float64, len(spots))}
	for i, spot := range spots {
		l.logs[i] = wideLog(spot)
	}
	return l
}

// ValuesAt sets out[i] to the value at the ladder's i-th spot, or to NaN if
// the option is invalid there. It ignores o.Spot, and panics if out is shorter
// than the ladder. The results are those of [Option.Value], to rounding.
//
// Closed forms do not allocate, and an American option finds its exercise
// boundary once for all the spots.
func (o Option) ValuesAt(l *Ladder, out []float64) {
	out = out[:len(l.spots):len(out)]
	var e evaluator
	if e.prepare(&o) && e.plain() {
		e.plainValues(l, out)
		return
	}
	for i, spot := range l.spots {
		out[i] = e.valueAt(spot)
	}
}

// GreeksAt is like [Option.ValuesAt] for [Option.Greeks].
func (o Option) GreeksAt(l *Ladder, out []Greeks) {
	out = out[:len(l.spots):len(out)]
	var e evaluator
	if e.prepare(&o) && e.plain() {
		e.plainGreeks(l, out)
		return
	}
	for i, spot := range l.spots {
		out[i] = e.greeksAt(spot)
	}
}

// DerivativesAt is like [Option.ValuesAt] for [Option.Derivatives].
func (o Option) DerivativesAt(l *Ladder, out []Derivatives) {
	var e evaluator
	e.prepare(&o)
	for i, spot := range l.spots {
		out[i] = e.derivativesAt(spot)
	}
}

// plain reports whether the textbook formulas will do: a lognormal European
// vanilla, wide enough that ln(spot) - ln(strike) has the digits it needs.
func (e *evaluator) plain() bool {
	return e.Payoff == Vanilla && e.Model == Lognormal && e.Custom == nil && !e.early && e.dividends == 0 &&
		e.width > 1e-3 && e.width < 20 && e.Strike > 1e-12 && e.Strike < 1e12
}

// plainAt reports whether they will still do beyond the normal table, given
// the scores times the sign. Out of the money, the difference of the two legs
// magnifies rounding by the cube of the score over the width.
func (e *evaluator) plainAt(d1, d2 float64) bool {
	const underflowing = 36
	return math.Abs(d1) < underflowing && math.Abs(d2) < underflowing && -d1*d1*d1 < 1e6*e.width
}

func (e *evaluator) plainValues(l *Ladder, out []float64) {
	t, w := normals(), e.sign
	slope, width := w/e.width, w*e.width
	offset := e.drift + e.width*e.width/2 - math.Log(e.Strike)
	asset, cash := w*e.assetDiscount, w*e.Strike*e.discount
	spots, out := l.spots[:len(l.logs)], out[:len(l.logs)]
	for i, logSpot := range l.logs {
		d1 := (logSpot + offset) * slope
		d2 := d1 - width
		i1, u1 := locate(d1)
		i2, u2 := locate(d2)
		switch {
		case i1 < cellCount && i2 < cellCount:
			out[i] = asset*spots[i]*t[i1].cdf(u1) - cash*t[i2].cdf(u2)
		case e.plainAt(d1, d2):
			out[i] = asset*spots[i]*t.cdf(d1) - cash*t.cdf(d2)
		default:
			out[i] = e.valueAt(spots[i])
		}
	}
}

func (e *evaluator) plainGreeks(l *Ladder, out []Greeks) {
	t, w := normals(), e.sign
	slope, width := w/e.width, w*e.width
	offset := e.drift + e.width*e.width/2 - math.Log(e.Strike)
	asset, cash := w*e.assetDiscount, w*e.Strike*e.discount
	payout, decay := e.payout(), e.Vol/(2*e.widthPerVol)
	spots, out := l.spots[:len(l.logs)], out[:len(l.logs)]
	for i, logSpot := range l.logs {
		d1 := (logSpot + offset) * slope
		d2 := d1 - width
		i1, u1 := locate(d1)
		i2, u2 := locate(d2)
		var n1, n2, density float64
		switch {
		case i1 < cellCount && i2 < cellCount:
			n1, n2, density = t[i1].cdf(u1), t[i2].cdf(u2), t[i1].pdf(u1)
		case e.plainAt(d1, d2):
			n1, n2, density = t.cdf(d1), t.cdf(d2), t.pdf(d1)
		default:
			out[i] = e.greeksAt(spots[i])
			continue
		}
		spot, bell := spots[i], e.assetDiscount*density
		shares, loan := asset*n1*spot, cash*n2
		g := &out[i]
		g.Value = shares - loan
		g.Delta = asset * n1
		g.Gamma = bell / (spot * e.width)
		g.Theta = payout*shares - e.Rate*loan - bell*spot*decay
		g.Vega = bell * spot * e.widthPerVol
		g.Rho = e.Time * loan
		if e.Asset == Future {
			g.Rho = -e.Time * g.Value
		}
	}
}
