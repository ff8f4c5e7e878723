package scenario

import (
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// phrase is an entry of a style's words.
type phrase struct {
	english string
	used    atomic.Bool
}

// language adds a style's words to those that it inherits.
func (l *loader) language(inherited words.Language, entries []yamldoc.Pair[string]) words.Language {
	if len(entries) == 0 {
		return inherited
	}
	own := map[string]*phrase{}
	language := inherited
	language.Phrases = map[string]string{}
	maps.Copy(language.Phrases, inherited.Phrases)
	for _, entry := range entries {
		if l.phrases[entry.Pos] == nil {
			l.phrases[entry.Pos] = &phrase{english: entry.Key}
		}
		maps.DeleteFunc(language.Phrases, func(english, _ string) bool { return strings.EqualFold(english, entry.Key) })
		language.Phrases[entry.Key], own[entry.Key] = entry.Value, l.phrases[entry.Pos]
	}
	language.Used = func(english string) {
		if p := own[english]; p != nil {
			p.used.Store(true)
		}
		if inherited.Used != nil {
			inherited.Used(english)
		}
	}
	return language
}

// UnusedWords warns of each entry of words that nothing drawn so far has had a use for.
func (s *Scenario) UnusedWords() (warnings diag.List) {
	for pos, p := range s.phrases {
		if !p.used.Load() {
			warnings.Add(pos, "no generated text has the phrase %s; write it as it stands in the English output, or remove it", diag.Quote(p.english))
		}
	}
	slices.SortFunc(warnings, func(a, b diag.Problem) int { return strings.Compare(a.Pos.File, b.Pos.File) }) // settings count as files
	return warnings.Sorted()
}
