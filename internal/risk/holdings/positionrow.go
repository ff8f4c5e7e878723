package holdings

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// implied is what a layout says of a row outside the row's own cells.
type implied struct {
	symbol, id string
	future     string // the underlying, when the row is a future
	expiry     Date   // of that future
	multiplier float64
	settlement Settlement
	isEuropean bool
	isShaped   bool // the row's shape has been checked
	isWhole    bool // a lot that no summary row covers
}

// readHolding makes row a position, a lot, a holding that is passed over, or a bad row.
func (r *positionReader) readHolding(row *table.Row, given implied) {
	r.untotalled = row.Pos(-1)
	r.warnOfTextAbove(row)
	if !given.isShaped && !r.header.CheckShape(row, func(index int) bool { return r.mayOmit(row, index) }, &r.faults) {
		r.passOverHolding(row, given.id, BadRow)
		r.rejectRow()
		return
	}
	if r.reportDateAt >= 0 && r.isOfEarlierDay(row) {
		r.file.NonData.Text++
		return
	}
	if !given.isWhole && r.isLot(row) {
		return
	}
	if r.fxAt >= 0 {
		r.facts.noteRate(r.currencyOf(row), statedNumber(r.fx, row), math.MaxFloat64)
	}
	if r.layout.mayRepeatAsLots {
		class := row.Cell(r.at[datafile.ClassColumn])
		r.holdsOtherAssets = r.holdsOtherAssets || class != "STK" && class != "OPT"
	}
	symbol := cmp.Or(given.symbol, row.Text(r.at[datafile.SymbolColumn]))
	name := cmp.Or(given.id, strings.TrimPrefix(symbol, "-"))
	if len(r.Options.Ignore) > 0 && r.isIgnored(row, symbol) {
		r.sums.add(statedNumber(r.quantity, row))
		r.passOverHolding(row, name, Ignored)
		return
	}
	p := Position{Line: int32(row.Line), File: uint16(len(r.snapshot.Files)), Quantity: r.readQuantity(row)}
	isClosed := p.Quantity == 0 && len(r.faults) == 0
	in, ok := instrument{symbolTerms: symbolTerms{root: given.future, kind: Future, expiry: given.expiry}, namedIn: datafile.SymbolColumn}, true
	if given.future == "" {
		in, ok = r.readInstrument(row, symbol)
	}
	if ok {
		if r.layout.hasBareContracts {
			in.root = r.interactiveBrokersRoot(in, symbol)
		}
		if in.root[0] == '/' {
			row = r.inDecimals(row, in)
		}
		p.Type, p.Strike, p.Expiry = in.kind, in.strike, in.expiry
		p.Underlying = r.findQuote(in.root, p.Type.IsOption() || r.layout.sharesGoByRoot)
		r.readMultiplier(row, &p, in, given.multiplier)
		r.readPrice(row, &p)
	}
	switch {
	case isClosed:
		if ok && !p.Type.IsOption() && p.HasPrice {
			r.noteUnderlying(row, &p, in, r.currencyOf(row))
		}
		r.faults = r.faults[:0]
		r.file.NonData.Closed++
	case ok && r.hasLapsed(row, &p):
		r.faults = r.faults[:0]
		r.passOverHolding(row, name, Expired)
		r.Warnings.Add(row.Pos(-1), "%s expired on %s and has no value, so it is passed over", diag.Quote(cmp.Or(name, in.root)), p.Expiry)
	case ok && r.completePosition(row, &p, in, given):
		id := row.Text(r.at[datafile.IDColumn])
		p.ID, r.hasIDs = r.ids.keep(cmp.Or(id, name), row.Line), r.hasIDs || id != ""
		p.Book = r.bookIndex(r.bookOf(row))
		r.snapshot.Positions = append(r.snapshot.Positions, p)
		r.file.Used++
	default:
		r.passOverHolding(row, name, BadRow)
		r.rejectRow()
	}
}

// completePosition reads the terms that depend on p's quote, and reports whether p is sound.
func (r *positionReader) completePosition(row *table.Row, p *Position, in instrument, given implied) bool {
	var quote *market.Quote
	if p.Underlying >= 0 {
		quote = &r.market.Quotes[p.Underlying]
	}
	r.checkExpiry(row, p)
	if p.Type.IsOption() {
		r.readOption(row, p, in, given, quote)
	} else if r.states(row, datafile.KnockColumn) && r.readBarrier(row).Exists() {
		r.fault(row, datafile.KnockColumn, "only an option can have a barrier, and this is a %s; clear the knock, or correct the type", p.Type)
	}
	currency := market.ReadCurrency(row, &r.at, &r.faults)
	r.noteUnderlying(row, p, in, currency)
	if in.adjustedRoot != "" && !r.checkAdjusted(row, p, in, currency) {
		return false
	}
	if quote == nil || r.lacksVol(row, p) && !r.market.HasRow(p.Underlying) {
		r.wantQuote(row, p, in, cmp.Or(currency, r.layout.currency))
		return false
	}
	if r.checkCurrency(row, currency, quote); len(r.faults) > 0 {
		return false
	}
	r.checkStatedValue(row, p)
	r.checkSharesAgainstQuote(row, p, quote)
	r.checkUnreadColumns(row, p)
	r.enterPosition(row, p, currency)
	return true
}

func (r *positionReader) bookOf(row *table.Row) string {
	return cmp.Or(row.Text(r.at[datafile.BookColumn]), r.account)
}

func (b *builder) bookIndex(name string) int32 {
	index, ok := b.books[name]
	if !ok {
		name, index = strings.Clone(name), int32(len(b.snapshot.Books))
		b.books[name], b.snapshot.Books = index, append(b.snapshot.Books, name)
	}
	return index
}

func (r *positionReader) readQuantity(row *table.Row) float64 {
	if !r.states(row, datafile.QuantityColumn) {
		r.fault(row, datafile.QuantityColumn, "the row has no quantity; write one, negative for a short position, or remove the row")
	}
	stated, _ := r.quantity.Read(row, &r.faults)
	r.sums.add(stated.Number)
	if r.layout.typeIsAccount && stated.Number > 0 && strings.EqualFold(row.Cell(r.at[datafile.TypeColumn]), "short") {
		r.fault(row, datafile.TypeColumn, "the holding is of type Short but its quantity is positive; write a negative quantity, or correct the type")
	}
	side := row.Value(r.at[datafile.SideColumn])
	if side == "" {
		return stated.Number
	}
	switch sign := signOf(side); {
	case sign == 0 && !r.sideIsGuessed:
		r.fault(row, datafile.SideColumn, "%s", diag.Unknown("side", side, []string{"long", "short", "buy", "sell"}))
	case sign > 0 && stated.Number < 0:
		r.fault(row, datafile.SideColumn, "%s contradicts the negative quantity; correct one of them", diag.Quote(side))
	case sign < 0 && stated.Number > 0:
		return -stated.Number
	}
	return stated.Number
}

func (r *positionReader) readMultiplier(row *table.Row, p *Position, in instrument, given float64) {
	stated, ok := r.multiplier.Read(row, &r.faults)
	if !ok && given != 1 {
		given = cmp.Or(r.marketMultiplier(p, in.root), given)
	}
	if given == 0 && (in.onFuture || p.Type == Future && r.layout != plain) {
		given = pointValue(in.root)
	}
	switch p.Multiplier = cmp.Or(stated.Number, given); {
	case ok && stated.Number <= 0:
		r.fault(row, datafile.MultiplierColumn, "multiplier %g is not positive; write the units in one contract, such as 100", stated.Number)
	case p.Multiplier > 0 || r.states(row, datafile.MultiplierColumn):
	case in.onFuture || p.Type == Future && r.layout != plain:
		r.fault(row, in.namedIn, "the export does not give the contract size of %s, so it cannot be valued; write it under \"multiplier\" in its market row, %s", diag.Quote(in.root), r.orLeaveOut(row))
	case p.Type.IsOption():
		p.Multiplier = 100
	default:
		p.Multiplier = 1
	}
	if math.IsInf(p.Quantity*p.Multiplier, 0) {
		r.fault(row, datafile.QuantityColumn, "quantity × multiplier is too large; check both")
	}
}

func (r *positionReader) readPrice(row *table.Row, p *Position) {
	price, ok := r.price.Read(row, &r.faults)
	// An option's mark of 0 is settled with its vol.
	p.Price, p.HasPrice = price.Number, ok && (price.Number != 0 || p.Type.IsOption())
	switch units := p.Quantity * p.Multiplier; {
	case p.Price < 0 && (r.layout.signsEveryPrice || r.layout != plain && p.Quantity < 0 && p.Type != Future):
		p.Price = -p.Price // the sign is the position's
	case p.Price < 0 && p.Type.IsOption():
		r.fault(row, datafile.PriceColumn, "price %g is negative; write the price of one unit, and a negative quantity for a short position", p.Price)
	case (!r.states(row, datafile.PriceColumn) || r.layout.pricesAreTrades && p.Type.IsOption()) && r.layout != plain && p.Type != Future && units != 0:
		// An export whose chosen columns include the value but not the mark.
		value, ok := r.value.Read(row, &r.faults)
		if mark := math.Abs(value.Number / units); ok && mark > 0 && !math.IsInf(mark, 0) {
			p.Price, p.HasPrice = mark, true
		}
	}
}

func (r *positionReader) checkExpiry(row *table.Row, p *Position) {
	// An option's expiry of 0 is 1970-01-01, unless the cell was unreadable.
	stated := p.Expiry != 0 || p.Type.IsOption() && len(r.faults) == 0
	if asOf := r.snapshot.AsOf; stated && p.Expiry < asOf {
		c := datafile.ExpiryColumn
		if !r.states(row, c) {
			c = r.nameColumn(row)
		}
		r.fault(row, c, "the %s expired on %s, before the as-of date %s; correct `as_of`, remove the row, %s", p.Type, p.Expiry, asOf, r.orLeaveOut(row))
	}
}

// readOption reads what only options have. The quote may be nil.
func (r *positionReader) readOption(row *table.Row, p *Position, in instrument, given implied, quote *market.Quote) {
	p.Payoff, _ = datafile.ReadTerm(row, &r.at, datafile.PayoffColumn, &r.faults, terms.Payoffs...)
	p.Barrier = r.readBarrier(row)
	var stated bool
	p.Exercise, stated = datafile.ReadTerm(row, &r.at, datafile.ExerciseColumn, &r.faults, bsm.European, bsm.American)
	switch {
	case stated:
	case r.Options.HasExercise:
		p.Exercise = r.Options.Exercise
	case (r.layout != plain || r.Options.ListedExercise) && !given.isEuropean:
		p.Exercise = listedExercise(p, in.root, in.onFuture || quote != nil && quote.Asset == bsm.Future)
	}
	if p.Settlement = given.settlement; r.states(row, datafile.SettlementColumn) {
		p.Settlement = r.readSettlement(row)
	}
	if p.Exercise == bsm.American && p.Payoff != bsm.Vanilla {
		r.fault(row, datafile.PayoffColumn, "an American %s option cannot be valued; write european under \"exercise\"", p.Payoff)
	}
	vol, ok := r.vol.Read(row, &r.faults)
	p.Vol, p.HasVol = vol.Number, ok
	if quote == nil {
		return
	}
	if !stated && r.layout == plain && !r.Options.ListedExercise && !r.warnedOfExercise {
		r.checkAssumedExercise(row, p, quote)
	}
	if p.HasPrice && p.Price == 0 && (p.HasVol || quote.HasVol || r.isChained(p)) {
		p.HasPrice = false // no mark; with no vol either, it is all there is to go by
	}
	if ok {
		market.CheckVol(vol, quote, row.Pos(r.at[datafile.VolColumn]), &r.faults, &r.Warnings)
	}
	if quote.Model == bsm.Lognormal && (p.Strike < 0 || p.Strike == 0 && len(r.faults) == 0) {
		r.fault(row, datafile.StrikeColumn, "strike %g is not positive; write the exercise price", p.Strike)
	}
	if r.lacksVol(row, p) && !quote.HasVol && r.market.HasRow(p.Underlying) {
		r.fault(row, datafile.VolColumn, "the %s has no vol or price, and the market file has no vol for %s; write one of the three", p.Type, diag.Quote(quote.Underlying))
	}
	if in.onFuture && quote.Asset != bsm.Future {
		r.fault(row, in.namedIn, "this is an option on a future, but the market file has %s as a %s; write future under \"asset\" there", diag.Quote(quote.Underlying), quote.Asset)
	}
}

// wantQuote notes an underlying that the market file lacks, with any spot the row gives.
func (r *positionReader) wantQuote(row *table.Row, p *Position, in instrument, currency string) {
	if p.Underlying == market.BadQuote || !r.market.Usable {
		return
	}
	wanted := market.WantedQuote{Underlying: market.IndexOf(in.root), Currency: currency, IsFuture: in.onFuture || p.Type == Future, HeldAt: row.Pos(r.at[in.namedIn])}
	if wanted.NeedsVol = r.lacksVol(row, p) && (r.hasChain == nil || !r.hasChain(wanted.Underlying)); p.Underlying >= 0 {
		wanted.Spot = plainNumber(r.market.Quotes[p.Underlying].Spot)
	} else if spot, ok := r.spot.Read(row, new(diag.List)); ok {
		wanted.Spot = plainNumber(spot.Number)
	} else if p.HasPrice && !p.Type.IsOption() {
		wanted.Spot = plainNumber(p.Price)
	}
	r.missing.Add(wanted, r.market.File.Path)
}

// lacksVol reports whether p is an option that can only take the market's vol.
func (r *positionReader) lacksVol(row *table.Row, p *Position) bool {
	return p.Type.IsOption() && !p.HasPrice && !r.states(row, datafile.VolColumn) && !r.states(row, datafile.PriceColumn) && !r.isChained(p)
}

func (b *builder) isChained(p *Position) bool {
	return p.Underlying >= 0 && int(p.Underlying) < len(b.chained) && b.chained[p.Underlying]
}

func plainNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// checkCurrency stops a foreign holding from being summed as if it were not.
func (r *positionReader) checkCurrency(row *table.Row, currency string, quote *market.Quote) {
	if currency == "" {
		return
	}
	if quote.Currency == "" && quote.FX == 1 {
		r.market.Currency = cmp.Or(r.market.Currency, strings.Clone(currency))
	} else if quote.Currency == "" && currency != r.market.Currency {
		quote.Currency = strings.Clone(currency)
	}
	if quoted := cmp.Or(quote.Currency, r.market.Currency); currency != quoted {
		r.marketFallsShort = true
		r.fault(row, datafile.CurrencyColumn, "the holding is in %s but %s is taken to be quoted in %s; write its \"currency\" and \"fx\" at %s",
			currency, diag.Quote(quote.Underlying), quoted, quote.Pos)
	}
}
