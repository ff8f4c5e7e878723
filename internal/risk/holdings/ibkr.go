package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// Each row of an Interactive Brokers statement starts with the name of its
// section and its own role, such as "Open Positions,Header".
func isStatementHeader(cells []string) bool {
	return len(cells) > 3 && cells[0] != "" && strings.EqualFold(cells[1], "Header") && cells[2] != ""
}

func (r *positionReader) readStatementRow(row *table.Row) {
	name, role := table.Key(row.Cell(0)), table.Key(row.Cell(1))
	isOpen := strings.HasSuffix(name, "openpositions") // some statements part long from short
	switch {
	case !isOpen:
		r.readOtherSection(row, name, role)
	case role == "header":
		r.useHeader(row)
	case r.section == nil:
		r.reject(row.Pos(-1), "this row comes before its section's header; download the statement again")
	case !r.usable:
	case !r.header.CheckQuotes(row, &r.faults):
		r.rejectRow()
	case role == "total", role == "subtotal", role == "data" && table.Key(row.Cell(r.at[datafile.DetailColumn])) == "total" && r.name(row) == "":
		r.file.NonData.Totals++
		r.untotalled = diag.Pos{}
	case role == "notes":
		r.file.NonData.Text++
	default:
		r.readHolding(row, implied{})
	}
}

func (r *positionReader) readOtherSection(row *table.Row, name, role string) {
	if name == "accountinformation" && table.Key(row.Cell(2)) == "account" {
		r.account = row.Cell(3)
	}
	hidesPositions := slices.ContainsFunc(row.Cells, func(cell string) bool {
		return strings.Contains(strings.ToLower(cell), "open positions"+string(r.table.Separator())+"data")
	})
	isSummary := role == "data" && table.Key(row.Cell(2)) == "summary" && r.untotalled.Line > 0
	hasRole := slices.Contains([]string{"header", "data", "total", "subtotal", "notes", "metainfo"}, role)
	if hidesPositions || isSummary || !hasRole && r.untotalled.Line > 0 {
		r.reject(row.Pos(0), "this row is damaged and may hide a position; download the statement again")
		return
	}
	r.file.NonData.Text++
}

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
