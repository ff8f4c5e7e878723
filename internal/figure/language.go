package figure

import (
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
)

// reword puts every text of a finished chart into its language. Until then, the
// author's own are marked by words.Verbatim.
func reword(f *chart.Figure) {
	say := func(texts ...*string) {
		for _, text := range texts {
			*text = f.Style.Language.Say(*text)
		}
	}
	say(&f.Title, &f.Subtitle)
	for i := range f.Panels {
		p := &f.Panels[i]
		say(&p.Title, &p.X.Label, &p.Y.Label)
		p.Remarks, p.Marks = chart.Said(p.Remarks, say), slices.Clone(p.Marks)
		for j := range p.Marks {
			say(&p.Marks[j].Label)
		}
		p.Plot = p.Plot.Reworded(say)
	}
	if t := f.Table; t != nil {
		for i := range t.Columns {
			say(&t.Columns[i].Header, &t.Columns[i].Unit)
		}
		for _, row := range t.Rows {
			for i := range row.Cells {
				say(&row.Cells[i].Text)
			}
		}
	}
}

// own returns the author's text if there is one, even an empty one, and otherwise the usual.
func own(text *string, usual string) string {
	if text != nil {
		return words.Verbatim(*text)
	}
	return usual
}
