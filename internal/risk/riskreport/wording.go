package riskreport

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// text makes words from a data file safe to use as a label.
func text(name string) string { return markup.Literal(diag.Shorten(name, 300)) }

// brief is text for a name in a table, a sentence or a heading.
func brief(name string) string { return markup.Literal(diag.Shorten(name, 48)) }

// briefest is for the first page, which must hold every alarm.
func briefest(name string) string { return markup.Literal(diag.Shorten(name, 30)) }

func bookName(name string) string {
	if name == "" {
		return "(no book)"
	}
	return name
}

func whole(amount float64) string { return words.Fixed(amount, 0) }

func cents(amount float64) string { return words.Fixed(amount, 2) }

func signed(number string) string {
	if strings.ContainsAny(number, "123456789") && !strings.HasPrefix(number, "−") {
		return "+" + number
	}
	return number
}

func percent(share float64) string { return words.Brief(100*share, 4) + "%" }

func counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return whole(float64(count)) + " " + many
}

func day(date holdings.Date) string { return date.Time().Format("2\u00a0Jan\u00a02006") }

// unit words a measure's unit, such as "USD per day".
func (c *composer) unit(m book.Measure) string {
	return strings.TrimSpace(text(c.Currency) + " " + m.Unit())
}

func (c *composer) moneyAxis() chart.Axis { return chart.Axis{Label: text(c.Currency), Money: true} }

func describeShock(s book.Shock) string {
	var moves []string
	if s.Spot != 0 {
		moves = append(moves, "spot "+signed(percent(s.Spot)))
	}
	if s.Vol != 0 {
		moves = append(moves, "vol "+signed(words.Brief(100*s.Vol, 4))+"\u00a0pt")
	}
	if s.Skew != 0 {
		moves = append(moves, "skew "+signed(words.Brief(100*s.Skew, 4))+"\u00a0pt")
	}
	if s.Rate != 0 {
		moves = append(moves, "rates "+signed(words.Brief(1e4*s.Rate, 4))+"\u00a0bp")
	}
	if s.Elapsed != 0 {
		moves = append(moves, terms.Duration(s.Elapsed)+" on")
	}
	if moves == nil {
		return "no move"
	}
	return strings.Join(moves, ", ")
}

// describeOutcome adds the first few underlyings that have shifts of their own.
func describeOutcome(o book.Outcome, most int) string {
	moves := describeShock(o.Shock)
	if o.Shock == (book.Shock{}) && len(o.Underlyings) > 0 {
		moves = ""
	}
	for _, own := range o.Underlyings[:min(len(o.Underlyings), most)] {
		moves += "; " + briefest(own.Ticker) + " " + describeOverride(own)
	}
	if more := len(o.Underlyings) - most; more > 0 {
		moves += "; " + counted(more, "other name", "other names") + " apart"
	}
	return strings.TrimPrefix(moves, "; ")
}

// describeOverride also names a shift that is set to nothing.
func describeOverride(own book.Override) string {
	var moves []string
	if shock := own.Apply(book.Shock{}); shock != (book.Shock{}) {
		moves = append(moves, describeShock(shock))
	}
	for i, shift := range []*float64{own.Spot, own.Vol, own.Skew, own.Rate} {
		if shift != nil && *shift == 0 {
			moves = append(moves, [...]string{"spot", "vol", "skew", "rates"}[i]+" unmoved")
		}
	}
	return cmp.Or(strings.Join(moves, ", "), "as the rest")
}

// outcomeName is a scenario's name, or a cell's shifts.
func outcomeName(o book.Outcome) string { return cmp.Or(briefest(o.Name), describeShock(o.Shock)) }

// fileName gives a path from the scenario's folder, so that the report does not
// depend on where it was run from.
func (c *composer) fileName(path string) string {
	if relative, err := filepath.Rel(c.folder, path); err == nil && !filepath.IsAbs(path) || err == nil && filepath.IsLocal(relative) {
		path = relative
	}
	return filepath.ToSlash(path)
}

func (c *composer) problemText(p diag.Problem, longest int) string {
	message := p.Message
	if p.Pos.File != "" {
		p.Pos.File = c.fileName(p.Pos.File)
		message = p.String()
	}
	return markup.Literal(diag.Shorten(message, longest))
}

func numeric(headers ...string) (columns []chart.Column) {
	for _, header := range headers {
		columns = append(columns, chart.Column{Header: header, Numeric: true})
	}
	return columns
}

func labelled(first string, rest ...chart.Column) []chart.Column {
	return slices.Insert(rest, 0, chart.Column{Header: first})
}
