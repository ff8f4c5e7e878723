package smile

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// Arbitrage is a stretch of strikes where the fitted prices offer a free gain.
type Arbitrage struct {
	Slice *Slice
	// Earlier is nil for a butterfly, a negative density. For a calendar it is the
	// expiry before, which has the greater total variance.
	Earlier   *Slice
	Low, High float64 // strikes of Slice
}

func (a Arbitrage) String() string {
	if a.Earlier == nil {
		return fmt.Sprintf("butterfly arbitrage at %s, from strike %.5g to %.5g", a.Slice.Name(), a.Low, a.High)
	}
	return fmt.Sprintf("calendar arbitrage between %s and %s, from strike %.5g to %.5g", a.Earlier.Name(), a.Slice.Name(), a.Low, a.High)
}

// quoted is the range of log-moneyness that has quotes.
func (s *Slice) quoted() (low, high float64) { return s.Points[0].k, s.Points[len(s.Points)-1].k }

// across yields even steps of log-moneyness over the quotes of some slices,
// and at least three standard deviations on each side.
func across(steps int, some ...*Slice) iter.Seq[float64] {
	var from, to float64
	for _, s := range some {
		low, high := s.quoted()
		reach := 3 * math.Sqrt(s.curve.variance(0))
		from, to = min(from, low, -reach), max(to, high, reach)
	}
	return func(yield func(float64) bool) {
		for i := 0; i <= steps && yield(from+(to-from)*float64(i)/float64(steps)); i++ {
		}
	}
}

// keepClearOf refits a curve that crosses its neighbour's where it has no quotes
// of its own, and so was only a guess. Where both are quoted, a crossing is the
// market's, and stays to be reported.
func (f *curveFit) keepClearOf(neighbour *curveFit) {
	low, high := f.quoted()
	theirLow, theirHigh := neighbour.quoted()
	isLater, crosses, before := f.Time > neighbour.Time, false, len(f.bounds)
	for k := range across(40, f.Slice, neighbour.Slice) {
		// Where neither is quoted, the earlier gives way.
		if k >= low && k <= high || isLater && (k < theirLow || k > theirHigh) {
			continue
		}
		b := bound{k, neighbour.curve.variance(k), isLater}
		f.bounds, crosses = append(f.bounds, b), crosses || f.curve.variance(k) < b.variance == isLater
	}
	if !crosses {
		return
	}
	free := *f
	curve, misfit := f.curve, f.misfit()
	// Mending a guess must not cost the quotes their fit.
	if f.search(f.shape); f.misfit() > 1.5*misfit+0.25 {
		f.shape, f.curve, f.bounds = free.shape, curve, f.bounds[:before]
	}
}

// misfit is the mean square of the misses.
func (f *curveFit) misfit() (mean float64) {
	for i := range f.Points {
		miss := f.miss(f.curve, &f.Points[i])
		mean += miss * miss / float64(len(f.Points))
	}
	return mean
}

func findArbitrage(all []*Slice) (found []Arbitrage) {
	const steps, tolerance = 400, 5e-4 // of vol
	scan := func(a Arbitrage, ks iter.Seq[float64], offends func(k float64) bool) {
		if bad := slices.DeleteFunc(slices.Collect(ks), func(k float64) bool { return !offends(k) }); len(bad) > 0 {
			a.Low, a.High = a.Slice.Forward*math.Exp(bad[0]), a.Slice.Forward*math.Exp(bad[len(bad)-1])
			found = append(found, a)
		}
	}
	for i, s := range all {
		scan(Arbitrage{Slice: s}, across(steps, s), func(k float64) bool { return s.curve.at(k).butterfly(k) < 0 })
		if i == 0 {
			continue
		}
		earlier := all[i-1]
		scan(Arbitrage{Slice: s, Earlier: earlier}, across(steps, s, earlier), func(k float64) bool {
			return math.Sqrt(earlier.curve.variance(k)/s.Time) > math.Sqrt(s.curve.variance(k)/s.Time)+tolerance
		})
	}
	return found
}
