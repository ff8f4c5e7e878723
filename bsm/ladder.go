package bsm

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/internal/floats"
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
		l.logs[i] = floats.WideLog(spot)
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
	var p pricer
	if p.prepare(&o, l.spots) && p.plain() {
		p.plainValues(l, []float64{o.Vol}, out)
		return
	}
	for i, spot := range l.spots {
		out[i] = p.valueAt(spot)
	}
}

// ValuesAtVols is like [Option.ValuesAt] with a vol for each spot, in place of
// o.Vol. An American option finds its boundary once for each run of equal vols.
func (o Option) ValuesAtVols(l *Ladder, vols, out []float64) {
	vols, out = vols[:len(l.spots):len(vols)], out[:len(l.spots):len(out)]
	var p pricer
	o.Vol = 1
	if o.Exercise == European && p.prepare(&o, nil) && p.plainTerms() {
		p.plainValues(l, vols, out)
		return
	}
	for start, end := 0, 0; start < len(vols); start = end {
		for end++; end < len(vols) && vols[end] == vols[start]; {
			end++
		}
		o.Vol = vols[start]
		o.ValuesAt(&Ladder{l.spots[start:end], l.logs[start:end]}, out[start:end])
	}
}

// GreeksAt is like [Option.ValuesAt] for [Option.Greeks].
func (o Option) GreeksAt(l *Ladder, out []Greeks) {
	out = out[:len(l.spots):len(out)]
	var p pricer
	if p.prepare(&o, l.spots) && p.plain() {
		p.plainGreeks(l, out)
		return
	}
	for i, spot := range l.spots {
		out[i] = p.greeksAt(spot)
	}
}

// DerivativesAt is like [Option.ValuesAt] for [Option.Derivatives].
func (o Option) DerivativesAt(l *Ladder, out []Derivatives) {
	var p pricer
	p.prepare(&o, l.spots)
	for i, spot := range l.spots {
		out[i] = p.derivativesAt(spot)
	}
}

// plain reports whether the textbook formulas will do: a lognormal European
// vanilla, wide enough that ln(spot) - ln(strike) has the digits it needs.
func (p *pricer) plain() bool { return p.plainTerms() && isPlainWidth(p.width) }

func (p *pricer) plainTerms() bool {
	return p.Payoff == Vanilla && p.Model == Lognormal && p.Custom == nil && !p.early && p.dividends == 0 &&
		p.Knock == NoKnock && p.Steps == 0 && p.Strike > 1e-12 && p.Strike < 1e12
}

const narrowestPlain, widestPlain = 1e-3, 20

func isPlainWidth(width float64) bool { return width > narrowestPlain && width < widestPlain }

// plainAt reports whether they will still do beyond the normal table, given
// the scores times the sign. Out of the money, the difference of the two legs
// magnifies rounding by the cube of the score over the width.
func (p *pricer) plainAt(d1, d2 float64) bool {
	const underflowing = 36
	return math.Abs(d1) < underflowing && math.Abs(d2) < underflowing && -d1*d1*d1 < 1e6*p.width
}

// A plainFormula is what the textbook formula holds constant over spots and vols.
// The discounts carry the sign.
type plainFormula struct{ sign, widthPerVol, offset, asset, cash float64 }

// plainValues takes a vol for each spot, or one for all.
func (p *pricer) plainValues(l *Ladder, vols, out []float64) {
	t, w := normal.Standard(), p.sign
	f := plainFormula{w, p.widthPerVol, p.drift - math.Log(p.Strike), w * p.assetDiscount, w * p.Strike * p.discount}
	tried, finished := f.inFours(t, l, vols, out)
	if finished {
		return
	}
	for i, spot := range l.spots {
		if tried && !math.IsNaN(out[i]) {
			continue
		}
		p.setVol(vols[min(i, len(vols)-1)])
		d1 := (l.logs[i] + (f.offset + p.width*p.width/2)) * (w / p.width)
		d2 := d1 - w*p.width
		i1, u1 := normal.Locate(d1)
		i2, u2 := normal.Locate(d2)
		switch {
		case !isPlainWidth(p.width):
			p.valid = p.faultBesideSpot() == nil
			out[i], p.valid = p.valueAt(spot), true
		case i1 < normal.CellCount && i2 < normal.CellCount:
			out[i] = f.asset*spot*t[i1].CDF(u1) - f.cash*t[i2].CDF(u2)
		case p.plainAt(d1, d2):
			out[i] = f.asset*spot*t.CDF(d1) - f.cash*t.CDF(d2)
		default:
			out[i] = p.valueAt(spot)
		}
	}
}

func (p *pricer) plainGreeks(l *Ladder, out []Greeks) {
	t, w := normal.Standard(), p.sign
	slope, width := w/p.width, w*p.width
	offset := p.drift + p.width*p.width/2 - math.Log(p.Strike)
	asset, cash := w*p.assetDiscount, w*p.Strike*p.discount
	payout, decay := p.payout(), p.Vol/(2*p.widthPerVol)
	spots, out := l.spots[:len(l.logs)], out[:len(l.logs)]
	for i, logSpot := range l.logs {
		d1 := (logSpot + offset) * slope
		d2 := d1 - width
		i1, u1 := normal.Locate(d1)
		i2, u2 := normal.Locate(d2)
		var n1, n2, density float64
		switch {
		case i1 < normal.CellCount && i2 < normal.CellCount:
			n1, n2, density = t[i1].CDF(u1), t[i2].CDF(u2), t[i1].PDF(u1)
		case p.plainAt(d1, d2):
			n1, n2, density = t.CDF(d1), t.CDF(d2), t.PDF(d1)
		default:
			out[i] = p.greeksAt(spots[i])
			continue
		}
		spot, bell := spots[i], p.assetDiscount*density
		shares, loan := asset*n1*spot, cash*n2
		g := &out[i]
		g.Value = shares - loan
		g.Delta = asset * n1
		g.Gamma = bell / (spot * p.width)
		g.Theta = payout*shares - p.Rate*loan - bell*spot*decay
		g.Vega = bell * spot * p.widthPerVol
		g.Rho = p.Time * loan
		if p.Asset == Future {
			g.Rho = -p.Time * g.Value
		}
	}
}
