package evaluate

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/greekplot/greekplot/internal/diag"
	"github.com/greekplot/greekplot/internal/quantity"
	"github.com/greekplot/greekplot/internal/table"
	"github.com/greekplot/greekplot/internal/terms"
)

// Source is a table of options, and the settings for reading it.
type Source struct {
	Path        string // "-" for Stdin
	Stdin       io.Reader
	Decimal     quantity.Decimal
	Percent     []string // columns whose plain numbers are percentages
	Sheet       string
	SkipBadRows bool
}

// input is a table with the columns that describe an option.
type input struct {
	header  *table.Header
	columns []column
	decimal quantity.Decimal
}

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

func (s Source) open() (*table.Table, error) {
	options := table.Options{Decimal: s.Decimal, Sheet: s.Sheet, Pos: diag.Pos{File: "--input"}, IsHeader: func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return termIn(cell) != nil })
	}}
	if s.Path == "-" {
		return table.Read("standard input", s.Stdin, options)
	}
	return table.Open(s.Path, options)
}

// Rows evaluates each row of a table; the request's terms fill what it lacks.
func (r Request) Rows(ctx context.Context, source Source) (*Result, error) {
	const batchSize = 8192
	result, problems := r.start()
	file, err := source.open()
	if err != nil {
		return nil, err
	}
	if result.findColumns(file.Header, source, &problems); len(problems) > 0 {
		return nil, problems.Err()
	}
	r.Meter.Plan(file.MaxRows())
	var batch []option
	var list terms.List
	for row := range result.input.rows() {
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

func (in *input) rows() iter.Seq[*table.Row] {
	return func(yield func(*table.Row) bool) {
		for row := range in.header.Rows() {
			if !in.header.IsAside(row) && !yield(row) {
				return
			}
		}
	}
}

func (r *Result) findColumns(header *table.Header, source Source, problems *diag.List) {
	r.input = &input{header: header, decimal: source.Decimal}
	supplied := slices.Clone(r.Terms)
	for i, name := range header.Names {
		d := termIn(name)
		if d == nil {
			continue
		}
		if slices.ContainsFunc(r.input.columns, func(c column) bool { return c.def == d }) {
			problems.Add(header.Pos(i), "there are two columns for %s; rename or remove one", d.Name)
		}
		c := column{def: d, index: i}
		if d.Numeric {
			c.numbers = header.Numbers(i, d.Kind, slices.ContainsFunc(source.Percent, func(name string) bool { return termIn(name) == d }))
		}
		r.input.columns, supplied = append(r.input.columns, c), append(supplied, terms.Term{Def: d})
	}
	for _, name := range source.Percent {
		if d := termIn(name); d == nil || d.Kind != quantity.Ratio {
			problems.Add(diag.Pos{File: "--percent"}, "%s", diag.Unknown("percentage column", name, []string{"vol", "rate", "yield"}))
		}
	}
	for _, d := range supplied.Missing() {
		problems.Add(header.Pos(-1), "there is no %s column; add one, or write --%[1]s %s", d.Name, d.Example)
	}
	// A column under another name would give way to a default without a word.
	for i, name := range header.Names {
		if d := probablyMeant(name); d != nil && termIn(name) == nil && !supplied.Has(d) {
			r.Warnings.Add(header.Pos(i), "the column %s is only copied; name it %s if it holds that", diag.Quote(name), d.Name)
		}
	}
}

func probablyMeant(header string) *terms.Def {
	key := table.Key(header)
	for d, others := range map[*terms.Def][]string{
		terms.Rate:     {"r", "interest", "interestrate", "riskfree", "riskfreerate", "rf"},
		terms.Yield:    {"q", "div", "dividend", "divyield", "dividendyield", "foreignrate"},
		terms.Type:     {"cp", "callput", "putcall", "right", "optiontype", "flag", "kind"},
		terms.Exercise: {"style", "exercisestyle"},
	} {
		if slices.Contains(others, key) {
			return d
		}
	}
	nearest, _ := diag.Nearest(key, terms.Names(terms.OfOption))
	if key == "date" {
		return nil
	}
	return terms.Named(nearest)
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
