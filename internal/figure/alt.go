package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// describe writes the figure's alt text.
func (b *builder) describe(ctx context.Context) string {
	const mostNamed = 8
	listed := func(names []string, plural string) string {
		if len(names) > mostNamed {
			return fmt.Sprintf("%d %s", len(names), plural)
		}
		return diag.And(names)
	}
	span := func(a *Axis) string {
		context, ends := b.context(nil), chart.Extremes(a.Values)
		name, shown := words.LowerFirst(a.Def.Noun(context)), func(value float64) string { return a.term(value).Shown(context) }
		if axis := b.axis(a); a.Show != "" {
			name, shown = cmp.Or(axis.Label, expression(a.Show)), func(value float64) string { return words.Brief(axis.Show(value), 4) }
		} else if a.Def == terms.Spot && b.differs(terms.Asset) {
			name = "underlying price"
		}
		if ends.Low == ends.High {
			return name + " at " + shown(ends.Low)
		}
		return name + " from " + shown(ends.Low) + " to " + shown(ends.High)
	}
	var measures, series []string
	for _, m := range b.Measures {
		if name := words.LowerFirst(cmp.Or(m.curveLabel(), m.Def.Title, words.Verbatim(m.Column))); !slices.Contains(measures, name) {
			measures = append(measures, name)
		}
	}
	text := b.Kind.Traits().noun(b.Spec)
	if len(measures) > 0 {
		text += " of " + listed(measures, "measures")
	}
	if b.X != nil {
		text += " against " + span(b.X)
	}
	if b.Y != nil {
		text += " and " + span(b.Y)
	}
	for _, c := range b.Curves() {
		series = append(series, someOf(words.LowerFirst(strings.Join(b.seriesLabel(c), " ")))...)
	}
	if len(series) > 0 {
		text += ": " + listed(series, "series")
	}
	for _, data := range b.Data {
		text += ", with " + cmp.Or(words.Verbatim(data.Label), "data")
	}
	if b.legsNameThemselves() {
		text += ", with each leg: " + listed(b.legNames(ctx, b.Spec), "legs")
	}
	if b.Chart.Subtitle != "" {
		text += ". " + b.Chart.Subtitle
	}
	return strings.TrimSuffix(markup.Plain(b.Style.Language.Say(text)), ".") + "."
}
