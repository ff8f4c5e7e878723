package holdings

import (
	"cmp"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// isAdjustedRoot recognises the digit that the OCC adds to the root of an option
// whose deliverable a merger, a spin-off or an odd split has changed: ACME1.
func isAdjustedRoot(root string) bool {
	last := len(root) - 1
	return last > 0 && '1' <= root[last] && root[last] <= '9' && strings.Trim(root[:last], capitals) == ""
}

// checkAdjusted reports whether an adjusted option can be valued. No export says what
// it delivers, so only a market row of its own is taken on trust.
func (r *positionReader) checkAdjusted(row *table.Row, p *Position, in instrument, currency string) bool {
	const remedy = "give %[1]s a market row whose spot is the deliverable's value ÷ %[2]g"
	switch {
	case cmp.Or(currency, r.layout.currency) != "USD": // elsewhere tickers end in digits
	case p.Underlying == market.NoQuote && in.root == in.adjustedRoot:
		r.fault(row, in.namedIn, "%[1]s is an adjusted option, and the export does not say what it delivers; "+remedy+", %[3]s", diag.Quote(in.adjustedRoot), p.Multiplier, r.orLeaveOut(row))
		return false
	case p.Underlying >= 0 && (in.root != in.adjustedRoot || !r.market.HasRow(p.Underlying)):
		r.Warnings.Add(row.Pos(r.at[in.namedIn]), "%[1]s is an adjusted option, but is valued as one on %[2]g ordinary shares; if it delivers something else, "+remedy, diag.Quote(in.adjustedRoot), p.Multiplier)
	}
	return true
}
