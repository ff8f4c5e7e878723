package riskdata

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/work"
)

// A batch stays in a core's cache.
const (
	batchRows = 1024
	usualRow  = 256 // bytes
)

// WritePositions writes positions.csv: a row for each position, in input order.
func WritePositions(w io.Writer, r *book.Risk, jobs int) error {
	header := "id,underlying,type,strike,expiry,quantity,multiplier,vol,value," + strings.Join(exposureNames(), ",") +
		",book,exercise,currency,beta_delta,weighted_vega,knock,barrier,rebate\n"
	if _, err := io.WriteString(w, header); err != nil {
		return err
	}
	count := r.Totals.Positions
	return writeInOrder(w, jobs, (count+batchRows-1)/batchRows, func(b []byte, batch int) []byte {
		b = slices.Grow(b, batchRows*usualRow)
		for i := batch * batchRows; i < min((batch+1)*batchRows, count); i++ {
			h := r.Holding(i)
			b = appendPosition(b, &h, r.WeightedVega(&h))
		}
		return b
	})
}

// writeInOrder formats batches on every core, holding one at a time on each.
func writeInOrder(w io.Writer, jobs, batches int, format func(b []byte, batch int) []byte) error {
	ctx, fail := context.WithCancelCause(context.Background())
	defer fail(nil)
	turns := make([]chan struct{}, batches+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	close(turns[0])
	buffers := make([][]byte, work.Workers(jobs))
	// Tasks start in order, so the batch whose turn it is always has a worker.
	_ = work.Each(ctx, jobs, batches, func(worker, batch int) error {
		buffers[worker] = format(buffers[worker][:0], batch)
		select {
		case <-ctx.Done():
		case <-turns[batch]:
			if _, err := w.Write(buffers[worker]); err != nil {
				fail(err)
			} else {
				close(turns[batch+1])
			}
		}
		return nil
	})
	return context.Cause(ctx)
}

func appendPosition(b []byte, h *book.Holding, weightedVega float64) []byte {
	b = append(appendText(b, h.ID), ',')
	b = append(appendText(b, h.Quote.Underlying), ',')
	b = append(append(b, h.Type.String()...), ',')
	if h.Type.IsOption() {
		b = quantity.Append(b, h.Strike)
	}
	b = append(b, ',')
	if h.Expiry != 0 {
		b = appendDate(b, h.Expiry)
	}
	b = quantity.Append(append(b, ','), h.Quantity)
	b = quantity.Append(append(b, ','), h.Multiplier)
	b = append(b, ',')
	if h.Type.IsOption() {
		b = quantity.Append(b, h.VolUsed)
	}
	b = quantity.Append(append(b, ','), h.Value)
	var cells [len(h.Exposure)][]byte
	for m, amount := range &h.Exposure {
		start := len(b)
		b = quantity.Append(append(b, ','), amount)
		cells[m] = b[start:]
	}
	b = appendText(append(b, ','), h.BookName)
	b = append(append(b, ','), exerciseOf(h)...)
	b = appendText(append(b, ','), h.Quote.Currency)
	// Most often these repeat a plain Greek, whose digits need not be found twice.
	appendLike := func(m book.Measure, amount float64) []byte {
		if amount == h.Exposure[m] {
			return append(b, cells[m]...)
		}
		return quantity.Append(append(b, ','), amount)
	}
	b = appendLike(book.CashDelta, h.BetaDelta())
	if b = appendLike(book.Vega, weightedVega); !h.Barrier.Exists() {
		return append(b, ",,,\n"...)
	}
	barrier := h.Barrier.Terms()
	b = append(append(b, ','), barrier.Knock.String()...)
	b = quantity.Append(append(b, ','), barrier.Level)
	return append(quantity.Append(append(b, ','), barrier.Rebate), '\n')
}

func exerciseOf(h *book.Holding) string {
	if !h.Type.IsOption() {
		return ""
	}
	return h.Exercise.String()
}

// appendText writes a user's text so that no spreadsheet takes it for a formula.
// Semicolons and tabs are quoted too, as they separate cells in some locales.
func appendText(b []byte, text string) []byte {
	if isPlain(text) {
		return append(b, text...)
	}
	text = table.SafeCell(text)
	if !strings.ContainsAny(text, ",;\t\"\r\n") {
		return append(b, text...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// isPlain spares most names the slower checks. Every separator and quote sorts below the point, but for the semicolon.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < '.' && (i == 0 || c != ' ' && c != '-') || c == ';' || c == '=' || c == '@' || c > 'z' {
			return false
		}
	}
	return true
}

// appendDate is several times quicker than a layout of package time.
func appendDate(b []byte, date quantity.Date) []byte {
	year, month, day := date.Time().Date()
	b = strconv.AppendInt(b, int64(year), 10)
	return append(b, '-', '0'+byte(month/10), '0'+byte(month%10), '-', '0'+byte(day/10), '0'+byte(day%10))
}

// WriteStress writes stress.csv: a row for each cell of the grid, by spot shift
// and then by vol shift.
func WriteStress(w io.Writer, r *book.Risk) error {
	b := []byte("spot_shift,vol_shift,pnl\n")
	for i, spotShift := range r.Stress.SpotShifts {
		for j, volShift := range r.Stress.VolShifts {
			b = append(quantity.Append(b, spotShift), ',')
			b = append(quantity.Append(b, volShift), ',')
			b = append(quantity.Append(b, r.Stress.Grid[i][j]), '\n')
		}
	}
	_, err := w.Write(b)
	return err
}
