package bsm

import (
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// A pricer sends each spot of one option to the method that values it.
type pricer struct {
	american
	escrowed *escrowed // takes over for American exercise with cash dividends
	valid    bool      // apart from the spot
	early    bool      // early exercise may be worth something
}

// prepare reports whether the option is valid apart from its spot. The
// spots are those that will be asked for, if there are several.
func (p *pricer) prepare(o *Option, spots []float64) bool {
	o.split(&p.valuation)
	if p.valid = p.faultBesideSpot() == nil; p.valid {
		p.european.prepare()
		p.early = p.Exercise == American && (p.Time == 0 || p.unitPut().Exercisable())
		if p.Exercise == American && p.dividends > 0 && !p.onTree() {
			p.escrowed = newEscrowed(p.valuation, spots)
		}
	}
	return p.valid
}

func (p *pricer) admits(spot float64) bool {
	return p.valid && floats.Finite(spot) && (p.Model == Bachelier || spot >= p.dividends)
}

func (p *pricer) valueAt(spot float64) float64 {
	switch {
	case !p.admits(spot):
		return math.NaN()
	case p.Knock != NoKnock:
		return p.barrier(spot).value()
	case p.onTree():
		return p.treeValue(spot)
	case p.Custom != nil:
		return p.customValue(spot)
	case p.escrowed != nil:
		return p.escrowed.value(spot)
	case p.early:
		return p.american.value(spot)
	}
	return p.european.value(spot)
}

func (p *pricer) greeksAt(spot float64) Greeks {
	switch {
	case !p.admits(spot):
		return undefinedGreeks()
	case p.Knock != NoKnock:
		return p.barrier(spot).greeks()
	case p.onTree():
		return p.treeGreeks(spot)
	case p.Custom != nil:
		d := p.customDerivatives(spot, false)
		return d.greeks()
	case p.escrowed != nil:
		return p.escrowed.greeks(spot).tidy()
	case p.early:
		return p.american.greeks(spot).tidy()
	}
	return p.european.greeks(spot)
}

func (p *pricer) derivativesAt(spot float64) Derivatives {
	switch {
	case !p.admits(spot):
		return undefinedDerivatives()
	case p.Knock != NoKnock:
		return p.barrier(spot).derivatives()
	case p.onTree():
		return americanGreeks{p.treeGreeks(spot), math.NaN(), math.NaN()}.derivatives()
	case p.Custom != nil:
		return p.customDerivatives(spot, true)
	case p.escrowed != nil:
		return p.escrowed.greeks(spot).derivatives()
	case p.Exercise == American:
		return p.american.greeks(spot).derivatives()
	}
	return p.european.derivatives(spot)
}
