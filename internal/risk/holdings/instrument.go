package holdings

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// instrument is what a row holds, from its symbol and its columns together.
type instrument struct {
	symbolTerms
	namedIn      datafile.Column
	onFuture     bool   // an option on a future
	adjustedRoot string // of an export's option, if it is such as ACME1
}

// readInstrument is not ok when it cannot tell what row holds; it has then added a fault.
func (r *positionReader) readInstrument(row *table.Row, symbol string) (in instrument, ok bool) {
	underlying := row.Text(r.at[datafile.UnderlyingColumn])
	in.namedIn, in.root = datafile.SymbolColumn, symbol
	if symbol == "" {
		in.namedIn, in.root = r.nameColumn(row), underlying
	}
	stated, ok := r.readClass(row, in.root)
	if !ok {
		return in, false
	}
	if in.root == "" {
		r.fault(row, in.namedIn, "the row names no underlying or symbol; write one, %s", r.orLeaveOut(row))
		return in, false
	}
	in.onFuture = r.hasClass(row, futuresOptionClass)
	if c, isOption := r.optionNamed(in.root); isOption {
		r.checkAgainstSymbol(row, c, stated)
		in.onFuture = in.onFuture || c.root[0] == '/'
		if r.layout != plain && !in.onFuture && isAdjustedRoot(c.root) {
			in.adjustedRoot = c.root
		}
		hasOwnQuote := in.adjustedRoot != "" && r.market.Lists(c.root)
		if in.symbolTerms = c; symbol != "" && underlying != "" && c.root[0] != '/' && !hasOwnQuote {
			r.takeUnderlying(row, &in, underlying)
		}
		return in, true
	}
	hasTerms := r.states(row, datafile.StrikeColumn) && !r.isZero(row, datafile.StrikeColumn)
	switch written := in.root; {
	case stated.isOption() && !hasTerms && in.namedIn == datafile.SymbolColumn && underlying == "" && !r.market.Lists(written), strings.HasPrefix(written, "./"):
		r.fault(row, in.namedIn, "%s is not a known option symbol and cannot be valued; give its underlying, type, strike, expiry and multiplier in a plain file, or set `skip_bad_rows: true`", diag.Quote(written))
		return in, false
	case stated == callClass || stated == putClass:
		in.kind = Call
		if stated == putClass {
			in.kind = Put
		}
		r.readOptionTerms(row, &in)
	case stated == futureClass, stated == unstated && written[0] == '/':
		in.kind = Future
		in.expiry, _ = r.expiry.Read(row, &r.faults)
	case stated == stockClass:
		in.kind = Stock
	case stated.isOption(), hasTerms, r.states(row, datafile.ExpiryColumn), symbol == "" && r.at.Has(datafile.TypeColumn) && !r.layout.typeIsAccount:
		r.fault(row, datafile.TypeColumn, "%s has no type; write call, put, stock or future", diag.Quote(written))
		return in, false
	case underlying != "" && market.TickerKey(underlying) != market.TickerKey(written):
		return in, r.unknownSymbol(row, in)
	default:
		in.kind = Stock
		r.checkUntypedStock(row, r.at[in.namedIn])
	}
	if !in.kind.IsOption() && hasTerms {
		r.fault(row, datafile.StrikeColumn, "a %s has no strike; empty the cell, or write call or put as the type", in.kind)
	} else if in.kind == Stock && r.states(row, datafile.ExpiryColumn) {
		r.fault(row, datafile.ExpiryColumn, "a stock has no expiry; empty the cell, or correct the type")
	}
	// A future is best valued on its own contract's quote, where there is one.
	if underlying != "" && (in.kind != Future || r.market.Find(in.root, false) == market.NoQuote) {
		in.namedIn, in.root = datafile.UnderlyingColumn, underlying
	}
	if in.namedIn == datafile.SymbolColumn && !isPlausibleTicker(in.root) && r.market.Find(in.root, false) == market.NoQuote {
		return in, r.unknownSymbol(row, in)
	}
	return in, true
}

// isPlausibleTicker keeps dates, amounts and placeholders out of the market rows that are asked for.
func isPlausibleTicker(text string) bool {
	isAmount := strings.ContainsAny(text, ".,$%") && datafile.IsNumber(text)
	return market.LooksLikeTicker(text) && !isWrittenDate(text) && !isAmount && text != "null" && market.TickerKey(text) != ""
}

// checkUntypedStock stops an option from passing for shares because its terms
// are in columns that were not recognised, and likewise a subtotal.
func (r *positionReader) checkUntypedStock(row *table.Row, nameAt int) {
	for i, cell := range row.Cells {
		if i == nameAt || cell == "" || slices.Contains(r.at[:], i) && i != r.at[datafile.DescriptionColumn] && i != r.at[datafile.IDColumn] {
			continue
		}
		if i == r.at[datafile.IDColumn] && table.IsTotal(cell) {
			r.faults.Add(row.Pos(i), "%s suggests a sum, but the row would count as shares; remove it, or write stock under \"type\"", diag.Quote(cell))
			return
		}
		_, isSymbol := parseOptionSymbol(cell)
		_, isRight := rightOf(strings.ToUpper(cell))
		if isSymbol || isRight && r.layout == plain && i != r.at[datafile.IDColumn] {
			r.faults.Add(row.Pos(i), "%s suggests an option, but the row gives no type; add a \"type\" column, or name this one with `columns`", diag.Quote(cell))
			return
		}
	}
}

func (r *positionReader) unknownSymbol(row *table.Row, in instrument) (ok bool) {
	what := diag.Quote(in.root)
	if description := row.Text(r.at[datafile.DescriptionColumn]); description != "" {
		what += " (" + diag.Quote(description) + ")"
	}
	r.fault(row, in.namedIn, "%s is neither a ticker nor a known option symbol and cannot be valued; correct it, %s", what, r.orLeaveOut(row))
	return false
}

// readClass merges the columns that say what sort of holding row is.
func (r *positionReader) readClass(row *table.Row, name string) (merged class, ok bool) {
	var mergedFrom datafile.Column
	for _, c := range classColumns {
		stated := r.classIn(row, c)
		switch word := row.Cell(r.at[c]); {
		case stated == unstated:
		case stated == unknownClass && c == datafile.ClassColumn && r.layout == plain:
			// The user's own grouping, such as "Rates".
		case stated == unknownClass && r.layout == plain:
			r.fault(row, c, "%s", diag.Unknown("type", word, []string{"call", "put", "stock", "future"}))
			return 0, false
		case stated == unknownClass, stated >= cashClass:
			r.fault(row, c, "%s is of type %s, and only options, stocks and futures can be valued; remove the row, %s", diag.Quote(name), diag.Quote(word), r.orLeaveOut(row))
			return 0, false
		case merged == unstated, merged == stated,
			(merged == optionClass || merged == futuresOptionClass) && stated.isOption(),
			mergedFrom == datafile.ClassColumn && r.layout == plain: // "Equity" may describe an option
			merged, mergedFrom = stated, c
		case stated == optionClass && merged.isOption():
		default:
			r.fault(row, c, "%s contradicts %s in the same row; correct one of them", diag.Quote(word), diag.Quote(row.Cell(r.at[mergedFrom])))
			return 0, false
		}
	}
	return merged, true
}

func (r *positionReader) readOptionTerms(row *table.Row, in *instrument) {
	strike, _ := r.strike.Read(row, &r.faults)
	in.strike = strike.Number
	in.expiry, _ = r.expiry.Read(row, &r.faults)
	for _, c := range [...]datafile.Column{datafile.StrikeColumn, datafile.ExpiryColumn} {
		if !r.states(row, c) {
			r.fault(row, c, "the %s has no %s; write one under %[2]q, or name that column with `columns`", in.kind, c)
		}
	}
}

// isZero recognises the 0 that some systems write for a term that does not apply.
func (r *positionReader) isZero(row *table.Row, c datafile.Column) bool {
	text := row.Cell(r.at[c])
	return (text == "" || text[0] <= '0') && strings.Trim(text, "0.,") == ""
}

// checkAgainstSymbol refuses a row whose columns contradict its option symbol.
func (r *positionReader) checkAgainstSymbol(row *table.Row, c symbolTerms, stated class) {
	contradicts := func(in datafile.Column, what string) {
		r.fault(row, in, "%s contradicts the symbol, whose %s; correct one of them", diag.Quote(row.Cell(r.at[in])), what)
	}
	onlyGrouped := r.layout == plain && !r.states(row, datafile.TypeColumn) && !r.states(row, datafile.RightColumn)
	if stated == callClass && c.kind != Call || stated == putClass && c.kind != Put || stated != unstated && !stated.isOption() && !onlyGrouped {
		for _, in := range classColumns {
			if r.classIn(row, in) == stated {
				contradicts(in, "type is "+c.kind.String())
			}
		}
	}
	if strike, ok := r.strike.Read(row, &r.faults); ok && math.Abs(strike.Number-c.strike) > 0.0051 {
		contradicts(datafile.StrikeColumn, "strike is "+plainNumber(c.strike))
	}
	// The symbol settles the order of the date beside it.
	if text := row.DateText(r.at[datafile.ExpiryColumn]); text != "" {
		dayFirst, _ := quantity.ParseDate(text, quantity.DayFirst)
		monthFirst, _ := quantity.ParseDate(text, quantity.MonthFirst)
		if dayFirst != c.expiry && monthFirst != c.expiry {
			contradicts(datafile.ExpiryColumn, "expiry is "+c.expiry.String())
		}
	}
}

// takeUnderlying prefers a stated underlying to the root of an option's symbol,
// which may be adjusted (ACME1) or abbreviated.
func (r *positionReader) takeUnderlying(row *table.Row, in *instrument, underlying string) {
	byRoot, byColumn := r.market.Find(in.root, true), r.market.Find(underlying, true)
	if byRoot >= 0 && byRoot != byColumn && market.RootKey(market.IndexOf(in.root)) != market.RootKey(market.IndexOf(underlying)) {
		r.fault(row, datafile.UnderlyingColumn, "%s contradicts the symbol, whose underlying is %s; correct one of them", diag.Quote(underlying), in.root)
	}
	in.namedIn, in.root = datafile.UnderlyingColumn, underlying
}
