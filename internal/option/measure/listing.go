package measure

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Listing returns a header and a row for each of defs, in plain text.
func Listing(defs []Def, units Units) [][]string {
	rows := [][]string{{"Measure", "Symbol", "Definition", "Unit"}}
	for _, d := range defs {
		rows = append(rows, []string{strings.Join(Names([]Def{d}), ", "), markup.Plain(d.Symbol), markup.Plain(d.Definition), d.Unit(units)})
	}
	return rows
}

// List writes every measure with its symbol, definition and unit.
func List(w io.Writer, units Units) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, part := range []struct {
		title string
		defs  []Def
	}{
		{"Of an option or a strategy (t is calendar time, τ is time to expiry):", Named()},
		{"\nOf a book:", OfBook()},
		{"\nEvery derivative, with its parameters in any order; write t in place of time for calendar time:", Partials()},
	} {
		fmt.Fprintf(out, "%s\n\n", part.title)
		for _, row := range Listing(part.defs, units) {
			fmt.Fprintln(out, strings.Join(row, "\t"))
		}
	}
	return out.Flush()
}
