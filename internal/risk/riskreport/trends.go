package riskreport

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/risk/book"
)

const trendColumns = 3

func (c *composer) trends() {
	if c.Trend == nil {
		return
	}
	nights := c.Trend.Nights
	c.section("Trends")
	var greeks []chart.Panel
	for m := book.CashDelta; m <= book.WorstStress; m++ {
		axis := chart.Axis{Label: c.unit(m), Money: true}
		greeks = append(greeks, trendPanel(m.Label(), axis, c.nightly(func(n book.Night) float64 { return n.Figures.Totals[m] })))
	}
	c.trendFigure("Greeks and worst stress", fmt.Sprintf("The whole book on %s, from %s to %s, as each night’s report gave it.",
		counted(len(nights), "night", "nights"), day(nights[0].AsOf), day(c.AsOf)), greeks)
	c.limitTrends()
	c.riskTrends()
}

// nightly is a curve through the nights on which a value is known.
func (c *composer) nightly(value func(book.Night) float64) chart.Curve {
	const mostDotted = 8
	var curve chart.Curve
	for _, n := range c.Trend.Nights {
		if y := value(n); !math.IsNaN(y - y) {
			curve.X, curve.Y = append(curve.X, float64(n.AsOf)), append(curve.Y, y)
		}
	}
	curve.Dotted = len(curve.X) <= mostDotted
	return curve
}

func trendPanel(title string, y chart.Axis, curves ...chart.Curve) chart.Panel {
	y.Bounded = true
	for i := range curves {
		curves[i].Look.Index = i
	}
	return chart.Panel{Title: title, Y: y, Plot: chart.Lines{Curves: curves}}
}

// trendFigure gives every panel the same dates.
func (c *composer) trendFigure(title, caption string, panels []chart.Panel) {
	if len(panels) == 0 {
		return
	}
	first, last := float64(c.Trend.Nights[0].AsOf), float64(c.AsOf)
	margin := 0.03 * (last - first)
	for i := range panels {
		panels[i].X = chart.Axis{Dates: true, Range: &chart.Interval{Low: first - margin, High: last + margin}}
	}
	rows := (len(panels) + trendColumns - 1) / trendColumns
	c.figure(title, caption, (len(panels)+rows-1)/rows, 0.05+0.215*float64(rows), panels...)
}

func (c *composer) limitTrends() {
	const mostShown = 6
	limits := c.Trend.Nights[len(c.Trend.Nights)-1].Figures.Limits
	caption := "A limit on each book or underlying shows its most used group. Each night has the bounds that held then."
	if len(limits) > mostShown {
		caption += fmt.Sprintf(" These are tonight’s %d most used of %d.", mostShown, len(limits))
	}
	var panels []chart.Panel
	for _, limit := range limits[:min(len(limits), mostShown)] {
		curve := c.nightly(func(n book.Night) float64 {
			for _, l := range n.Figures.Limits {
				if l.LimitKey == limit.LimitKey {
					return l.Use
				}
			}
			return math.NaN()
		})
		if curve.X == nil {
			continue
		}
		axis := chart.Axis{Factor: 100, Suffix: "%", Range: &chart.Interval{High: max(1.25, 1.08*slices.Max(curve.Y))}}
		title := limitName(book.LimitResult{Measure: limit.Measure, Per: limit.Per, Underlying: limit.Underlying, Level: limit.Level})
		if limit.Underlying != "" && limit.Per != book.PerBook {
			title += " of " + briefest(limit.Underlying)
		}
		panel := trendPanel(title, axis, curve)
		panel.Marks = []chart.Mark{{Kind: chart.Line, Horizontal: true, At: 1}}
		panels = append(panels, panel)
	}
	c.trendFigure("Use of limits", caption, panels)
}

func (c *composer) riskTrends() {
	const mostCurves = 3
	var losses, vols []chart.Curve
	if c.VaR != nil {
		for _, tail := range c.VaR.Levels[:min(len(c.VaR.Levels), mostCurves)] {
			curve := c.nightly(func(n book.Night) float64 { return n.Figures.VaRAt(tail.Level) })
			curve.Label = []string{percent(tail.Level)}
			losses = append(losses, curve)
		}
	}
	byVega := slices.SortedStableFunc(slices.Values(c.ByUnderlying), func(a, b book.Segment) int {
		return cmp.Compare(math.Abs(b.Exposure[book.Vega]), math.Abs(a.Exposure[book.Vega]))
	})
	for _, s := range byVega {
		if len(vols) == mostCurves || s.Exposure[book.Vega] == 0 {
			break
		}
		if curve := c.nightly(func(n book.Night) float64 { return n.LognormalVol(s.Name) }); len(curve.X) > 1 {
			curve.Label = []string{briefest(s.Name)}
			vols = append(vols, curve)
		}
	}
	var panels []chart.Panel
	title, caption := "Volatility", ""
	if losses != nil {
		title, panels = "Value at risk", append(panels, namedPanel("One-day VaR", c.moneyAxis(), losses))
	}
	if vols != nil {
		caption, panels = "The vols are those of the underlyings with most vega.", append(panels, namedPanel("At-the-money vol", chart.Axis{Factor: 100, Suffix: "%"}, vols))
	}
	if len(panels) == 2 {
		title = "Value at risk and volatility"
	}
	c.trendFigure(title, caption, panels)
}

// namedPanel names a lone curve in the title, since it gets no label of its own.
func namedPanel(title string, y chart.Axis, curves []chart.Curve) chart.Panel {
	if len(curves) == 1 {
		title, curves[0].Label = title+", "+curves[0].Label[0], nil
	}
	return trendPanel(title, y, curves...)
}
