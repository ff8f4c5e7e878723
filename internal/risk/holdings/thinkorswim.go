package holdings

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// instrumentGroup is a thinkorswim row with just a ticker, and the rows under
// it: the shares, by the company's name, and the options, which name no underlying.
type instrumentGroup struct {
	head      *table.Row // nil outside a group
	ticker    string
	members   int
	hasShares bool
	value     float64 // the sum of the members' stated values
}

func (r *positionReader) readGroupedRow(row *table.Row) {
	name := r.name(row)
	switch {
	case r.isSummaryRow(row):
		r.closeGroup()
		r.file.NonData.Totals++
	case isGroupTicker(name):
		r.closeGroup()
		r.group = instrumentGroup{head: row.Clone(), ticker: name}
	case !isOptionDescription(name) && !r.mayBeShares(name) && r.skipNonPosition(row):
	default:
		r.readMember(row, name)
	}
}

// isSummaryRow recognises the account's figures below the table: a label, then
// an amount of money where a holding has its quantity.
func (r *positionReader) isSummaryRow(row *table.Row) bool {
	filled, first := row.Filled()
	if strings.HasSuffix(first, ":") && table.IsTotal(first) {
		return true
	}
	label := cmp.Or(r.name(row), first)
	known := slices.Contains([]string{"equity", "bpadjustment", "overallplytd", "overnightfuturesbp", "availabledollars", "cashsweepvehicle"}, table.Key(label))
	isMoney := filled == 2 && strings.Contains(row.Cell(r.at[datafile.QuantityColumn]), "$")
	return filled <= 3 && (known || isMoney) && !isOptionDescription(label) && !r.namesHolding(label)
}

// mayBeShares reports whether name stands where a company's name does, so that
// one called TOTAL SE, or lacking its quantity, is not passed over.
func (r *positionReader) mayBeShares(name string) bool {
	return r.group.head != nil && r.group.members == 0 && name != "" && name == strings.ToUpper(name)
}

func isGroupTicker(name string) bool {
	return strings.ContainsAny(strings.ToUpper(name), capitals+digits) && !strings.Contains(name, " ") && (name[0] == '/' || len(name) <= 14)
}

func isOptionDescription(name string) bool {
	name = strings.ToUpper(name)
	return name != "" && strings.Contains(digits, name[:1]) &&
		(strings.Contains(name, " CALL") || strings.Contains(name, " PUT") || strings.HasPrefix(name, "100 "))
}

func (r *positionReader) readMember(row *table.Row, name string) {
	g, pos := &r.group, row.Pos(r.at[datafile.SymbolColumn])
	g.members++
	value, _ := r.value.Read(row, new(diag.List))
	g.value += value.Number
	if _, isWholeSymbol := parseOptionSymbol(name); isWholeSymbol && !isOptionDescription(name) || name == "" {
		r.readHolding(row, implied{})
		return
	}
	switch {
	case g.head == nil:
		r.reject(pos, "%s is under no row that names its underlying; export the statement again with its groups expanded", diag.Quote(name))
	case isOptionDescription(name):
		if given, ok := parseOptionDescription(g.ticker, name); ok {
			r.readHolding(row, given)
		} else {
			r.reject(pos, "%s on %s is not a standard option and cannot be valued; %s", diag.Quote(name), g.ticker, orSkip)
		}
	case g.hasShares:
		r.reject(pos, "%s is a second holding of shares under %s; put a row with its own ticker above it", diag.Quote(name), g.ticker)
	default:
		g.hasShares = true
		r.readHolding(row, implied{symbol: g.ticker})
	}
}

// parseOptionDescription reads "100 (Weeklys) 15 JAN 27 55 CALL", which starts
// with the multiplier. It refuses "100/10" and the like, whose deliverable is
// not simply shares.
func parseOptionDescription(ticker, description string) (implied, bool) {
	words := strings.Fields(description)
	multiplier, err := quantity.Parse(words[0], quantity.Number, quantity.Point)
	terms := []string{ticker}
	remarks := 0
	for _, word := range words[1:] {
		if remarks += strings.Count(word, "(") + strings.Count(word, "["); remarks == 0 {
			terms = append(terms, word)
		}
		remarks -= strings.Count(word, ")") + strings.Count(word, "]")
	}
	given := implied{symbol: strings.Join(terms, " "), multiplier: multiplier.Number}
	c, ok := parseOptionSymbol(given.symbol)
	return given, ok && err == nil && multiplier.Number > 0 && market.TickerKey(c.root) == market.TickerKey(ticker)
}

// closeGroup sorts the ticker's own row, now that its members are known.
func (r *positionReader) closeGroup() {
	g := r.group
	if g.head == nil {
		return
	}
	r.group = instrumentGroup{}
	isHolding := !g.hasShares && r.states(g.head, datafile.QuantityColumn) && !r.isZero(g.head, datafile.QuantityColumn)
	switch {
	case g.members == 0 && r.isTotal(g.head):
		r.file.NonData.Totals++
	case g.members == 0 && !r.states(g.head, datafile.QuantityColumn):
		r.reject(g.head.Pos(r.at[datafile.QuantityColumn]), "%s has no quantity and no rows below it; export the statement again with its groups expanded", diag.Quote(g.ticker))
	case g.members == 0:
		r.readHolding(g.head, implied{})
	case isHolding:
		// With options alone below it, the quantity may be shares or their sum.
		r.reject(g.head.Pos(r.at[datafile.QuantityColumn]), "%s has a quantity but no row of shares below it; move the shares to a row of their own under the company's name, or empty the cell", diag.Quote(g.ticker))
	default:
		r.file.NonData.Totals++
		stated, ok := r.value.Read(g.head, new(diag.List))
		if ok && math.Abs(stated.Number-g.value) > 0.01*float64(g.members+1) {
			r.Warnings.Add(g.head.Pos(r.at[datafile.ValueColumn]), "the stated market value of %s is %.2f, but the rows below it add up to %.2f; check that none is missing",
				g.ticker, stated.Number, g.value)
		}
	}
}
