// Package words writes numbers and phrases as they are printed, as labels in
// the sense of package markup.
package words

import (
	"slices"
	"strings"
)

// UpperFirst starts a label with a capital.
func UpperFirst(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// LowerFirst lowers a capital that is there only to start a label: that of
// "Put", but not those of "N(x)", "USD" or "American".
func LowerFirst(text string) string {
	word, _, _ := strings.Cut(text, " ")
	proper := slices.Contains([]string{"American", "European", "Bachelier"}, strings.TrimSuffix(word, ","))
	if proper || len(text) < 2 || text[0] < 'A' || text[0] > 'Z' || text[1] < 'a' || text[1] > 'z' {
		return text
	}
	return strings.ToLower(text[:1]) + text[1:]
}
