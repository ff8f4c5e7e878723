package scenario

import (
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// onlyFor refuses a key, if it has a place in the file, under any other kind.
func (l *loader) onlyFor(kind figure.Kind, key string, pos diag.Pos, kinds ...figure.Kind) {
	if pos == (diag.Pos{}) || slices.Contains(kinds, kind) || kind == "" {
		return
	}
	var names []string
	for _, k := range kinds {
		names = append(names, string(k))
	}
	l.Problems.Add(pos, "%s has no meaning in a %s figure; remove it, or write kind: %s", key, kind, diag.Or(names))
}

func defaultPoints(spec *figure.Spec) int {
	switch {
	case spec.Kind == figure.Table:
		return 11
	case spec.OfBook && spec.Kind.IsField():
		return 21
	case spec.OfBook, spec.Kind == figure.Surface:
		return 41
	case spec.Kind.IsField():
		return 201
	}
	return 401
}

// checkKeys refuses keys that the figure's kind lacks or cannot use.
func (l *loader) checkKeys(spec *figure.Spec, written yamldoc.At[*figureKeys]) {
	k, kind := written.Value, spec.Kind
	swept := []figure.Kind{figure.Line, figure.Heatmap, figure.Contour, figure.Surface, figure.Table}
	l.onlyFor(kind, "x", k.x.Pos, swept...)
	l.onlyFor(kind, "y", k.y.Pos, swept[1:]...)
	l.onlyFor(kind, "series", k.series.Pos, swept...)
	l.onlyFor(kind, "measures", k.measures.Pos, swept...)
	l.onlyFor(kind, "legs", k.legs.Pos, swept...)
	l.onlyFor(kind, "of", k.of.Pos, swept...)
	l.onlyFor(kind, "annotations", k.annotations.Pos, swept[:3]...)
	l.onlyFor(kind, "view", k.view.Pos, figure.Surface)
	l.onlyFor(kind, "seed", k.seed.Pos, figure.Hedge)
	l.onlyFor(kind, "paths", k.paths.Pos, figure.Hedge)
	l.onlyFor(kind, "drift", k.drift.Pos, figure.Hedge)
	l.onlyFor(kind, "rebalances", k.rebalances.Pos, figure.Hedge)

	xExample, yExample := "{param: spot, from: 50, to: 150}", "{param: time, from: 1w, to: 1y}"
	if spec.OfBook {
		xExample, yExample = "{param: spot_shift, from: -20%, to: 20%}", "{param: vol_shift, from: -10%, to: 10%}"
	}
	if written.Mapping && !k.x.Given && (kind == figure.Line || kind.IsField() || kind == figure.Table && k.y.Given) {
		l.Problems.Add(spec.Pos, "a %s figure needs an x axis; write x: %s", kind, xExample)
	}
	if written.Mapping && !k.y.Given && kind.IsField() {
		l.Problems.Add(spec.Pos, "a %s figure needs a y axis too; write y: %s", kind, yExample)
	}
	if spec.OfBook && !l.file.book.Given {
		l.Problems.Add(k.of.Pos, "the scenario has no book; write a book section, or remove of")
	}
	if spec.OfBook && k.legs.Given {
		l.Problems.Add(k.legs.Pos, "a figure of the book has no legs; remove legs or of")
	}
}
