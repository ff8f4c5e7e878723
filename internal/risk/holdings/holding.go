package holdings

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// implied is what a layout says of a row outside the row's own cells.
type implied struct {
	symbol     string
	multiplier float64
	isWhole    bool // a lot that no summary row covers
}

// readHolding makes row a position, a lot or a bad row.
func (r *positionReader) readHolding(row *table.Row, given implied) {
	r.untotalled = row.Pos(-1)
	r.warnOfTextAbove(row)
	if r.listsTrades {
		r.reject(row.Pos(-1), "this row is a trade, not a position; export only the Open Positions section")
		return
	}
	if !r.header.CheckShape(row, func(index int) bool { return r.mayOmit(row, index) }, &r.faults) {
		r.rejectRow()
		return
	}
	if !given.isWhole && r.isLot(row) {
		return
	}
	symbol := cmp.Or(given.symbol, row.Text(r.at[symbolColumn]))
	p := Position{Line: int32(row.Line), File: uint16(len(r.snapshot.Files)), Quantity: r.readQuantity(row)}
	in, ok := r.readInstrument(row, symbol)
	if !ok {
		r.rejectRow()
		return
	}
	p.Kind, p.Strike, p.Expiry = in.kind, in.strike, in.expiry
	// Fidelity drops the separator from shares too: BRKB.
	p.Underlying = r.market.find(in.root, p.Kind.IsOption() || r.layout == Fidelity)
	var quote *Quote
	if p.Underlying >= 0 {
		quote = &r.market.quotes[p.Underlying]
	}
	r.readMultiplier(row, &p, in, given.multiplier)
	r.readPrice(row, &p)
	r.checkExpiry(row, &p)
	if p.Kind.IsOption() {
		r.readOption(row, &p, in, quote)
	}
	currency := readCurrency(row, &r.at, &r.faults)
	if quote == nil {
		r.wantQuote(row, &p, in, currency)
		r.rejectRow()
		return
	}
	if r.checkCurrency(row, currency, quote); len(r.faults) > 0 {
		r.rejectRow()
		return
	}
	r.reconcile(row, &p)
	r.doubtShares(row, &p, quote)
	r.doubtUnread(row, &p)
	p.ID = r.ids.keep(cmp.Or(row.Text(r.at[idColumn]), strings.TrimPrefix(symbol, "-")), row.Line)
	p.Book = r.bookIndex(r.bookOf(row))
	r.snapshot.Positions = append(r.snapshot.Positions, p)
	r.file.Used++
}

func (r *positionReader) bookOf(row *table.Row) string {
	return cmp.Or(row.Text(r.at[bookColumn]), r.account)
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
	if !r.states(row, quantityColumn) {
		r.fault(row, quantityColumn, "the row has no quantity; write one, negative for a short position, or remove the row")
	}
	stated, _ := r.quantity.Read(row, &r.faults)
	r.sums.add(stated.Number)
	if r.layout == Fidelity && stated.Number > 0 && strings.EqualFold(row.Cell(r.at[typeColumn]), "short") {
		r.fault(row, typeColumn, "the holding is of type Short but its quantity is positive; write a negative quantity, or correct the type")
	}
	side := row.Value(r.at[sideColumn])
	if side == "" {
		return stated.Number
	}
	switch sign := signOf(side); {
	case sign == 0 && !r.sideIsGuessed:
		r.fault(row, sideColumn, "%s", diag.Unknown("side", side, []string{"long", "short", "buy", "sell"}))
	case sign > 0 && stated.Number < 0:
		r.fault(row, sideColumn, "%s contradicts the negative quantity; correct one of them", diag.Quote(side))
	case sign < 0 && stated.Number > 0:
		return -stated.Number
	}
	return stated.Number
}

func (r *positionReader) readMultiplier(row *table.Row, p *Position, in instrument, given float64) {
	stated, ok := r.multiplier.Read(row, &r.faults)
	switch p.Multiplier = cmp.Or(stated.Number, given); {
	case ok && stated.Number <= 0:
		r.fault(row, multiplierColumn, "multiplier %g is not positive; write the units in one contract, such as 100", stated.Number)
	case p.Multiplier > 0 || r.states(row, multiplierColumn):
	case in.onFuture || p.Kind == Future && r.layout != Plain:
		r.fault(row, in.namedIn, "the export does not give the contract size of %s, so it cannot be valued; add a \"multiplier\" column, %s", diag.Quote(in.root), orSkip)
	case p.Kind.IsOption():
		p.Multiplier = 100
	default:
		p.Multiplier = 1
	}
	if math.IsInf(p.Quantity*p.Multiplier, 0) {
		r.fault(row, quantityColumn, "quantity × multiplier is too large; check both")
	}
}

func (r *positionReader) readPrice(row *table.Row, p *Position) {
	price, ok := r.price.Read(row, &r.faults)
	p.Price, p.HasPrice = price.Number, ok
	switch units := p.Quantity * p.Multiplier; {
	case p.Price < 0 && (r.layout == Tastytrade || r.layout != Plain && p.Quantity < 0 && p.Kind != Future):
		p.Price = -p.Price // the sign is the position's
	case p.Price < 0 && p.Kind.IsOption():
		r.fault(row, priceColumn, "price %g is negative; write the price of one unit, and a negative quantity for a short position", p.Price)
	case !r.states(row, priceColumn) && r.layout != Plain && p.Kind != Future && units != 0:
		// An export whose chosen columns include the value but not the mark.
		value, ok := r.value.Read(row, &r.faults)
		if mark := math.Abs(value.Number / units); ok && mark > 0 && !math.IsInf(mark, 0) {
			p.Price, p.HasPrice = mark, true
		}
	}
}

func (r *positionReader) checkExpiry(row *table.Row, p *Position) {
	// An option's expiry of 0 is 1970-01-01, unless the cell was unreadable.
	stated := p.Expiry != 0 || p.Kind.IsOption() && len(r.faults) == 0
	if asOf := r.snapshot.AsOf; stated && p.Expiry < asOf {
		c := expiryColumn
		if !r.states(row, c) {
			c = r.nameColumn(row)
		}
		r.fault(row, c, "the %s expired on %s, before the as-of date %s; remove the row, or correct `as_of`", p.Kind, p.Expiry, asOf)
	}
}

// readOption reads what only options have. The quote may be nil.
func (r *positionReader) readOption(row *table.Row, p *Position, in instrument, quote *Quote) {
	p.Payoff, _ = readTerm(row, &r.at, payoffColumn, &r.faults, bsm.Vanilla, bsm.Digital, bsm.AssetDigital)
	var stated bool
	p.Exercise, stated = readTerm(row, &r.at, exerciseColumn, &r.faults, bsm.European, bsm.American)
	switch {
	case stated:
	case r.options.HasExercise:
		p.Exercise = r.options.Exercise
	case r.layout != Plain && !hasEuropeanOptions(in.root):
		p.Exercise = bsm.American
	}
	if p.Exercise == bsm.American && p.Payoff != bsm.Vanilla {
		r.fault(row, payoffColumn, "an American %s option cannot be valued; write european under \"exercise\"", p.Payoff)
	}
	vol, ok := r.vol.Read(row, &r.faults)
	p.Vol, p.HasVol = vol.Number, ok
	if quote == nil {
		return
	}
	if ok {
		checkVol(vol, quote, row.Pos(r.at[volColumn]), &r.faults, &r.warnings)
	}
	if quote.Model == bsm.Lognormal && (p.Strike < 0 || p.Strike == 0 && len(r.faults) == 0) {
		r.fault(row, strikeColumn, "strike %g is not positive; write the exercise price", p.Strike)
	}
	if !p.HasPrice && !quote.HasVol && !r.states(row, volColumn) && !r.states(row, priceColumn) {
		r.fault(row, volColumn, "the %s has no vol or price, and the market file has no vol for %s; write one of the three", p.Kind, diag.Quote(quote.Underlying))
	}
	if in.onFuture && quote.Asset != bsm.Future {
		r.fault(row, in.namedIn, "this is an option on a future, but the market file has %s as a %s; write future under \"asset\" there", diag.Quote(quote.Underlying), quote.Asset)
	}
}

// wantQuote notes an underlying that the market file lacks, with any spot the row gives.
func (r *positionReader) wantQuote(row *table.Row, p *Position, in instrument, currency string) {
	if p.Underlying == badQuote || !r.market.usable {
		return
	}
	wanted := wantedQuote{underlying: indexOf(in.root), currency: currency, isFuture: in.onFuture || p.Kind == Future, heldAt: row.Pos(r.at[in.namedIn])}
	if spot, ok := r.spot.Read(row, new(diag.List)); ok {
		wanted.spot = plainNumber(spot.Number)
	} else if p.HasPrice && !p.Kind.IsOption() {
		wanted.spot = plainNumber(p.Price)
	}
	r.missing.add(wanted, r.market.file.Path)
}

func plainNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
