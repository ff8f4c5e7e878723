package market

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
)

// Stated is what a book's other files say of the market. It fills in what the
// market file leaves out, and never overrides it.
type Stated struct {
	Held         []StatedQuote
	BaseCurrency string // "" when no file tells
	Rates        []ExchangeRates
	// LookUp is asked for each spot that neither the market file nor Held has. It may be nil.
	LookUp func(underlying string) (float64, Origin)
}

// StatedQuote is as much of a market row as the position files reveal.
type StatedQuote struct {
	Underlying, Currency string
	Root                 string // of a future: /ES for /ESH7
	Spot                 float64
	SpotFrom             Origin // Unstated when there is no spot
	IsFuture             bool
	HeldAt               diag.Pos
}

// ExchangeRates are one file's: the worth of each currency in its base currency.
type ExchangeRates struct {
	InBase map[string]float64
	Pos    diag.Pos
}

func (s *Stated) find(underlying string) (StatedQuote, bool) {
	root := RootKey(underlying)
	i := slices.IndexFunc(s.Held, func(q StatedQuote) bool {
		return RootKey(q.Underlying) == root || q.IsFuture && RootKey(q.Underlying) == "/"+root
	})
	if i < 0 {
		return StatedQuote{}, false
	}
	return s.Held[i], true
}

func (s *Stated) spotOf(q StatedQuote) (float64, Origin) {
	if q.SpotFrom.Source == Unstated && s.LookUp != nil {
		return s.LookUp(q.Underlying)
	}
	return q.Spot, q.SpotFrom
}

// exchangeRate is the amount of the report's currency that makes one of another, or 0.
func (m *Market) exchangeRate(currency string) (float64, Origin) {
	if currency == "" || currency == m.Currency {
		return 1, Origin{}
	}
	if i := slices.IndexFunc(m.Quotes, func(q Quote) bool { return q.Currency == currency && q.From.FX.Source == FromMarketFile }); i >= 0 {
		return m.Quotes[i].FX, m.Quotes[i].From.FX
	}
	for _, rates := range m.stated.Rates {
		if from, to := rates.InBase[currency], rates.InBase[m.Currency]; from > 0 && to > 0 {
			return from / to, Origin{Source: FromExport, Pos: rates.Pos}
		}
	}
	return 0, Origin{}
}

// statedCurrency is the report's, where no setting or market row names one. Beside
// a market file, a book in one currency stays in it.
func (m *Market) statedCurrency() string {
	var held []string
	for _, q := range m.stated.Held {
		if q.Currency != "" && !slices.Contains(held, q.Currency) {
			held = append(held, q.Currency)
		}
	}
	if len(held) == 1 && m.File.Path != "" {
		return held[0]
	}
	return cmp.Or(append([]string{m.stated.BaseCurrency}, held...)...)
}

// complete settles the currencies, then adds a quote for each held underlying that
// has no row, where the other files give its spot and exchange rate.
func (r *marketReader) complete() {
	r.settleCurrencies()
	listed := r.Quotes
	for _, held := range r.stated.Held {
		index := r.search(held.Underlying, true)
		if index == NoQuote && held.Root != "" {
			index = r.search(held.Root, true)
		}
		if index >= 0 {
			r.adoptCurrency(&r.Quotes[index], held.Currency)
		} else if index == NoQuote {
			r.addQuote(held, listed)
		}
	}
}

func (r *marketReader) adoptCurrency(q *Quote, currency string) {
	if fx, from := r.exchangeRate(currency); q.Currency == "" && q.From.FX.Source == Unstated && fx > 0 {
		q.Currency, q.FX, q.From.FX = currency, fx, from
	}
}

func (r *marketReader) addQuote(held StatedQuote, listed []Quote) {
	// A root's row with no spot gives the terms of each of its months.
	q := r.spotless[strings.TrimPrefix(TickerKey(held.Root), "/")]
	q.Underlying, q.Currency, q.Pos = held.Underlying, cmp.Or(q.Currency, held.Currency), cmp.Or(q.Pos, held.HeldAt)
	q.Spot, q.From.Spot = r.stated.spotOf(held)
	if q.FX == 0 {
		q.FX, q.From.FX = r.exchangeRate(q.Currency)
	}
	if q.From.Spot.Source == Unstated || q.Spot <= 0 && q.Model == bsm.Lognormal || q.FX == 0 {
		return
	}
	if held.IsFuture {
		q.Asset = bsm.Future
	}
	switch {
	case q.From.Rate.Source != Unstated:
	case r.rateSetting != nil:
		q.Rate, q.From.Rate = *r.rateSetting, Origin{Source: FromSetting}
	default:
		q.Rate, q.From.Rate = r.commonRate(listed, q.Currency)
	}
	r.index(q.Underlying, int32(len(r.Quotes)))
	r.Quotes = append(r.Quotes, q)
}

// commonRate is the rate on which the rows in a currency agree, if they do.
func (m *Market) commonRate(rows []Quote, currency string) (rate float64, from Origin) {
	for _, q := range rows {
		switch {
		case cmp.Or(q.Currency, m.Currency) != cmp.Or(currency, m.Currency) || q.From.Rate.Source == Unstated:
		case from.Source == Unstated:
			rate, from = q.Rate, q.From.Rate
		case q.Rate != rate:
			return 0, Origin{}
		}
	}
	return rate, from
}
