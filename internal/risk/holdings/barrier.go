package holdings

import (
	"slices"
	"unique"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// BarrierTerms are what make an option a barrier option.
type BarrierTerms struct {
	Knock         bsm.Knock
	Level, Rebate float64 // the rebate is per unit, as a price is
}

// A Barrier holds its terms in one word, as few of a large book's contracts have
// any. The zero value is none.
type Barrier struct{ terms unique.Handle[BarrierTerms] }

// Barrier returns none for terms with no knock.
func (t BarrierTerms) Barrier() Barrier {
	if t.Knock == bsm.NoKnock {
		return Barrier{}
	}
	return Barrier{unique.Make(t)}
}

// Exists reports whether there is a barrier.
func (b Barrier) Exists() bool { return b != Barrier{} }

// Equal is ==, for go-cmp, which does not look into unexported fields.
func (b Barrier) Equal(other Barrier) bool { return b == other }

// Terms are zero for none.
func (b Barrier) Terms() BarrierTerms {
	if !b.Exists() {
		return BarrierTerms{}
	}
	return b.terms.Value()
}

const knockWords = "down-and-out, down-and-in, up-and-out or up-and-in"

var knocks = []bsm.Knock{bsm.NoKnock, bsm.DownAndOut, bsm.DownAndIn, bsm.UpAndOut, bsm.UpAndIn}

func isKnock(word string) bool {
	return slices.ContainsFunc(knocks[1:], func(k bsm.Knock) bool { return table.Key(k.String()) == table.Key(word) })
}

func (r *positionReader) readBarrier(row *table.Row) Barrier {
	knock, stated := datafile.ReadTerm(row, &r.at, datafile.KnockColumn, &r.faults, knocks...)
	if knock == bsm.NoKnock {
		if !stated && r.states(row, datafile.BarrierColumn) && statedNumber(r.barrier, row) != 0 {
			r.Warnings.Add(row.Pos(r.at[datafile.BarrierColumn]), "the barrier %s has no effect, as the row has no knock; write down-and-out, down-and-in, up-and-out or up-and-in under \"knock\"",
				diag.Quote(row.Cell(r.at[datafile.BarrierColumn])))
		}
		return Barrier{}
	}
	level, read := r.barrier.Read(row, &r.faults)
	rebate, _ := r.rebate.Read(row, &r.faults)
	switch {
	case !r.states(row, datafile.BarrierColumn):
		r.fault(row, datafile.KnockColumn, "the %s option has no barrier; write its price under \"barrier\"", knock)
	case read && level.Number <= 0:
		r.fault(row, datafile.BarrierColumn, "barrier %g is not positive; write the price at which the option is knocked", level.Number)
	case rebate.Number < 0:
		r.fault(row, datafile.RebateColumn, "rebate %g is negative; write what one unit pays, and a negative quantity for a short position", rebate.Number)
	}
	return BarrierTerms{knock, level.Number, rebate.Number}.Barrier()
}
