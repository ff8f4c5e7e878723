package riskreport

import (
	"fmt"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/input/datafile"
)

func (c *composer) method() {
	c.section("Method and inputs")
	vols := c.Vols
	source := fmt.Sprintf("Each option keeps its own vol: given for %s, implied from its price for %s, and the market file’s for %s",
		whole(float64(vols.Own)), whole(float64(vols.Implied)), whole(float64(vols.Market+vols.Fallback)))
	if vols.Fallback > 0 {
		source += fmt.Sprintf(" (%s of them because the price admits none)", whole(float64(vols.Fallback)))
	}
	if vols.Chain > 0 {
		source += fmt.Sprintf("; %s more take theirs from a fitted chain", whole(float64(vols.Chain)))
	}
	if vols.Stale > 0 {
		source += fmt.Sprintf(". For %s whose price admits no vol, it is the nearest option’s or 0, as the warnings say", whole(float64(vols.Stale)))
	}
	sentences := []string{
		"European options are valued under Black–Scholes–Merton, or Bachelier where the market file says so, and American ones with their early-exercise boundary. " +
			c.carryMethod() + " Time is calendar days ÷ 365.",
		source + ". A vol does not follow the spot along a smile.",
		"With $n$ = quantity × multiplier × exchange rate, market value is $nV$ (0 for a future), cash delta is $nΔS$ and cash gamma is $nΓS^2/100$. " +
			"Vega and rho are per point and theta is per calendar day.",
		"Stress and value at risk revalue every position in full. Tables round each amount by itself; the data files beside this report have every digit.",
	}
	for _, note := range c.Notes {
		sentences = append(sentences, text(note))
	}
	for _, sentence := range sentences {
		c.add(report.Paragraph{Text: sentence, Bullet: true})
	}

	const mostFiles = 60
	t := chart.Table{Keys: 1, Columns: labelled("File", chart.Column{Header: "Read as"}, chart.Column{Header: "Rows", Numeric: true}, chart.Column{Header: "SHA-256", Numeric: true})}
	for _, file := range c.Inputs[:min(len(c.Inputs), mostFiles)] {
		role := string(file.Role)
		if strings.Contains(string(file.Layout), role) {
			role = string(file.Layout)
		} else if file.Layout != datafile.Plain && file.Layout != "" {
			role += ", " + string(file.Layout)
		}
		t.Rows = append(t.Rows, chart.TextRow(text(c.fileName(file.Path)), role, whole(float64(file.Used)), file.SHA256))
	}
	c.table("Input files", "", t)
	if len(c.Inputs) > mostFiles {
		c.note("%d more are in summary.json.", len(c.Inputs)-mostFiles)
	}
}
