package figure

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/market/smile"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// Chain is the fitted surface that a figure takes its market from.
type Chain struct {
	*smile.Surface
	Rate  float64        // that it was fitted with
	Shown []*smile.Slice // the expiries that a smile figure draws
}

// Yield is the one at which the chain's spot grows to its forward.
func (c *Chain) Yield(years float64) float64 {
	years = max(years, 1e-6)
	return c.Rate - math.Log(c.Forward(years)/c.Spot)/years
}

func (c *Chain) name() string {
	name := "the chain"
	if c.Underlying != "" {
		name = "the " + markup.Literal(c.Underlying) + " chain"
	}
	if c.AsOf != 0 {
		name += " of\u00a0" + c.AsOf.String()
	}
	return name
}

func (s *Spec) states(d *terms.Def) bool { return s.Base.Has(d) || s.Varies(d) }

// VolFromChain reports whether the figure leaves its vols to a chain.
func (s *Spec) VolFromChain() bool {
	return s.Chain != nil && !s.states(terms.Vol) && !s.states(terms.Price)
}

// chainWording says what the figure takes from its chain, if it has one.
func (s *Spec) chainWording() string {
	if s.Chain == nil {
		return ""
	}
	text := "forwards from "
	if s.VolFromChain() && s.reaches(terms.Vol) {
		text = "forwards and vols from "
	}
	if !s.states(terms.Strike) && s.reaches(terms.Strike) {
		text = "struck at the forward; " + text
	}
	return text + s.Chain.name()
}

// inMarket returns an option as a subject, in the chain's market if there is one.
func (s *Spec) inMarket(o sweep.Option) sweep.Subject {
	if s.Chain == nil {
		return o
	}
	return chainOption{o, s.Chain, math.IsNaN(o.Base.Vol) && (len(s.Legs) > 0 || !s.states(terms.Price))}
}

// chainOption is an option whose yield, and its vol and strike if it has none,
// come from a surface. They depend on its strike and expiry alone, so they stay
// as they are when the spot moves or time passes.
type chainOption struct {
	sweep.Option
	chain    *Chain
	needsVol bool
}

func (o chainOption) point(settings []sweep.Setting) bsm.Option {
	at := param.Point{Option: o.Base}
	for _, s := range settings {
		at.Set(param.ID(s.Param), s.Value)
	}
	return at.Option
}

// place fills in what the surface gives, and returns the smile if it gave the vol.
func (o chainOption) place(at bsm.Option) (_ bsm.Option, local smile.Local, onSmile bool) {
	if at.Yield = o.chain.Yield(at.Time); math.IsNaN(at.Strike) {
		at.Strike = o.chain.Forward(at.Time)
	}
	if onSmile = o.needsVol && math.IsNaN(at.Vol); onSmile {
		local = o.chain.At(at.Time, at.Strike)
		at.Vol = local.Vol()
	}
	return at, local, onSmile
}

// Bind implements sweep.Subject, a point at a time.
func (o chainOption) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	if _, err := o.Option.Bind(x, names); err != nil {
		return nil, err
	}
	asked := slices.Clone(names)
	for i, name := range names {
		switch {
		case name == measure.PnL, name == terms.Price.Name && o.needsVol:
			asked[i] = measure.Value
		case name == measure.ImpliedVol && o.needsVol:
			asked[i] = terms.Vol.Name
		}
	}
	asked = append(asked, "forward", terms.Time.Name)
	// The strike, which place always gives, stands as the axis of one point.
	strike := []float64{0}
	row, err := o.Option.Bind(sweep.Axis{Param: sweep.Strike, Values: strike}, asked)
	values := make([][]float64, len(asked))
	for i := range values {
		values[i] = make([]float64, 1)
	}
	var settings []sweep.Setting
	return func(fixed []sweep.Setting, out [][]float64) {
		for j, value := range x.Values {
			settings = append(append(settings[:0], fixed...), sweep.Setting{Param: x.Param, Value: value})
			at, local, onSmile := o.place(o.point(settings))
			strike[0] = at.Strike
			row(append(settings, sweep.Setting{Param: sweep.Yield, Value: at.Yield}, sweep.Setting{Param: sweep.Vol, Value: at.Vol}), values)
			forward, left := values[len(names)][0], values[len(names)+1][0]
			for i, name := range names {
				switch out[i][j] = values[i][0]; {
				case name == measure.PnL:
					out[i][j] -= o.cost(at.Strike)
				case name == "density" && onSmile:
					out[i][j] *= local.DensityFactor(forward, at.Strike, left)
				case name == "prob_itm" && onSmile && at.Type == bsm.Put:
					out[i][j] += local.ExtraBelow(forward, at.Strike, left)
				case name == "prob_itm" && onSmile:
					out[i][j] -= local.ExtraBelow(forward, at.Strike, left)
				}
			}
		}
	}, err
}

// cost is the value at base, which pnl takes off.
func (o chainOption) cost(strike float64) float64 {
	bought := param.Point{Option: o.Base, Price: o.Price}
	bought.Option.Strike = strike
	bought.Option, _, _ = o.place(bought.Option)
	bought.ImplyMissingVol()
	return bought.Option.Value()
}
