package book

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market/smile"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A ChainFit is the surface of an underlying on which options are held.
type ChainFit struct {
	*smile.Surface
	Pos    diag.Pos // of its first quote
	Served int      // positions that take their vol from it
	Beyond int      // those of them outside the expiries or strikes that were fitted

	underlying int32
}

// ChainFits lists today's, in the order of the market's rows.
func (r *Risk) ChainFits() []ChainFit {
	d, fits := r.day, slices.Clone(r.day.fits)
	for i := range fits {
		fit := &fits[i]
		for j := range d.Positions {
			if p := &d.Positions[j]; p.Underlying == fit.underlying && d.origins[j] == chainVol {
				if fit.Served++; !fit.spans(p) {
					fit.Beyond++
				}
			}
		}
	}
	return fits
}

func (f *ChainFit) spans(p *holdings.Position) bool {
	at := slices.IndexFunc(f.Slices, func(s *smile.Slice) bool { return s.Time >= f.Years(p.Expiry) })
	if at < 0 || at == 0 && f.Slices[0].Time > f.Years(p.Expiry) {
		return false
	}
	points := f.Slices[at].Points
	return points[0].Strike <= p.Strike && p.Strike <= points[len(points)-1].Strike
}

// chainWarnings names each underlying's first option whose vol is a guess, as its chain has no expiry near its own.
func (d *day) chainWarnings() (warnings diag.List) {
	const month, widest = 31.0 / daysPerYear, 1.5
	for _, fit := range d.fits {
		for i := range d.Positions {
			p := &d.Positions[i]
			if p.Underlying != fit.underlying || d.origins[i] != chainVol {
				continue
			}
			years, end := fit.Years(p.Expiry), fit.Slices[len(fit.Slices)-1]
			if years < end.Time {
				if end = fit.Slices[0]; years > end.Time {
					continue
				}
			}
			if math.Abs(years-end.Time) > month && logGap(years, end.Time) > math.Log(widest) {
				warnings.Add(d.Pos(p), "option %s expires on %s, but the nearest expiry in the chain of %s is %s, so its vol is a guess; download its own expiry too, or give it a vol or a mark",
					diag.Quote(p.ID), p.Expiry, diag.Quote(fit.Underlying), end.Name())
				break
			}
		}
	}
	return warnings
}
