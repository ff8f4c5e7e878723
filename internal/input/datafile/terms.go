package datafile

import (
	"fmt"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// ReadTerm reads a cell as one of the choices. It is not ok when the cell is
// empty, or is bad, which adds a problem.
func ReadTerm[T fmt.Stringer](row *table.Row, at *Places, c Column, problems *diag.List, choices ...T) (term T, ok bool) {
	word := row.Value(at[c])
	if word == "" {
		return term, false
	}
	for _, choice := range choices {
		if strings.EqualFold(choice.String(), word) {
			return choice, true
		}
	}
	var names []string
	for _, choice := range choices {
		if table.Key(choice.String()) == spelledOut(table.Key(word)) {
			return choice, true
		}
		names = append(names, choice.String())
	}
	problems.Add(row.Pos(at[c]), "%s", diag.Unknown(c.String(), word, names))
	return term, false
}

// spelledOut maps other names for the terms of the model to their own.
func spelledOut(key string) string {
	switch key {
	case "a", "amer":
		return "american"
	case "e", "eur", "euro":
		return "european"
	case "binary", "cashornothing":
		return "digital"
	case "assetornothing":
		return "assetdigital"
	case "equity", "etf", "index":
		return "stock"
	case "futures":
		return "future"
	case "fx":
		return "currency"
	case "blackscholes", "lognormal":
		return "bsm"
	case "normal":
		return "bachelier"
	}
	return key
}
