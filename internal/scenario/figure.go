package scenario

import (
	"cmp"
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

type figureKeys struct {
	name, title, subtitle, caption, alt yamldoc.At[string]

	kind             yamldoc.At[figure.Kind]
	of               yamldoc.At[int]
	base             yamldoc.At[*baseKeys]
	units            yamldoc.At[sweep.Units]
	style            yamldoc.At[*styleKeys]
	legs             yamldoc.At[[]yamldoc.At[*legKeys]]
	x, y             yamldoc.At[*axisKeys]
	frames           yamldoc.At[*frameKeys]
	series           yamldoc.At[*seriesKeys]
	measures         yamldoc.At[[]*measureKeys]
	annotations      yamldoc.At[[]yamldoc.At[*annotationKeys]]
	view             yamldoc.At[*viewKeys]
	data             yamldoc.At[[]yamldoc.At[*dataKeys]]
	guides, showLegs yamldoc.At[bool]

	simulationKeys
	steps yamldoc.At[terms.Term]

	chain    yamldoc.At[*chainKeys]
	expiries yamldoc.At[[]yamldoc.At[quantity.Date]]
}

func (k *figureKeys) Fields() []yamldoc.Field {
	return append([]yamldoc.Field{
		yamldoc.Key("name", &k.name, yamldoc.Then(yamldoc.Text(), fileName), "The name of its files.").Required("vs-spot"),
		yamldoc.Key("title", &k.title, labelRule(), "Its title."),
		yamldoc.Key("subtitle", &k.subtitle, labelRule(), "The line under the title, in place of the fixed parameters."),
		yamldoc.Key("caption", &k.caption, proseRule(), "Its caption in the report and the index; {strike} and the like give the base's values."),
		yamldoc.Key("alt", &k.alt, labelRule(), "Its description for readers who cannot see it, in place of the generated one."),
		yamldoc.Key("kind", &k.kind, yamldoc.OneOf("kind", figure.Kinds(), func(k figure.Kind) string { return string(k) }), "How it shows its numbers (default line)."),
		yamldoc.Key("of", &k.of, yamldoc.Word("subject", "book"), "book sweeps the scenario's book in place of an option."),
		yamldoc.Key("base", &k.base, yamldoc.Object[baseKeys](), "Overrides the file's base."),
		yamldoc.Key("units", &k.units, unitsRule(), "Overrides the file's units."),
		yamldoc.Key("style", &k.style, yamldoc.Object[styleKeys](), "Overrides the file's style."),
		yamldoc.Key("legs", &k.legs, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Object[legKeys]())), "The options, stock and cash of a strategy."),
		yamldoc.Key("x", &k.x, yamldoc.Object[axisKeys](), "The horizontal axis."),
		yamldoc.Key("y", &k.y, yamldoc.Object[axisKeys](), "The second axis of a heatmap, contour, surface or table."),
		yamldoc.Key("frames", &k.frames, yamldoc.Object[frameKeys](), "A parameter that changes from frame to frame, in a GIF or behind a web page's slider."),
		yamldoc.Key("series", &k.series, seriesRule(), "A list of curves, or lists of values of which each combination is a curve."),
		yamldoc.Key("measures", &k.measures, yamldoc.NonEmpty(measureRule()), "What to show; each is a panel."),
		yamldoc.Key("annotations", &k.annotations, yamldoc.List(yamldoc.Located(yamldoc.Object[annotationKeys]())), "Lines, bands, points, tangents, fills and text."),
		yamldoc.Key("data", &k.data, yamldoc.List(yamldoc.Located(yamldoc.Object[dataKeys]())), "Numbers from files, drawn over the curves."),
		yamldoc.Key("guides", &k.guides, yamldoc.Flag(), "false leaves out the lines at the strike and at zero."),
		yamldoc.Key("show_legs", &k.showLegs, yamldoc.Flag(), "Draws each leg thin, under the total."),
		yamldoc.Key("view", &k.view, yamldoc.Object[viewKeys](), "Where a surface is seen from."),
		yamldoc.Key("steps", &k.steps, termRule(terms.Steps), "The steps of a tree (default 5), or of each path (default 250)."),
		yamldoc.Key("chain", &k.chain, chainRule(), "The option chain that a smile draws (default the base's)."),
		yamldoc.Key("expiries", &k.expiries, yamldoc.NonEmpty(yamldoc.Located(isoDateRule())), "The expiries that a smile draws (default up to 6, evenly spread)."),
	}, k.simulationKeys.fields()...)
}

// rateRule reads a ratio, and refuses a plain one that looks like a percentage.
func rateRule(name string) yamldoc.Rule[float64] {
	return yamldoc.Then(yamldoc.Quantity(quantity.Ratio), func(v quantity.Value) (float64, error) {
		return v.Number, quantity.CheckRate(name, v)
	})
}

type viewKeys struct{ azimuth, elevation yamldoc.At[int] }

func (k *viewKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("azimuth", &k.azimuth, yamldoc.Whole(-360, 360), "Degrees anticlockwise from in front of the x axis (default -35)."),
		yamldoc.Key("elevation", &k.elevation, yamldoc.Whole(5, 80), "Degrees above the floor (default 28)."),
	}
}

func (l *loader) figure(written yamldoc.At[*figureKeys]) *figure.Spec {
	k, before := written.Value, len(l.Problems)
	spec := &figure.Spec{Name: k.name.Value, Pos: written.Pos, OfBook: k.of.Given, Units: k.units.Or(l.file.units.Value)}
	if !k.kind.Bad() {
		spec.Kind = k.kind.Or(figure.Line)
	}
	spec.Style, spec.Themes = l.style(l.file.style, k.style)
	spec.Base = slices.DeleteFunc(slices.Clone(l.Base), func(t terms.Term) bool { return !slices.Contains(termsOf(spec), t.Def) })
	if k.base.Given {
		spec.Base = append(spec.Base, k.base.Value.list...)
	}
	if steps := spec.Kind.Traits().Steps; k.steps.OK {
		spec.Base = append(spec.Base, k.steps.Value)
	} else if steps > 0 && !spec.Base.Has(terms.Steps) {
		spec.Base = append(spec.Base, numberTerm(terms.Steps, float64(steps), k.kind.Pos))
	}
	for _, style := range []*styleKeys{l.file.style.Value, k.style.Value} {
		if style != nil {
			spec.Bare = style.bare.Or(spec.Bare)
		}
	}
	spec.NoGuides, spec.ShowLegs = !k.guides.Or(true), k.showLegs.Value
	for _, leg := range k.legs.Value {
		spec.Legs = append(spec.Legs, l.leg(spec, leg))
	}
	l.series(spec, k.series.Value)
	frames := l.planFrames(spec, k.frames)
	faultyBase := !l.useChain(spec, k) || k.base.Bad() || l.file.base.Bad()
	expand := func(text yamldoc.At[string]) string { return l.expand(text, spec, faultyBase) }
	spec.Title, spec.Caption, spec.Alt = expand(k.title), expand(k.caption), expand(k.alt)
	if k.subtitle.Given {
		spec.Subtitle = new(expand(k.subtitle))
	}
	view := cmp.Or(k.view.Value, &viewKeys{})
	spec.Azimuth, spec.Elevation = float64(view.azimuth.Or(-35)), float64(view.elevation.Or(28))
	l.simulation(spec, &k.simulationKeys)

	l.checkKeys(spec, written)
	x, y := l.planAxis(k.x, defaultPoints(spec)), l.planAxis(k.y, defaultPoints(spec))
	spec.X, spec.Y = x.outline(), y.outline()
	l.markExact(spec, k.series.Value)
	soundGrid := len(l.Problems) == before && k.x.Given == (x != nil) && k.y.Given == (y != nil) && k.frames.Given == (frames != nil) && spec.Kind != ""
	grid := gridCheck{loader: l, spec: spec, keys: k, x: x, y: y, frames: frames}
	// The figure's own price says more than a vol that it only inherits.
	if own := grid.own(); own.Has(terms.Price) && !own.Has(terms.Vol) && len(spec.Legs) == 0 {
		spec.Base = slices.DeleteFunc(spec.Base, func(t terms.Term) bool { return t.Def == terms.Vol })
	}
	var needs []need
	if spec.Kind.Takes("measures") {
		measures := k.measures.Value
		if len(measures) == 0 {
			measures = defaultMeasures(spec)
		}
		needs = l.measures(spec, measures)
	}
	if !l.withinLimits(spec, k, x.size()*y.size()) || !l.framesWithinLimits(spec, k, frames, x.size()*y.size()) {
		return spec
	}
	grid.checkUnits()
	// Checks of the whole wait for parts that were read, or they would only echo.
	if soundGrid && !faultyBase && !k.series.Bad() && !k.legs.Bad() && !k.of.Bad() {
		checked := len(l.Problems)
		if grid.check(needs); len(l.Problems) == checked {
			l.numberAndOverlay(spec, k)
		}
		for _, a := range k.annotations.Value {
			if a.OK && spec.X != nil {
				spec.Annotations = append(spec.Annotations, l.annotation(spec, a))
			}
		}
	}
	l.fillAxes = append(l.fillAxes, func() { x.fill(spec.X); y.fill(spec.Y) })
	if frames != nil {
		l.fillAxes = append(l.fillAxes, func() { frames.fill(spec.Frames.Axis) })
	}
	return spec
}

// numberAndOverlay reads what is placed on the axes of a figure that can be valued.
func (l *loader) numberAndOverlay(spec *figure.Spec, k *figureKeys) {
	l.number(spec, spec.X, k.x.Value)
	l.number(spec, spec.Y, k.y.Value)
	for _, data := range k.data.Value {
		if data.OK && len(spec.Measures) > 0 {
			l.data(spec, data.Value)
		}
	}
}

func termsOf(spec *figure.Spec) []*terms.Def {
	if spec.OfBook {
		return terms.OfBook
	}
	return terms.OfOption
}
