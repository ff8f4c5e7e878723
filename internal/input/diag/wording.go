package diag

import (
	"fmt"
	"strings"
)

// Quote quotes a user's text, shortened so that a message stays on one line.
func Quote(text string) string { return fmt.Sprintf("%q", Shorten(text, 60)) }

// Shorten cuts the middle out of a long text, since names that start alike
// often differ at the end.
func Shorten(text string, longest int) string {
	runes := []rune(text)
	if len(runes) <= longest {
		return text
	}
	head, tail := string(runes[:longest/2]), string(runes[len(runes)-longest/2:])
	// Whole words read better, where that costs little.
	if i := strings.LastIndexByte(head, ' '); i > len(head)/2 {
		head = head[:i+1]
	}
	if i := strings.IndexByte(tail, ' '); i >= 0 && i < len(tail)/2 {
		tail = tail[i:]
	}
	return head + "…" + tail
}

// Count words a number of things, such as "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Or joins words as "a, b or c".
func Or(words []string) string { return join(words, " or ") }

// And joins words as "a, b and c".
func And(words []string) string { return join(words, " and ") }

func join(words []string, last string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + last + words[len(words)-1]
}
