package smile

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/floats"
)

// svi is Gatheral's curve of total variance against k = ln(strike/forward):
// a + tilt·(k − m) + b·√((k − m)² + σ²).
type svi struct{ a, b, tilt, m, sigma float64 }

func (c svi) variance(k float64) float64 {
	k -= c.m
	return c.a + c.tilt*k + c.b*math.Sqrt(k*k+c.sigma*c.sigma)
}

func (c svi) at(k float64) Local {
	k -= c.m
	root := math.Sqrt(k*k + c.sigma*c.sigma)
	return Local{c.a + c.tilt*k + c.b*root, c.tilt + c.b*k/root, c.b * c.sigma * c.sigma / (root * root * root)}
}

// shape is a curve in the terms that the search moves: every value of them
// gives a variance above 0, and like smiles have like shapes at any expiry.
type shape [5]float64

// The terms of a shape. All but the centre are logarithms, and k is in
// at-the-money standard deviations.
const (
	level     = iota // the lowest variance, over the one at the money
	leftWing         // slopes, over the lowest variance
	rightWing        //
	centre
	width
)

func (p shape) curve(deviation float64) svi {
	lowest := deviation * deviation * math.Exp(p[level])
	left, right := lowest*math.Exp(p[leftWing])/deviation, lowest*math.Exp(p[rightWing])/deviation
	sigma := deviation * math.Exp(p[width])
	return svi{a: lowest - sigma*math.Sqrt(left*right), b: (left + right) / 2, tilt: (right - left) / 2, m: deviation * p[centre], sigma: sigma}
}

var (
	gentle = shape{leftWing: -1.5, rightWing: -1.5}
	// starts are a level smile, an index's skew, a commodity's and a sharp one.
	starts = []shape{gentle, {-0.3, -0.3, -1.5, 0.7, 0}, {-0.3, -1.5, -0.3, -0.7, 0}, {-0.1, -0.7, -0.7, 0, -1.2}}
)

// bound is a total variance that a curve should not cross at k.
type bound struct {
	k, variance float64
	isFloor     bool
}

// curveFit is the search for one expiry's curve.
type curveFit struct {
	*Slice
	deviation float64 // at the money, roughly
	shape     shape
	// prior decides what the quotes leave open, with a weight of pull.
	prior  shape
	pull   float64
	bounds []bound
	probes []float64 // where the density is kept from going negative
}

// enoughStrikes settle a curve's five numbers by themselves.
const enoughStrikes = 6

func newCurveFit(s *Slice) *curveFit {
	nearest := slices.Clone(s.Points)
	slices.SortStableFunc(nearest, func(a, b Point) int { return compare(math.Abs(a.k), math.Abs(b.k)) })
	var vols []float64
	for _, p := range nearest[:min(3, len(nearest))] {
		vols = append(vols, p.Mid)
	}
	f := &curveFit{Slice: s, deviation: floats.Median(vols) * math.Sqrt(s.Time), prior: gentle, pull: 0.03}
	for z := -3.0; z <= 3; z += 0.125 {
		f.probes = append(f.probes, f.deviation*math.Sinh(z)*1.5)
	}
	return f
}

// discountWings trusts quotes less as they get further from the money, where
// prices are a tick or two whatever the vol. It drops the furthest, and returns how many.
func (f *curveFit) discountWings() (dropped int) {
	const halfTrusted, furthest = 6, 12 // standard deviations
	for i := range f.Points {
		p := &f.Points[i]
		p.uncertainty *= 1 + math.Pow(p.k/f.deviation/halfTrusted, 4)
	}
	near := slices.DeleteFunc(slices.Clone(f.Points), func(p Point) bool { return math.Abs(p.k) > furthest*f.deviation })
	if len(near) > 0 {
		dropped, f.Points = len(f.Points)-len(near), near
	}
	return dropped
}

// miss is how far the curve is from a quote, in units of its uncertainty.
func (f *curveFit) miss(c svi, p *Point) float64 {
	return (math.Sqrt(c.variance(p.k)/f.Time) - p.Mid) / p.uncertainty
}

// residuals appends the numbers whose squares are to be small.
func (f *curveFit) residuals(p shape, out []float64) []float64 {
	const (
		leastButterfly = 0.02 // leaves room for what lies between the probes
		steepestWing   = 1.9  // Lee's bound is 2
	)
	c, firmness := p.curve(f.deviation), 30*math.Sqrt(float64(len(f.Points)))
	for i := range f.Points {
		// Past two uncertainties a miss counts by its size and not its square, so that one bad quote cannot drag the curve.
		miss := f.miss(c, &f.Points[i])
		out = append(out, miss*math.Sqrt(2/(1+math.Sqrt(1+miss*miss/4))))
	}
	for i := leftWing; i < len(p); i++ {
		out = append(out, f.pull*(p[i]-f.prior[i]))
	}
	out = append(out, 0.03*p[level], firmness*max(0, c.b+math.Abs(c.tilt)-steepestWing))
	for _, k := range f.probes {
		out = append(out, firmness*min(0, c.at(k).butterfly(k)-leastButterfly))
	}
	for _, b := range f.bounds {
		over := c.variance(b.k)/b.variance - 1
		if b.isFloor {
			over = -over
		}
		out = append(out, firmness*max(0, over+0.002))
	}
	return out
}

// search keeps the best of the descents from some shapes. A later one must be
// clearly better, so that rounding cannot choose between two equal ones.
func (f *curveFit) search(from ...shape) {
	least := math.Inf(1)
	for _, start := range from {
		if found, cost := leastSquares(f.residuals, start); cost < 0.99*least-1e-6 {
			f.shape, least = found, cost
		}
	}
	f.curve = f.shape.curve(f.deviation)
}

// fitAlone fits a well-quoted expiry, and returns how many quotes were too far
// from the rest to keep.
func (f *curveFit) fitAlone() (outliers int) {
	const leastOutlier = 0.005 // half a vol point
	f.search(starts...)
	for range 2 {
		var misses []float64
		for i := range f.Points {
			misses = append(misses, math.Abs(f.miss(f.curve, &f.Points[i])))
		}
		limit := max(4, 8*floats.Median(misses))
		kept := slices.DeleteFunc(slices.Clone(f.Points), func(p Point) bool {
			miss := math.Abs(f.miss(f.curve, &p))
			return miss > limit && miss*p.uncertainty > leastOutlier
		})
		if len(kept) == len(f.Points) || len(kept) < enoughStrikes {
			break
		}
		outliers, f.Points = outliers+len(f.Points)-len(kept), kept
		f.search(f.shape, gentle)
	}
	return outliers
}

// fitLike fits an expiry with few quotes, leaning on the shape of another if there is one.
func (f *curveFit) fitLike(model *curveFit) {
	switch {
	case model != nil:
		f.prior, f.pull = model.shape, 1
	case len(f.Points) == 1:
		f.curve = svi{a: f.deviation * f.deviation, sigma: 1}
		f.shape = shape{leftWing: -8, rightWing: -8}
		f.prior = f.shape
		return
	default:
		f.pull = 0.1
	}
	f.search(f.prior)
}

// measure records how well the curve fits.
func (f *curveFit) measure() {
	var squares, weights float64
	for i := range f.Points {
		p := &f.Points[i]
		miss, vol := f.miss(f.curve, p), f.Vol(p.Strike)
		squares, weights = squares+miss*miss, weights+1/(p.uncertainty*p.uncertainty)
		if vol < p.Bid || vol > p.Ask {
			f.Outside++
		}
	}
	f.Error = math.Sqrt(squares / weights)
}
