package scenario

import (
	"cmp"
	"math"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure"
)

const (
	maxValues      = figure.MostValues
	maxPanels      = 100
	maxSeries      = figure.MostSeries
	maxPixels      = 100_000_000
	maxTableRows   = figure.MostTableRows
	maxAnnotations = 100
)

func count(n float64) string { return markup.Plain(words.Fixed(n, 0)) }

// withinLimits checks a figure's size before anything of that size is made.
func (l *loader) withinLimits(spec *figure.Spec, k *figureKeys, points float64) bool {
	before, series := len(l.Problems), 1.0
	for _, dimension := range spec.Series {
		series *= float64(len(dimension))
	}
	if spec.Listed != nil {
		series = float64(len(spec.Listed))
	}
	measures := float64(len(spec.Measures))
	switch {
	case series > maxSeries:
		l.Problems.Add(k.series.Pos, "the series multiply to %s and the limit is %d; shorten the lists", count(series), maxSeries)
	case len(spec.Measures) > maxPanels*maxSeries || spec.PanelCount() > maxPanels:
		l.Problems.Add(cmp.Or(k.measures.Pos, k.series.Pos), "the figure has more than the limit of %d panels; split it into several", maxPanels)
	case points*series*measures > maxValues:
		l.Problems.Add(k.x.Pos, "points × series × measures is %s × %s × %s and the limit is 200 million; write fewer points", count(points), count(series), count(measures))
	case spec.ShowLegs && (spec.ShownLegs()*len(spec.Measures) > maxSeries || points*(series+float64(spec.ShownLegs()))*measures > maxValues):
		l.Problems.Add(k.showLegs.Pos, "the legs' curves pass the limit of %d series or 200 million values; remove show_legs", maxSeries)
	case len(k.data.Value) > maxAnnotations:
		l.Problems.Add(k.data.Pos, "the figure has more than the limit of %d sets of data; remove some", maxAnnotations)
	case len(k.annotations.Value) > maxAnnotations:
		l.Problems.Add(k.annotations.Pos, "the figure has more than the limit of %d annotations; remove some", maxAnnotations)
	case spec.Kind == figure.Table && points*series > maxTableRows:
		l.Problems.Add(k.x.Pos, "the table has %s rows and the limit is 2,000; write fewer points, or another kind with --format csv", count(points*series))
	}
	if len(l.Problems) > before {
		return false
	}
	for _, panel := range spec.Panels() {
		if curves := float64(len(panel)) * series; curves > maxSeries {
			l.Problems.Add(spec.Measures[panel[0]].Pos, "the panel has %s series and the limit is %d; split it", count(curves), maxSeries)
		}
	}

	if width, height := pixels(spec, points*series); width*height > maxPixels {
		l.Problems.Add(cmp.Or(k.style.Pos, l.file.style.Pos, spec.Pos), "figure %s would be %s × %s pixels and the limit is 100 million; write a smaller size or dpi",
			spec.Name, count(width), count(height))
	}
	return len(l.Problems) == before
}

// pixels estimates the size of a figure's picture; a table's depends on its rows.
func pixels(spec *figure.Spec, rows float64) (width, height float64) {
	width, height = spec.Style.Size(spec.PanelCount())
	if spec.Kind == figure.Table {
		width, height = spec.Style.TableSize(max(int(rows), len(spec.Measures)), len(spec.Measures))
	} else if rows := spec.Hedging.LedgerRows(); rows > 0 && rows <= maxTableRows {
		const columns = 7
		tableWidth, tableHeight := spec.Style.TableSize(rows, columns)
		width, height = max(width, tableWidth), height+tableHeight
	}
	scale := spec.Style.Resolution() / 72
	return math.Round(width * scale), math.Round(height * scale)
}
