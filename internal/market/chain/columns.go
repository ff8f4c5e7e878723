package chain

import (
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
	symbolColumn:     "contractsymbol optionsymbol tradingsymbol instrumentname contractname occsymbol optionroot contractid instid contract option symbol instrument ticker",
	underlyingColumn: "underlyingsymbol underlyingticker underlying actsymbol tckrsymb root",
	typeColumn:       "optiontype type callput putcall cp cpflag right optiontyp optntp contracttype opttype side",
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
