package holdings

import (
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// lotLedger matches tax lots with the summary rows that they repeat.
type lotLedger struct {
	summaries map[lotKey]bool
	orphans   []orphanLot // with no summary so far
}

type lotKey struct{ book, name, right, strike, expiry string }

type orphanLot struct {
	key     lotKey
	row     *table.Row
	section *section
	account string
}

// isLot reports whether it has dealt with row, as a lot or as a bad row.
func (r *positionReader) isLot(row *table.Row) bool {
	if !r.at.Has(datafile.DetailColumn) && !r.layout.mayRepeatAsLots {
		return false
	}
	key := lotKey{r.bookOf(row), r.name(row), row.Cell(r.at[datafile.RightColumn]), row.Cell(r.at[datafile.StrikeColumn]), row.Cell(r.at[datafile.ExpiryColumn])}
	switch detail := row.Text(r.at[datafile.DetailColumn]); strings.ToLower(detail) {
	case "summary", "":
		if r.lots.summaries == nil {
			r.lots.summaries = map[lotKey]bool{}
		}
		if r.lots.summaries[key] && detail == "" {
			r.Warnings.Add(row.Pos(-1), "%s is listed again and counts again; if this row is a lot of an earlier one, add LevelOfDetail to the Flex query", diag.Quote(key.name))
		}
		r.lots.summaries[key] = true
		return false
	case "lot":
		if r.lots.summaries[key] {
			r.file.NonData.Lots++
		} else {
			r.lots.orphans = append(r.lots.orphans, orphanLot{key, row.Clone(), r.section, r.account})
		}
	default:
		r.reject(row.Pos(r.at[datafile.DetailColumn]), "%s", diag.Unknown("level of detail", detail, []string{"summary", "lot"}))
	}
	return true
}

// readOrphanLots makes positions of the lots that no summary covers, as in a
// query for lots alone, and reports whether there were any.
func (r *positionReader) readOrphanLots() (found bool) {
	untotalled := r.untotalled
	for _, lot := range r.lots.orphans {
		if r.lots.summaries[lot.key] {
			r.file.NonData.Lots++
			continue
		}
		r.section, r.account, found = lot.section, lot.account, true
		r.readHolding(lot.row, implied{isWhole: true})
	}
	r.untotalled = untotalled
	return found
}

// isLotByDate recognises a tax lot that has the day of its purchase in place of a symbol.
func (r *positionReader) isLotByDate(row *table.Row) bool {
	if r.untotalled.Line == 0 || r.layout == plain && !r.at.Has(datafile.SymbolColumn) {
		return false
	}
	name := r.name(row)
	return isWrittenDate(name) || name == "" && r.layout.listsLots && r.hasQuantity(row)
}

func isWrittenDate(text string) bool {
	if len(text) < len("1/5/27") || len(text) > len("2027-01-15") || text[0] > '9' || !strings.ContainsAny(text, "/-.") {
		return false
	}
	_, dayFirst := quantity.ParseDate(text, quantity.DayFirst)
	_, monthFirst := quantity.ParseDate(text, quantity.MonthFirst)
	return (dayFirst == nil || monthFirst == nil) && !datafile.IsNumber(text)
}
