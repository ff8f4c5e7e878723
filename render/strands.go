package render

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/floats"
)

// strand is the curves that coincide, drawn once.
type strand struct {
	chart.Curve
	members []chart.Curve
}

func (s strand) label() string { return strings.Join(s.Label, ", ") }

// joinCoinciding groups curves that differ by no more than a range of y can show.
func joinCoinciding(curves []chart.Curve, shown chart.Interval, log bool) (all []strand) {
	tolerance := 1e-7*shown.Half() + 1e-13*math.Abs(shown.High)
	if log {
		tolerance = 0
	}
	for _, c := range curves {
		i := slices.IndexFunc(all, func(other strand) bool { return c.Look.Role == other.Look.Role && coincide(c, other.Curve, tolerance) })
		if i < 0 {
			all = append(all, strand{Curve: c, members: []chart.Curve{c}})
			continue
		}
		all[i].members, all[i].Shaded = append(all[i].members, c), all[i].Shaded || c.Shaded
	}
	return all
}

func coincide(a, b chart.Curve, tolerance float64) bool {
	return slices.Equal(a.X, b.X) && slices.EqualFunc(a.Y, b.Y, func(y, z float64) bool {
		return y == z || math.IsNaN(y) && math.IsNaN(z) || floats.Finite(y) && math.Abs(y-z) <= tolerance+1e-9*math.Abs(y)
	})
}

// naming words a panel's strands.
type naming struct {
	words.Language
	curves  []chart.Curve
	strands []strand
}

// namesAt lists the different words in one part of some curves' labels.
func namesAt(curves []chart.Curve, part int) (names []string) {
	for _, c := range curves {
		if part < len(c.Label) && !slices.Contains(names, c.Label[part]) {
			names = append(names, c.Label[part])
		}
	}
	return names
}

// split returns the parts of a label that a strand's curves share, and a phrase
// that equates the rest. It covers all if no curve with those parts is missing.
func (n naming) split(s strand) (shared []string, equality string, coversAll bool) {
	var equal []string
	combinations := 1
	coversAll = true
	for part := range s.Label {
		names, all := namesAt(s.members, part), namesAt(n.curves, part)
		if combinations *= len(names); len(names) == 1 {
			shared = append(shared, names[0])
		} else {
			equal, coversAll = append(equal, n.equate(names, all)), coversAll && len(names) == len(all)
		}
	}
	// Only some pairings of the parts coincide, so each is spelled out.
	if combinations > len(s.members) {
		var labels []string
		for _, member := range s.members {
			labels = append(labels, strings.Join(member.Label, ", "))
		}
		return nil, n.Say("Same for") + " " + strings.Join(labels, " "+n.Say("and for")+" "), false
	}
	return shared, strings.Join(equal, ", "), coversAll
}

// equate says that some of all the names stand for one curve.
func (n naming) equate(names, all []string) string {
	first := slices.Index(all, names[0])
	switch {
	case len(names) > 3 && slices.Equal(names, all[first:min(first+len(names), len(all))]):
		return n.Say("Same from") + " " + names[0] + " " + n.Say("to") + " " + names[len(names)-1]
	case strings.Contains(names[0], "="):
		return n.Say("Same for") + " " + strings.Join(names, " "+n.Say("and")+" ")
	}
	text := names[0]
	for _, name := range names[1:] {
		text += " = " + n.LowerFirst(name)
	}
	return text
}

// direct returns the label to write beside a strand. A way of differing that
// makes no difference to it goes unsaid.
func (n naming) direct(s strand) string {
	shared, equality, coversAll := n.split(s)
	if equality != "" && (!coversAll || shared == nil) {
		shared = append(shared, n.LowerFirst(equality))
	}
	return words.UpperFirst(strings.Join(shared, ", "))
}

// remarks says which curves of a legend coincide: once, if it holds for them all.
func (n naming) remarks() (all []string) {
	_, common, everywhere := n.split(n.strands[0])
	for _, s := range n.strands {
		shared, equality, _ := n.split(s)
		if everywhere = everywhere && equality == common; equality != "" && shared != nil {
			equality = strings.Join(shared, ", ") + ": " + n.LowerFirst(equality)
		}
		if equality != "" {
			all = append(all, words.UpperFirst(equality))
		}
	}
	if everywhere && common != "" {
		return []string{words.UpperFirst(common)}
	}
	return all
}
