package evaluate

import (
	"bytes"
	"context"
	"encoding/csv"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// isChain tells a download from a plain table, which has all that it needs
// under the flags' own names.
func isChain(file *table.Table, flags terms.List, source Source) bool {
	is := chain.Recognise(file)
	complete, typed := isHeader(file.Header.Names, flags), termsNamedBy(file.Header.Names).Has(terms.Type)
	listed := is.Expiries || is.BidAndAsk
	return is.BothSides || !typed && (is.Symbols || is.Types && listed) || (!complete || source.AsOf != 0) && (is.Symbols || listed)
}

// chainTerms are those that the chain's reader finds, in the order of the output.
var chainTerms = []*terms.Def{terms.Type, terms.Strike, terms.Time, terms.Spot, terms.Vol, terms.Price}

func (r *Result) readChain(file *table.Table, source Source) (*chain.Chain, error) {
	options := chain.Options{AsOf: source.AsOf, Percent: source.Percent, SkipBadRows: source.SkipBadRows, KeepCells: true}
	spot, _ := r.Terms.Find(terms.Spot)
	time, _ := r.Terms.Find(terms.Time)
	options.Spot, options.Time = spot.Number, time.Number
	if t, ok := r.Terms.Find(terms.Type); ok {
		options.Type = new(bsm.Type(t.Word))
	}
	c, err := chain.FromTable(file, options)
	if err != nil {
		return nil, err
	}
	var problems diag.List
	if math.IsNaN(c.Spot) && !slices.ContainsFunc(c.Quotes, func(q chain.Quote) bool { return q.Forward > 0 }) {
		problems.Add(file.Header.Pos(-1), "the chain does not give the spot; write --spot with the underlying's price")
	}
	// A broker's list of positions has symbols and prices too.
	if is := chain.Recognise(file); !is.BothSides && !is.BidAndAsk {
		in := &input{header: file.Header, supplied: terms.List{{Def: terms.Type}}}
		for i := range file.Header.Names {
			in.copied = append(in.copied, i)
		}
		in.watch(source.Copied, &problems)
		for row := range in.rows() {
			in.decisive(row, &problems)
		}
	}
	return c, problems.Err()
}

// chainRows evaluates each option of a chain, at its own vol or else the one its price implies.
func (r *Result) chainRows(ctx context.Context, file *table.Table, source Source) error {
	c, err := r.readChain(file, source)
	if err != nil {
		return err
	}
	r.Warnings, r.Skipped = c.Warnings, c.Skipped
	r.Meter.Plan(len(c.Quotes))
	var problems diag.List
	batch, lists := make([]option, len(c.Quotes)), make([]terms.List, len(c.Quotes))
	for i := range c.Quotes {
		q := &c.Quotes[i]
		list := r.termsOf(q, c.Columns, source.Decimal, &problems)
		if lists[i] = list; q.Time < 0 || len(list.Missing()) > 0 || r.wants(measure.ImpliedVol) && !list.Has(terms.Price) {
			batch[i].bad = true
		} else {
			batch[i] = r.vet(list, q.Pos, &problems)
		}
	}
	if source.SkipBadRows {
		r.Skipped = append(r.Skipped, problems...).Sorted()
	} else if len(problems) > 0 {
		return problems.Err()
	}
	// Every real chain has prices that no vol can give, so they are no fault of the file's.
	if err := r.compute(ctx, batch, new(diag.List)); err != nil {
		return err
	}
	var empty []diag.Pos
	for i, o := range batch {
		if o.bad || o.fault != nil {
			empty = append(empty, c.Quotes[i].Pos)
		}
	}
	const why = "expired, or with no vol and no price that implies one"
	switch {
	case len(empty) == len(batch):
		return diag.Errorf(empty[0], "every option is %s; check the spot and the date", why)
	case len(empty) > 0:
		r.Warnings.Add(empty[0], "the measures are left empty for %s from here on: %s", diag.Count(len(empty), "option"), why)
	}
	r.warnOfIdleFlags(lists)
	r.Warnings = r.Warnings.Sorted()
	return r.tabulate(c, lists, batch)
}

// termsOf adds what a quote says to the flags.
func (r *Result) termsOf(q *chain.Quote, columns []string, mark quantity.Decimal, problems *diag.List) terms.List {
	list := append(slices.Clone(r.Terms), terms.Term{Def: terms.Type, Word: int(q.Type), Pos: q.Pos})
	add := func(d *terms.Def, number float64) {
		if !math.IsNaN(number) {
			list = append(list, terms.Term{Def: d, Value: quantity.Value{Number: number, Marked: true}, Pos: q.Pos})
		}
	}
	price := q.Price()
	if q.Mark > 0 {
		price = q.Mark // which the file's own vol goes with
	}
	add(terms.Strike, q.Strike)
	add(terms.Time, q.Time)
	add(terms.Spot, q.Reference())
	add(terms.Vol, q.Vol)
	add(terms.Price, price)
	add(terms.Rate, q.Rate)
	for i, name := range columns {
		d := termIn(name)
		if d == nil || d == terms.Rate || slices.Contains(chainTerms, d) || (&table.Row{Cells: q.Cells}).Value(i) == "" {
			continue
		}
		t, err := ParseTerm(d, q.Cells[i], mark)
		if t.Pos = q.Pos; err != nil {
			problems.Add(q.Pos, "%s: %v", name, err)
		} else {
			list = append(list, t)
		}
	}
	return list
}

// warnOfIdleFlags names the flags that the chain overrules for every option.
func (r *Result) warnOfIdleFlags(lists []terms.List) {
	for _, flag := range r.Terms {
		if !slices.ContainsFunc(lists, func(list terms.List) bool {
			t, _ := list.Find(flag.Def)
			return t.Word == flag.Word && math.Abs(t.Number-flag.Number) <= 1e-9*math.Abs(flag.Number)
		}) {
			r.Warnings.Add(flag.Pos, "this is not used, as the chain gives each option its own %s", flag.Def.Name)
		}
	}
}

// tabulate makes the table that the output copies: a row for each option, with
// the terms at which it was valued and then the file's other cells.
func (r *Result) tabulate(c *chain.Chain, lists []terms.List, batch []option) error {
	names := slices.Insert(terms.Names(chainTerms), 2, "expiry")
	contract := slices.Clone(names[:3])
	var kept []int
	for i, name := range c.Columns {
		if !slices.Contains(contract, table.Key(name)) {
			if kept = append(kept, i); slices.Contains(chainTerms, termIn(name)) {
				name = "input_" + name
			}
			names = append(names, name)
		}
	}
	var text bytes.Buffer
	rows := [][]string{names}
	for i, q := range c.Quotes {
		at, expiry := lists[i].Point(), ""
		if q.Expiry != 0 {
			expiry = q.Expiry.String()
		}
		if o := batch[i]; !o.bad && o.fault == nil {
			at.Option.Vol = o.Option.Vol
		}
		row := []string{q.Type.String(), quantity.Format(q.Strike), expiry}
		for _, number := range []float64{q.Time, at.Option.Spot, at.Option.Vol, at.Price} {
			row = append(row, quantity.Format(tidy(number)))
		}
		for _, column := range kept {
			row = append(row, q.Cells[column])
		}
		rows = append(rows, row)
	}
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return err
	}
	copied, err := table.Read("chain", &text, table.Options{Decimal: quantity.Point, IsHeader: func(cells []string) bool { return len(cells) > 1 && cells[0] == terms.Type.Name }})
	if err != nil {
		return err
	}
	r.input = &input{header: copied.Header}
	for _, d := range chainTerms[1:] {
		i := slices.Index(names, d.Name)
		r.input.columns = append(r.input.columns, column{d, i, copied.Header.Numbers(i, d.Dimension, false)})
	}
	return nil
}

// tidy drops the rounding that halving a bid and an ask leaves.
func tidy(number float64) float64 {
	if short := math.Round(number*1e8) / 1e8; math.Abs(short-number) < 1e-15*number {
		return short
	}
	return number
}
