package yamldoc

import (
	"regexp"
	"strings"
	"sync"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// FormulaKey is the key whose whole value is mathematics, without dollar signs.
const FormulaKey = "equation"

var (
	// openingQuote may also match within other text, where a backslash is kept in any case.
	openingQuote = pattern(`(?im)(\b` + FormulaKey + `"?:\s*\[?|^|[-:,\[{]|&[\w-]+)\s*"`)
	// escape is one that is meant as YAML's even within a formula.
	escape = pattern(`^\\(x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|["/\r\n]|[nt]([^A-Za-z]|$))`)
)

func pattern(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}

// withFormulasAsTyped hides from YAML the backslashes of mathematics in double
// quotes, where \Phi would be a paragraph mark and "hi". One character stands
// for each, so that every place in the file stays where it is.
func withFormulasAsTyped(text string) (_, backslash string) {
	if !strings.Contains(text, `\`) || !strings.Contains(text, `"`) {
		return text, ""
	}
	for private := '\U000F0000'; backslash == "" || strings.Contains(text, backslash); private++ {
		backslash = string(private)
	}
	hidden := map[int]bool{}
	for _, match := range openingQuote().FindAllStringSubmatchIndex(text, -1) {
		start, end := match[1], match[1]
		for ; end < len(text) && text[end] != '"'; end++ {
			if text[end] == '\\' && end+1 < len(text) {
				hidden[end] = hidden[end] || text[end+1] == '$'
				end++
			}
		}
		if strings.HasPrefix(strings.ToLower(text[match[2]:match[3]]), FormulaKey) {
			hideCommands(text, start, end, hidden)
		}
		for from, to := range markup.Formulas(text[start:end]) {
			hideCommands(text, start+from, start+to, hidden)
		}
	}
	var out strings.Builder
	for i := range len(text) {
		if text[i] == '\\' && hidden[i] {
			out.WriteString(backslash)
		} else {
			out.WriteByte(text[i])
		}
	}
	return out.String(), backslash
}

// hideCommands marks the backslashes of a formula that are TeX's. A doubled one
// is YAML's, unless it ends a row in a formula whose commands are not doubled.
func hideCommands(text string, start, end int, hidden map[int]bool) {
	var rowEnds []int
	asTyped := false
	for i := start; i+1 < end; i++ {
		switch {
		case text[i] != '\\':
			continue
		case text[i+1] == '\\' && strings.ContainsAny(text[i+2:min(i+3, end)], " \\[&\r\n"):
			rowEnds = append(rowEnds, i, i+1)
		case text[i+1] != '\\' && !escape().MatchString(text[i:min(i+10, end)]):
			hidden[i], asTyped = true, true
		}
		i++
	}
	for _, i := range rowEnds {
		hidden[i] = hidden[i] || asTyped
	}
}

func (b *builder) restored(text string) string {
	if b.backslash == "" {
		return text
	}
	return strings.ReplaceAll(text, b.backslash, `\`)
}
