package datafile

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// Column is something that a position, market or history file can state.
type Column uint8

const (
	IDColumn Column = iota
	BookColumn
	UnderlyingColumn
	SymbolColumn
	TypeColumn
	RightColumn
	ClassColumn
	StrikeColumn
	ExpiryColumn
	QuantityColumn
	SideColumn
	MultiplierColumn
	ExerciseColumn
	PayoffColumn
	VolColumn
	PriceColumn
	ValueColumn
	CurrencyColumn
	DescriptionColumn
	DetailColumn
	SpotColumn
	RateColumn
	YieldColumn
	AssetColumn
	ModelColumn
	FXColumn
	DateColumn
	SettlementColumn
	KnockColumn
	BarrierColumn
	RebateColumn
	columnCount
)

func (c Column) String() string {
	return [columnCount]string{"id", "book", "underlying", "symbol", "type", "call_put", "asset_class", "strike", "expiry",
		"quantity", "side", "multiplier", "exercise", "payoff", "vol", "price", "market_value", "currency", "description",
		"level_of_detail", "spot", "rate", "yield", "asset", "model", "fx", "date", "settlement", "knock", "barrier", "rebate"}[c]
}

func (c Column) isRatio() bool { return c == VolColumn || c == RateColumn || c == YieldColumn }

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
	IDColumn:          "id positionid tradeid dealid ref reference",
	BookColumn:        "book desk portfolio account accountnumber accountno accountid clientaccountid acct accountname accountnamenumber accountalias",
	UnderlyingColumn:  "underlying underlyingsymbol underlyingticker underlier underlyer root ticker stock",
	SymbolColumn:      "symbol optionsymbol occsymbol occ osi contractsymbol instrument financialinstrument contract security",
	TypeColumn:        "type instrumenttype kind",
	RightColumn:       "callput putcall optiontype opttype cp pc right cpflag",
	ClassColumn:       "assetclass assetcategory assettype securitytype sectype",
	StrikeColumn:      "strike strikeprice exerciseprice strikepx k",
	ExpiryColumn:      "expiry expirydate expiration expirationdate expdate expires exp maturity maturitydate",
	QuantityColumn:    "quantity qty netquantity netqty position netposition pos contracts shares units lots size",
	SideColumn:        "side longshort buysell longorshort buyorsell direction action bs ls",
	MultiplierColumn:  "multiplier mult contractmultiplier contractsize lotsize pointvalue",
	ExerciseColumn:    "exercise exercisestyle exercisetype optionstyle style",
	SettlementColumn:  "settlement settlementtype settlementstyle settlementmethod",
	PayoffColumn:      "payoff payofftype",
	KnockColumn:       "knock",
	BarrierColumn:     "barrier barrierlevel",
	RebateColumn:      "rebate",
	VolColumn:         volSynonyms,
	PriceColumn:       "price mark markprice marketprice optionprice mid midprice currentprice lastprice last closeprice close settlementprice premium",
	ValueColumn:       "marketvalue mktval mktvalue currentvalue positionvalue netliq markvalue",
	CurrencyColumn:    currencySynonyms,
	DescriptionColumn: "description securitydescription",
	DetailColumn:      "levelofdetail datadiscriminator",
	SpotColumn:        "spot underlyingprice underlyinglastprice",
}

var marketSynonyms = synonyms{
	UnderlyingColumn: "underlying underlyingsymbol underlier underlyer ticker symbol stock name",
	SpotColumn:       "spot spotprice underlyingprice price lastprice last closeprice close mark",
	RateColumn:       "rate interestrate riskfreerate riskfree interest rfr rf r",
	YieldColumn:      "yield dividendyield divyield foreignrate q",
	VolColumn:        volSynonyms + " atmvol",
	AssetColumn:      "asset assetclass assettype",
	ModelColumn:      "model",
	CurrencyColumn:   currencySynonyms,
	FXColumn:         "fx fxrate exchangerate fxratetobase",
}

var historySynonyms = synonyms{DateColumn: "date tradedate asof asofdate day datetime timestamp time"}

// Vocabulary finds the columns of one sort of file among its headers.
type Vocabulary struct {
	meanings map[string]meaning // by table.Key
	takes    [columnCount]bool
}

// meaning ranks a header; where two mean one column, the lower rank wins.
type meaning struct {
	column Column
	rank   int
}

const mappedRank = -1

func newVocabulary(known *synonyms, mappings []Mapping) Vocabulary {
	v := Vocabulary{meanings: map[string]meaning{}}
	for c := range columnCount {
		v.takes[c] = known[c] != ""
		for rank, key := range strings.Fields(known[c]) {
			v.meanings[key] = meaning{c, rank}
		}
	}
	for _, m := range mappings {
		if c, ok := columnNamed(m.Column.Text); ok && v.takes[c] {
			v.meanings[table.Key(m.Header.Text)] = meaning{c, mappedRank}
		}
	}
	return v
}

func columnNamed(name string) (Column, bool) {
	for c := range columnCount {
		if table.Key(c.String()) == table.Key(name) {
			return c, true
		}
	}
	return 0, false
}

// MeaningOf reports whether header names a column, and which.
func (v Vocabulary) MeaningOf(header string) (meaning, bool) {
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

// Means reports whether header names the column c.
func (v Vocabulary) Means(header string, c Column) bool {
	m, ok := v.MeaningOf(header)
	return ok && m.column == c
}

// Places holds each column's index among a file's cells, or -1.
type Places [columnCount]int

// Has reports whether the file has the column.
func (p *Places) Has(c Column) bool { return p[c] >= 0 }

// Locate also returns the indexes of headers that tie with an earlier one.
func (v Vocabulary) Locate(headers []string) (at Places, repeats []int) {
	var ranks [columnCount]int
	for c := range at {
		at[c] = -1
	}
	for i, header := range headers {
		if m, ok := v.MeaningOf(header); ok && (!at.Has(m.column) || m.rank < ranks[m.column]) {
			at[m.column], ranks[m.column] = i, m.rank
		}
	}
	for i, header := range headers {
		if m, ok := v.MeaningOf(header); ok && m.rank == ranks[m.column] && i != at[m.column] {
			repeats = append(repeats, i)
		}
	}
	return at, repeats
}

// Check locates the columns of h, and adds a problem for each that is repeated,
// or is required and missing.
func (v Vocabulary) Check(h *table.Header, problems *diag.List, required ...Column) Places {
	at, repeats := v.Locate(h.Names)
	for _, i := range repeats {
		problems.Add(h.Pos(i), "the column %s appears twice; remove or rename one", diag.Quote(h.Names[i]))
	}
	for _, c := range required {
		if at.Has(c) || c == UnderlyingColumn && at.Has(SymbolColumn) {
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

// WarnOfSlips points out misspelt optional columns, whose defaults would
// otherwise apply in silence.
func (v Vocabulary) WarnOfSlips(h *table.Header, at Places, warnings *diag.List) {
	for c := range columnCount {
		// Without a knock, a column like these is no slip but something else.
		if !v.takes[c] || at.Has(c) || (c == BarrierColumn || c == RebateColumn) && !at.Has(KnockColumn) {
			continue
		}
		if i := v.slipFor(c, h); i >= 0 {
			warnings.Add(h.Pos(i), "the column %s is not read; did you mean %q?", diag.Quote(h.Names[i]), c)
		}
	}
}

// slipFor returns the index of an unknown header that looks like c, or -1.
func (v Vocabulary) slipFor(c Column, h *table.Header) int {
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
