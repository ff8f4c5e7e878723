package exercise

import (
	"math"
	"sync"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/quadrature"
)

// A Premium is the worth of early exercise, with its derivative in the spot, and the spot times
// its second derivative.
type Premium struct{ Value, Slope, Bend float64 }

// A premiumIntegral sums what an exercised put earns, interest on the strike
// less the yield on the asset, over all the times and prices below a boundary.
//
// The integrand is sharp near the boundary and at low vol, in places that
// depend on the spot. So the range is a tree of panels, built as the spots of
// a ladder call for them and shared among those spots.
type premiumIntegral struct {
	boundary
	closes float64 // the integral covers the times left up to this
	root   *panel
}

const panelSamples = 10

var panelRule = sync.OnceValue(func() []quadrature.Node { return quadrature.GaussLegendre(panelSamples) })

// A moment is a time between now and expiry. Its angle runs from 0 to 1, and
// the time left is closes·cos²(angle·π/2).
type moment struct {
	angle, wait, left float64
	width, retreat    float64
}

type panel struct {
	from, to moment
	halves   [2]*panel
	samples  *[panelSamples]premiumSample
}

type premiumSample struct {
	offset, width, perWidth float64 // d2 is (height + offset)·perWidth
	interest, assetWeight   float64 // discounted, and times the quadrature weight
	flow                    float64
}

func newPremiumIntegral(b boundary, closes float64) premiumIntegral {
	p := premiumIntegral{boundary: b, closes: closes}
	p.root = &panel{from: p.moment(0), to: p.moment(1)}
	return p
}

func (p *premiumIntegral) moment(angle float64) moment {
	sine, cosine := math.Sincos(angle * math.Pi / 2)
	m := moment{angle: angle, wait: p.Time - p.closes + p.closes*sine*sine, left: p.closes * cosine * cosine}
	m.width, m.retreat = p.Vol*math.Sqrt(m.wait), p.retreatAt(m.left)
	return m
}

func (p *premiumIntegral) logDrift() float64 { return p.Rate - p.Yield - p.Vol*p.Vol/2 }

// A descent is one spot's walk through the panels.
type descent struct {
	spot, height float64 // height is ln(spot) less the boundary's start
	sum          Premium
	panels       int
}

// panelBudget is far more than any spot needs, unless its numbers have run out of digits.
const panelBudget = 2000

func (p *premiumIntegral) at(logSpot float64) Premium {
	d := descent{spot: math.Exp(min(logSpot, 700)), height: logSpot - p.start}
	p.integrate(p.root, &d)
	if d.panels > panelBudget {
		return undefinedPremium()
	}
	return d.sum
}

func undefinedPremium() Premium { return Premium{math.NaN(), math.NaN(), math.NaN()} }

// integrate adds one panel's share.
func (p *premiumIntegral) integrate(n *panel, d *descent) {
	d2 := p.scoreRange(n, d.height, p.logDrift())
	if d.panels++; d2.low > normal.Reach || d.panels > panelBudget {
		return
	}
	if n.to.angle-n.from.angle > 0x1p-44 && p.rough(n, d.height, d2) {
		if n.halves[0] == nil {
			middle := p.moment((n.from.angle + n.to.angle) / 2)
			halves := [2]panel{{from: n.from, to: middle}, {from: middle, to: n.to}}
			n.halves = [2]*panel{&halves[0], &halves[1]}
		}
		p.integrate(n.halves[0], d)
		p.integrate(n.halves[1], d)
		return
	}
	if n.samples == nil {
		n.samples = p.sample(n)
	}
	p.addSamples(n.samples, d)
}

func (p *premiumIntegral) addSamples(samples *[panelSamples]premiumSample, d *descent) {
	t, sum := normal.Standard(), &d.sum
	for i := range samples {
		s := &samples[i]
		d2 := (d.height + s.offset) * s.perWidth
		d1 := d2 + s.width
		if d2 > 2*normal.Reach {
			continue
		}
		forgone := p.Yield * s.assetWeight * t.CDF(-d1)
		bell := s.assetWeight * t.PDF(d1) * s.perWidth
		sum.Value += s.interest*t.CDF(-d2) - d.spot*forgone
		sum.Slope -= forgone + bell*s.flow
		sum.Bend += bell * (p.Yield + s.flow*d1*s.perWidth)
	}
}

// A scoreRange bounds d1 or d2 over a panel.
type scoreRange struct{ low, high float64 }

// saturated reports whether N is 0 throughout the range, or 1.
func (r scoreRange) saturated() bool { return r.low > normal.Reach || r.high < -normal.Reach }

func (r scoreRange) steep() bool { return !r.saturated() && r.high-r.low > 5 }

// scoreRange relies on the drift and the retreat each being monotonic.
func (p *premiumIntegral) scoreRange(n *panel, height, drift float64) scoreRange {
	low := height + min(drift*n.from.wait, drift*n.to.wait) + min(p.side*n.from.retreat, p.side*n.to.retreat)
	high := height + max(drift*n.from.wait, drift*n.to.wait) + max(p.side*n.from.retreat, p.side*n.to.retreat)
	return scoreRange{min(low/n.from.width, low/n.to.width), max(high/n.from.width, high/n.to.width)}
}

// rough reports whether a panel is too much for one Gauss rule.
func (p *premiumIntegral) rough(n *panel, height float64, d2 scoreRange) bool {
	if d2.steep() || (math.Abs(p.Rate)+math.Abs(p.Yield))*(n.to.wait-n.from.wait) > 4 {
		return true
	}
	d1 := p.scoreRange(n, height, p.logDrift()+p.Vol*p.Vol)
	if d1.saturated() && d2.saturated() {
		return false
	}
	// The width has a square root at wait 0, and the boundary one at expiry.
	return d1.steep() || n.to.wait > 5*n.from.wait || n.from.left > max(5*n.to.left, p.span/6)
}

func (p *premiumIntegral) sample(n *panel) *[panelSamples]premiumSample {
	samples := new([panelSamples]premiumSample)
	angles := n.to.angle - n.from.angle
	for i, node := range panelRule() {
		m := p.moment(n.from.angle + node.At*angles)
		weight := node.Weight * angles * math.Pi * p.closes / 2 * math.Sin(m.angle*math.Pi)
		flow, _ := p.flow(m.retreat)
		samples[i] = premiumSample{
			offset:      p.logDrift()*m.wait + p.side*m.retreat,
			width:       m.width,
			perWidth:    1 / m.width,
			interest:    weight * p.Rate * math.Exp(-p.Rate*m.wait),
			assetWeight: weight * math.Exp(-p.Yield*m.wait),
			flow:        flow,
		}
	}
	return samples
}
