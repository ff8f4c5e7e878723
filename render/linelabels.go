package render

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

// label names the curves and the points, by labels or in a legend.
func (s *lines) label(v *view, styles []draw.LineStyle) {
	if v.style.Legend == chart.NoLegend {
		return
	}
	entries := s.labelCurves(v, styles)
	for _, set := range s.points {
		if set.Label != "" {
			entries = append(entries, legendEntry{label: set.Label, look: set.Look, marker: true})
		}
	}
	if entries != nil && !v.shows(entries) && !(s.mayKeyInside(entries) && v.keyInside(entries)) {
		v.unlabelled = append(v.unlabelled, entries...)
	}
}

// shows reports whether some legend of the figure already has the entries.
func (s *sheet) shows(entries legend) bool {
	return !slices.ContainsFunc(entries, func(e legendEntry) bool { return !s.legend.has(e.label) && !s.keyed.has(e.label) })
}

// labelCurves names every strand beside its curve, or else returns them all for a legend.
func (s *lines) labelCurves(v *view, styles []draw.LineStyle) (entries legend) {
	names := naming{v.style.Language, s.curves, s.all}
	for _, c := range s.all {
		// With no other panel to serve, a legend names strands as labels would.
		if label := c.label(); label != "" && len(v.panels) == 1 {
			entries = append(entries, legendEntry{label: names.direct(c), look: c.Look})
		} else if label != "" {
			entries = append(entries, legendEntry{label: label, look: c.Look})
		}
	}
	if len(s.curves) == 1 && s.points == nil || entries == nil {
		return nil
	}
	joined := len(s.all) == 1 && len(s.curves) > 1
	// Labels beside curves that move would leap about.
	if !v.steady.moves && (joined || !v.shows(entries) && s.mayLabelDirectly()) && s.labelDirectly(v, names, styles) {
		return nil
	}
	if len(v.panels) > 1 || joined {
		v.remarks = append(v.remarks, names.remarks()...)
	}
	if joined {
		return nil
	}
	if v.style.Legend == chart.Direct && v.steady.moves {
		v.notes = append(v.notes, "curves that move cannot keep labels beside them, so a legend names them; remove legend: direct")
	} else if v.style.Legend == chart.Direct {
		v.notes = append(v.notes, "some curves have no room for a label beside them, so a legend names them; shorten the labels or enlarge the figure")
	}
	return entries
}

func (s *lines) mayLabelDirectly() bool {
	const mostDirect = 7
	asked := cmp.Or(s.panel.style.Legend, chart.AutoLegend)
	return asked == chart.Direct || asked == chart.AutoLegend && len(s.all) <= mostDirect && s.panel.headroom == 0
}

// labelDirectly labels every strand, or none.
func (s *lines) labelDirectly(v *view, names naming, styles []draw.LineStyle) bool {
	trial, labels := *v, &canvas.Page{}
	trial.canvas.Canvas, trial.taken.boxes = labels, slices.Clone(v.taken.boxes)
	for i, c := range s.all {
		if c.label() != "" && !trial.labelCurve(i, names.direct(c), v.theme.legible(straight(styles[i].Color))) {
			return false
		}
	}
	labels.Replay(v.canvas)
	v.taken = trial.taken
	return true
}

// mayKeyInside reports whether a legend belongs in the frame: where it was asked
// for, where room is scarce, or where it serves no other panel.
func (s *lines) mayKeyInside(entries legend) bool {
	const mostInside = 8
	p := s.panel
	if _, asked := askedAnchors[p.style.Legend]; asked || p.style.Legend == chart.Above || p.style.Legend == chart.Below {
		return asked
	}
	servesOthers := slices.ContainsFunc(p.panels, func(other *panel) bool {
		curves, _ := other.Plot.(chart.Lines)
		return other != p && slices.ContainsFunc(curves.Curves, func(c chart.Curve) bool { return entries.has(strings.Join(c.Label, ", ")) })
	})
	return !p.steady.moves && len(entries) <= mostInside && !servesOthers && (p.compact || len(p.panels) > 1 || s.points != nil)
}
