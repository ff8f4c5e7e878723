package chain

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// readRow reports whether the row's cells lie under their headers.
func (r *reader) readRow(row *table.Row) bool {
	if IsHeader(row.Cells) {
		r.problems.Add(row.Pos(-1), "this header differs from the one on line %d; give every row the same columns, or split the file", r.header.Line)
		return false
	}
	if !r.header.CheckShape(row, nil, &r.problems) {
		return false
	}
	for i := range r.sides {
		if d, ok := r.readOption(row, &r.sides[i]); ok {
			r.drafts = append(r.drafts, d)
		}
	}
	return true
}

// number is NaN for an empty cell, and for a bad one, which adds a problem.
func (r *reader) number(row *table.Row, s *sideReader, c column) float64 {
	if !s.has(c) || strings.EqualFold(row.Cell(s.at[c]), "nan") {
		return math.NaN()
	}
	problems := &r.problems
	if c == volumeColumn {
		problems = new(diag.List) // it decides too little to refuse "1.2K" for
	}
	value, ok := s.numbers[c].Read(row, problems)
	switch {
	case !ok:
		return math.NaN()
	case value.Number < 0 && c != rateColumn && c != timeColumn && c != daysColumn:
		if value.Number != -1 || !c.isQuote() { // brokers write −1 for no quote
			problems.Add(row.Pos(s.at[c]), "%s is negative; correct it, or leave the cell empty", r.header.Names[s.at[c]])
		}
		return math.NaN()
	case c == volColumn && value.Marked:
		r.volsMarked = true
	case c == rateColumn:
		if err := quantity.CheckRate("rate", value); err != nil {
			problems.Add(row.Pos(s.at[c]), "%v", err)
		}
	}
	return value.Number
}

// readOption is not ok for a side that is not listed, or a row that is no option.
func (r *reader) readOption(row *table.Row, s *sideReader) (d draft, ok bool) {
	number := func(c column) float64 { return r.number(row, s, c) }
	d.Quote = Quote{
		Underlying: market.IndexOf(row.Text(s.at[underlyingColumn])), Strike: number(strikeColumn), Time: number(timeColumn),
		Bid: number(bidColumn), Ask: number(askColumn), Mark: number(markColumn), Last: number(lastColumn), Volume: number(volumeColumn),
		Vol: number(volColumn), BidVol: number(bidVolColumn), AskVol: number(askVolColumn),
		Spot: number(spotColumn), Forward: number(forwardColumn), Rate: number(rateColumn),
		Exercise: exerciseOf(row.Value(s.at[exerciseColumn])), Pos: row.Pos(-1),
	}
	if math.IsNaN(d.Spot) {
		d.Spot = (number(spotBidColumn) + number(spotAskColumn)) / 2
	}
	if math.IsNaN(d.Time) {
		d.Time = number(daysColumn) / daysInYear
	}
	if len(r.sides) == 2 && !slices.ContainsFunc(s.at[bidColumn:askVolColumn+1], func(i int) bool { return row.Value(i) != "" }) {
		return d, false
	}
	d.expires, d.quoted = r.moment(row, s, expiryColumn, &r.problems), r.moment(row, s, dateColumn, &r.problems)
	d.Traded = r.moment(row, s, tradedColumn, new(diag.List)).date // it may be a bare time of day
	if !r.readContract(row, s, &d) {
		return d, false
	}
	if r.coin && math.IsNaN(d.Forward) {
		d.Forward = d.Spot
	}
	if index := number(indexColumn); index > 0 {
		d.Spot = index
	}
	if r.KeepCells {
		for _, i := range s.cells {
			if d.Cells = append(d.Cells, row.Cell(i)); i >= 0 && i == s.at[strikeColumn] {
				d.Cells[len(d.Cells)-1] = strconv.FormatFloat(d.Strike, 'f', -1, 64)
			}
		}
	}
	return d, true
}
