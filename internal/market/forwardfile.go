package market

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

var (
	expiryNames  = synonyms{"expiry", "expiration", "expirydate", "expirationdate", "maturity", "delivery"}
	forwardNames = synonyms{"forward", "forwardprice", "fwd", "settle", "settlement", "settlementprice", "price", "future", "mark", "last", "close"}
)

// ReadForwards reads each quote's forwards, by its index. Of a file with several
// days it takes the latest not after asOf, and gives that as the file's Date.
// Bad input is added to l's problems.
func ReadForwards(l *datafile.Loader, path datafile.Path, quotes []Quote, asOf quantity.Date) (map[int32][]Forward, datafile.File, error) {
	f, err := openTermFile(l, path, ForwardsFile, func(cells []string) bool {
		return underlyingNames.in(cells) >= 0 && expiryNames.in(cells) >= 0 && forwardNames.in(cells) >= 0 && !l.IsPositionsHeader(cells)
	})
	if f == nil {
		return nil, datafile.File{}, err
	}
	names := underlyingNames
	if f.Index("product") == 0 && f.Index("symbol") == 1 { // Cboe's settlement prices, whose symbols are the months'
		names = synonyms{"product"}
	}
	nameAt, expiryAt, priceAt, dateAt := f.column(names), f.column(expiryNames), f.column(forwardNames), f.column(asOfNames)
	if !f.require("write underlying,expiry,forward", nameAt, expiryAt, priceAt) {
		return nil, f.file, nil
	}
	expiries, dates, prices := f.Dates(expiryAt), f.Dates(dateAt), f.Header.Numbers(priceAt, quantity.Number, false)
	tickers, forwards, before := indexed(quotes), map[int32][]Forward{}, len(l.Problems)
	vix, vixFuture := tickers.Find("VIX", false), max(tickers.Find("VX", false), tickers.Find("/VX", false))
	if vix >= 0 && vixFuture < 0 {
		tickers.index("VX", vix)
	}
	f.eachRow(func(row *table.Row) {
		at := f.quoteOf(row, nameAt, tickers)
		f.checkFilled(row, expiryAt)
		expiry, hasExpiry := expiries.Read(row, &l.Problems)
		price, hasPrice := f.number(row, priceAt, prices)
		if dateAt >= 0 && f.checkFilled(row, dateAt) {
			date, _ := dates.Read(row, &l.Problems)
			if f.file.Date == 0 || servesBetter(date, f.file.Date, asOf) {
				f.file.Date = date
				clear(forwards)
			} else if date != f.file.Date {
				return
			}
		}
		switch twin := slices.IndexFunc(forwards[at], func(other Forward) bool { return other.Expiry == expiry }); {
		case at < 0 || !hasExpiry || !hasPrice || expiry < asOf:
		case price.Number <= 0 && quotes[at].Model == bsm.Lognormal:
			l.Problems.Add(row.Pos(priceAt), "forward %g is not positive; write the price, or bachelier under \"model\" in the market file", price.Number)
		case twin >= 0:
			l.Problems.Add(row.Pos(expiryAt), "%s already has a forward for %s, on line %d; keep one", diag.Quote(quotes[at].Underlying), expiry, forwards[at][twin].From.Pos.Line)
		default:
			forwards[at] = append(forwards[at], Forward{expiry, price.Number, Origin{Source: FromForwards, Pos: row.Pos(-1)}})
		}
	})
	var lacking []Quote
	for at := range quotes {
		const widest = 5 // times the spot
		q, listed := &quotes[at], forwards[int32(at)]
		slices.SortFunc(listed, func(a, b Forward) int { return cmp.Compare(a.Expiry, b.Expiry) })
		if f.file.Used += len(listed); listed == nil {
			lacking = append(lacking, *q)
		}
		if i := slices.IndexFunc(listed, func(f Forward) bool { return math.Abs(math.Log(f.Price/q.Spot)) > math.Log(widest) }); i >= 0 && q.Model == bsm.Lognormal {
			l.Warnings.Add(listed[i].From.Pos, "the forward of %.10g is far from the spot of %.10g; check that both are prices in one unit", listed[i].Price, q.Spot)
		}
	}
	f.strays.warn(&l.Warnings, lacking, len(forwards))
	if vix >= 0 && forwards[vix] == nil && forwards[vixFuture] != nil {
		forwards[vix] = forwards[vixFuture]
	}
	if f.file.Used == 0 && len(l.Problems) == before {
		l.Warnings.Add(f.Pos(-1), "no row gives a forward from %s on for an underlying of the book; check the tickers and dates", asOf)
	}
	return forwards, f.file, nil
}

// MoveForwards restates q's forwards, which were those at another spot, for its own.
func (q *Quote) MoveForwards(spot float64) {
	if q.Term == nil {
		return
	}
	t := q.Amend()
	t.Forwards = slices.Clone(t.Forwards)
	for i := range t.Forwards {
		if f := &t.Forwards[i]; q.Model == bsm.Bachelier {
			f.Price += q.Spot - spot
		} else {
			f.Price *= q.Spot / spot
		}
	}
	if t.Smile != nil {
		t.Smile = ScaledSmile{t.Smile, 1, q.Spot / spot}
	}
}
