package chain

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/market/symbol"
)

// A listing is what a symbol says, in the form of any exchange.
type listing struct {
	symbol.Option
	coin, european bool
	monthOnly      bool // its Expiry is the month's usual day
}

func parseSymbol(text string) (listing, bool) {
	if option, ok := symbol.ParseCoin(text); ok {
		return listing{Option: option, coin: true, european: true}, true
	}
	// CBOE's older files put the symbol in brackets after a description.
	if _, inner, found := strings.Cut(text, "("); found {
		text = strings.TrimSuffix(inner, ")")
	}
	if option, ok := symbol.Parse(text); ok {
		return listing{Option: option}, true
	}
	if option, ok := symbol.ParseLettered(text); ok {
		return listing{Option: option}, true
	}
	c, ok := symbol.ParseIndian(text)
	return listing{Option: c.Option, european: true, monthOnly: c.IsMonthly}, ok && c.Expiry != 0 && c.Strike > 0
}

// expiresOn allows a day for time zones, and a week where the symbol names no day.
func (l listing) expiresOn(date quantity.Date) bool {
	gap := max(date-l.Expiry, l.Expiry-date)
	return gap <= 1 || l.monthOnly && gap <= 7
}

// readContract finds the type, strike and expiry, and refuses a row whose
// symbol and cells disagree.
func (r *reader) readContract(row *table.Row, s *sideReader, d *draft) bool {
	word := strings.ToUpper(row.Value(s.at[typeColumn]))
	stated, typed := sideWords[strings.ToLower(word)]
	switch {
	case word == "XX" || strings.HasPrefix(word, "FUT"), word == "" && s.has(typeColumn) && len(r.sides) == 1 && !(d.Strike > 0) && !s.has(symbolColumn):
		return false // a future, listed among the options
	case !typed && len(r.sides) == 2:
		stated, typed = s.Type, true
	case !typed && word != "" && !s.has(symbolColumn):
		r.problems.Add(row.Pos(s.at[typeColumn]), "%s is not a type of option; write call or put", diag.Quote(row.Cell(s.at[typeColumn])))
		return false
	}
	d.Type = stated
	if text := row.Value(s.at[symbolColumn]); text != "" {
		option, ok := parseSymbol(text)
		pos := row.Pos(s.at[symbolColumn])
		switch {
		case !ok && strings.HasSuffix(text, "FUT"):
			return false
		case !ok && (!typed || math.IsNaN(d.Strike)):
			r.problems.Add(pos, "%s is not an option's symbol; write one such as ACME270115C00055000", diag.Quote(text))
			return false
		case !ok:
		case typed && option.Type != stated:
			r.problems.Add(pos, "%s is a %s, but is listed as a %s; correct one of them", text, option.Type, stated)
		case math.Abs(option.Strike-d.Strike) > 0.006:
			r.problems.Add(pos, "%s has the strike %g, but its row has %g; correct one of them", text, option.Strike, d.Strike)
		case d.expires.date != 0 && !option.expiresOn(d.expires.date):
			r.problems.Add(pos, "%s expires on %s, but its row has %s; correct one of them", text, option.Expiry, d.expires.date)
		default:
			typed = true
			r.applySymbol(d, option)
		}
	}
	if !typed {
		if fallback := cmp.Or(r.title.section, r.Options.Type, r.title.namedType); fallback != nil {
			d.Type = *fallback
		} else if s.has(typeColumn) || s.has(symbolColumn) {
			r.problems.Add(row.Pos(max(s.at[typeColumn], s.at[symbolColumn])), "the type is empty; write call or put")
		} else {
			r.problems.Add(r.header.Pos(-1), "nothing says which options are calls and which are puts; add a type column")
		}
	}
	if !(d.Strike > 0) && !slices.ContainsFunc(r.problems, func(p diag.Problem) bool { return p.Pos.Line == row.Line }) {
		r.problems.Add(row.Pos(s.at[strikeColumn]), "there is no strike; write one above 0")
	}
	if d.Exercise == Unstated && (word == "CE" || word == "PE" || r.title.european || market.HasEuropeanOptions(d.Underlying)) {
		d.Exercise = European
	}
	return true
}

func (r *reader) applySymbol(d *draft, option listing) {
	d.Type, d.Strike, d.Underlying = option.Type, option.Strike, cmp.Or(d.Underlying, market.IndexOf(option.Root))
	if d.expires.date == 0 {
		d.expires.date = option.Expiry
	}
	if r.coin = r.coin || option.coin; option.coin && !d.expires.timed {
		d.expires.timed, d.expires.day = true, coinExpiryHour/24.0
	}
	switch {
	case option.european:
		d.Exercise = European
	case d.Exercise == Unstated && !r.title.european && !market.HasEuropeanOptions(d.Underlying):
		d.Exercise = ProbablyAmerican
	}
}

func exerciseOf(word string) Exercise {
	switch strings.ToLower(word) {
	case "a", bsm.American.String():
		return American
	case "e", bsm.European.String():
		return European
	}
	return Unstated
}
