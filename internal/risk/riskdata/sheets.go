package riskdata

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/risk/book"
)

const (
	nameWidth   = 24
	moneyWidth  = 18
	numberWidth = 12
)

func nameColumn(header string) column  { return column{header, text, nameWidth} }
func wordColumn(header string) column  { return column{header, text, numberWidth + 2} }
func moneyColumn(header string) column { return column{header, money, moneyWidth} }

func numberColumn(header string, f format) column { return column{header, f, numberWidth} }

func exposureColumns() (columns []column) {
	for _, name := range exposureNames() {
		columns = append(columns, moneyColumn(name))
	}
	return columns
}

func appendExposure(r row, exposure *book.Exposure) row {
	for _, amount := range exposure {
		r = append(r, amount)
	}
	return r
}

// sheetsOf lays out the workbook. Its headers are the names in the other files.
func sheetsOf(r *book.Risk) []sheet {
	sheets := []sheet{
		totalsSheet(r), limitsSheet(r), positionsSheet(r),
		segmentsSheet("By book", "book", r.ByBook), segmentsSheet("By underlying", "underlying", r.ByUnderlying),
		expirySheet(r), stressSheet(r), scenariosSheet(r),
	}
	if r.Previous != nil {
		sheets = append(sheets, explainSheet(r.Previous.Explain))
	}
	if r.VaR != nil {
		sheets = append(sheets, varSheet(r.VaR), daysSheet(r.VaR))
	}
	return append(append(sheets, warningsSheet(r), inputsSheet(r)), breakdownSheets(r)...)
}

// listSheet has a row for each item.
func listSheet[T any](name string, columns []column, items []T, rowOf func(T) row) sheet {
	return sheet{name, columns, func(yield func(row) bool) {
		for _, item := range items {
			if !yield(rowOf(item)) {
				return
			}
		}
	}}
}

func totalColumns() (columns []column) {
	for _, name := range book.TotalNames() {
		columns = append(columns, column{name, money, max(moneyWidth, float64(len(name)+4))})
	}
	return columns
}

func appendTotals(r row, s *book.Segment) row {
	for _, total := range totalsOf(s) {
		r = append(r, total.value)
	}
	return r
}

func totalsSheet(r *book.Risk) sheet {
	columns := append([]column{numberColumn("as_of", date), wordColumn("currency"), numberColumn("positions", general)}, totalColumns()...)
	rows := []row{appendTotals(row{r.AsOf.Time(), r.Currency, r.Totals.Positions}, &r.Totals)}
	if p := r.Previous; p != nil {
		rows = append(rows, appendTotals(row{p.AsOf.Time(), r.Currency, p.Totals.Positions}, &p.Totals))
	}
	return sheet{"Totals", columns, slices.Values(rows)}
}

func limitsSheet(r *book.Risk) sheet {
	columns := []column{
		nameColumn("measure"), wordColumn("per"), nameColumn("group"), moneyColumn("value"),
		wordColumn("kind"), moneyColumn("bound"), numberColumn("use", percent), numberColumn("breached", general),
		wordColumn("underlying"), numberColumn("level", percent), {"unknown", text, 48},
	}
	return listSheet("Limits", columns, r.Limits, func(l book.LimitResult) row {
		var level any
		if l.Measure.IsTail() {
			level = l.Level
		}
		return row{l.Measure.String(), l.Per.String(), l.Group, l.Value, l.Kind.String(), l.Bound, l.Use, l.Breached, l.Underlying, level, l.Unknown}
	})
}

func positionsSheet(r *book.Risk) sheet {
	columns := slices.Concat([]column{
		nameColumn("id"), wordColumn("underlying"), {"type", text, 8}, numberColumn("strike", general), numberColumn("expiry", date),
		numberColumn("quantity", general), numberColumn("multiplier", general), numberColumn("vol", price), {"value", price, 14},
	}, exposureColumns(), []column{
		nameColumn("book"), wordColumn("exercise"), wordColumn("currency"), moneyColumn("beta_delta"), moneyColumn("weighted_vega"), moneyColumn("stress_pnl"),
		{"knock", text, 14}, numberColumn("barrier", general), numberColumn("rebate", general),
	})
	return sheet{"Positions", columns, func(yield func(row) bool) {
		var cells row
		for i := range r.Totals.Positions {
			h := r.Holding(i)
			var strike, expiry, vol any
			if h.Type.IsOption() {
				strike, vol = h.Strike, h.VolUsed
			}
			if h.Expiry != 0 {
				expiry = h.Expiry.Time()
			}
			cells = append(cells[:0], h.ID, h.Quote.Underlying, h.Type.String(), strike, expiry, h.Quantity, h.Multiplier, vol, h.Value)
			cells = append(appendExposure(cells, &h.Exposure), h.BookName, exerciseOf(&h), h.Quote.Currency, h.BetaDelta(), r.WeightedVega(&h), h.StressPnL)
			if barrier := h.Barrier.Terms(); h.Barrier.Exists() {
				cells = append(cells, barrier.Knock.String(), barrier.Level, barrier.Rebate)
			} else {
				cells = append(cells, nil, nil, nil)
			}
			if !yield(cells) {
				return
			}
		}
	}}
}

func groupColumns(key string) []column {
	return append([]column{nameColumn(key), numberColumn("positions", general)}, exposureColumns()...)
}

func groupRow(g book.Group) row { return appendExposure(row{g.Name, g.Positions}, &g.Exposure) }

func segmentsSheet(name, key string, segments []book.Segment) sheet {
	columns := slices.Concat([]column{nameColumn(key), numberColumn("positions", general)}, totalColumns(),
		[]column{nameColumn("worst_scenario"), numberColumn("spot_shift", percent), numberColumn("vol_shift", percent), moneyColumn("stress_pnl")})
	return listSheet(name, columns, segments, func(s book.Segment) row {
		return append(appendTotals(row{s.Name, s.Positions}, &s), s.Worst.Name, s.Worst.Spot, s.Worst.Vol, s.StressPnL)
	})
}

func expirySheet(r *book.Risk) sheet {
	return listSheet("By expiry", groupColumns("expiry"), r.ByExpiry, groupRow)
}

func stressSheet(r *book.Risk) sheet {
	var rows []row
	for i, spotShift := range r.Stress.SpotShifts {
		for j, volShift := range r.Stress.VolShifts {
			rows = append(rows, row{spotShift, volShift, r.Stress.Grid[i][j]})
		}
	}
	columns := []column{numberColumn("spot_shift", percent), numberColumn("vol_shift", percent), moneyColumn("pnl")}
	return sheet{"Stress", columns, slices.Values(rows)}
}

func scenariosSheet(r *book.Risk) sheet {
	columns := []column{
		nameColumn("name"), numberColumn("spot_shift", percent), numberColumn("vol_shift", percent),
		numberColumn("rate_shift", percent), numberColumn("elapsed", price), moneyColumn("pnl"), numberColumn("skew", percent), nameColumn("underlyings"),
	}
	return listSheet("Scenarios", columns, r.Stress.Named, func(o book.Outcome) row {
		var tickers []string
		for _, own := range o.Underlyings {
			tickers = append(tickers, own.Ticker)
		}
		return row{o.Name, o.Spot, o.Vol, o.Rate, o.Elapsed, o.PnL, o.Skew, strings.Join(tickers, ", ")}
	})
}

func explainSheet(e book.Explain) sheet {
	return listSheet("Explain", []column{wordColumn("part"), moneyColumn("pnl")}, explainOf(e), func(a amount) row { return row{a.name, a.value} })
}

func varSheet(v *book.VaR) sheet {
	columns := []column{numberColumn("level", percent), moneyColumn("var"), moneyColumn("shortfall")}
	return listSheet("VaR", columns, v.Levels, func(t book.Tail) row { return row{t.Level, t.VaR, t.Shortfall} })
}

func daysSheet(v *book.VaR) sheet {
	columns := []column{numberColumn("date", date), moneyColumn("pnl")}
	return listSheet("VaR days", columns, v.Days, func(d book.DayPnL) row { return row{d.Date.Time(), d.PnL} })
}

func warningsSheet(r *book.Risk) sheet {
	return listSheet("Warnings", []column{{"warning", text, 160}}, messages(r), func(message string) row { return row{message} })
}

func inputsSheet(r *book.Risk) sheet {
	var rows []row
	for _, file := range r.Inputs {
		rows = append(rows, row{string(file.Role), file.Path, file.SHA256})
	}
	return sheet{"Inputs", []column{wordColumn("role"), {"path", text, 48}, {"sha256", text, 68}}, slices.Values(rows)}
}
