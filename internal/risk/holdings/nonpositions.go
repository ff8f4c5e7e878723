package holdings

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// skipNonPosition counts row and reports true if it is certainly not a position. Every
// test here errs towards false, which at worst makes a bad row for the user to
// see, whereas a wrong true loses a holding in silence.
func (r *positionReader) skipNonPosition(row *table.Row) bool {
	if r.states(row, datafile.ExpiryColumn) && r.hasQuantity(row) && !r.isEnvelope(row) {
		return false
	}
	switch counts := &r.file.NonData; {
	case r.isCash(row):
		r.enterCash(row)
	case r.namesOnlyAccount(row):
		counts.Text++
	case r.isTotal(row):
		r.enterTotal(row)
		r.sums.section, r.untotalled = 0, diag.Pos{}
	case r.isText(row):
		counts.Text++
		_, first := row.Filled()
		r.noteTitle(first)
		r.noteDatedText(row)
		r.passOver(row)
	default:
		return false
	}
	return true
}

func (r *positionReader) name(row *table.Row) string { return row.Text(r.at[r.nameColumn(row)]) }

// namesHolding reports whether text is a quoted underlying or an option.
func (r *positionReader) namesHolding(text string) bool {
	if text == "" {
		return false
	}
	_, isOption := r.optionNamed(text)
	return isOption || r.findQuote(text, true) != market.NoQuote
}

func (r *positionReader) describesHolding(row *table.Row) bool {
	return r.namesHolding(r.name(row)) || r.namesHolding(row.Text(r.at[datafile.UnderlyingColumn])) || r.states(row, datafile.ExpiryColumn) ||
		r.hasClass(row, callClass, putClass, optionClass, futuresOptionClass, stockClass, futureClass, unvaluedClass)
}

func (r *positionReader) isCash(row *table.Row) bool {
	name, hasQuantity := r.name(row), r.states(row, datafile.QuantityColumn)
	atPar, unpriced := false, !r.states(row, datafile.PriceColumn)
	if !unpriced {
		price, err := quantity.Parse(row.Value(r.at[datafile.PriceColumn]), quantity.Number, quantity.Undecided)
		atPar = err == nil && price.Number == 1
	} else if hasQuantity && r.states(row, datafile.ValueColumn) && isFundTicker(name) {
		atPar = statedNumber(r.quantity, row) == statedNumber(r.value, row)
	}
	if !atPar && !unpriced || r.states(row, datafile.StrikeColumn) {
		return false
	}
	typedCash := r.hasClass(row, cashClass)
	description := strings.ToLower(row.Text(r.at[datafile.DescriptionColumn]))
	switch {
	case r.hasClass(row, moneyMarketClass), r.layout.cashSuffix != "" && strings.HasSuffix(name, r.layout.cashSuffix):
		return true
	case typedCash && isCashLabel(name):
		return !r.namesHolding(name) || !hasQuantity
	case atPar && r.isFund(row, name, description):
		return true
	case r.namesHolding(name):
		return false
	case r.describesHolding(row):
		return false
	case typedCash:
		// "Cash" is also a type of account, in which any share may be held.
		return name == "" || atPar || quantity.IsCurrency(strings.ToUpper(name))
	case name == "":
		_, first := row.Filled()
		return !hasQuantity && (isCashLabel(description) || isCashLabel(first))
	}
	// CASH alone is also a ticker, so it needs an amount and no number of shares.
	if name == "CASH" {
		return !hasQuantity && r.states(row, datafile.ValueColumn)
	}
	return isCashLabel(name) && (!hasQuantity || atPar || strings.Contains(name, " "))
}

// isFund tells a fund, which at a price of exactly 1 is cash, from a share that happens to cost that.
func (r *positionReader) isFund(row *table.Row, name, description string) bool {
	if _, isOption := parseAnyOption(name); isOption || r.hasClass(row, callClass, putClass, optionClass, futuresOptionClass, futureClass) {
		return false
	}
	for _, c := range classColumns {
		description += " " + strings.ToLower(row.Text(r.at[c]))
	}
	return isFundTicker(name) || slices.ContainsFunc(strings.Fields(description), func(word string) bool {
		return slices.Contains([]string{"fund", "funds", "fd", "mmkt", "mmf", "money", "sweep", "deposit", "reserves", "liquidity"}, table.Key(word))
	})
}

// isFundTicker knows that Nasdaq gives funds five letters that end in X.
func isFundTicker(name string) bool {
	return len(name) == 5 && name[4] == 'X' && strings.Trim(name, capitals) == ""
}

// namesOnlyAccount recognises an export's row for an account that holds nothing.
func (r *positionReader) namesOnlyAccount(row *table.Row) bool {
	if r.layout == plain || row.Text(r.at[datafile.BookColumn]) == "" || len(row.Cells) < len(r.header.Names) {
		return false
	}
	for i := range row.Cells {
		if row.Text(i) != "" && (i >= len(r.header.Names) || i != r.at[datafile.BookColumn] && !strings.HasPrefix(table.Key(r.header.Names[i]), "account")) {
			return false
		}
	}
	filled, first := row.Filled()
	return filled > 1 || !strings.Contains(first, " ") && !r.namesHolding(first)
}

func isCashLabel(text string) bool {
	switch table.Key(text) {
	case "cash", "cashcashinvestments", "cashmoneymarket", "cashandmoneymarket", "cashsweepvehicle", "cashbalance",
		"cashequivalents", "cashcashequivalents", "futurescash", "pendingactivity":
		return true
	}
	return false
}

// quantitySums are what a total row would show under the quantity.
type quantitySums struct {
	file, section float64
	rows          int
}

func (s *quantitySums) add(quantity float64) {
	s.file, s.section, s.rows = s.file+quantity, s.section+quantity, s.rows+1
}

func (s *quantitySums) match(quantity float64) bool {
	return s.rows > 0 && min(math.Abs(quantity-s.file), math.Abs(quantity-s.section)) < 1e-6
}

func (r *positionReader) isTotal(row *table.Row) bool {
	if r.describesHolding(row) {
		return false
	}
	label := r.name(row)
	isName := label != ""
	if !isName {
		if _, label = row.Filled(); table.IsTotal(row.Text(r.at[datafile.DescriptionColumn])) {
			label = row.Text(r.at[datafile.DescriptionColumn])
		}
	}
	words := strings.Fields(label)
	exact := table.IsTotal(label) || label == "Futures Positions Market Value"
	if !exact && (len(words) < 2 || !table.IsTotal(words[0]) && !table.IsTotal(words[len(words)-1])) {
		return false
	}
	stated, hasQuantity := r.quantity.Read(row, new(diag.List))
	// Where the file gives types, a share called TOTAL would have one.
	typed := r.at.Has(datafile.TypeColumn) && !r.layout.typeIsAccount
	switch mayBeTicker := isName && len(words) == 1 && !strings.HasSuffix(label, ":"); {
	case hasQuantity && r.sums.match(stated.Number) && (r.sums.rows > 1 || typed):
		return true
	case mayBeTicker && r.layout != plain && !market.IsUpperTicker(label):
		return true // brokers write tickers in capitals
	case mayBeTicker && (r.states(row, datafile.PriceColumn) || r.states(row, datafile.DescriptionColumn)):
		return false
	case mayBeTicker && hasQuantity:
		return typed && !market.IsUpperTicker(label)
	case mayBeTicker && market.IsUpperTicker(label):
		return typed || r.states(row, datafile.ValueColumn)
	}
	// With no amount beside it, "Total SE" is more likely a company.
	isSum := table.IsTotal(words[len(words)-1]) || slices.ContainsFunc(row.Cells, datafile.IsNumber)
	return exact || isSum && !r.states(row, datafile.QuantityColumn) && !r.states(row, datafile.PriceColumn)
}
