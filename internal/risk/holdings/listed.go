package holdings

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// listedExercise is the style of exchange-traded options.
func listedExercise(p *Position, root string, onFuture bool) bsm.Exercise {
	if p.Payoff != bsm.Vanilla || p.Barrier.Exists() || market.HasEuropeanOptions(root) || onFuture && isEuropeanAtCME(root, p.Expiry) {
		return bsm.European
	}
	return bsm.American
}

// checkAssumedExercise warns, once a file, when a plain row that gives no style would be
// worth something else as a listed option.
func (r *positionReader) checkAssumedExercise(row *table.Row, p *Position, quote *market.Quote) {
	if r.Options.HasExercise && r.Options.Exercise == bsm.European || quote.Asset == bsm.Currency || p.Expiry == r.snapshot.AsOf {
		return
	}
	// Early exercise earns the rate on the strike for a put, and the yield for a call.
	earned, forgone := quote.Rate, quote.Yield
	if quote.Asset == bsm.Future {
		forgone = quote.Rate
	}
	if p.Type == Call {
		earned, forgone = forgone, earned
	}
	if earned <= 0 && forgone >= 0 || r.isAsListed[p.Underlying] {
		return
	}
	listed := listedExercise(p, quote.Underlying, quote.Asset == bsm.Future)
	if listed == p.Exercise {
		r.isAsListed[p.Underlying] = p.Payoff == bsm.Vanilla && !p.Barrier.Exists() && quote.Asset != bsm.Future // whose style may go by the expiry
		return
	}
	r.warnedOfExercise = true
	r.Warnings.Add(row.Pos(-1), "options on %s are valued as %s, but listed ones are %s; set `exercise: listed`, or add an \"exercise\" column",
		diag.Quote(quote.Underlying), p.Exercise, listed)
}

// readSettlement only warns of other words, since the column may hold dates, or AM and PM.
func (r *positionReader) readSettlement(row *table.Row) Settlement {
	word := row.Value(r.at[datafile.SettlementColumn])
	if settlement := settlementNamed(word); settlement != UsualSettlement {
		return settlement
	}
	if !r.warnedOfSettlement {
		r.warnedOfSettlement = true
		r.Warnings.Add(row.Pos(r.at[datafile.SettlementColumn]), "settlement %s is not read; write cash or physical", diag.Quote(word))
	}
	return UsualSettlement
}

func settlementNamed(word string) Settlement {
	switch table.Key(word) {
	case "cash", "c", "cashsettled", "financial":
		return CashSettled
	case "physical", "p", "physicallysettled", "physicaldelivery", "delivery", "deliverable", "shares", "stock":
		return PhysicallySettled
	}
	return UsualSettlement
}
