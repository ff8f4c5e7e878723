// Package passage gives the chances that a Brownian motion with drift touches
// a barrier, over any kind of Taylor number.
package passage

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// A Walk starts at Start, above a barrier at 0, and by its end has drifted by
// Drift. Both are in standard deviations of its end.
type Walk[T taylor.Number[T]] struct{ Start, Drift T }

// A Band is the ends between two levels. An infinite level leaves it open.
type Band[T taylor.Number[T]] struct{ Low, High T }

// Ends is the chance of ending in the band, touched or not.
func (w Walk[T]) Ends(b Band[T]) (chance T) {
	centre := w.Start.Plus(1, w.Drift)
	return b.between(centre, func(level T, side float64) T { return cdf(centre.Plus(-1, level).Scale(side)) })
}

// TouchesAndEnds is the chance of touching the barrier and then ending in a band
// above it. By reflection that is e^(−2·Start·Drift) times the chance from −Start.
func (w Walk[T]) TouchesAndEnds(b Band[T]) T {
	centre, mirrored := w.Drift.Plus(1, w.Start), w.Drift.Plus(-1, w.Start)
	weight := w.Start.Mul(w.Drift).Scale(-2)
	return b.between(mirrored, func(level T, side float64) T {
		return weighted(weight, mirrored.Plus(-1, level).Scale(side), func() T {
			miss := centre.Plus(-1, level)
			return miss.Mul(miss).Scale(-0.5).Plus(-2, w.Start.Mul(level))
		})
	})
}

// between subtracts the tails beyond the band's two levels, on the side of the
// centre where they are small. A side is +1 above a level and -1 below it.
func (b Band[T]) between(centre T, tail func(level T, side float64) T) (chance T) {
	near, far, side := b.Low, b.High, 1.0
	if !(near.Value() < far.Value()) {
		return chance
	}
	if centre.Value() > far.Value() || math.IsInf(near.Value(), -1) {
		near, far, side = far, near, -1
	}
	if math.IsInf(near.Value(), 0) {
		return chance.WithValue(1)
	}
	if chance = tail(near, side); math.IsInf(far.Value(), 0) {
		return chance
	}
	return chance.Plus(-1, tail(far, side))
}

func cdf[T taylor.Number[T]](d T) T {
	t, x := normal.Standard(), d.Value()
	return d.Compose(normal.CDFExpansion(x, t.CDF(x), t.PDF(x)))
}

// underflow is the exponent below which a power of e is 0.
const underflow = -745

// weighted is e^weight·N(d). Far in the tail the first factor overflows as the
// second underflows, so it takes joint, which is weight − d²/2 worked out
// without subtracting.
func weighted[T taylor.Number[T]](weight, d T, joint func() T) (product T) {
	if d.Value() > -normal.FarTail {
		if weight.Value() < underflow {
			return product
		}
		return taylor.Exp(weight).Mul(cdf(d))
	}
	exponent := joint()
	if exponent.Value() < underflow {
		return product
	}
	return taylor.Exp(exponent).Mul(d.Scale(-1).Compose(normal.MillsExpansion(-d.Value()))).Scale(normal.InvSqrt2Pi)
}

// PaidAtTouch is the worth of 1 paid at the first touch, if that comes before
// the end. Interest is the rate times the whole time.
func (w Walk[T]) PaidAtTouch(interest T) T {
	joint := func() T {
		centre := w.Start.Plus(1, w.Drift)
		return centre.Mul(centre).Scale(-0.5).Plus(-1, interest)
	}
	square := w.Drift.Mul(w.Drift).Plus(2, interest)
	if square.Value() < 0.25 {
		return w.touchSeries(square, joint())
	}
	root := square.Sqrt()
	// One of root ± drift cancels, and comes from their product.
	sum, difference := root.Plus(1, w.Drift), root.Plus(-1, w.Drift)
	if w.Drift.Value() < 0 {
		sum = interest.Scale(2).Div(difference)
	} else {
		difference = interest.Scale(2).Div(sum)
	}
	early := weighted(w.Start.Mul(sum).Scale(-1), root.Plus(-1, w.Start), joint)
	return early.Plus(1, weighted(w.Start.Mul(difference), root.Plus(1, w.Start).Scale(-1), joint))
}

// touchSeries serves where the closed form's root is small, which would spoil
// derivatives, or imaginary, as at negative rates. It expands e^(−square·t/2)
// under the density of the time t at which a walk with no drift first touches.
// That density's moments up to the end are linked by parts.
func (w Walk[T]) touchSeries(square, joint T) T {
	weight, startSquared := w.Start.Mul(w.Drift).Scale(-1), w.Start.Mul(w.Start)
	moment := weighted(weight, w.Start.Scale(-1), func() T { return weight.Plus(-0.5, startSquared) }).Scale(2)
	if moment.Value() == 0 {
		return moment
	}
	edge := taylor.Exp(joint.Plus(0.5, square)).Mul(w.Start).Scale(2 * normal.InvSqrt2Pi)
	var power T
	sum, power := moment, power.WithValue(1)
	// Each order of derivative needs a term more than the value does.
	for k, size, spare := 1.0, 1.0, taylor.MaxOrder; spare > 0; k++ {
		moment = edge.Plus(-1, startSquared.Mul(moment)).Scale(1 / (2*k - 1))
		power = power.Mul(square).Scale(-0.5 / k)
		sum = sum.Plus(1, power.Mul(moment))
		if size *= math.Abs(square.Value()) / (2 * k); size < 1e-17 {
			spare--
		}
	}
	return sum
}
