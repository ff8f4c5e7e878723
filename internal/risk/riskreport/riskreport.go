// Package riskreport composes the pages of the nightly risk report. Every list
// in it is cut to a length, so it stays short for any book; the data files
// hold the rest.
package riskreport

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/book"
)

// composer gathers a report's blocks.
type composer struct {
	*book.Risk
	style  chart.Style
	folder string // of the scenario, which file names are given from
	blocks []report.Block

	quotes   []market.Quote // those held
	hasBetas bool
}

// Compose fills a report with a book's risk. The scenario's own blocks follow
// the analysis and precede the method.
func Compose(r report.Report, risk *book.Risk, scenarioPath string, own []report.Block) report.Report {
	// Dense tables read best in a sans.
	r.Compact, r.Style.Sans = true, true
	c := &composer{Risk: risk, style: chart.Style{Theme: r.Style.Theme, Font: r.Style.Font, Sans: true}, folder: filepath.Dir(scenarioPath)}
	c.quotes = risk.Quotes()
	c.hasBetas = slices.ContainsFunc(c.quotes, func(q market.Quote) bool { return q.BetaOrOne() != 1 })
	r.Subtitle = risk.AsOf.Time().Format("Monday 2 January 2006") + " · " + counted(risk.Totals.Positions, "position", "positions")
	if risk.Currency != "" {
		r.Subtitle += " · amounts in " + text(risk.Currency)
	}
	if r.Footer == "" {
		r.Footer = r.Title + " · " + risk.AsOf.String()
	}

	c.firstPage()
	c.blocks = []report.Block{report.Group(c.blocks), report.Contents{}}
	if risk.Totals.Positions > 0 {
		c.greeks()
		c.vegaGrid()
		c.stress()
		c.ladders()
	}
	c.explain()
	c.valueAtRisk()
	c.backtest()
	c.trends()
	if risk.Totals.Positions > 0 {
		c.contributors()
		c.expiring()
		c.assignments()
	}
	c.ownFigures(own)
	c.overflow()
	c.fullReconciliation()
	c.marketData()
	c.method()
	r.Blocks = c.blocks
	return r
}

func (c *composer) add(blocks ...report.Block) { c.blocks = append(c.blocks, blocks...) }

func (c *composer) section(title string) { c.add(report.Heading{Text: title}) }

func (c *composer) note(format string, args ...any) {
	c.add(report.Paragraph{Text: fmt.Sprintf(format, args...), Note: true})
}

// table keeps a short one on one page.
func (c *composer) table(title, subtitle string, t chart.Table) {
	var block report.Block = report.Figure{Chart: chart.Figure{Title: title, Subtitle: subtitle, Table: &t}, Unlisted: true}
	if len(t.Rows) <= mostSplit+1 {
		block = report.Group{block}
	}
	c.add(block)
}

// figure adds panels in a picture whose height is a share of its width.
func (c *composer) figure(title, caption string, columns int, shape float64, panels ...chart.Panel) {
	const width = 500
	style := c.style
	style.Width, style.Height, style.Columns = width, shape*width, columns
	c.add(report.Figure{Chart: chart.Figure{Title: title, Panels: panels, Style: style}, Caption: caption, Unlisted: true})
}

func (c *composer) ownFigures(own []report.Block) {
	if len(own) == 0 {
		return
	}
	if _, titled := own[0].(report.Heading); !titled {
		c.section("Further figures")
	}
	for _, block := range own {
		if f, ok := block.(report.Figure); ok {
			f.Unlisted, f.Chart.Style.Font, f.Chart.Style.Sans = true, c.style.Font, true
			block = f
		}
		c.add(block)
	}
}
