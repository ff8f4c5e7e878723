package riskreport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/risk/book"
)

func (c *composer) stress() {
	c.section("Stress")
	c.matrix()
	c.namedScenarios()
	c.ownWorst()
}

func (c *composer) namedScenarios() {
	if len(c.Stress.Named) == 0 {
		return
	}
	const mostNamed = 30
	t := chart.Table{Keys: 1, Columns: labelled("Scenario", chart.Column{Header: "Moves"}, chart.Column{Header: "P&L", Numeric: true})}
	named, subtitle := c.Stress.Named, ""
	if len(named) > mostNamed {
		subtitle = fmt.Sprintf("The worst %d of %d.", mostNamed, len(named))
		named = ranked(named, func(o book.Outcome) float64 { return -o.PnL })[:mostNamed]
	}
	for _, o := range named {
		row := chart.TextRow(text(o.Name), describeOutcome(o, 4), whole(o.PnL))
		row.Cells[2].Boxed = o.Name == c.Stress.Worst.Name
		t.Rows = append(t.Rows, row)
	}
	c.table("Named scenarios", subtitle, t)
}

// scaling says how a shift reaches a name and an expiry, if not as it stands.
func (c *composer) scaling() (sentences string) {
	if c.hasBetas {
		sentences = "A spot shift is multiplied by each name’s beta. "
	}
	if c.VolTenor != 0 {
		sentences += "A vol shift counts in full at " + terms.Duration(float64(c.VolTenor)) + ", up to double before and less after. "
	}
	return sentences
}

func (c *composer) matrix() {
	const mostSpots, mostVols = 41, 21
	s := c.Stress
	spots, vols := chart.Spread(s.SpotShifts, mostSpots), chart.Spread(s.VolShifts, mostVols)
	cells := chart.Extremes(slices.Concat(s.Grid...))
	size := max(math.Abs(cells.Low), math.Abs(cells.High), 1)

	t := chart.Table{Keys: 1, Whole: true, Columns: numeric("Spot")}
	for _, v := range vols {
		t.Columns = append(t.Columns, chart.Column{Header: "Vol\u00a0" + signed(words.Brief(100*s.VolShifts[v], 4)), Numeric: true})
	}
	boxed := false // the first of those that tie, as on page one
	for _, i := range spots {
		row := chart.TextRow(signed(percent(s.SpotShifts[i])))
		for _, v := range vols {
			pnl := s.Grid[i][v]
			isWorst := !boxed && pnl == cells.Low && pnl < 0
			boxed, row.Cells = boxed || isWorst, append(row.Cells, chart.Cell{Text: whole(pnl), Level: pnl / size, Boxed: isWorst})
		}
		t.Rows = append(t.Rows, row)
	}
	subtitle := "Full revaluation with every spot moved by the row’s percentage and every vol by the column’s points. " + c.scaling()
	if boxed {
		subtitle += "The grid’s worst cell is boxed. "
	}
	if len(spots) < len(s.SpotShifts) || len(vols) < len(s.VolShifts) {
		subtitle += "Only some shifts are shown; stress.csv has them all."
	}
	c.table("P&L over spot and volatility", strings.TrimSpace(subtitle), t)
}

func (c *composer) ladderPanel(title string, s book.Segment, value func(book.Rung) float64, shaded bool) chart.Panel {
	curve := chart.Curve{Shaded: shaded}
	for _, rung := range s.Ladder {
		curve.X, curve.Y = append(curve.X, rung.SpotShift), append(curve.Y, value(rung))
	}
	label := "Change in spot"
	if c.hasBetas {
		label = "Change in the market"
	}
	return chart.Panel{
		Title: title, X: chart.Axis{Label: label, Factor: 100, Suffix: "%"}, Y: c.moneyAxis(),
		Plot: chart.Lines{Curves: []chart.Curve{curve}}, Marks: []chart.Mark{{Kind: chart.Guide}},
	}
}

func (c *composer) ladders() {
	const mostUnderlyings = 6
	pnl := func(r book.Rung) float64 { return r.PnL }
	c.section("Spot ladders")
	together := "Every spot moves together"
	if c.hasBetas {
		together = "Each spot moves by its beta times the market’s change"
	}
	c.figure("The whole book", together+"; vols, rates and the date stay as they are.", 2, 0.34,
		c.ladderPanel("Profit and loss", c.Totals, pnl, true),
		c.ladderPanel("Cash delta", c.Totals, func(r book.Rung) float64 { return r.CashDelta }, false))
	if len(c.ByUnderlying) < 2 {
		return
	}
	deepestLoss := func(s book.Segment) float64 {
		return -slices.MinFunc(s.Ladder, func(a, b book.Rung) int { return cmp.Compare(a.PnL, b.PnL) }).PnL
	}
	var panels []chart.Panel
	for _, s := range ranked(c.ByUnderlying, deepestLoss)[:min(len(c.ByUnderlying), mostUnderlyings)] {
		panels = append(panels, c.ladderPanel(brief(s.Name), s, pnl, true))
	}
	columns := min(len(panels), 3)
	if len(panels) == 4 {
		columns = 2
	}
	c.figure("Profit and loss by underlying", "The underlyings with the deepest losses on their own ladders come first. Each panel has its own scale.",
		columns, 0.28*float64((len(panels)+columns-1)/columns), panels...)
}
