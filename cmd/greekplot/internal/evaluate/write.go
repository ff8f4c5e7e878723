package evaluate

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// inputNames returns the input's column names, changed where they would clash.
func (r *Result) inputNames() (names []string) {
	if r.input == nil {
		return nil
	}
	for _, name := range r.input.header.Names {
		for slices.ContainsFunc(slices.Concat(r.Measures, names), func(other string) bool { return strings.EqualFold(name, other) }) {
			name = "input_" + name
		}
		names = append(names, name)
	}
	return names
}

// records yields each option's index and its input row, which is nil if there is no table.
func (r *Result) records() iter.Seq2[int, *table.Row] {
	return func(yield func(int, *table.Row) bool) {
		if r.input == nil {
			yield(0, nil)
			return
		}
		i := 0
		for row := range r.input.rows() {
			if !yield(i, row) {
				return
			}
			i++
		}
	}
}

// lines yields the header and then each option, as cells.
func (r *Result) lines(text func(string) string, number func(float64) string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		names := r.inputNames()
		cells := slices.Concat(names, r.Measures)
		for i := range cells {
			cells[i] = text(cells[i])
		}
		if !yield(cells) {
			return
		}
		for option, row := range r.records() {
			for i := range names {
				cells[i] = text(row.Cell(i))
			}
			for i, values := range r.values {
				cells[len(names)+i] = number(values[option])
			}
			if !yield(cells) {
				return
			}
		}
	}
}

// WriteCSV writes the input's columns as they were, then the measures in full.
func (r *Result) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	for cells := range r.lines(table.SafeCell, quantity.Format) {
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// WriteTable writes for a terminal, to eight digits and with the units.
func (r *Result) WriteTable(w io.Writer) error {
	rounded := func(value float64) string {
		switch {
		case math.IsNaN(value):
			return "undefined"
		case math.IsInf(value, 0) || value == 0:
			return quantity.Format(value)
		}
		return strconv.FormatFloat(value, 'g', 8, 64)
	}
	if r.input == nil {
		out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		for i, d := range r.defs {
			number := rounded(r.values[i][0])
			if number[0] != '-' {
				number = " " + number
			}
			fmt.Fprintf(out, "%s\t%s\t%s\n", r.Measures[i], number, d.Unit(r.units))
		}
		return out.Flush()
	}
	buffered := bufio.NewWriter(w)
	out := tabwriter.NewWriter(buffered, 0, 0, 2, ' ', tabwriter.AlignRight)
	for cells := range r.lines(func(text string) string { return markup.Plain(markup.Literal(text)) }, rounded) {
		fmt.Fprintln(out, strings.Join(cells, "\t")+"\t")
	}
	out.Flush() // the buffer keeps any error
	fmt.Fprintln(buffered)
	for i, d := range r.defs {
		fmt.Fprintf(buffered, "%s: %s\n", r.Measures[i], d.Unit(r.units))
	}
	return buffered.Flush()
}

// WriteJSON writes an array with an object for each option. A parameter is a
// number, any other input is text, and what is not finite is null.
func (r *Result) WriteJSON(w io.Writer) error {
	quote := func(text string) []byte {
		quoted, _ := json.Marshal(text) // a string always can be
		return quoted
	}
	number := func(value float64) []byte {
		if !floats.Finite(value) {
			return []byte("null")
		}
		return quantity.Append(nil, value)
	}
	names := r.inputNames()
	var keys [][]byte
	for _, name := range slices.Concat(names, r.Measures) {
		keys = append(keys, quote(name))
	}
	out, separator := bufio.NewWriter(w), "\n"
	out.WriteString("[") // Flush reports any error
	values := make([][]byte, len(keys))
	for option, row := range r.records() {
		for i := range names {
			values[i] = quote(row.Cell(i))
		}
		for i := 0; row != nil && i < len(r.input.columns); i++ {
			if c := r.input.columns[i]; c.numbers != nil && row.Value(c.index) == "" {
				values[c.index] = number(math.NaN())
			} else if c.numbers != nil {
				if value, ok := c.numbers.Read(row, new(diag.List)); ok {
					values[c.index] = number(value.Number)
				}
			}
		}
		for i := range r.values {
			values[len(names)+i] = number(r.values[i][option])
		}
		separator += "  {"
		for i, key := range keys {
			fmt.Fprintf(out, "%s%s: %s", separator, key, values[i])
			separator = ", "
		}
		out.WriteString("}")
		separator = ",\n"
	}
	out.WriteString("\n]\n")
	return out.Flush()
}
