package book

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/market/smile"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A namedChain is all the quotes on one underlying.
type namedChain struct {
	*chain.Chain
	key string
}

func chainKey(underlying string) string {
	return strings.TrimPrefix(market.RootKey(market.IndexOf(underlying)), "/")
}

func (t *termLoader) chainOf(underlying string) *chain.Chain {
	key := chainKey(underlying)
	if i := slices.IndexFunc(t.chains, func(c namedChain) bool { return c.key == key }); i >= 0 {
		return t.chains[i].Chain
	}
	return nil
}

// readChains reads the day's chains, or borrows today's, and tells source what they cover.
func (t *termLoader) readChains(ctx context.Context, source *holdings.Source) error {
	if t.own.Chains == nil && t.lender != nil {
		t.chains = t.lender.chains
	} else if t.own.Chains != nil {
		if err := t.readOwnChains(ctx, source); err != nil {
			return err
		}
		source.ChainSpot = func(underlying string) (float64, market.Origin) { return t.chainSpot(ctx, underlying) }
	}
	if t.chains != nil {
		source.HasChain = func(underlying string) bool { return t.chainOf(underlying) != nil }
	}
	return nil
}

func (t *termLoader) readOwnChains(ctx context.Context, source *holdings.Source) error {
	var exports []holdings.Export
	survey := func() (err error) {
		if exports == nil {
			exports, err = holdings.Survey(ctx, source.Positions, t.Options)
		}
		return err
	}
	options := chain.Options{AsOf: source.AsOf, Decimal: t.Options.Decimal, DateOrder: t.Options.DateOrder, Sheet: t.Options.Sheet.Text}
	if source.AsOf == 0 {
		if err := survey(); err != nil {
			return err
		}
		options.AsOf = holdings.StatedDate(exports)
	}
	for _, name := range t.Options.Percent {
		options.Percent = append(options.Percent, name.Text)
	}
	whole := &chain.Chain{}
	for _, path := range t.own.Chains {
		part, err := chain.Read([]datafile.Path{path}, options)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(part.Quotes, func(q chain.Quote) bool { return q.Underlying == "" }) {
			if err := survey(); err != nil {
				return err
			}
			owner := ownerOfChain(path.Name, part, exports)
			if owner == "" {
				return diag.Errorf(part.Quotes[0].Pos, "nothing says whose options these are; name the file after its ticker, or add an \"underlying\" column")
			}
			for i := range part.Quotes {
				if q := &part.Quotes[i]; q.Underlying == "" {
					q.Underlying = owner
				}
			}
		}
		whole.Quotes, whole.Files = append(whole.Quotes, part.Quotes...), append(whole.Files, part.Files...)
		t.Loader.Warnings = append(t.Loader.Warnings, part.Warnings...)
	}
	for _, name := range whole.Underlyings() {
		if t.chainOf(name) == nil {
			t.chains = append(t.chains, namedChain{whole.Of(name), chainKey(name)})
		}
	}
	return nil
}

// ownerOfChain names the underlying of quotes that do not: that of the file's other quotes, the
// held one that is in the file's name, or the only one held. It is "" if that leaves doubt.
func ownerOfChain(path string, c *chain.Chain, exports []holdings.Export) string {
	if c.Underlying != "" {
		return c.Underlying
	}
	stem := "." + market.TickerKey(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))) + "."
	var held, named []string
	for _, e := range exports {
		for _, u := range e.Underlyings {
			if key := chainKey(u.Name); !slices.Contains(held, key) {
				held = append(held, key)
				if strings.Contains(stem, "."+key+".") || strings.Contains(stem, "."+market.TickerKey(u.Name)+".") {
					named = append(named, key)
				}
			}
		}
	}
	for _, candidates := range [][]string{named, held} {
		if len(candidates) == 1 {
			return candidates[0]
		}
	}
	return ""
}

// chainSpot is the spot that a chain states, else its first forward from parity, discounted.
func (t *termLoader) chainSpot(ctx context.Context, underlying string) (float64, market.Origin) {
	c := t.chainOf(underlying)
	if c == nil {
		return 0, market.Origin{}
	}
	from := market.Origin{Source: market.FromChain, Detail: "chain", Pos: diag.Pos{File: c.Quotes[0].Pos.File}}
	if c.Spot > 0 {
		return c.Spot, from
	}
	discount := smile.FlatRate(0)
	if path, _ := t.path(curvePath); path.Name != "" {
		// Its faults are reported when it is attached.
		if curves, _, _ := market.ReadCurves(datafile.NewLoader(t.Options), path, c.AsOf); len(curves) == 1 {
			discount = curves[0].DiscountFactor
		}
	} else if t.Options.Rate != nil {
		discount = smile.FlatRate(*t.Options.Rate)
	}
	surface, err := smile.Fit(ctx, c, smile.Market{Discount: discount, Jobs: t.jobs})
	if err != nil {
		return 0, market.Origin{}
	}
	from.Detail = "put–call parity"
	return surface.Spot, from
}

func (t *termLoader) attachSmiles(ctx context.Context) error {
	isBorrowed, warned := t.own.Chains == nil, false
	used := map[*chain.Chain]bool{}
	for at := range t.Quotes {
		q := &t.Quotes[at]
		c := t.chainOf(q.Underlying)
		// A contract that was sold today is still valued, for P&L explain.
		if used[c] = true; c == nil || t.lastExpiry[at] == 0 && t.lender != nil {
			continue
		}
		pos := c.Quotes[0].Pos
		if q.Model == bsm.Bachelier {
			t.Problems.Add(pos, "a chain gives lognormal vols, and the market file has %s under bachelier; remove one or the other", diag.Quote(q.Underlying))
			continue
		}
		then, ratio := q, 1.0
		if isBorrowed {
			ratio = t.config.sharesFor(q.Underlying, t.AsOf, t.lender.AsOf)
			if now := t.todayOf(q); now != nil {
				then = now
			}
			if !warned {
				warned = true
				t.warn(pos, "the previous day has no chains of its own, so it takes today's vols and P&L explain shows no change in them; set `previous.chains: FILE`, or keep an `archive`")
			}
		}
		surface, err := t.fit(ctx, c, then)
		if problems, isInput := errors.AsType[diag.List](err); isInput {
			t.Problems = append(t.Problems, problems...)
			continue
		} else if err != nil {
			return err
		}
		// The chain's carry goes on the book's spot, but a future's months are prices of their own.
		scale := 1.0
		if q.HasCarry() && !surface.SpotImplied {
			scale = q.Spot / surface.Spot
		} else if isBorrowed {
			scale = q.Spot / then.Spot
		}
		q.Amend().Smile = market.ScaledSmile{Smile: fittedSmile{surface, len(q.Dividends(t.AsOf, math.MaxInt32)) > 0}, Strikes: ratio, Forwards: scale}
		if isBorrowed || t.lastExpiry[at] == 0 {
			continue
		}
		if q.HasCarry() && differs(q.Spot, surface.Spot, usualGap) {
			t.attention.Add(Stale, pos, "%s is at %.6g in its chain but valued at a spot of %.10g; check that both are of one day, and that the chain is its own", diag.Quote(q.Underlying), surface.Spot, q.Spot)
		}
		surface.Underlying, t.Loader.Warnings = q.Underlying, append(t.Loader.Warnings, surface.Warnings...)
		t.fits = append(t.fits, ChainFit{Surface: surface, Pos: pos, underlying: int32(at)})
	}
	for _, c := range t.chains {
		if t.record(c.Files...); !used[c.Chain] && !isBorrowed {
			t.warn(c.Quotes[0].Pos, "the chain of %s is not used, as the book has no such underlying", diag.Quote(c.Underlying))
		}
	}
	return nil
}

// fit lends the quote's spot to a chain that states none.
func (t *termLoader) fit(ctx context.Context, c *chain.Chain, q *market.Quote) (*smile.Surface, error) {
	m := smile.Market{Discount: new(*q).DiscountFactor, Yield: q.Yield, Jobs: t.jobs}
	if !(c.Spot > 0) {
		c = new(*c)
		c.Spot = q.Spot
	}
	if last := slices.MaxFunc(c.Quotes, func(a, b chain.Quote) int { return int(a.Expiry - b.Expiry) }); last.Time > 0 {
		// Where quotes give no forward, the book's own carry must serve.
		carry := newPricer(&holdings.Position{Contract: holdings.Contract{Expiry: last.Expiry}}, q, moment{date: c.AsOf}, 0)
		if q.Asset == bsm.Future {
			m.Yield = carry.Rate
		} else if net := 1 - presentValue(carry.Dividends, carry.Rate)/q.Spot; net > 0 {
			m.Yield = carry.Yield - math.Log(net)/last.Time
		}
	}
	return smile.Fit(ctx, c, m)
}

// A fittedSmile answers by date. Its forwards rest on quotes alone. Cash dividends
// make steps in the forward, so with them none is interpolated.
type fittedSmile struct {
	surface      *smile.Surface
	hasDividends bool
}

func (f fittedSmile) years(expiry holdings.Date) float64 {
	return max(f.surface.Years(expiry), 1.0/daysPerYear/hoursPerDay)
}

func (f fittedSmile) Vol(expiry holdings.Date, strike float64) (float64, bool) {
	return f.surface.ContractVol(f.years(expiry), strike), true
}

func (f fittedSmile) Forward(expiry holdings.Date) (float64, bool) {
	isQuoted := slices.ContainsFunc(f.surface.Slices, func(s *smile.Slice) bool {
		return (s.ForwardFrom == smile.FromParity || s.ForwardFrom == smile.FromFile) && (!f.hasDividends || s.Expiry == expiry)
	})
	return f.surface.Forward(f.years(expiry)), isQuoted
}
