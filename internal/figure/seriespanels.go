package figure

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
)

// seriesGroup is the series that are drawn together. Members and shaded are indexes into Curves.
type seriesGroup struct {
	name    string // or "" where all series share their panels
	members []int
	own     int // how many of them name it
	shaded  int // or -1
}

// leading is the series whose legs are shown.
func (g seriesGroup) leading() int {
	if g.shaded < 0 {
		return g.members[0]
	}
	return g.shaded
}

// seriesGroups sorts the series by the panel that they name. One that names none
// is in every group, after the group's own.
func (s *Spec) seriesGroups() (groups []seriesGroup) {
	var everywhere []int
	for i, c := range s.Curves() {
		if c.Panel == "" {
			everywhere = append(everywhere, i)
		} else if g := slices.IndexFunc(groups, func(g seriesGroup) bool { return g.name == c.Panel }); g >= 0 {
			groups[g].members = append(groups[g].members, i)
		} else {
			groups = append(groups, seriesGroup{name: c.Panel, members: []int{i}})
		}
	}
	if groups == nil {
		return []seriesGroup{{members: everywhere, shaded: s.shadedSeries()}}
	}
	for i := range groups {
		g, own := &groups[i], *s
		own.Listed = nil
		for _, member := range g.members {
			own.Listed = append(own.Listed, s.Listed[member])
		}
		if g.shaded = own.shadedSeries(); g.shaded >= 0 {
			g.shaded = g.members[g.shaded]
		}
		g.own, g.members = len(g.members), append(g.members, everywhere...)
	}
	return groups
}

// linePanels counts the panels of a line figure.
func (s *Spec) linePanels() int {
	if s.Listed == nil { // the combinations may be too many to list
		return len(s.Panels())
	}
	return len(s.Panels()) * len(s.seriesGroups())
}

// acrossPanels drops each label that its panel's title repeats, and gives curves
// with one label one look, so that a single legend serves every panel.
func (k *lineKey) acrossPanels(groups []seriesGroup) {
	var distinct []string
	for _, g := range groups {
		if first := g.members[0]; g.own == 1 && slices.Equal(k.labels[first], someOf(words.Verbatim(g.name))) {
			k.labels[first], distinct = nil, []string{""}
		}
	}
	for i, parts := range k.labels {
		label := strings.Join(parts, "\n")
		if !slices.Contains(distinct, label) {
			distinct = append(distinct, label)
		}
		k.looks[i].Index = slices.Index(distinct, label)
	}
	k.distinct = len(distinct)
}

// guidesOf returns the lines at the strikes and barriers of a group's series alone.
func (b *builder) guidesOf(g seriesGroup) (marks []chart.Mark) {
	if g.name == "" {
		return b.strikeMarks()
	}
	for _, member := range g.members {
		c, alone := b.Listed[member], *b
		alone.Spec, alone.Result = b.only(c), &Result{Fixed: slices.Concat(b.Fixed, c.Terms)}
		for _, mark := range alone.strikeMarks() {
			if !slices.Contains(marks, mark) {
				marks = append(marks, mark)
			}
		}
	}
	return marks
}

// nameByGroup titles a panel by its series. Where that is all that tells panels
// apart, or the figure is bare, the axis names the measure.
func (b *builder) nameByGroup(panel *chart.Panel, g seriesGroup, heading, unit string, shown []Measure) {
	if name := words.Verbatim(g.name); b.Bare || len(b.Panels()) == 1 {
		panel.Title, panel.Y.Label = name, b.namingAxis(heading, unit, shown)
	} else {
		panel.Title = joinSome([]string{name, words.LowerFirst(heading)}, ": ")
	}
}
