package chain

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
)

// side is where one option of each row is found.
type side struct {
	Type  bsm.Type // when the row has two
	at    [columnCount]int
	cells []int // its own columns and the shared ones
}

func (s *side) has(c column) bool { return s.at[c] >= 0 }

// layout is a header understood: one side, or a call's and a put's.
type layout struct {
	headings   []heading
	sides      []side
	byPosition bool // only their order tells the sides apart
}

// readLayout takes the left of two unnamed sides to be first.
func readLayout(names []string, first bsm.Type) layout {
	var l layout
	for _, name := range names {
		l.headings = append(l.headings, readHeading(name))
	}
	named := func(t bsm.Type) bool {
		return slices.ContainsFunc(l.headings, func(h heading) bool { return h.sided && h.side == t && h.known && h.column.isQuote() })
	}
	if named(bsm.Call) && named(bsm.Put) || l.splitByPosition(first) {
		l.sides = []side{l.locate(bsm.Call, true), l.locate(bsm.Put, true)}
	} else {
		l.sides = []side{l.locate(bsm.Call, false)}
	}
	return l
}

// splitByPosition gives a side to each column of a header that names its prices twice.
func (l *layout) splitByPosition(first bsm.Type) bool {
	// The second side starts at the first name that comes again.
	second, repeatsQuote := -1, false
	for i, h := range l.headings {
		if h.known && slices.ContainsFunc(l.headings[:i], func(o heading) bool { return o.known && o.meaning == h.meaning && isRepeat(o.bare, h.bare) }) {
			if repeatsQuote = repeatsQuote || h.column.isQuote(); second < 0 {
				second = i
			}
		}
	}
	if !repeatsQuote {
		return false
	}
	l.byPosition = true
	if start := slices.IndexFunc(l.headings, func(h heading) bool { return h.sided }); start >= 0 && start < second {
		first, l.byPosition = l.headings[start].side, false
	}
	strike := slices.IndexFunc(l.headings, func(h heading) bool { return h.known && h.column == strikeColumn })
	if strike >= 0 && strike < second && slices.ContainsFunc(l.headings[:strike], func(h heading) bool { return h.known && h.column.isQuote() }) {
		second = strike
	}
	for i := range l.headings {
		h := &l.headings[i]
		if h.sided = h.sided || slices.ContainsFunc(slices.Concat(l.headings[:i], l.headings[i+1:]), func(o heading) bool {
			return isRepeat(o.bare, h.bare) || isRepeat(h.bare, o.bare)
		}); i < second {
			h.side = first
		} else {
			h.side = bsm.Call + bsm.Put - first
		}
	}
	return true
}

func isRepeat(earlier, later string) bool {
	return earlier != "" && strings.EqualFold(earlier, strings.TrimSuffix(later, ".1"))
}

func (l *layout) locate(t bsm.Type, twoSided bool) side {
	s := side{Type: t}
	for c := range s.at {
		s.at[c] = -1
	}
	for i, h := range l.headings {
		if twoSided && h.sided && h.side != t {
			continue
		}
		if h.bare != "" {
			s.cells = append(s.cells, i)
		}
		if h.known && (!s.has(h.column) || h.rank < l.headings[s.at[h.column]].rank) {
			s.at[h.column] = i
		}
	}
	return s
}

func (s *side) hasQuotes() bool {
	return slices.ContainsFunc(s.at[bidColumn:askVolColumn+1], func(i int) bool { return i >= 0 })
}

// IsHeader reports whether cells name contracts, and prices or vols.
func IsHeader(cells []string) bool {
	if len(cells) < 2 || slices.ContainsFunc(cells, isNumber) {
		return false
	}
	s := readLayout(cells, bsm.Call).sides[0]
	return (s.has(strikeColumn) || s.has(symbolColumn)) && s.hasQuotes()
}
