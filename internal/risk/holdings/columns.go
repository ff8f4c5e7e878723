package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// column is something that a position, market or history file can state.
type column uint8

const (
	idColumn column = iota
	bookColumn
	underlyingColumn
	symbolColumn
	typeColumn
	rightColumn
	classColumn
	strikeColumn
	expiryColumn
	quantityColumn
	sideColumn
	multiplierColumn
	exerciseColumn
	payoffColumn
	volColumn
	priceColumn
	valueColumn
	currencyColumn
	descriptionColumn
	detailColumn
	spotColumn
	rateColumn
	yieldColumn
	assetColumn
	modelColumn
	fxColumn
	dateColumn
	columnCount
)

func (c column) String() string {
	return [columnCount]string{"id", "book", "underlying", "symbol", "type", "call_put", "asset_class", "strike", "expiry",
		"quantity", "side", "multiplier", "exercise", "payoff", "vol", "price", "market_value", "currency", "description",
		"level_of_detail", "spot", "rate", "yield", "asset", "model", "fx", "date"}[c]
}

func (c column) isRatio() bool { return c == volColumn || c == rateColumn || c == yieldColumn }

// ColumnNames lists the keys that the columns setting takes.
func ColumnNames() []string {
	names := make([]string, columnCount)
	for c := range columnCount {
		names[c] = c.String()
	}
	return names
}

// synonyms gives, for each column that a file may have, the table.Key of every
// header that means it, best first and separated by spaces.
type synonyms [columnCount]string

const (
	volSynonyms      = "vol volatility impliedvol impliedvolatility implvol iv sigma"
	currencySynonyms = "currency currencyprimary ccy curr"
)

var positionSynonyms = synonyms{
	idColumn:          "id positionid tradeid dealid ref reference",
	bookColumn:        "book desk portfolio account accountnumber accountno accountid clientaccountid acct accountname accountnamenumber accountalias",
	underlyingColumn:  "underlying underlyingsymbol underlyingticker underlier underlyer root ticker stock",
	symbolColumn:      "symbol optionsymbol occsymbol occ osi contractsymbol instrument financialinstrument contract security",
	typeColumn:        "type instrumenttype kind",
	rightColumn:       "callput putcall optiontype opttype cp pc right cpflag",
	classColumn:       "assetclass assetcategory assettype securitytype sectype",
	strikeColumn:      "strike strikeprice exerciseprice strikepx k",
	expiryColumn:      "expiry expirydate expiration expirationdate expdate expires exp maturity maturitydate",
	quantityColumn:    "quantity qty netquantity netqty position netposition pos contracts shares units lots size",
	sideColumn:        "side longshort buysell longorshort buyorsell direction action bs ls",
	multiplierColumn:  "multiplier mult contractmultiplier contractsize lotsize pointvalue",
	exerciseColumn:    "exercise exercisestyle exercisetype optionstyle style",
	payoffColumn:      "payoff payofftype",
	volColumn:         volSynonyms,
	priceColumn:       "price mark markprice marketprice optionprice mid midprice currentprice lastprice last closeprice close settlementprice premium",
	valueColumn:       "marketvalue mktval mktvalue currentvalue positionvalue netliq markvalue",
	currencyColumn:    currencySynonyms,
	descriptionColumn: "description securitydescription",
	detailColumn:      "levelofdetail datadiscriminator",
	spotColumn:        "spot underlyingprice underlyinglastprice",
}

var marketSynonyms = synonyms{
	underlyingColumn: "underlying underlyingsymbol underlier underlyer ticker symbol stock name",
	spotColumn:       "spot spotprice underlyingprice price lastprice last closeprice close mark",
	rateColumn:       "rate interestrate riskfreerate riskfree interest rfr rf r",
	yieldColumn:      "yield dividendyield divyield foreignrate q",
	volColumn:        volSynonyms + " atmvol",
	assetColumn:      "asset assetclass assettype",
	modelColumn:      "model",
	currencyColumn:   currencySynonyms,
	fxColumn:         "fx fxrate exchangerate fxratetobase",
}

var historySynonyms = synonyms{dateColumn: "date tradedate asof asofdate day datetime timestamp time"}

// vocabulary finds the columns of one sort of file among its headers.
type vocabulary struct {
	meanings map[string]meaning // by table.Key
	has      [columnCount]bool
}

// meaning ranks a header; where two mean one column, the lower rank wins.
type meaning struct {
	column column
	rank   int
}

const mappedRank = -1

func newVocabulary(known *synonyms, mappings []Mapping) vocabulary {
	v := vocabulary{meanings: map[string]meaning{}}
	for c := range columnCount {
		v.has[c] = known[c] != ""
		for rank, key := range strings.Fields(known[c]) {
			v.meanings[key] = meaning{c, rank}
		}
	}
	for _, m := range mappings {
		if c, ok := columnNamed(m.Column.Text); ok && v.has[c] {
			v.meanings[table.Key(m.Header.Text)] = meaning{c, mappedRank}
		}
	}
	return v
}

func columnNamed(name string) (column, bool) {
	for c := range columnCount {
		if table.Key(c.String()) == table.Key(name) {
			return c, true
		}
	}
	return 0, false
}

func (v vocabulary) meaningOf(header string) (meaning, bool) {
	m, ok := v.meanings[table.Key(header)]
	// Schwab spells out its abbreviations: "Qty (Quantity)".
	if short, long, found := strings.Cut(header, "("); !ok && found {
		m, ok = v.meanings[table.Key(short)]
		spelled, known := v.meanings[table.Key(long)]
		ok = ok && known && spelled.column == m.column
	}
	// "Price %" is a change, not a price.
	return m, ok && header != "" && (m.column.isRatio() || m.rank == mappedRank || !strings.Contains(header, "%"))
}

// places holds each column's index among a file's cells, or -1.
type places [columnCount]int

func (p *places) has(c column) bool { return p[c] >= 0 }

// locate also returns the indexes of headers that tie with an earlier one.
func (v vocabulary) locate(headers []string) (at places, repeats []int) {
	var ranks [columnCount]int
	for c := range at {
		at[c] = -1
	}
	for i, header := range headers {
		if m, ok := v.meaningOf(header); ok && (!at.has(m.column) || m.rank < ranks[m.column]) {
			at[m.column], ranks[m.column] = i, m.rank
		}
	}
	for i, header := range headers {
		if m, ok := v.meaningOf(header); ok && m.rank == ranks[m.column] && i != at[m.column] {
			repeats = append(repeats, i)
		}
	}
	return at, repeats
}

// check locates the columns of h, and adds a problem for each that is repeated,
// or is required and missing.
func (v vocabulary) check(h *table.Header, problems *diag.List, required ...column) places {
	at, repeats := v.locate(h.Names)
	for _, i := range repeats {
		problems.Add(h.Pos(i), "the column %s appears twice; remove or rename one", diag.Quote(h.Names[i]))
	}
	for _, c := range required {
		if at.has(c) || c == underlyingColumn && at.has(symbolColumn) {
			continue
		}
		if i := v.slipFor(c, h); i >= 0 {
			problems.Add(h.Pos(i), "unknown column %s; did you mean %q?", diag.Quote(h.Names[i]), c)
		} else {
			problems.Add(h.Pos(-1), "no %q column among %s; add one, or name it with `columns: {%s: HEADER}`", c, quoteSome(h.Names), c)
		}
	}
	return at
}

// warnOfSlips points out misspelt optional columns, whose defaults would
// otherwise apply in silence.
func (v vocabulary) warnOfSlips(h *table.Header, at places, warnings *diag.List) {
	for c := range columnCount {
		if !v.has[c] || at.has(c) {
			continue
		}
		if i := v.slipFor(c, h); i >= 0 {
			warnings.Add(h.Pos(i), "the column %s is not read; did you mean %q?", diag.Quote(h.Names[i]), c)
		}
	}
}

// slipFor returns the index of an unknown header that looks like c, or -1.
func (v vocabulary) slipFor(c column, h *table.Header) int {
	name := table.Key(c.String())
	return slices.IndexFunc(h.Names, func(header string) bool {
		key := table.Key(header)
		if _, known := v.meanings[key]; known || len(name) < 5 || len(key) > len(name)+2 {
			return false
		}
		_, near := diag.Nearest(key, []string{name})
		return near && key[0] == name[0]
	})
}

func quoteSome(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, diag.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "others")
	}
	return diag.And(quoted)
}
