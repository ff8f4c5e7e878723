package riskdata

import (
	"slices"

	"github.com/greekplot/greekplot/internal/risk/book"
)

// breakdownSheets splits the report's totals by group and by contract.
func breakdownSheets(r *book.Risk) []sheet {
	sheets := []sheet{vegaSheet(r), contributorsSheet(r)}
	if p := r.Previous; p != nil {
		sheets = append(sheets, groupExplainSheet("book", p.ByBook), groupExplainSheet("underlying", p.ByUnderlying))
	}
	if r.VaR != nil {
		sheets = append(sheets, groupVaRSheet("book", r.ByBook), groupVaRSheet("underlying", r.ByUnderlying))
	}
	if likely := r.Assignments(); likely != nil {
		sheets = append(sheets, assignmentsSheet(likely))
	}
	return sheets
}

func assignmentsSheet(likely []book.Assignment) sheet {
	columns := slices.Concat([]column{nameColumn("id")}, contractColumns(),
		[]column{numberColumn("ex_date", date), numberColumn("projected", general), numberColumn("dividend", price), numberColumn("time_value", price), moneyColumn("owed")})
	return listSheet("Assignments", columns, likely, func(a book.Assignment) row {
		return append(appendContract(row{a.ID}, &a.Holding), a.Dividend.ExDate.Time(), a.Dividend.Projected, a.Dividend.Amount, a.TimeValue, a.Owed)
	})
}

func vegaSheet(r *book.Risk) sheet {
	columns := []column{nameColumn("expiry")}
	for _, name := range book.MoneynessNames() {
		columns = append(columns, moneyColumn(name))
	}
	return listSheet("Vega", columns, r.Vegas, func(v book.VegaRow) row {
		cells := row{v.Expiry}
		for _, vega := range v.ByStrike {
			cells = append(cells, vega)
		}
		return cells
	})
}

func contractColumns() []column {
	return []column{wordColumn("underlying"), {"type", text, 8}, numberColumn("strike", general), numberColumn("expiry", date), numberColumn("quantity", general)}
}

func appendContract(r row, h *book.Holding) row {
	var strike, expiry any
	if h.Type.IsOption() {
		strike = h.Strike
	}
	if h.Expiry != 0 {
		expiry = h.Expiry.Time()
	}
	return append(r, h.Quote.Underlying, h.Type.String(), strike, expiry, h.Quantity)
}

func contributorsSheet(r *book.Risk) sheet {
	columns := slices.Concat([]column{wordColumn("ranked_by"), numberColumn("positions", general)}, contractColumns(), exposureColumns(), []column{moneyColumn("stress_pnl")})
	var rows []row
	for m, largest := range r.Largest {
		for _, h := range largest {
			rows = append(rows, append(appendExposure(appendContract(row{book.Measure(m).String(), 1 + h.Others}, &h), &h.Exposure), h.StressPnL))
		}
	}
	return sheet{"Contributors", columns, slices.Values(rows)}
}

func groupExplainSheet(key string, groups []book.GroupExplain) sheet {
	columns := []column{nameColumn(key)}
	for cause := range book.Unexplained + 1 {
		columns = append(columns, moneyColumn(cause.String()))
	}
	return listSheet("Explain by "+key, append(columns, moneyColumn("total")), groups, func(g book.GroupExplain) row {
		cells := row{g.Name}
		for _, part := range g.Parts {
			cells = append(cells, part)
		}
		return append(cells, g.Total)
	})
}

func groupVaRSheet(key string, segments []book.Segment) sheet {
	var rows []row
	for _, s := range segments {
		var share any = s.TailShare // of the first level
		for _, t := range s.Tails {
			rows, share = append(rows, row{s.Name, t.Level, t.VaR, t.Shortfall, share}), nil
		}
	}
	columns := []column{nameColumn(key), numberColumn("level", percent), moneyColumn("var"), moneyColumn("shortfall"), moneyColumn("share_of_shortfall")}
	return sheet{"VaR by " + key, columns, slices.Values(rows)}
}
