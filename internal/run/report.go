package run

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/risk/riskreport"
	"github.com/greekplot/greekplot/sweep"
)

func (j *Job) title() string { return cmp.Or(j.Title, markup.Literal(j.Name)) }

// report composes report.pdf: the risk report if there is a book, and otherwise
// the figures with their assumptions.
func (j *Job) report(outcome *Outcome) report.Report {
	settings := j.Scenario.Report
	r := report.Report{
		Title: j.title(), Author: settings.Author, Footer: settings.Footer, Logo: settings.Logo,
		Date: j.Date, Paper: settings.Paper, Style: j.Style,
	}
	var own []report.Block
	for _, section := range settings.Sections {
		switch {
		case section.Figure != nil:
			result := outcome.Figures[slices.Index(j.Figures, section.Figure)]
			own = append(own, report.Figure{Chart: result.Chart, Caption: result.Caption})
		case section.Heading != "":
			own = append(own, report.Heading{Text: section.Heading})
		default:
			own = append(own, report.Paragraph{Text: section.Text})
		}
	}
	if outcome.Risk != nil {
		return riskreport.Compose(r, outcome.Risk, j.Inputs[0], own)
	}
	r.Blocks = slices.Concat(j.assumptions(), []report.Block{report.Contents{}}, own)
	return r
}

// assumptions states the model, the base and the units, as far as the figures use them.
func (j *Job) assumptions() []report.Block {
	used := func(d *terms.Def, word int) bool {
		return slices.ContainsFunc(j.Figures, func(s *figure.Spec) bool { return s.Uses(d, word) })
	}
	model := "Options are valued under the Black–Scholes–Merton model: the price of the underlying is lognormal, " +
		"and its volatility $σ$, the interest rate $r$ and the yield $q$ are constant. Rates are continuously compounded."
	if used(terms.Model, int(bsm.Bachelier)) {
		model += " Under the Bachelier model the price follows arithmetic Brownian motion, and $σ$ is in price units."
	}
	if used(terms.Exercise, int(bsm.American)) {
		model += " Exercise is European, except where a figure says American."
	} else {
		model += " Exercise is European."
	}

	var base []string
	option := j.Base.Point().Option
	for _, d := range terms.OfOption {
		if t, ok := j.Base.Find(d); ok && d.Symbol(option) != "" {
			base = append(base, "the "+strings.ToLower(d.Noun(option))+" is "+t.Label(option))
		}
	}
	if len(base) > 0 {
		model += " Unless a figure states otherwise, " + diag.And(base) + "."
	}

	has := func(units sweep.Units) bool {
		return slices.ContainsFunc(j.Figures, func(s *figure.Spec) bool { return s.Units == units })
	}
	const raw, market = "per year and per change of 1.00 (100 points) in volatility or a rate", "per calendar day and per point (0.01) of volatility or a rate"
	units := "Sensitivities are " + raw + "."
	if has(sweep.Market) && has(sweep.Raw) {
		units = "Each axis and table names its unit: sensitivities are either " + raw + ", or " + market + "."
	} else if has(sweep.Market) {
		units = "Sensitivities are in market units: " + market + "."
	}
	units += " A year has 365 days. Theta and its kin measure the passing of calendar time $t$, which shortens the time to expiry $τ$. " +
		"A curve that leaves its frame is growing without bound or far beyond the rest, and a gap is a value that does not exist."
	return []report.Block{report.Heading{Text: "Assumptions and units", Unlisted: true}, report.Paragraph{Text: model}, report.Paragraph{Text: units}}
}
