package market

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

var (
	tenorNames    = synonyms{"tenor", "term", "maturity", "time", "years"}
	zeroRateNames = synonyms{"zerorate", "zero", "rate", "spotrate"}
	treasuryTenor = regexp.MustCompile(`(?i)^(\d+(?:[.,]\d+)?)[ _]*(wk|week|mo|month|yr|year)s?$`)
	fredTenor     = regexp.MustCompile(`(?i)^DGS(\d+)(MO)?$`)
)

// ReadCurves reads a table of zero rates or the US Treasury's par yields, as they
// stood on a day. A file whose rows are all later gives its earliest, so the caller
// must check each Date. Bad input is added to l's problems.
func ReadCurves(l *datafile.Loader, path datafile.Path, asOf quantity.Date) ([]*Curve, datafile.File, error) {
	f, err := openTermFile(l, path, CurveFile, func(cells []string) bool {
		return isTreasuryHeader(cells) || tenorNames.in(cells) >= 0 && zeroRateNames.in(cells) >= 0
	})
	if f == nil {
		return nil, datafile.File{}, err
	}
	before, read := len(l.Problems), f.readZeroRates
	if isTreasuryHeader(f.Names) {
		read = f.readParYields
	}
	curves := read(asOf)
	if len(l.Problems) > before {
		return nil, f.file, nil
	}
	if len(curves) == 0 {
		l.Problems.Add(f.Pos(-1), "there are no rates below this header; add some")
	}
	return curves, f.file, nil
}

func isTreasuryHeader(cells []string) bool {
	return asOfNames.in(cells) >= 0 && slices.ContainsFunc(cells, func(name string) bool {
		_, ok := parTenor(name)
		return ok
	})
}

// parTenor reads the Treasury's "3 Mo", and DGS3MO or DGS10, as FRED calls the same yields.
func parTenor(name string) (years float64, ok bool) {
	parts := treasuryTenor.FindStringSubmatch(name)
	if parts == nil {
		if parts = fredTenor.FindStringSubmatch(name); parts == nil {
			return 0, false
		}
	}
	count, _ := strconv.ParseFloat(strings.Replace(parts[1], ",", ".", 1), 64)
	return count / map[string]float64{"w": 365.0 / 7, "m": 12, "y": 1}[strings.ToLower(cmp.Or(parts[2], "y")[:1])], true
}

// servesBetter reports whether a row of one date is to be preferred, on asOf, to one of another.
func servesBetter(date, other, asOf quantity.Date) bool {
	if other > asOf {
		return date < other
	}
	return date > other && date <= asOf
}

func (f *termFile) readZeroRates(asOf quantity.Date) (curves []*Curve) {
	const longest = 100 // years
	tenorAt, rateAt, currencyAt, dateAt := f.column(tenorNames), f.column(zeroRateNames), f.column(currencyNames), f.column(synonyms{"asof", "date"})
	if !f.require("write tenor,rate, or use the US Treasury's daily par yield curve rates", tenorAt, rateAt) {
		return nil
	}
	at, _ := f.MarketWords.Locate(nil)
	at[datafile.RateColumn], at[datafile.CurrencyColumn] = rateAt, currencyAt
	tenors, rates, dates := f.Header.Numbers(tenorAt, quantity.Time, false), f.Loader.Numbers(f.Header, &at, datafile.RateColumn), f.Dates(dateAt)
	f.eachRow(func(row *table.Row) {
		tenor, hasTenor := quantity.Value{Number: 1.0 / 365}, true
		if !slices.Contains([]string{"on", "overnight"}, table.Key(row.Cell(tenorAt))) {
			tenor, hasTenor = f.number(row, tenorAt, tenors)
		}
		rate, hasRate := f.number(row, rateAt, rates)
		if hasTenor && (tenor.Number < 0 || tenor.Number > longest) {
			f.Problems.Add(row.Pos(tenorAt), "a tenor of %g years is not from 0 to %d; write one with its unit, such as 30d, 6m or 2y", tenor.Number, longest)
		}
		if err := quantity.CheckRate("rate", rate); err != nil {
			f.Problems.Add(row.Pos(rateAt), "%v, or put %% in the header", err)
		} else if math.Abs(rate.Number) > 2 {
			f.Problems.Add(row.Pos(rateAt), "a rate of %g%% is most likely a slip; check its unit", 100*rate.Number)
		}
		date, _ := dates.Read(row, &f.Problems)
		own := &Curve{Currency: ReadCurrency(row, &at, &f.Problems), Date: date, Pos: row.Pos(-1)}
		switch i := slices.IndexFunc(curves, func(c *Curve) bool { return c.Currency == own.Currency }); {
		case !hasTenor || !hasRate:
			return
		case i < 0:
			curves = append(curves, own)
		case curves[i].Date == date:
			own = curves[i]
		case date == 0 || curves[i].Date == 0:
			f.Problems.Add(row.Pos(dateAt), "some of this curve's rows have a date and some have none; date them all")
		case servesBetter(date, curves[i].Date, asOf):
			curves[i] = own
		}
		years := max(tenor.Number, 1e-9)
		if slices.ContainsFunc(own.Pillars, func(p Pillar) bool { return math.Abs(p.Years-years) < 1e-9 }) {
			f.Problems.Add(row.Pos(tenorAt), "the tenor %s is listed twice; keep one, or give each curve its \"currency\"", diag.Quote(row.Cell(tenorAt)))
		}
		own.Pillars = append(own.Pillars, Pillar{years, rate.Number})
	})
	for _, c := range curves {
		slices.SortFunc(c.Pillars, func(a, b Pillar) int { return cmp.Compare(a.Years, b.Years) })
		f.file.Used += len(c.Pillars)
	}
	return curves
}

// readParYields bootstraps one row. A tenor that it leaves empty is interpolated.
func (f *termFile) readParYields(asOf quantity.Date) []*Curve {
	type tenor struct {
		years  float64
		at     int
		yields *table.NumberColumn
	}
	var tenors []tenor
	for at, name := range f.Names {
		if years, ok := parTenor(name); ok {
			if years == 0 || years > 100 || slices.ContainsFunc(tenors, func(t tenor) bool { return t.years == years }) {
				f.Problems.Add(f.Pos(at), "the tenor %s is repeated or out of range; remove the column", diag.Quote(name))
				return nil
			}
			tenors, f.used = append(tenors, tenor{years, at, f.Header.Numbers(at, quantity.Ratio, true)}), append(f.used, at)
		}
	}
	slices.SortFunc(tenors, func(a, b tenor) int { return cmp.Compare(a.years, b.years) })
	dateAt := f.column(asOfNames)
	dateOf := f.americanDates(dateAt)
	isFilled := func(row *table.Row, t tenor) bool { return row.Value(t.at) != "" && row.Value(t.at) != "." } // FRED's gap
	var best *table.Row
	c := &Curve{Currency: "USD", FromPar: true}
	f.eachRow(func(row *table.Row) {
		// A holiday's row has no yields.
		if !slices.ContainsFunc(tenors, func(t tenor) bool { return isFilled(row, t) }) || !f.checkFilled(row, dateAt) {
			return
		}
		if date, ok := dateOf(row, &f.Problems); ok && (best == nil || servesBetter(date, c.Date, asOf)) {
			best, c.Date, c.Pos = row.Clone(), date, row.Pos(-1)
		}
	})
	if best == nil {
		return nil
	}
	// Yields have all been near 0, but never at five years, and are published to a basis point.
	allTiny, unlikePercent := true, false
	for _, t := range tenors {
		const highest, tiny, basisPoint = 0.3, 0.0015, 1e-4
		if !isFilled(best, t) {
			continue
		}
		yield, ok := t.yields.Read(best, &f.Problems)
		allTiny = allTiny && math.Abs(yield.Number) < tiny && !strings.Contains(best.Value(t.at), "%")
		unlikePercent = unlikePercent || yield.Number != 0 && t.years >= 5 || math.Abs(math.Remainder(yield.Number, basisPoint)) > 1e-9
		if ok && (math.Abs(yield.Number) > highest || !c.addPar(t.years, yield.Number)) {
			f.Problems.Add(best.Pos(t.at), "a par yield of %.6g%% at %s cannot be part of this curve; correct it, or empty the cell", 100*yield.Number, f.Names[t.at])
			return nil
		}
	}
	if allTiny && unlikePercent {
		f.Problems.Add(c.Pos, "these yields look like fractions, and par yields are in percent; write 4.3 for 0.043, or add %% to each")
	}
	if len(c.Pillars) > 0 && c.Pillars[0].Years > 1 {
		f.Problems.Add(c.Pos, "the shortest yield is at %g years, as in the Treasury's real or long-term rates; download the daily par yield curve rates", c.Pillars[0].Years)
	}
	f.file.Layout, f.file.Used = "US Treasury par yields", 1
	return []*Curve{c}
}

// CurveFor picks the curve of a quote's currency, or nil. One that names none is in
// the report's, and a book that names none is taken to be in that of the only curve.
func CurveFor(curves []*Curve, q *Quote, reportCurrency string) *Curve {
	currency := strings.Replace(q.Currency, "GBX", "GBP", 1)
	isHome := q.Currency == reportCurrency && q.FX == 1
	if q.Currency == reportCurrency && !isHome { // it is converted from a currency that it does not name
		return nil
	}
	for _, fits := range []func(*Curve) bool{
		func(c *Curve) bool { return c.Currency == currency },
		func(c *Curve) bool { return c.Currency == "" && (isHome || currency == reportCurrency) },
		func(*Curve) bool { return currency == "" && len(curves) == 1 },
	} {
		if i := slices.IndexFunc(curves, fits); i >= 0 {
			return curves[i]
		}
	}
	return nil
}
