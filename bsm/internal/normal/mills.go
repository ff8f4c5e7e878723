package normal

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Mills' ratio R(x) = N(-x)/n(x) carries the normal tail without its
// exponential, so that prices far out of the money keep their digits.

// FarTail is where Laplace's continued fraction for R becomes short.
const FarTail = 7

func fractionDepth(x float64) float64 { return math.Ceil(4 + 100/x) }

// Mills returns R(x) and its negated slope 1 - x·R(x), for x ≥ -1.
func Mills(x float64) (ratio, slope float64) {
	if x < FarTail {
		t := Standard()
		ratio = t.CDF(-x) / t.PDF(x)
		return ratio, 1 - x*ratio
	}
	rest := 0.0
	for k := fractionDepth(x); k > 0; k-- {
		rest = k / (x + rest)
	}
	ratio = 1 / (x + rest)
	return ratio, ratio * rest
}

// NarrowHalfWidth is the half-width below which subtracting two values of R
// or N loses too many digits.
const NarrowHalfWidth = 0.1

// MillsDrop returns R(mid-half) - R(mid+half) without cancellation. It needs
// mid ≥ 0, and either a narrow half or mid-half ≥ FarTail.
func MillsDrop(mid, half float64) float64 {
	if near, far := mid-half, mid+half; near >= FarTail {
		// The two continued fractions are subtracted level by level.
		var restNear, restFar, drop float64
		for k := fractionDepth(near); k > 0; k-- {
			a, b := 1/(near+restNear), 1/(far+restFar)
			restNear, restFar, drop = k*a, k*b, k*(2*half-drop)*a*b
		}
		return (2*half - drop) / (near + restNear) / (far + restFar)
	}
	// The odd terms of R's Taylor series about mid. Up to sign, its
	// derivatives obey m[k+1] = k·m[k-1] - mid·m[k].
	even, odd := Mills(mid)
	power := 2 * half
	sum := power * odd
	for k := 1.0; k < 15; k += 2 {
		even = k*even - mid*odd
		odd = (k+1)*odd - mid*even
		power *= half * half / ((k + 1) * (k + 2))
		if power < 1e-17*half {
			break
		}
		sum += power * odd
	}
	return sum
}

// MillsExpansion expands R about x ≥ FarTail. Each level of the continued
// fraction is the ratio of one derivative to the last.
func MillsExpansion(x float64) (e taylor.Expansion) {
	rest := 0.0
	for k := int(fractionDepth(x)) + len(e); k > 0; k-- {
		if rest = float64(k) / (x + rest); k < len(e) {
			e[k] = -rest / float64(k)
		}
	}
	e[0] = 1 / (x + rest)
	for k := 1; k < len(e); k++ {
		e[k] *= e[k-1]
	}
	return e
}
