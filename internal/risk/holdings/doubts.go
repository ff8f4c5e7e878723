package holdings

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// reconcile warns when the stated market value belies the terms that were read,
// as it does for a contract adjusted to another size.
func (r *positionReader) reconcile(row *table.Row, p *Position) {
	if !p.HasPrice || p.Kind == Future || !r.states(row, valueColumn) {
		return
	}
	stated, ok := r.value.Read(row, &r.warnings)
	units := p.Quantity * p.Multiplier
	// Brokers round the price to a cent, and fractional shares to a thousandth.
	tolerance := 0.0051*math.Abs(units) + 0.0005*math.Abs(p.Price) + 0.01
	if ok && math.Abs(stated.Number-units*p.Price) > tolerance {
		r.warnings.Add(row.Pos(r.at[valueColumn]), "the stated market value of %s is %.2f, but quantity %g × multiplier %g × price %g is %.2f; check the multiplier and the price",
			diag.Quote(r.name(row)), stated.Number, p.Quantity, p.Multiplier, p.Price, units*p.Price)
	}
}

// A share's price and its spot, taken on one day, differ by less than this part of the spot.
const usualPriceGap = 0.1

// doubtShares warns when the market file's row seems to be of something else:
// another day, another currency or another instrument.
func (r *positionReader) doubtShares(row *table.Row, p *Position, quote *Quote) {
	switch {
	case p.Kind != Stock:
	case quote.Asset == bsm.Future:
		r.warnings.Add(row.Pos(-1), "%s is valued as shares, but the market file has it as a future; write future under \"type\" if it is one", diag.Quote(quote.Underlying))
	case p.HasPrice && math.Abs(p.Price-quote.Spot) > usualPriceGap*math.Abs(quote.Spot):
		r.warnings.Add(row.Pos(r.at[priceColumn]), "%s is priced at %s here but valued at the market file's spot of %s; check that both are of one day and in one currency",
			diag.Quote(quote.Underlying), plainNumber(p.Price), plainNumber(quote.Spot))
	}
}

// doubtUnread warns, once for each column, when a cell that is passed over seems
// to overturn a default.
func (r *positionReader) doubtUnread(row *table.Row, p *Position) {
	r.unread = slices.DeleteFunc(r.unread, func(i int) bool {
		is := func(word string) bool { return strings.EqualFold(row.Cell(i), word) }
		var meant column
		switch {
		case !r.at.has(sideColumn) && p.Quantity > 0 && (is("short") || is("sell") || is("sold") || is("written")):
			meant = sideColumn
		case !r.at.has(exerciseColumn) && p.Kind.IsOption() && p.Exercise == bsm.European && is("american"):
			meant = exerciseColumn
		default:
			return false
		}
		r.warnings.Add(row.Pos(i), "%s has no effect, as the column %s is not read; name the column %q if it holds that",
			diag.Quote(row.Cell(i)), diag.Quote(r.header.Names[i]), meant)
		return true
	})
}
