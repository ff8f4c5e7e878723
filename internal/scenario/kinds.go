package scenario

import (
	"cmp"
	"maps"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// refuseUnused refuses the keys that only other kinds of figure take.
func (l *loader) refuseUnused(kind figure.Kind, fields []yamldoc.Field) {
	for key, pos := range yamldoc.Written(fields) {
		var takers []string
		for _, k := range figure.Kinds() {
			if k.Takes(key) {
				takers = append(takers, string(k))
			}
		}
		if key == "chain" && kind != "" && !kind.Takes(key) {
			l.Problems.Add(pos, "a %s figure takes its chain from base; write base: {chain: FILE}, or kind: smile", kind)
		} else if key == "steps" && kind != "" && kind.Takes("measures") {
			l.Problems.Add(pos, "a %s figure takes its steps from base; write base: {steps: 50}, or kind: tree", kind)
		} else if kind != "" && takers != nil && !kind.Takes(key) {
			l.Problems.Add(pos, "%s has no meaning in a %s figure; remove it, or write kind: %s", key, kind, diag.Or(takers))
		}
	}
}

// checkKind adds what the figure's own kind has against it, at the key to blame.
func (l *loader) checkKind(spec *figure.Spec, k *figureKeys) {
	fault := spec.Check()
	if fault == nil {
		return
	}
	written := maps.Collect(yamldoc.Written(k.Fields()))
	var pos diag.Pos
	for _, key := range fault.Keys {
		inBase, _ := spec.Base.Find(terms.Named(key))
		pos = cmp.Or(pos, written[key], inBase.Pos)
	}
	l.Problems.Add(cmp.Or(pos, k.kind.Pos, spec.Pos), "%s", fault.Message)
}

func defaultPoints(spec *figure.Spec) int {
	if spec.OfBook {
		return max(spec.Kind.Traits().BookPoints, 2)
	}
	return max(spec.Kind.Traits().Points, 2)
}

// checkKeys refuses keys that the figure's kind lacks or cannot use.
func (l *loader) checkKeys(spec *figure.Spec, written yamldoc.At[*figureKeys]) {
	k, kind := written.Value, spec.Kind
	l.refuseUnused(kind, k.Fields())

	xExample, yExample := "{param: spot, from: 50, to: 150}", "{param: time, from: 1w, to: 1y}"
	if spec.OfBook {
		xExample, yExample = "{param: spot_shift, from: -20%, to: 20%}", "{param: vol_shift, from: -10%, to: 10%}"
	}
	if written.Mapping && !k.x.Given && (kind != "" && kind.Traits().Axes > 0 || kind == figure.Table && k.y.Given) {
		l.Problems.Add(spec.Pos, "a %s figure needs an x axis; write x: %s", kind, xExample)
	}
	if written.Mapping && !k.y.Given && kind.IsField() {
		l.Problems.Add(spec.Pos, "a %s figure needs a y axis too; write y: %s", kind, yExample)
	}
	if spec.OfBook && !l.file.book.Given {
		l.Problems.Add(k.of.Pos, "the scenario has no book; write a book section, or remove of")
	}
	if spec.ShowLegs && !k.legs.Given && len(spec.Legs) == 0 {
		l.Problems.Add(k.showLegs.Pos, "the figure has no legs to show; write legs, or remove show_legs")
	}
	if spec.OfBook && k.legs.Given {
		l.Problems.Add(k.legs.Pos, "a figure of the book has no legs; remove legs or of")
	}
}
