package holdings

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// checkStatedValue warns when the stated market value belies the terms that were read,
// as it does for a contract adjusted to another size.
func (r *positionReader) checkStatedValue(row *table.Row, p *Position) {
	if !p.HasPrice || p.Type == Future || !r.states(row, datafile.ValueColumn) {
		return
	}
	stated, ok := r.value.Read(row, &r.Warnings)
	units := p.Quantity * p.Multiplier
	// Brokers round the price to a cent, and fractional shares to a thousandth.
	tolerance := 0.0051*math.Abs(units) + 0.0005*math.Abs(p.Price) + 0.01
	if ok && math.Abs(stated.Number-units*p.Price) > tolerance {
		r.Warnings.Add(row.Pos(r.at[datafile.ValueColumn]), "the stated market value of %s is %.2f, but quantity %g × multiplier %g × price %g is %.2f; check the multiplier and the price",
			diag.Quote(r.name(row)), stated.Number, p.Quantity, p.Multiplier, p.Price, units*p.Price)
	}
}

// checkSharesAgainstQuote warns when the market file's row seems to be of another instrument.
func (r *positionReader) checkSharesAgainstQuote(row *table.Row, p *Position, quote *market.Quote) {
	if p.Type == Stock && quote.Asset == bsm.Future {
		r.Warnings.Add(row.Pos(-1), "%s is valued as shares, but the market file has it as a future; write future under \"type\" if it is one", diag.Quote(quote.Underlying))
	}
}

// checkUnreadColumns warns, once for each column, when a cell that is passed over seems
// to overturn a default.
func (r *positionReader) checkUnreadColumns(row *table.Row, p *Position) {
	r.unread = slices.DeleteFunc(r.unread, func(i int) bool {
		is := func(word string) bool { return strings.EqualFold(row.Cell(i), word) }
		var meant datafile.Column
		switch {
		case !r.at.Has(datafile.SideColumn) && p.Quantity > 0 && (is("short") || is("sell") || is("sold") || is("written")):
			meant = datafile.SideColumn
		case !r.at.Has(datafile.ExerciseColumn) && p.Type.IsOption() && p.Exercise == bsm.European && is("american"):
			meant = datafile.ExerciseColumn
		case !p.Barrier.Exists() && (is("down-and-out") || is("down-and-in") || is("up-and-out") || is("up-and-in")):
			meant = datafile.KnockColumn
		default:
			return false
		}
		r.Warnings.Add(row.Pos(i), "%s has no effect, as the column %s is not read; name the column %q if it holds that",
			diag.Quote(row.Cell(i)), diag.Quote(r.header.Names[i]), meant)
		return true
	})
}
