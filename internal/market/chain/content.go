package chain

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// sample returns the first cells of a column that are not empty.
func (r *reader) sample(index int) (cells []string) {
	const enough, mostRows = 40, 2000
	seen := 0
	for row := range r.header.Rows() {
		if seen++; index < 0 || len(cells) == enough || seen > mostRows {
			break
		}
		if text := row.Value(index); text != "" && !r.header.IsNonData(row) {
			cells = append(cells, text)
		}
	}
	return cells
}

func isSymbol(text string) bool {
	_, ok := parseSymbol(text)
	return ok
}

func isFraction(text string) bool {
	value, err := quantity.Parse(text, quantity.Time, quantity.Undecided)
	return err != nil && strings.Contains(text, "%") || err == nil && (value.Marked || value.Number != math.Trunc(value.Number))
}

// settleByContent decides the columns whose names have two meanings.
func (r *reader) settleByContent(s *side) {
	move := func(from, to column) {
		if !s.has(to) {
			s.at[to] = s.at[from]
		}
		s.at[from] = -1
	}
	holds := func(c column, test func(string) bool) bool { return slices.ContainsFunc(r.sample(s.at[c]), test) }
	if !holds(symbolColumn, isSymbol) {
		s.at[symbolColumn] = -1
	}
	for _, i := range s.cells {
		switch h := r.layout.headings[i]; {
		case !h.known || i == s.at[symbolColumn]:
		case h.column == volColumn && table.Key(h.bare) == "vol" && s.has(bidColumn) && !strings.Contains(h.bare, "%") && !slices.ContainsFunc(r.sample(i), isFraction) &&
			!slices.Contains(r.Percent, "vol"):
			if s.at[volColumn] == i {
				s.at[volColumn] = -1
			}
			s.at[volumeColumn] = i
		case h.column != symbolColumn:
		case !s.has(symbolColumn) && slices.ContainsFunc(r.sample(i), isSymbol):
			s.at[symbolColumn] = i
		case !s.has(underlyingColumn) && !h.sided && slices.Contains([]string{"symbol", "ticker"}, table.Key(h.bare)) &&
			!slices.ContainsFunc(r.sample(i), func(text string) bool { return !market.LooksLikeTicker(text) }):
			s.at[underlyingColumn] = i
		}
	}
	if holds(underlyingColumn, isNumber) && holds(underlyingColumn, isFraction) {
		move(underlyingColumn, spotColumn)
	}
	if holds(timeColumn, func(text string) bool { return strings.ContainsAny(text, ":/") || strings.Count(text, "-") > 1 }) {
		move(timeColumn, tradedColumn)
	}
	if holds(expiryColumn, func(text string) bool {
		value, err := quantity.Parse(text, quantity.Time, quantity.Undecided)
		return err == nil && value.Number < 100
	}) {
		move(expiryColumn, timeColumn)
	}
	if s.has(typeColumn) && table.Key(r.header.Names[s.at[typeColumn]]) == "side" && !holds(typeColumn, func(text string) bool { return len(typesIn(text)) > 0 }) {
		s.at[typeColumn] = -1
	}
	if !holds(exerciseColumn, func(text string) bool { return exerciseOf(text) != Unstated }) {
		s.at[exerciseColumn] = -1
	}
}
