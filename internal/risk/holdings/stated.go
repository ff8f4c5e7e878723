package holdings

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// loadAsStated learns the date and the market from the files themselves, then reads the positions in them.
func loadAsStated(ctx context.Context, source Source, options datafile.Options) (*Snapshot, error) {
	exports, err := Survey(ctx, source.Positions, options)
	if err != nil {
		return nil, err
	}
	source.AsOf = cmp.Or(source.AsOf, StatedDate(exports))
	stated := statedMarket(exports)
	var historyErr error
	history := sync.OnceValue(func() (h *market.History) {
		wanted := market.WantedCloses{AsOf: source.AsOf}
		for _, q := range stated.Held {
			wanted.Held = append(wanted.Held, market.Quote{Underlying: q.Underlying, Model: bsm.Bachelier}) // which refuses no price
		}
		h, historyErr = market.ReadCloses(ctx, source.History, wanted, options)
		return cmp.Or(h, new(market.History))
	})
	stated.LookUp = func(underlying string) (float64, market.Origin) {
		if spot, ok := history().CloseOn(underlying, source.AsOf); ok {
			return spot, market.Origin{Source: market.FromHistory, Pos: history().Of(underlying).Pos}
		}
		if source.ChainSpot != nil {
			return source.ChainSpot(underlying)
		}
		return 0, market.Origin{}
	}
	b, err := read(ctx, source, stated, options)
	if err != nil {
		return nil, err
	}
	if problems, isInput := errors.AsType[diag.List](historyErr); isInput {
		b.Problems = append(b.Problems, problems...)
	} else if historyErr != nil {
		return nil, historyErr
	}
	if source.AsOf == 0 && len(b.snapshot.Files) > 0 {
		b.Problems.Add(diag.Pos{File: source.Positions[0].Name}, "neither the file nor its name gives the date of the positions; set `%sas_of: YYYY-MM-DD`", source.Section)
	}
	return b.finish()
}

// StatedDate is the latest of the dates that are stated most firmly, or 0.
func StatedDate(exports []Export) Date {
	var best Export
	for _, e := range exports {
		if e.Date != 0 && cmp.Or(cmp.Compare(e.DateSource, best.DateSource), cmp.Compare(e.Date, best.Date)) > 0 {
			best = e
		}
	}
	return best.Date
}

// statedMarket merges what several exports say of each underlying.
func statedMarket(exports []Export) (stated market.Stated) {
	var merged []Underlying
	byRoot := map[string]int{}
	for _, e := range exports {
		stated.BaseCurrency = cmp.Or(stated.BaseCurrency, e.BaseCurrency)
		rates := market.ExchangeRates{InBase: map[string]float64{e.BaseCurrency: 1}, Pos: diag.Pos{File: e.Path}}
		stated.Rates = append(stated.Rates, rates)
		for _, u := range e.Underlyings {
			rates.InBase[u.Currency] = cmp.Or(rates.InBase[u.Currency], u.FX)
			if i, seen := byRoot[market.RootKey(u.Name)]; seen {
				merged[i].merge(u)
			} else {
				byRoot[market.RootKey(u.Name)], merged = len(merged), append(merged, u)
			}
		}
	}
	for _, u := range slices.DeleteFunc(merged, func(u Underlying) bool { return u.HeldAt.Line == 0 }) {
		q := market.StatedQuote{Underlying: u.Name, Root: u.Root, Currency: u.Currency, IsFuture: u.IsFuture, HeldAt: u.HeldAt}
		if u.SpotSource != NoSpot && u.Spot != 0 {
			q.Spot, q.SpotFrom = u.Spot, market.Origin{Source: market.FromExport, Detail: u.SpotSource.String(), Pos: u.SpotPos}
		}
		stated.Held = append(stated.Held, q)
	}
	return stated
}

func (u *Underlying) merge(other Underlying) {
	if other.SpotSource > u.SpotSource {
		u.Spot, u.SpotSource, u.SpotPos = other.Spot, other.SpotSource, other.SpotPos
	}
	// A quote for BRK.B serves options on BRKB, but not the other way round.
	if len(market.TickerKey(other.Name)) > len(market.TickerKey(u.Name)) {
		u.Name = other.Name
	}
	if u.HeldAt.Line == 0 {
		u.HeldAt = other.HeldAt
	}
	u.Currency, u.IsFuture = cmp.Or(u.Currency, other.Currency), u.IsFuture || other.IsFuture
}

// findUnconverted checks the currency that a broker implies, as checkCurrency does
// one that a row states. With no other, it becomes the report's.
func (b *builder) findUnconverted() {
	for _, e := range b.snapshot.Exports {
		for _, u := range e.Underlyings {
			index := b.market.Find(u.Name, true)
			if index < 0 || u.Currency == "" || u.HeldAt.Line == 0 {
				continue
			}
			q := &b.market.Quotes[index]
			isUnstated := q.Currency == "" && q.From.FX.Source == market.Unstated
			if isUnstated {
				b.market.Currency = cmp.Or(b.market.Currency, u.Currency)
			}
			b.mixesCurrencies = b.mixesCurrencies || u.Currency == b.market.Currency
			isItsRow := func(p diag.Problem) bool { return p.Pos.File == u.HeldAt.File && p.Pos.Line == u.HeldAt.Line }
			if isUnstated && u.Currency != b.market.Currency && !slices.ContainsFunc(b.snapshot.Skipped, isItsRow) {
				b.unconverted.Add(q.Pos, "%s is held in %s at %s, but the report is in %s; write its \"currency\" and \"fx\" here", diag.Quote(q.Underlying), u.Currency, u.HeldAt, b.market.Currency)
			}
		}
	}
}

// warnOfNoRate names the first option on a quote that has no row in the market file and no rate.
func (b *builder) warnOfNoRate() {
	s := b.snapshot
	for i := 0; i < len(s.Positions) && !b.Options.HasCurve; i++ {
		p := &s.Positions[i]
		if q := &s.Quotes[p.Underlying]; p.Type.IsOption() && q.From.Rate.Source == market.Unstated && !b.market.HasRow(p.Underlying) {
			b.Warnings.Add(s.Pos(p), "no file gives an interest rate for %s, so options are valued at 0%%; set one such as `rate: 4%%`", diag.Quote(q.Underlying))
			return
		}
	}
}
