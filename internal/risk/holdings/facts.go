package holdings

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// statedFacts gathers a file's Export.
type statedFacts struct {
	Export
	byName, byRoot map[string]int // indexes into Underlyings
	isNoted        []bool         // by quote
	rates          map[string]statedRate
	datedTexts     []string
}

// statedRate is an exchange rate. One worked out from a larger amount has lost less to rounding.
type statedRate struct{ fx, weight float64 }

func (f *statedFacts) noteRate(currency string, fx, weight float64) {
	if currency != "" && fx > 0 && !math.IsInf(fx, 0) && weight > f.rates[currency].weight {
		f.rates[strings.Clone(currency)] = statedRate{fx, weight}
	}
}

func (f *statedFacts) underlying(root string) *Underlying {
	i, ok := f.byName[root]
	if !ok {
		name, futuresRoot := splitContract(strings.Clone(market.IndexOf(root)))
		key := market.RootKey(name)
		if i, ok = f.byRoot[key]; !ok {
			i, f.Underlyings = len(f.Underlyings), append(f.Underlyings, Underlying{Name: name, Root: futuresRoot})
		} else if u := &f.Underlyings[i]; len(name) > len(u.Name) {
			u.Name, u.Root = name, futuresRoot // BRK.B serves options on BRKB, but not the other way round
		}
		f.byName[root], f.byRoot[key] = i, i
	}
	return &f.Underlyings[i]
}

// noteUnderlying records what a holding, or a row of quantity 0, says of its underlying.
func (r *positionReader) noteUnderlying(row *table.Row, p *Position, in instrument, currency string) {
	if p.Underlying >= 0 && p.Quantity != 0 {
		if r.facts.isNoted[p.Underlying] && (p.Type.IsOption() || !p.HasPrice) && !r.at.Has(datafile.SpotColumn) {
			return
		}
		r.facts.isNoted[p.Underlying] = true
	}
	u := r.facts.underlying(in.root)
	u.IsFuture = u.IsFuture || in.onFuture || p.Type == Future
	if u.Currency == "" {
		u.Currency = strings.Clone(currency)
	}
	if u.HeldAt.File == "" && p.Quantity != 0 {
		u.HeldAt = row.Pos(r.at[in.namedIn])
	}
	offer := func(spot float64, source SpotSource, c datafile.Column) {
		if source > u.SpotSource && spot > 0 {
			u.Spot, u.SpotSource, u.SpotPos = spot, source, row.Pos(r.at[c])
		}
	}
	offer(statedNumber(r.spot, row), UnderlyingPriceColumn, datafile.SpotColumn)
	switch {
	case p.Type.IsOption() || !p.HasPrice:
	case p.Quantity == 0:
		offer(p.Price, QuoteRow, datafile.PriceColumn)
	case p.Type == Future:
		offer(p.Price, FuturePrice, datafile.PriceColumn)
	default:
		offer(p.Price, ShareMark, datafile.PriceColumn)
	}
}

// statedNumber is a cell's number, or 0 where it has none that can be read.
func statedNumber(column *table.NumberColumn, row *table.Row) float64 {
	var unheeded diag.List
	value, _ := column.Read(row, &unheeded)
	return value.Number
}

// currencyOf is the currency that row states, or "".
func (r *positionReader) currencyOf(row *table.Row) string {
	if !r.at.Has(datafile.CurrencyColumn) {
		return ""
	}
	return market.ReadCurrency(row, &r.at, new(diag.List))
}

// enterPosition adds a position's stated value, or failing that its mark's, to the ledger.
func (r *positionReader) enterPosition(row *table.Row, p *Position, currency string) {
	if r.ledger.lackValue && !r.at.Has(datafile.CurrencyColumn) {
		return // nothing will be reconciled
	}
	var value float64
	switch units := p.Quantity * p.Multiplier; {
	case r.states(row, datafile.ValueColumn):
		value = statedNumber(r.value, row)
	case p.Type == Future:
	case p.HasPrice:
		value = units * p.Price
		r.ledger.slack += 0.005 * math.Abs(units)
	case r.layout == plain || !r.at.Has(datafile.ValueColumn): // a broker's blank counts as 0 in its total
		r.ledger.lackValue = true
	}
	r.ledger.addPosition(amount{currency, value})
}

// enterCash finds the amount, which some brokers write under another column.
func (r *positionReader) enterCash(row *table.Row) {
	var value float64
	switch {
	case r.states(row, datafile.ValueColumn):
		value = statedNumber(r.value, row)
	case r.hasQuantity(row):
		value = statedNumber(r.quantity, row)
	default:
		for i := max(r.at[r.nameColumn(row)], r.at[datafile.BookColumn]) + 1; i < len(row.Cells) && value == 0; i++ {
			if !slices.Contains(r.at[:], i) || i == r.at[datafile.PriceColumn] {
				value, _ = parseAmount(row.Cell(i))
			}
		}
	}
	r.file.NonData.Cash++
	if hasPrefixFold(r.name(row), "Futures ") {
		r.ledger.addAside(amount{r.currencyOf(row), value})
	} else {
		r.ledger.addCash(amount{r.currencyOf(row), value})
	}
}

func (r *positionReader) enterTotal(row *table.Row) {
	r.file.NonData.Totals++
	if total, ok := r.value.Read(row, new(diag.List)); ok && hasPrefixFold(r.name(row), "Futures ") {
		r.ledger.addAside(amount{r.currencyOf(row), total.Number})
	} else if ok {
		r.ledger.addTotal(amount{r.currencyOf(row), total.Number}, row.Pos(r.at[datafile.ValueColumn]))
	}
}

// export completes the facts once every row is read.
func (r *positionReader) export() Export {
	f := &r.facts
	if r.section == nil {
		return f.Export
	}
	r.settleDate()
	var currencies []string
	for _, a := range slices.Concat(r.ledger.positions, r.ledger.cash, r.ledger.passedIn) {
		if a.currency != "" && !slices.Contains(currencies, a.currency) {
			currencies = append(currencies, a.currency)
		}
		if f.rates[a.currency].fx == 1 {
			f.BaseCurrency = cmp.Or(f.BaseCurrency, a.currency)
		}
	}
	if len(currencies) == 0 {
		f.BaseCurrency = cmp.Or(f.BaseCurrency, r.layout.currency)
	}
	rate := func(currency string) float64 {
		if currency == f.BaseCurrency && currency != "" {
			return 1
		}
		return f.rates[currency].fx
	}
	for i := range f.Underlyings {
		u := &f.Underlyings[i]
		u.Currency = cmp.Or(u.Currency, r.layout.currency)
		u.FX = rate(u.Currency)
	}
	sumsIn, convert := f.BaseCurrency, rate
	if len(currencies) == 1 && (rate(currencies[0]) == 0 || sumsIn == "" && r.ledger.outside.face() == 0 && len(r.ledger.totals) == 0) {
		sumsIn, convert = currencies[0], func(string) float64 { return 0 }
	}
	f.Reconciliation = r.ledger.reconciliation(sumsIn, func(currency string) float64 {
		if currency == "" || currency == sumsIn {
			return 1
		}
		return convert(currency)
	})
	return f.Export
}
