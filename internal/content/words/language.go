package words

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Language rewords generated text for a reader of another language. The zero
// value leaves it in English.
type Language struct {
	DecimalComma bool
	Phrases      map[string]string // English, and what to write in its place
}

var englishNumber = regexp.MustCompile(`\d+(,\d{3})*(\.\d+)?`)

// Say rewords a generated label: whole phrases, the longest first and whatever
// the case of their first letter, and then its numbers. Say a label only once.
func (l Language) Say(label string) string {
	if len(l.Phrases) == 0 && !l.DecimalComma {
		return label
	}
	phrases := slices.SortedFunc(maps.Keys(l.Phrases), func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	var said strings.Builder
	for at, wordStart := 0, true; at < len(label); {
		rest := label[at:]
		i := slices.IndexFunc(phrases, func(phrase string) bool { return wordStart && startsWith(rest, phrase) })
		piece, length := "", 0
		switch {
		case i >= 0:
			if piece, length = l.Phrases[phrases[i]], len(phrases[i]); rest[0] != phrases[i][0] && rest == UpperFirst(rest) {
				piece = UpperFirst(piece)
			}
		case markup.FormulaLength(rest) > 0:
			length = markup.FormulaLength(rest)
			piece = rest[:length]
		case rest[0] >= '0' && rest[0] <= '9':
			length = len(englishNumber.FindString(rest))
			piece = l.number(rest[:length])
		default:
			_, length = utf8.DecodeRuneInString(rest)
			piece = rest[:length]
		}
		said.WriteString(piece)
		last, _ := utf8.DecodeLastRuneInString(rest[:length])
		at, wordStart = at+length, !unicode.IsLetter(last)
	}
	return said.String()
}

// startsWith reports whether text starts with a phrase and not merely with part of a word.
func startsWith(text, phrase string) bool {
	if phrase == "" || len(text) < len(phrase) || UpperFirst(text[:len(phrase)]) != UpperFirst(phrase) {
		return false
	}
	next, _ := utf8.DecodeRuneInString(text[len(phrase):])
	return !unicode.IsLetter(next)
}

// A narrow space groups the digits, since a point would read as English.
var commaMarks = strings.NewReplacer(".", ",", ",", "\u202f")

func (l Language) number(english string) string {
	if l.DecimalComma {
		return commaMarks.Replace(english)
	}
	return english
}

// LowerFirst is the function of that name, but leaves the author's own words,
// whose capitals may be meant.
func (l Language) LowerFirst(said string) string {
	for _, phrase := range l.Phrases {
		if phrase != "" && strings.HasPrefix(said, phrase) {
			return said
		}
	}
	return LowerFirst(said)
}
