package figure

import (
	"fmt"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// describe writes the figure's alt text.
func (b *builder) describe() string {
	const mostNamed = 8
	listed := func(names []string, plural string) string {
		if len(names) > mostNamed {
			return fmt.Sprintf("%d %s", len(names), plural)
		}
		return diag.And(names)
	}
	span := func(a *Axis) string {
		context, ends := b.context(nil), chart.Extremes(a.Values)
		shown := func(value float64) string {
			t := terms.Term{Def: a.Def}
			t.Number = value
			return t.Shown(context)
		}
		return words.LowerFirst(a.Def.Noun(context)) + " from " + shown(ends.Low) + " to " + shown(ends.High)
	}
	var measures, series []string
	for _, m := range b.Measures {
		measures = append(measures, words.LowerFirst(m.curveLabel()))
	}
	text := b.Kind.Traits().noun
	if len(measures) > 0 {
		text += " of " + listed(measures, "measures")
	}
	if b.X != nil {
		text += " against " + span(b.X)
	}
	if b.Y != nil {
		text += " and " + span(b.Y)
	}
	if len(b.Series) > 0 {
		for _, combination := range b.Combinations() {
			series = append(series, words.LowerFirst(strings.Join(b.seriesLabel(combination), " ")))
		}
		text += ": " + listed(series, "series")
	}
	if b.Chart.Subtitle != "" {
		text += ". " + b.Chart.Subtitle
	}
	return markup.Plain(strings.TrimSuffix(text, ".") + ".")
}
