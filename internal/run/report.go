package run

import (
	"cmp"
	"slices"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/risk/riskreport"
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
	for i, section := range settings.Sections {
		switch {
		case section.Figure != nil:
			result := outcome.Figures[slices.Index(j.Figures, section.Figure)]
			shown := report.Figure{Chart: result.Chart, Caption: result.Caption}
			shown.Chart.Title = result.Spec.Title // which heads a bare picture too
			own = append(own, shown)
		case section.Heading != "":
			own = append(own, report.Heading{Text: section.Heading})
		case section.Equation != "":
			own = append(own, section.Equation)
		case section.Table != nil:
			own = append(own, *section.Table)
		default:
			leads := i+1 < len(settings.Sections) && settings.Sections[i+1].Equation != ""
			own = append(own, report.Paragraph{Text: section.Text, Introduces: leads})
		}
	}
	if outcome.Risk != nil {
		// The risk pages are English throughout, and their colours have meanings.
		r.Style.Language, r.Style.Palette, r.Style.Legend = words.Language{}, nil, ""
		return riskreport.Compose(r, outcome.Risk, j.Inputs[0], own)
	}
	r.Blocks = slices.Concat(j.assumptions(outcome), []report.Block{report.Contents{}}, own)
	return r
}
