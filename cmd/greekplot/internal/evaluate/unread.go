package evaluate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/option/terms"
)

var (
	// A put is a word, or a letter beside the date or strike of a symbol.
	namesPut   = regexp.MustCompile(`(?i)^pe?$|(^|[^a-z])puts?($|[^a-z])|\d[ _-]?pe?$|\d[ _-]?p[ _-]?\d|^p \w+ .*\d`)
	typeHeader = regexp.MustCompile(`^(cp|pc|typ|flag|callput|putcall|callorput|putorcall|right|iscall|isput|(cp|callput|putcall|option)flag|(opt|option|contract)(type|kind|right))$`)
	sideHeader = regexp.MustCompile(`^(side|direction|longshort|buysell|longorshort|buyorsell|bs|ls|sign)$`)
	sizeHeader = regexp.MustCompile(`^(net)?(quantity|qty|position|pos|contracts|lots|units|size|notional|nominal|multiplier)$`)
)

func isOneOf(cell string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(cell, word) })
}

// decisive says, once for each, which of the copied columns seem to make a row other
// than the one long call that it would be valued as.
func (in *input) decisive(row *table.Row, problems *diag.List) {
	settlesType := in.supplied.Has(terms.Type)
	in.watched = slices.DeleteFunc(in.watched, func(c watchedColumn) bool {
		cell, name := row.Value(c.index), diag.Quote(in.header.Names[c.index])
		isCall, isPut := isOneOf(cell, "call", "calls", "c", "ce"), !settlesType && strings.ContainsAny(cell, "pP") && namesPut.MatchString(cell)
		var meaning string
		switch {
		case cell == "":
			return false
		case isPut || !settlesType && c.ofType && !isCall:
			problems.Add(row.Pos(c.index), "%s under %s seems to tell calls from puts, but the column is not read; add a type column of call or put, or write --type if every row is of one type",
				diag.Quote(cell), name)
			return true
		case isOneOf(cell, "short", "sell", "sold", "written") || c.ofSide && isOneOf(cell, "s", "-", "-1"):
			meaning = "short"
		case c.ofSize && isOtherThanOne(cell):
			meaning = "a size"
		default:
			return false
		}
		problems.Add(row.Pos(c.index), "%s under %s seems to be %s, but every result is for one long unit; write --copy %s to accept that, or value a book with \"greekplot risk\"",
			diag.Quote(cell), name, meaning, name)
		return true
	})
}

func isOtherThanOne(cell string) bool {
	size, err := quantity.Parse(cell, quantity.Number, quantity.Undecided)
	return err == nil && size.Number != 1 || quantity.Ambiguous(cell)
}

// watchedColumn is a copied one, with what its header seems to say.
type watchedColumn struct {
	index                  int
	ofType, ofSide, ofSize bool
}

// watch sorts the copied columns, apart from those that the user has vouched for.
func (in *input) watch(vouched []string, problems *diag.List) {
	for _, name := range vouched {
		if i := in.header.Index(name); i < 0 {
			problems.Add(diag.Pos{File: "--copy"}, "%s", diag.Unknown("column", name, in.header.Names))
		} else {
			in.copied = slices.DeleteFunc(in.copied, func(copied int) bool { return table.Key(in.header.Names[copied]) == table.Key(name) })
		}
	}
	for _, i := range in.copied {
		name := in.header.Names[i]
		key := table.Key(name)
		in.watched = append(in.watched, watchedColumn{i, typeHeader.MatchString(key) || len(key) > 2 && namesPut.MatchString(name), sideHeader.MatchString(key), sizeHeader.MatchString(key)})
	}
}
