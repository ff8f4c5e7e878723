package diag

import (
	"fmt"
	"slices"
	"strings"
)

// maxListed is the longest list of choices that is still easier to read than a manual.
const maxListed = 20

// Unknown words the message for a name that is not among the valid ones.
func Unknown(kind, name string, valid []string) string {
	message := fmt.Sprintf("unknown %s %s", kind, Quote(name))
	if nearest, ok := Nearest(name, valid); ok {
		return fmt.Sprintf("%s; did you mean %q?", message, nearest)
	}
	switch {
	case len(valid) == 0:
		return message
	case len(valid) > maxListed:
		return fmt.Sprintf("%s; write one such as %s", message, Or(valid[:6]))
	}
	return fmt.Sprintf("%s; write %s", message, Or(valid))
}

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

// otherWords are what other option tools call things, with our names for them.
var otherWords = map[string][]string{
	"expiry": {"time"}, "maturity": {"time"}, "tau": {"time"}, "sigma": {"vol"}, "iv": {"implied_vol", "vol"}, "qty": {"quantity"},
	"s": {"spot"}, "s0": {"spot"}, "s_0": {"spot"}, "k": {"strike"}, "t": {"time"}, "τ": {"time"}, "r": {"rate"}, "q": {"yield"}, "σ": {"vol"},
	"price": {"value", "premium"}, "premium": {"value"}, "payoff": {"payoff_now"}, "intrinsic": {"payoff_now"}, "profit": {"pnl"},
}

// Nearest returns the valid name that name is most likely a slip for.
func Nearest(name string, valid []string) (string, bool) {
	for _, meant := range otherWords[strings.ToLower(name)] {
		if slices.Contains(valid, meant) {
			return meant, true
		}
	}
	typed := []rune(strings.ToLower(name))
	best, bestDistance := "", min(len(typed)/4, 3)+2
	for _, candidate := range valid {
		want := []rune(strings.ToLower(candidate))
		if max(len(want)-len(typed), len(typed)-len(want)) >= bestDistance {
			continue
		}
		if d := editDistance(typed, want); d < bestDistance && d < len(typed) {
			best, bestDistance = candidate, d
		}
	}
	if best != "" {
		return best, true
	}
	// A long form of a short name: "volatility" for "vol".
	for _, candidate := range valid {
		if len(candidate) >= 3 && len(candidate) > len(best) && strings.HasPrefix(string(typed), candidate) {
			best = candidate
		}
	}
	return best, best != ""
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	rows := make([][]int, len(a)+1)
	for i := range rows {
		rows[i] = make([]int, len(b)+1)
		for j := range rows[i] {
			if i == 0 || j == 0 {
				rows[i][j] = i + j
				continue
			}
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			rows[i][j] = min(rows[i-1][j]+1, rows[i][j-1]+1, rows[i-1][j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				rows[i][j] = min(rows[i][j], rows[i-2][j-2]+1)
			}
		}
	}
	return rows[len(a)][len(b)]
}
