package chart

import "slices"

// Frames makes a figure one of a sequence, which differ only in their numbers.
type Frames struct {
	Stamps       []string // the value of each, as a label
	Name         string   // of what changes, in plain text
	Alt          string   // of the whole sequence
	Delay, Pause float64  // seconds that each frame is shown for, and the last for longer
	// At returns a frame. It fails once the work is cancelled, but even then
	// returns one of curves, as those are never computed again.
	At func(frame int) (Figure, error)
}

// WholeAlt describes the figure with all of its frames.
func (f Figure) WholeAlt() string {
	if f.Frames != nil {
		return f.Frames.Alt
	}
	return f.Alt
}

// SubtitleAndStamp is the subtitle with the first frame's value, for a table that is set as text.
func (f Figure) SubtitleAndStamp() string {
	switch {
	case f.Frames == nil:
		return f.Subtitle
	case f.Subtitle == "":
		return f.Frames.Stamps[0]
	}
	return f.Subtitle + ". " + f.Frames.Stamps[0]
}

// Span is what a field's values do over all frames.
type Span struct {
	Shown    Interval
	Extremes Interval // infinite if a value is
}

// SteadyRange is one range for all frames, from the range of each. Unless the
// values are bounded, a few frames that tower over the rest run out of it.
func SteadyRange(ranges []Interval, axis Axis) Interval {
	const towering, headroom = 3.5, 1.0
	var lows, highs []float64
	for _, r := range ranges {
		if !r.Empty() {
			lows, highs = append(lows, r.Low), append(highs, r.High)
		}
	}
	whole := Extremes(slices.Concat(lows, highs))
	if axis.Bounded || axis.Log || len(lows) < 2 {
		return whole
	}
	slices.Sort(lows)
	slices.Sort(highs)
	few := max(1, len(lows)/10)
	bulk := Interval{lows[few], highs[len(highs)-1-few]}
	if bulk.Half() == 0 || whole.Half() < towering*bulk.Half() {
		return whole
	}
	shown := Interval{max(whole.Low, bulk.Low-headroom*bulk.Half()), min(whole.High, bulk.High+headroom*bulk.Half())}
	// A frame is shown whole if that costs little.
	affordable := Interval{bulk.Low - towering*bulk.Half(), bulk.High + towering*bulk.Half()}
	for _, end := range slices.Concat(lows, highs) {
		if affordable.Holds(end) {
			shown = shown.With(end)
		}
	}
	return shown
}
