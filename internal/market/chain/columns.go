package chain

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/table"
)

// column is something that a chain can state.
type column uint8

const (
	symbolColumn column = iota
	underlyingColumn
	typeColumn
	exerciseColumn
	expiryColumn
	dateColumn
	tradedColumn
	strikeColumn // it and those below hold numbers
	timeColumn
	daysColumn
	bidColumn
	askColumn
	markColumn
	lastColumn
	volColumn
	bidVolColumn
	askVolColumn
	volumeColumn
	spotColumn
	spotBidColumn
	spotAskColumn
	indexColumn
	forwardColumn
	rateColumn
	columnCount
)

// synonyms has each column's names as table.Key gives them, the best first.
var synonyms = [columnCount]string{
	symbolColumn:     "contractsymbol optionsymbol instrumentname contractname occsymbol optionroot contractid instid contract option symbol instrument ticker",
	underlyingColumn: "underlyingsymbol underlyingticker underlying actsymbol tckrsymb root",
	typeColumn:       "optiontype type callput putcall cp cpflag right optiontyp optntp contracttype opttype",
	exerciseColumn:   "exercise exercisestyle style",
	expiryColumn:     "expirationtimestamp expiry expiration expirydate expirationdate expiredate expdate exdate expirydt xprydt expires exp maturity maturitydate",
	dateColumn:       "quotedate asof asofdate datadate quotedatetime quotetime timestamp creationtimestamp snapshotdate date tradedate traddt",
	tradedColumn:     "lasttradedate lasttradetime lasttradedateedt lasttradedateest",
	strikeColumn:     "strike strikeprice strikepr strkpric exerciseprice strikes k",
	timeColumn:       "time timetoexpiry timetomaturity ttm tau years t",
	daysColumn:       "dte daystoexpiry daystoexpiration days",
	bidColumn:        "bid bidprice bestbid bestbidprice bidpx bideod",
	askColumn:        "ask askprice bestask bestaskprice askpx askeod offer bestoffer",
	markColumn:       "mark markprice mid midprice midpoint price optionprice marketprice premium settle settlement settlementprice settlepr sttlmpric",
	lastColumn:       "last lastprice lastsale ltp lasttradeprice lasttradedprice latest close closeprice clspric",
	volColumn:        "markiv iv impliedvolatility impliedvol implvol implvolatility impvol ivol midiv volatility sigma vol",
	bidVolColumn:     "bidiv ivbid bidvol",
	askVolColumn:     "askiv ivask askvol",
	volumeColumn:     "volume totalvolume tradevolume totaltradedvolume contracts ttltradgvol",
	spotColumn:       "spot spotprice underlyingprice underlyinglast underlyingvalue activeunderlyingprice undrlygpric stockprice underlyingclose",
	spotBidColumn:    "underlyingbid",
	spotAskColumn:    "underlyingask",
	indexColumn:      "indexprice estimateddeliveryprice",
	forwardColumn:    "forward forwardprice futureprice futuresprice",
	rateColumn:       "rate interestrate riskfreerate",
}

type meaning struct {
	column column
	rank   int
}

var meanings = func() map[string]meaning {
	all := map[string]meaning{}
	for c, names := range synonyms {
		for rank, name := range strings.Fields(names) {
			all[name] = meaning{column(c), rank}
		}
	}
	return all
}()

// heading is what one cell of a header says.
type heading struct {
	meaning
	known bool
	bare  string // the name without its side
	side  bsm.Type
	sided bool
}

var sideWords = map[string]bsm.Type{
	"calls": bsm.Call, "call": bsm.Call, "ce": bsm.Call, "c": bsm.Call, "puts": bsm.Put, "put": bsm.Put, "pe": bsm.Put, "p": bsm.Put,
}

func lookUp(name string) (meaning, bool) {
	// Digits at the end are a time of day, as in bid_1545, or pandas' mark of a repeat.
	m, ok := meanings[strings.TrimRight(table.Key(name), "0123456789")]
	return m, ok
}

func readHeading(name string) (h heading) {
	h.bare = name
	if h.meaning, h.known = lookUp(name); h.known {
		return h
	}
	const separators = " _.-:[]"
	trimmed := strings.Trim(name, separators)
	if h.side, h.sided = sideWords[strings.ToLower(trimmed)]; h.sided {
		// CBOE heads each side's symbols with the side's name.
		h.meaning, h.known, h.bare = meaning{column: symbolColumn}, true, "symbol"
		return h
	}
	for word, side := range sideWords {
		if len(trimmed) <= len(word) {
			continue
		}
		head, tail := len(word), len(trimmed)-len(word)
		for _, cut := range [][3]string{{trimmed[:head], trimmed[head:], trimmed[head : head+1]}, {trimmed[tail:], trimmed[:tail], trimmed[tail-1 : tail]}} {
			if !strings.EqualFold(cut[0], word) {
				continue
			}
			// With no separator, as in CallBid, only a known name proves the split.
			bare := strings.Trim(cut[1], separators)
			if m, known := lookUp(bare); strings.Contains(separators, cut[2]) || known && len(word) > 2 {
				return heading{m, known, bare, side, true}
			}
		}
	}
	return h
}

func (c column) isQuote() bool { return c >= bidColumn && c <= askVolColumn }

// side is where one option of each row is found.
type side struct {
	Type  bsm.Type // when the row has two
	at    [columnCount]int
	cells []int // its own columns and the shared ones
}

func (s *side) has(c column) bool { return s.at[c] >= 0 }

// layout is a header understood: one side, or a call's and a put's.
type layout struct {
	headings   []heading
	sides      []side
	byPosition bool // only their order tells the sides apart
}

// readLayout takes the left of two unnamed sides to be first.
func readLayout(names []string, first bsm.Type) layout {
	var l layout
	for _, name := range names {
		l.headings = append(l.headings, readHeading(name))
	}
	named := func(t bsm.Type) bool {
		return slices.ContainsFunc(l.headings, func(h heading) bool { return h.sided && h.side == t && h.known && h.column.isQuote() })
	}
	if named(bsm.Call) && named(bsm.Put) || l.splitByPosition(first) {
		l.sides = []side{l.locate(bsm.Call, true), l.locate(bsm.Put, true)}
	} else {
		l.sides = []side{l.locate(bsm.Call, false)}
	}
	return l
}

// splitByPosition gives a side to each column of a header that names its prices twice.
func (l *layout) splitByPosition(first bsm.Type) bool {
	// The second side starts at the first name that comes again.
	second, repeatsQuote := -1, false
	for i, h := range l.headings {
		if h.known && slices.ContainsFunc(l.headings[:i], func(o heading) bool { return o.known && o.meaning == h.meaning && isRepeat(o.bare, h.bare) }) {
			if repeatsQuote = repeatsQuote || h.column.isQuote(); second < 0 {
				second = i
			}
		}
	}
	if !repeatsQuote {
		return false
	}
	l.byPosition = true
	if start := slices.IndexFunc(l.headings, func(h heading) bool { return h.sided }); start >= 0 && start < second {
		first, l.byPosition = l.headings[start].side, false
	}
	strike := slices.IndexFunc(l.headings, func(h heading) bool { return h.known && h.column == strikeColumn })
	if strike >= 0 && strike < second && slices.ContainsFunc(l.headings[:strike], func(h heading) bool { return h.known && h.column.isQuote() }) {
		second = strike
	}
	for i := range l.headings {
		h := &l.headings[i]
		if h.sided = h.sided || slices.ContainsFunc(slices.Concat(l.headings[:i], l.headings[i+1:]), func(o heading) bool {
			return isRepeat(o.bare, h.bare) || isRepeat(h.bare, o.bare)
		}); i < second {
			h.side = first
		} else {
			h.side = bsm.Call + bsm.Put - first
		}
	}
	return true
}

func isRepeat(earlier, later string) bool {
	return earlier != "" && strings.EqualFold(earlier, strings.TrimSuffix(later, ".1"))
}

func (l *layout) locate(t bsm.Type, twoSided bool) side {
	s := side{Type: t}
	for c := range s.at {
		s.at[c] = -1
	}
	for i, h := range l.headings {
		if twoSided && h.sided && h.side != t {
			continue
		}
		if h.bare != "" {
			s.cells = append(s.cells, i)
		}
		if h.known && (!s.has(h.column) || h.rank < l.headings[s.at[h.column]].rank) {
			s.at[h.column] = i
		}
	}
	return s
}

func (s *side) hasQuotes() bool {
	return slices.ContainsFunc(s.at[bidColumn:askVolColumn+1], func(i int) bool { return i >= 0 })
}

// IsHeader reports whether cells name contracts, and prices or vols.
func IsHeader(cells []string) bool {
	if len(cells) < 2 || slices.ContainsFunc(cells, isNumber) {
		return false
	}
	s := readLayout(cells, bsm.Call).sides[0]
	return (s.has(strikeColumn) || s.has(symbolColumn)) && s.hasQuotes()
}
