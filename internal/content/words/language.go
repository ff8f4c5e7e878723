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
	Phrases      map[string]string    // English, and what to write in its place
	Used         func(english string) // if set, hears of each phrase that is replaced
}

// These are noncharacters, which no text may hold.
const verbatimStart, verbatimEnd = "\ufdd0", "\ufdd1"

var unmarked = strings.NewReplacer(verbatimStart, "", verbatimEnd, "")

// Verbatim marks an author's own text, so that it can be part of a generated
// label. Say leaves it as it is and removes the marks.
func Verbatim(text string) string {
	if text == "" {
		return ""
	}
	return verbatimStart + unmarked.Replace(text) + verbatimEnd
}

var englishNumber = regexp.MustCompile(`\d+(,\d{3})*(\.\d+)?`)

// Say rewords a generated label: whole phrases, the longest first and whatever
// the case of their first letter, and then its numbers. Say a label only once.
func (l Language) Say(label string) string {
	if len(l.Phrases) == 0 && !l.DecimalComma {
		return unmarked.Replace(label)
	}
	phrases := slices.SortedFunc(maps.Keys(l.Phrases), func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	var said strings.Builder
	for at, wordStart := 0, true; at < len(label); {
		rest := label[at:]
		i := slices.IndexFunc(phrases, func(phrase string) bool { return wordStart && prefixLength(rest, phrase) > 0 })
		piece, length := "", 0
		switch {
		case strings.HasPrefix(rest, verbatimStart):
			piece, _, _ = strings.Cut(rest[len(verbatimStart):], verbatimEnd)
			length = min(len(verbatimStart+piece+verbatimEnd), len(rest))
		case i >= 0:
			if piece, length = l.Phrases[phrases[i]], prefixLength(rest, phrases[i]); rest[0] != phrases[i][0] && rest == UpperFirst(rest) {
				piece = UpperFirst(piece)
			}
			if l.Used != nil {
				l.Used(phrases[i])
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

// prefixLength measures the phrase at the start of a text, where any space may
// stand for another. It is 0 if the text has something else, or a longer word.
func prefixLength(text, phrase string) (length int) {
	var last rune
	for i, wanted := range phrase {
		r, size := utf8.DecodeRuneInString(text[length:])
		if size == 0 || r != wanted && !(unicode.IsSpace(r) && unicode.IsSpace(wanted)) && !(i == 0 && unicode.ToLower(r) == unicode.ToLower(wanted)) {
			return 0
		}
		length, last = length+size, r
	}
	if next, _ := utf8.DecodeRuneInString(text[length:]); unicode.IsLetter(next) && unicode.IsLetter(last) {
		return 0
	}
	return length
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
