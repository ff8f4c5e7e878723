package holdings

import (
	"slices"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// withoutNamesakes blanks the names of columns that are called like an optional
// one and hold something else.
func (r *positionReader) withoutNamesakes(h *table.Header, names []string) []string {
	names = slices.Clone(names)
	blank := func(c datafile.Column, unread func(column int) bool) (kept bool) {
		for i, name := range names {
			if !r.PositionWords.Means(name, c) {
				continue
			} else if unread(i) {
				names[i] = ""
			} else {
				kept = true
			}
		}
		return kept
	}
	lacking := func(understood func(string) bool, expected string) func(int) bool {
		return func(i int) bool { return h.PassesOver(i, understood, expected, &r.Warnings) }
	}
	blank(datafile.SettlementColumn, lacking(func(word string) bool { return settlementNamed(word) != UsualSettlement }, "cash or physical"))
	if blank(datafile.KnockColumn, lacking(isKnock, knockWords)) {
		blank(datafile.BarrierColumn, lacking(datafile.IsNumber, "prices"))
		blank(datafile.RebateColumn, lacking(datafile.IsNumber, "what one unit pays"))
		return names
	}
	blank(datafile.RebateColumn, func(int) bool { return true }) // as on borrowed stock
	blank(datafile.BarrierColumn, func(i int) bool {
		for row := range h.Rows() {
			if text := row.Value(i); text != "" && text != "0" && !h.IsRepeatedBy(row) {
				r.Warnings.Add(h.Pos(i), "the column %s has no effect, as no row has a knock; write %s under \"knock\"", diag.Quote(h.Names[i]), knockWords)
				break
			}
		}
		return true
	})
	return names
}
