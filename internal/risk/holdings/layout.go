package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// A layout is how one broker's export differs from a plain file. Whatever the
// entry, an export's options are American except on indexes, its marks may be
// signed or left to its values, and its futures need a multiplier.
type layout struct {
	name    string // worded for a report
	matches func(headerClues) bool
	titles  []accountTitle // the more specific first

	// aliases gives, by table.Key, the columns that headers stand for in this layout alone.
	aliases map[string]datafile.Column
	// rename gives the headers their usual names, where aliases cannot.
	rename func(headers []string) []string
	// listsTrades recognises the broker's table of trades.
	listsTrades func(headerClues) bool
	// adjustColumns settles the headers that mean something else elsewhere.
	adjustColumns func(*section)
	// readRow sorts a row below a header, where not every row stands alone.
	readRow func(*positionReader, *table.Row)
	// readFileRow takes every row of a file that is more than titles and tables.
	readFileRow func(*positionReader, *table.Row)
	// endsWithTotal reports whether an export under that title is cut off if it lacks one.
	endsWithTotal func(title string) bool

	currency         string             // of rows that state none
	dateOrder        quantity.DateOrder // in titles and file names
	shortDateInName  bool               // such as 261218
	listsLots        bool               // below their holding, with a date or nothing for a symbol
	pricesAreTrades  bool               // an option's price is its last trade, and its value is at the mark
	envelope         []string           // the first cells of records that frame the data
	cashSuffix       string             // marks the symbol of a cash fund
	typeIsAccount    bool               // "Type" says cash, margin or short
	sharesGoByRoot   bool               // shares drop the ticker's separator, as options do: BRKB
	signsEveryPrice  bool               // a long position's price may be negative too
	mayRepeatAsLots  bool               // even with no column that says so
	hasBareContracts bool               // a future is ESH7, with no slash
	headsAccounts    bool               // several accounts are stacked, each under its bare name
}

// plain is the layout of a file that no broker's matches.
var plain = &layout{name: datafile.Plain}

// layoutOf recognises a broker by headers that only it writes, whatever their
// order and whichever others are there, or by the title above them.
func layoutOf(headers []string, title string) *layout {
	clues := cluesOf(headers, title)
	for _, l := range brokerLayouts {
		if l.matches(clues) {
			return l
		}
	}
	return plain
}

// headerClues are what a layout is recognised by.
type headerClues struct {
	names, keys []string // the headers as written, and the table.Key of each
	title       string
}

func cluesOf(headers []string, title string) headerClues {
	clues := headerClues{names: headers, title: title}
	for _, header := range headers {
		clues.keys = append(clues.keys, table.Key(header))
	}
	return clues
}

// usualNames renames the headers that only this layout writes, unless another
// header already means their column.
func (l *layout) usualNames(headers []string, words datafile.Vocabulary) []string {
	if l.rename != nil {
		return l.rename(headers)
	}
	at, _ := words.Locate(headers)
	names := slices.Clone(headers)
	for i, header := range headers {
		_, isKnown := words.MeaningOf(header)
		if c, ok := l.aliases[table.Key(header)]; ok && !isKnown && !at.Has(c) && !strings.Contains(header, "%") {
			names[i], at[c] = c.String(), i
		}
	}
	return names
}

func (c headerClues) has(anyOf ...string) bool {
	return slices.ContainsFunc(anyOf, func(key string) bool { return slices.Contains(c.keys, key) })
}

// spells is like has, but heeds spaces and punctuation.
func (c headerClues) spells(anyOf ...string) bool {
	return slices.ContainsFunc(c.names, func(name string) bool { return slices.Contains(anyOf, strings.ToLower(name)) })
}

func (c headerClues) titled(prefix string) bool { return hasPrefixFold(c.title, prefix) }

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// An accountTitle is the words round the account in an export's title.
type accountTitle struct{ before, after string }

// accountIn returns the account that a broker's title names, if it is one.
func accountIn(title string) (string, bool) {
	for _, l := range brokerLayouts {
		for _, form := range l.titles {
			if hasPrefixFold(title, form.before) {
				account, _, _ := strings.Cut(title[len(form.before):], form.after)
				return strings.Join(strings.Fields(account), " "), true
			}
		}
	}
	return "", false
}

// isEnvelope recognises the records that begin and end a file, its accounts and
// their sections.
func (s *section) isEnvelope(row *table.Row) bool {
	// Where the first column is the symbol, EOS is a ticker.
	return slices.Contains(s.layout.envelope, row.Cell(0)) && s.at[datafile.SymbolColumn] != 0 && s.at[datafile.UnderlyingColumn] != 0
}
