package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/market/smile"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// fitKey is all that a fit depends on, so that figures can share one.
type fitKey struct {
	keys              *chainKeys
	spot, rate, yield float64
}

// chainOf returns the chain that a figure names or inherits, and the base's
// terms that were written beside it or below it, and so are meant for it.
func (l *loader) chainOf(spec *figure.Spec, k *figureKeys) (written yamldoc.At[*chainKeys], meant terms.List) {
	own := cmp.Or(k.base.Value, &baseKeys{})
	switch {
	case spec.OfBook && own.chain.Given:
		l.Problems.Add(own.chain.Pos, "a figure of the book takes the book's market; remove chain or of")
	case spec.OfBook:
	case k.chain.Given:
		return k.chain, own.list
	case own.chain.Given:
		return own.chain, own.list
	case l.file.base.Given:
		return l.file.base.Value.chain, spec.Base
	}
	return written, nil
}

// useChain gives a figure the market of its chain, if it has one. It is not ok
// when the chain cannot be used, of which another figure may have told already.
func (l *loader) useChain(spec *figure.Spec, k *figureKeys) (ok bool) {
	written, meant := l.chainOf(spec, k)
	if !written.Given && spec.Kind == figure.Smile {
		l.Problems.Add(spec.Pos, "a smile figure needs quotes; write chain: FILE")
	}
	if !written.Given {
		return true
	}
	number := func(d *terms.Def) float64 { t, _ := spec.Base.Find(d); return t.Number }
	key := fitKey{written.Value, number(terms.Spot), number(terms.Rate), number(terms.Yield)}
	surface, tried := l.fits[key]
	if !tried && written.OK && written.Value.files.OK {
		surface = l.fit(key, written.Pos)
		l.fits[key] = surface
	}
	if surface == nil {
		return false
	}
	spec.Chain = &figure.Chain{Surface: surface, Rate: key.rate}
	// The yield has served in the fit, and what is only inherited gives way.
	spec.Base = slices.DeleteFunc(slices.Clone(spec.Base), func(t terms.Term) bool {
		return t.Def == terms.Yield || !meant.Has(t.Def) && slices.Contains([]*terms.Def{terms.Spot, terms.Vol, terms.Price, terms.Dividends}, t.Def)
	})
	if !spec.Base.Has(terms.Spot) {
		spec.Base = append(spec.Base, numberTerm(terms.Spot, surface.Spot, written.Pos))
	}
	if yield, ok := meant.Find(terms.Yield); ok && surface.Slices[0].ForwardFrom != smile.FromSpot {
		l.Reader.Warnings.Add(yield.Pos, "the yield is not used, as the chain gives the forwards; remove it")
	}
	switch {
	case spec.Kind.Takes("expiries"):
		spec.Chain.Shown = l.shownExpiries(surface, k.expiries)
	case spec.Kind.Traits().OneVol:
		freezeChain(spec, written.Pos)
	}
	return true
}

func numberTerm(d *terms.Def, number float64, pos diag.Pos) terms.Term {
	return terms.Term{Def: d, Value: quantity.Value{Number: number, Marked: true}, Pos: pos}
}

// freezeChain turns the chain into the one vol and yield that a simulation needs.
func freezeChain(spec *figure.Spec, pos diag.Pos) {
	c, option := spec.Chain, spec.Base.Point().Option
	stated := func(ratio float64) float64 { return math.Round(ratio*1e4) / 1e4 } // the subtitle gives every digit
	if !spec.Base.Has(terms.Strike) {
		option.Strike = option.Spot
	}
	if spec.VolFromChain() {
		spec.Base = append(spec.Base, numberTerm(terms.Vol, stated(c.Vol(option.Time, option.Strike)), pos))
	}
	spec.Base, spec.Chain = append(spec.Base, numberTerm(terms.Yield, stated(c.Yield(option.Time)), pos)), nil
}

// fit is nil for a chain that cannot be used, which adds its problems.
func (l *loader) fit(key fitKey, pos diag.Pos) *smile.Surface {
	k := key.keys
	var paths []datafile.Path
	for _, file := range k.files.Value {
		paths = append(paths, datafile.Path{Name: l.input(file.Value), Pos: file.Pos})
	}
	quotes, err := chain.Read(paths, chain.Options{
		AsOf: k.asOf.Value, Spot: key.spot, Underlying: k.underlying.Value,
		Decimal: k.decimal.Value, DateOrder: k.dateOrder.Value, Sheet: k.sheet.Value, SkipBadRows: k.skipBadRows.Value,
	})
	var surface *smile.Surface
	if err == nil {
		surface, err = smile.Fit(context.Background(), quotes, smile.Market{Discount: smile.FlatRate(key.rate), Yield: key.yield})
	}
	if problems, ok := errors.AsType[diag.List](err); ok {
		l.Problems = append(l.Problems, problems...)
		return nil
	} else if err != nil {
		l.Problems.Add(pos, "the chain cannot be read (%v); check its name and permissions", err)
		return nil
	}
	for _, file := range quotes.Files {
		fmt.Fprintln(l.digest, file.SHA256)
	}
	l.Reader.Warnings = slices.Concat(l.Reader.Warnings, quotes.Skipped.AsSkipped(), quotes.Warnings, surface.Warnings)
	return surface
}

// shownExpiries are those asked for, or else as many as a page holds, evenly spread.
func (l *loader) shownExpiries(surface *smile.Surface, asked yamldoc.At[[]yamldoc.At[quantity.Date]]) (shown []*smile.Slice) {
	const usual = 6
	all := surface.Slices
	if !asked.Given {
		count := min(len(all), usual)
		for i := range count {
			shown = append(shown, all[i*(len(all)-1)/max(count-1, 1)])
		}
		return shown
	}
	var names []string
	for _, s := range all {
		names = append(names, s.Name())
	}
	for _, date := range asked.Value {
		if i := slices.Index(names, date.Value.String()); i >= 0 {
			shown = append(shown, all[i])
		} else if date.OK {
			l.Problems.Add(date.Pos, "the chain has no usable quotes for %s; write %s", date.Value, diag.Or(names))
		}
	}
	return shown
}

// underChain refuses what a chain cannot go with. It returns the check and the
// needs that remain, with stand-ins for what the chain gives at each point.
func (c gridCheck) underChain(needs []need) (gridCheck, []need) {
	if c.spec.Chain == nil {
		return c, needs
	}
	all := slices.Concat(c.spec.Base, c.varied(), slices.Concat(c.spec.Combinations()...))
	for _, leg := range c.spec.Legs {
		all = append(all, leg.Terms...)
	}
	for _, t := range all {
		switch {
		case t.Def == terms.Yield || t.Def == terms.Dividends:
			c.Problems.Add(t.Pos, "the chain's forwards already allow for dividends; remove %s or the chain", t.Def.Name)
		case t.Def == terms.Asset && t.Word == int(bsm.Future):
			c.Problems.Add(t.Pos, "the chain gives each expiry its own forward; remove asset")
		case !c.spec.VolFromChain():
		case t.Def == terms.Model && t.Word == int(bsm.Bachelier):
			c.Problems.Add(t.Pos, "a chain's vols are lognormal; remove model, or write a vol")
		case t.Def == terms.Knock && t.Word != int(bsm.NoKnock):
			c.Reader.Warnings.Add(t.Pos, "a barrier option is valued at its strike's one vol, though its price depends on the whole smile; write a vol to choose another")
		case t.Def == terms.Payoff && (t.Word != int(bsm.Vanilla) || t.Custom != nil):
			c.Reader.Warnings.Add(t.Pos, "this payoff is valued at its strike's one vol, without the smile's slope; build it from legs to get the market's price")
		}
	}
	stood := *c.spec
	stood.Base = append(terms.List{numberTerm(terms.Strike, stood.Chain.Spot, c.spec.Pos)}, stood.Base...)
	if c.spec.VolFromChain() {
		stood.Base = append(stood.Base, numberTerm(terms.Vol, 1, c.spec.Pos))
		needs = slices.DeleteFunc(slices.Clone(needs), func(n need) bool {
			return len(stood.Legs) == 0 && (n.name == measure.ImpliedVol || n.name == terms.Price.Name)
		})
	}
	c.spec = &stood
	return c, needs
}
