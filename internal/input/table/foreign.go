package table

import "github.com/greekplot/greekplot/internal/input/diag"

// PassesOver reports, with a warning, whether a column has values and none is
// understood. Such a column only shares its name with one that is read, and files
// of format 1 are free to have it. Expected says what it would have to hold.
func (h *Header) PassesOver(column int, understood func(string) bool, expected string, warnings *diag.List) bool {
	if column < 0 {
		return false
	}
	first := ""
	for row := range h.Rows() {
		switch text := row.Value(column); {
		case text == "":
		case understood(text):
			return false
		case first == "" && !h.IsRepeatedBy(row):
			first = diag.Quote(text)
		}
	}
	if first != "" {
		warnings.Add(h.Pos(column), "the column %s is not read, as it holds only values such as %s; write %s, or rename it if it means something else",
			diag.Quote(h.Names[column]), first, expected)
	}
	return first != ""
}
