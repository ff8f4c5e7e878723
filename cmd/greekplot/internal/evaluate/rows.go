package evaluate

import (
	"context"
	"io"
	"iter"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// Source is a table of options, and the settings for reading it.
type Source struct {
	Path        string // "-" for Stdin
	Stdin       io.Reader
	Decimal     quantity.Decimal
	DateOrder   quantity.DateOrder
	Percent     []string // columns whose plain numbers are percentages
	Copied      []string // columns that decide nothing, whatever they seem to
	Sheet       string
	SkipBadRows bool
	AsOf        quantity.Date // of a chain that does not say
}

// input is a table with the columns that describe an option.
type input struct {
	header   *table.Header
	columns  []column
	supplied terms.List // by a flag or a column
	copied   []int      // the other columns, until one is warned of
	watched  []watchedColumn
	decimal  quantity.Decimal
}

func (s Source) open(flags terms.List) (*table.Table, error) {
	options := table.Options{Decimal: s.Decimal, DateOrder: s.DateOrder, Sheet: s.Sheet, Pos: diag.Pos{File: "--input"},
		IsHeader: func(cells []string) bool { return isHeader(cells, flags) || chain.IsHeader(cells) }}
	if s.Path == "-" {
		return table.Read("standard input", s.Stdin, options)
	}
	return table.Open(s.Path, options)
}

// Rows evaluates each row of a table; the request's terms fill what it lacks.
func (r Request) Rows(ctx context.Context, source Source) (*Result, error) {
	const batchSize = 8192
	result, problems := r.start()
	r.Terms = result.Terms
	file, err := source.open(r.Terms)
	if err != nil {
		return nil, err
	}
	if len(problems) == 0 && isChain(file, r.Terms, source) {
		return result, result.chainRows(ctx, file, source)
	}
	if source.AsOf != 0 && len(problems) == 0 {
		problems.Add(diag.Pos{File: "--as-of"}, "the table has no expiries with prices or vols beside them; leave this out")
	}
	if result.findColumns(file.Header, source, &problems); len(problems) > 0 {
		return nil, problems.Err()
	}
	r.Meter.Plan(file.MaxRows())
	var batch []option
	var list terms.List
	for row := range file.Header.Rows() {
		if file.Header.IsNonData(row) {
			result.warnOfAside(row)
			continue
		}
		// Skipping this row alone would leave those below it under the wrong names.
		if len(termsNamedBy(row.Cells)) >= max(2, len(result.input.columns)) {
			problems.Add(row.Pos(-1), "this header differs from the one on line %d; give every row the same columns, or split the file", file.Header.Line)
			return nil, problems.Err()
		}
		// No row can be trusted then, so skipping some is no cure.
		var unread diag.List
		if result.input.decisive(row, &unread); len(unread) > 0 {
			return nil, unread
		}
		result.warnOfCopiedCells(row)
		before := len(problems)
		if list = result.input.read(row, append(list[:0], r.Terms...), &problems); len(problems) > before {
			batch = append(batch, option{bad: true})
		} else {
			batch = append(batch, result.vet(list, row.Pos(-1), &problems))
		}
		if len(batch) == batchSize {
			if err := result.compute(ctx, batch, &problems); err != nil {
				return nil, err
			}
			batch = batch[:0]
		}
	}
	if err := result.compute(ctx, batch, &problems); err != nil {
		return nil, err
	}
	if result.Warnings = result.Warnings.Sorted(); source.SkipBadRows {
		result.Skipped = problems.Sorted()
		return result, nil
	}
	return result, problems.Err()
}

func (r *Result) warnOfAside(row *table.Row) {
	if _, text := row.Filled(); !r.input.header.IsRepeatedBy(row) && strings.Trim(text, "-=_*` ") != "" && text[0] != '#' {
		r.Warnings.Add(row.Pos(-1), "%s is taken for a note or a total, and its row is left out", diag.Quote(text))
	}
}

// rows yields the rows that have a result.
func (in *input) rows() iter.Seq[*table.Row] {
	return func(yield func(*table.Row) bool) {
		for row := range in.header.Rows() {
			if !in.header.IsNonData(row) && !yield(row) {
				return
			}
		}
	}
}

// read appends a row's terms to those of the flags.
func (in *input) read(row *table.Row, list terms.List, problems *diag.List) terms.List {
	if !in.header.CheckShape(row, nil, problems) {
		return list
	}
	before := len(*problems)
	for _, c := range in.columns {
		text, pos := row.Value(c.index), row.Pos(c.index)
		switch {
		case text == "" && !list.Has(c.def) && (c.def == terms.Type || c.def == terms.Rate):
			// Where other rows state these, an empty cell is a slip, not a default.
			problems.Add(pos, "%s is empty; fill it in, or write --%[1]s %s", c.def.Name, c.def.Example)
		case text == "":
		case c.numbers != nil:
			value, _ := c.numbers.Read(row, problems)
			list = append(list, terms.Term{Def: c.def, Value: value, Pos: pos})
		default:
			t, err := ParseTerm(c.def, text, in.decimal)
			if t.Pos = pos; err != nil {
				problems.Add(pos, "%v", err)
			}
			list = append(list, t)
		}
	}
	if missing := list.Missing(); len(missing) > 0 && len(*problems) == before {
		problems.Add(row.Pos(in.header.Index(missing[0].Name)), "there is no value for %s; fill it in, or give a flag for rows that lack one", diag.And(terms.Names(missing)))
	}
	return list
}
