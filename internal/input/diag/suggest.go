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
