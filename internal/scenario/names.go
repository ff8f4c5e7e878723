package scenario

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// fileName accepts a name that is a plain file name on every system.
func fileName(name string) (string, error) {
	const longest = 100
	plain := func(r rune) bool {
		return unicode.In(r, unicode.L, unicode.N, unicode.M) || strings.ContainsRune("-_. +", r)
	}
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	device := slices.Contains([]string{"con", "prn", "aux", "nul"}, stem) ||
		len(stem) == 4 && (stem[:3] == "com" || stem[:3] == "lpt") && unicode.IsDigit(rune(stem[3]))
	switch {
	case stem == "", len(name) > longest, strings.HasSuffix(name, "."), strings.TrimFunc(name, plain) != "":
		return "", errors.New("the name " + diag.Quote(name) + " is not a plain file name; write up to 100 letters, digits, - and _, and put the wording in title")
	case device:
		return "", errors.New("the name " + diag.Quote(name) + " is a device on Windows; write another")
	}
	return name, nil
}

// claimName makes sure that no two outputs share a file, even where the file
// system ignores case.
func (l *loader) claimName(spec *figure.Spec, name yamldoc.At[string], taken map[string]diag.Pos) {
	reserved := []string{"report"}
	if l.file.book.Given {
		reserved = append(reserved, "positions", "stress", "summary", "risk")
	}
	for i := 0; i < len(spec.Themes) && name.OK; i++ {
		file := strings.ToLower(spec.FileName(spec.Themes[i]))
		if slices.Contains(reserved, file) {
			l.Problems.Add(name.Pos, "the name %q belongs to one of the report's own files; write another", file)
		} else if other, ok := taken[file]; ok {
			l.Problems.Add(name.Pos, "the name %q is already used by the figure on line %d; write another", file, other.Line)
			return
		}
		taken[file] = name.Pos
	}
}
