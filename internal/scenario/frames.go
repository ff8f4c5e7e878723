package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

const maxFrames = 1000

type frameKeys struct {
	axisKeys
	fps, pause yamldoc.At[float64]
}

func (k *frameKeys) Fields() []yamldoc.Field {
	within := func(name string, least, most float64) yamldoc.Rule[float64] {
		return yamldoc.Then(yamldoc.Number(quantity.Number), func(value float64) (float64, error) {
			if value < least || value > most {
				return 0, fmt.Errorf("%s is %g; write a number from %g to %g", name, value, least, most)
			}
			return value, nil
		})
	}
	return slices.Concat(k.sweepFields(), []yamldoc.Field{
		yamldoc.Key("label", &k.label, labelRule(), "What each frame calls its value, in place of the parameter's symbol."),
		yamldoc.Key("unit", &k.unit, unitRule(), "The unit in which each frame states a time."),
		yamldoc.Key("fps", &k.fps, within("fps", 0.1, 50), "Frames a second (default: so that they last about four seconds)."),
		yamldoc.Key("pause", &k.pause, within("pause", 0, 60), "Seconds for which the last frame lingers (default 2)."),
	})
}

// planFrames gives a figure the outline of its frames, and returns nil if they are absent or faulty.
func (l *loader) planFrames(spec *figure.Spec, written yamldoc.At[*frameKeys]) *plannedAxis {
	const usualPoints, usualBookPoints, usualPause = 41, 21, 2
	k := written.Value
	if k == nil || !spec.Kind.Takes("frames") {
		return nil
	}
	points := usualPoints
	if spec.OfBook {
		points = usualBookPoints
	}
	planned := l.planAxis(yamldoc.At[*axisKeys]{Value: &k.axisKeys, Pos: written.Pos, OK: written.OK}, points)
	if planned == nil {
		return nil
	}
	spec.Frames = &figure.Frames{Axis: planned.outline(), PerSecond: k.fps.Value, Pause: k.pause.Or(usualPause)}
	if def := spec.Frames.Def; k.unit.OK && (def.Dimension != quantity.Time || k.unit.Value.Dimension != quantity.Time) {
		l.Problems.Add(k.unit.Pos, "frames do not state %s in %s; remove unit", def.Name, k.unit.Value.Name)
	} else {
		spec.Frames.Unit = k.unit.Value
	}
	return planned
}

// framesWithinLimits checks what a figure that is within the limits comes to, over all of its frames.
func (l *loader) framesWithinLimits(spec *figure.Spec, k *figureKeys, frames *plannedAxis, points float64) bool {
	if frames == nil {
		return true
	}
	before, series := len(l.Problems), len(spec.Curves())+spec.ShownLegs()
	values := points * float64(series*len(spec.Measures))
	width, height := pixels(spec, points*float64(series))
	switch pos := cmp.Or(frames.keys.points.Pos, frames.keys.step.Pos, k.frames.Pos); {
	case frames.count > maxFrames:
		l.Problems.Add(pos, "the figure has %s frames and the limit is 1,000; write fewer", count(frames.count))
	case frames.count*values > maxValues:
		l.Problems.Add(pos, "frames × values is %s × %s and the limit is 200 million; write fewer frames or points", count(frames.count), count(values))
	case frames.count*width*height > maxPixels:
		l.Problems.Add(pos, "%s frames of %s × %s pixels pass the limit of 100 million; write at most %d frames, or a smaller size or dpi",
			count(frames.count), count(width), count(height), int(maxPixels/(width*height)))
	}
	return len(l.Problems) == before
}
