package holdings

import (
	"cmp"
	"math"
	"regexp"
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
	futures   []string // the contracts that its members name
	value     float64  // the sum of the members' stated values
}

func (r *positionReader) readGroupedRow(row *table.Row) {
	name := r.name(row)
	switch {
	case r.isSummaryRow(row):
		r.closeGroup()
		r.readSummaryRow(row)
	case isGroupTicker(name):
		r.closeGroup()
		r.group = instrumentGroup{head: row.Clone(), ticker: name}
	case strings.HasPrefix(r.group.ticker, "/") && r.hasQuantity(row) && !r.isTotal(row):
		r.readFuturesMember(row, name)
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

func (r *positionReader) readSummaryRow(row *table.Row) {
	if _, label := row.Filled(); isCashLabel(label) {
		cash, _ := parseAmount(row.Cell(slices.Index(row.Cells, label) + 1))
		r.ledger.addBalance(amount{"", cash})
	} else if table.IsTotal(label) {
		r.enterTotal(row)
		return
	}
	r.file.NonData.Totals++
}

var (
	describedFuturesOption = regexp.MustCompile(`^(?:(/\S+) )?1/([\d.]+) (\d\d? )?([A-Z]{3} \d\d)\b.* ([\d.]+) ([CP])(?:ALL|UT)\b`)
	namedContract          = regexp.MustCompile(`/[A-Z0-9]{1,3}[` + monthCodes + `]\d\d?\b`)
	namedMonth             = regexp.MustCompile(`\b([A-Z]{3})-(\d\d)\b`)
)

// readFuturesMember reads a future, "E-mini S&P 500, Mar-27 (prev. /ESH7)", or an option on one,
// "/ESH27:XCME 1/50 29 JAN 27 (EOM) /EWF27:XCME 6000 CALL", which may lack the future and the day.
func (r *positionReader) readFuturesMember(row *table.Row, name string) {
	g, upper := &r.group, strings.ToUpper(name)
	g.members, g.value = g.members+1, g.value+statedNumber(r.value, row)
	contract, root := splitContract(g.ticker)
	var expiry Date
	if days, ok := parseAmount(row.Cell(r.header.Index("Days"))); ok && math.Abs(days) < 1e4 {
		if today, _ := lastDateIn(r.title, quantity.MonthFirst); cmp.Or(today, r.snapshot.AsOf) != 0 {
			expiry = cmp.Or(today, r.snapshot.AsOf) + Date(days)
		}
	}
	m := describedFuturesOption.FindStringSubmatch(upper)
	if m == nil && !strings.Contains(upper, " CALL") && !strings.Contains(upper, " PUT") {
		if named := namedContract.FindString(upper); named != "" {
			contract, _ = splitContract(named)
		} else if month := namedMonth.FindStringSubmatch(upper); month != nil {
			dated, _ := contractOf(root, month[1], month[2])
			contract = cmp.Or(dated, contract)
		}
		g.hasShares, g.futures = true, append(g.futures, contract)
		r.readHolding(row, implied{symbol: contract, future: contract, expiry: expiry})
		return
	}
	if m != nil && m[3] != "" {
		expiry, _ = quantity.ParseDate(m[3]+m[4], quantity.DayFirst)
	}
	if m != nil && m[1] != "" {
		contract, _ = splitContract(m[1])
	} else if contract == root && len(g.futures) == 1 {
		contract = g.futures[0]
	}
	if m == nil || expiry == 0 || contract == root {
		r.rejectHolding(row, name, "does not tell its future and the day of its expiry; export the Days column and the future's own row, or move it to a plain file")
		return
	}
	size, _ := parseAmount(m[2])
	symbol := "." + contract + " X " + expiry.Time().Format("060102") + m[6] + m[5]
	r.readHolding(row, implied{symbol: symbol, id: name, multiplier: cmp.Or(pointValue(root), size)})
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
			r.rejectHolding(row, name, "on "+g.ticker+" is not a standard option and cannot be valued; remove the row, "+r.orLeaveOut(row))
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

// isCashBalanceHeader recognises the Account Statement's first table, which may be
// too long to pass for titles.
func isCashBalanceHeader(cells []string) bool {
	return slices.Contains(cells, "REF #") && slices.Contains(cells, "Misc Fees")
}

// useOptionCode is for the Account Statement, where an option's "Symbol" is its underlying.
func useOptionCode(s *section) {
	if code := s.header.Index("Option Code"); code >= 0 {
		s.at[datafile.UnderlyingColumn], s.at[datafile.SymbolColumn] = s.at[datafile.SymbolColumn], code
	}
	if s.header.Index("SPC") >= 0 {
		s.at[datafile.ExpiryColumn] = -1 // a future's has no day
	}
}

var optionCodeTerms = regexp.MustCompile(`^\.?/.*([CP])([\d.]+)(?::[A-Z]+)?$`)

// readAccountStatementRow reads the Account Statement's equities, options, futures and futures options.
func (r *positionReader) readAccountStatementRow(row *table.Row) {
	if r.skipNonPosition(row) {
		return
	}
	name := r.name(row)
	if m := optionCodeTerms.FindStringSubmatch(name); m != nil {
		contract, root := splitContract(namedContract.FindString(row.Cell(r.at[datafile.UnderlyingColumn])))
		expiry, ok := r.expiry.Read(row, new(diag.List))
		if !ok || contract == root {
			r.rejectHolding(row, name, "does not tell its future and the day of its expiry; export the Position Statement instead, "+r.orLeaveOut(row))
			return
		}
		r.readHolding(row, implied{symbol: "." + contract + " X " + expiry.Time().Format("060102") + m[1] + m[2], id: name})
	} else if contract, root := splitContract(name); contract != root {
		r.readHolding(row, implied{future: contract})
	} else {
		r.readHolding(row, implied{})
	}
}
