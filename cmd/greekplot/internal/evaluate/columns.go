package evaluate

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/option/terms"
)

type column struct {
	def     *terms.Def
	index   int
	numbers *table.NumberColumn // nil for a term
}

func termIn(header string) *terms.Def {
	if d := terms.Named(table.Key(header)); slices.Contains(terms.OfOption, d) {
		return d
	}
	return nil
}

func termsNamedBy(cells []string) (named terms.List) {
	for _, cell := range cells {
		if cell == "" || cell[0] <= '9' {
			continue // spares most cells of most rows the look-up
		}
		if d := termIn(cell); d != nil && !named.Has(d) {
			named = append(named, terms.Term{Def: d})
		}
	}
	return named
}

// isHeader wants all that the flags lack, so that a title such as "Rate,5%" is
// not taken for the header.
func isHeader(cells []string, flags terms.List) bool {
	named := termsNamedBy(cells)
	return len(named) > 0 && len(append(named, flags...).Missing()) == 0
}

func (r *Result) findColumns(header *table.Header, source Source, problems *diag.List) {
	r.input = &input{header: header, decimal: source.Decimal}
	supplied := slices.Clone(r.Terms)
	unread := r.namesakes(header, source)
	for i, name := range header.Names {
		d := termIn(name)
		if unread[i] {
			continue
		}
		if d == nil {
			r.input.copied = append(r.input.copied, i)
			continue
		}
		if slices.ContainsFunc(r.input.columns, func(c column) bool { return c.def == d }) {
			problems.Add(header.Pos(i), "there are two columns for %s; rename or remove one", d.Name)
		}
		c := column{def: d, index: i}
		if d.Numeric && !d.Whole() {
			c.numbers = header.Numbers(i, d.Dimension, slices.ContainsFunc(source.Percent, func(name string) bool { return termIn(name) == d }))
		}
		r.input.columns, supplied = append(r.input.columns, c), append(supplied, terms.Term{Def: d})
	}
	for _, name := range source.Percent {
		if d := termIn(name); d == nil || d.Dimension != quantity.Ratio {
			problems.Add(diag.Pos{File: "--percent"}, "%s", diag.Unknown("percentage column", name, []string{"vol", "rate", "yield"}))
		}
	}
	for _, d := range supplied.Missing() {
		problems.Add(header.Pos(-1), "there is no %s column; add one, or write --%[1]s %s", d.Name, d.Example)
	}
	// A column under another name would give way to a default without a word.
	r.input.supplied = supplied
	r.input.watch(source.Copied, problems)
	r.warnOfCopied(func(i int) *terms.Def { return probablyMeant(header.Names[i]) })
}

// namesakes finds the columns that are called like a term of barriers or trees, and are only to be copied.
func (r *Result) namesakes(header *table.Header, source Source) map[int]bool {
	unread, hasKnock := map[int]bool{}, r.Terms.Has(terms.Knock)
	for _, d := range []*terms.Def{terms.Steps, terms.Knock, terms.Barrier, terms.Rebate} {
		understood := func(text string) bool {
			_, err := ParseTerm(d, text, source.Decimal)
			return err == nil || !d.Whole() && d.Numeric && datafile.IsNumber(text)
		}
		expected := "numbers such as " + d.Example
		if d == terms.Knock {
			expected = diag.Or(d.Words)
		}
		for i, name := range header.Names {
			switch {
			case termIn(name) != d:
			case slices.ContainsFunc(source.Copied, func(copied string) bool { return termIn(copied) == d }):
				unread[i] = true
			case (d == terms.Barrier || d == terms.Rebate) && !hasKnock:
				r.Warnings.Add(header.Pos(i), "the column %s is only copied, as there is no knock; add that column, or write --knock", diag.Quote(name))
				unread[i] = true
			case header.PassesOver(i, understood, expected, &r.Warnings):
				unread[i] = true
			case d == terms.Knock:
				hasKnock = true
			}
		}
	}
	return unread
}

// warnOfCopiedCells looks in the copied cells for words that would overturn a default.
func (r *Result) warnOfCopiedCells(row *table.Row) {
	r.warnOfCopied(func(i int) *terms.Def {
		if strings.EqualFold(row.Cell(i), "american") {
			return terms.Exercise
		}
		return nil
	})
}

// warnOfCopied warns, once for each column, of those that seem to hold a term
// that nothing else supplies.
func (r *Result) warnOfCopied(seemsToHold func(column int) *terms.Def) {
	in := r.input
	in.copied = slices.DeleteFunc(in.copied, func(i int) bool {
		d := seemsToHold(i)
		if d == nil || in.supplied.Has(d) {
			return false
		}
		r.Warnings.Add(in.header.Pos(i), "the column %s is only copied; name it %s if it holds that", diag.Quote(in.header.Names[i]), d.Name)
		return true
	})
}

func probablyMeant(header string) *terms.Def {
	key := table.Key(header)
	for d, others := range map[*terms.Def][]string{
		terms.Rate:     {"r", "interest", "interestrate", "riskfree", "riskfreerate", "rf"},
		terms.Yield:    {"q", "div", "dividend", "divyld", "divyield", "dividendyield", "foreignrate"},
		terms.Type:     {"cp", "callput", "putcall", "right", "optiontype", "flag", "kind"},
		terms.Exercise: {"style", "exercisestyle"},
	} {
		if slices.Contains(others, key) {
			return d
		}
	}
	if key == "date" { // no slip for rate
		return nil
	}
	nearest, _ := diag.Nearest(key, terms.Names(terms.OfOption))
	return terms.Named(nearest)
}
