package run

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/content/drawn"
	"github.com/greekplot/greekplot/internal/input/diag"
)

// remarks is what a figure's picture could not show.
type remarks struct {
	pos     diag.Pos
	missing []rune
	notes   []string
}

func (j *Job) remarksOn(p picture) remarks {
	r := remarks{p.spec.Pos, p.MissingCharacters(), slices.Clone(p.Notes())}
	if j.wants(TeX) {
		inTeX, painted := p.TeXLosses()
		if painted {
			r.notes = append(r.notes, "the figure is too heavy for TeX, so in the tex file its heaviest parts are images; write fewer points or panels, or include the pdf file")
		}
		if !slices.ContainsFunc(j.wanted(), func(w writer) bool { return w.Format != TeX && w.numbers == nil && w.book == nil }) {
			r.missing = inTeX
		}
	}
	return r
}

// drawingWarnings names what the pictures and the report could not show.
func (j *Job) drawingWarnings(pictures []remarks, report drawn.Report) diag.List {
	var warnings diag.List
	var named []rune
	noted := map[string]bool{}
	lacking := func(pos diag.Pos, missing []rune) {
		const mostNamed = 20
		var names []string
		for _, r := range missing {
			if !slices.Contains(named, r) {
				named, names = append(named, r), append(names, fmt.Sprintf("%c (%[1]U)", r))
			}
		}
		if len(names) > mostNamed {
			names = append(names[:mostNamed], fmt.Sprintf("%d more", len(names)-mostNamed))
		}
		if len(names) > 0 {
			warnings.Add(pos, "the font lacks %s, so a box is drawn; add a font file that has it to style.font, which takes a list", diag.And(names))
		}
	}
	for _, p := range pictures {
		lacking(p.pos, p.missing)
		for _, note := range p.notes {
			warnings.Add(p.pos, "%s", note)
			noted[note] = true
		}
	}
	var pages []drawn.Proof
	if report != nil {
		pages = report.Pages()
	}
	whole := diag.Pos{File: j.Inputs[0]}
	for _, page := range pages {
		lacking(whole, page.MissingCharacters())
		for _, note := range page.Notes() {
			if !noted[note] {
				warnings.Add(whole, "in the report, %s", note)
			}
		}
	}
	return warnings.Sorted()
}

// Attention is a reason for a person to read a report.
type Attention struct{ Reason, Message, Place string }

// Attention lists why the exit status is 3.
func (o *Outcome) Attention() (all []Attention) {
	if o.Risk == nil {
		return nil
	}
	for _, a := range o.Risk.Attention {
		all = append(all, Attention{string(a.Reason), a.Problem().String(), a.Pos.String()})
	}
	return all
}
