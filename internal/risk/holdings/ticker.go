package holdings

import (
	"strings"
	"unicode"
)

// tickerKey is the same for the ways that brokers spell one ticker: BRK.B,
// BRK/B, BRK B and brk-b; $SPX, ^SPX and SPX. The slash of /CL stays, since the
// future is not the stock CL.
func tickerKey(ticker string) string {
	ticker = strings.ToUpper(ticker)
	if index, ok := strings.CutPrefix(ticker, "$"); ok {
		ticker = strings.TrimSuffix(index, ".X")
	}
	ticker, future := strings.CutPrefix(strings.TrimLeft(ticker, "^."), "/")
	key := strings.Join(strings.FieldsFunc(ticker, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("./-_", r)
	}), ".")
	if future {
		return "/" + key
	}
	return key
}

// rootKey is looser still, as option roots drop the separator: BRKB.
func rootKey(ticker string) string { return strings.ReplaceAll(tickerKey(ticker), ".", "") }

// indexOf maps the root of weekly or afternoon-settled options to their index.
func indexOf(root string) string {
	switch tickerKey(root) {
	case "SPXW", "SPXQ", "SPXPM":
		return "SPX"
	case "NDXP":
		return "NDX"
	case "RUTW":
		return "RUT"
	case "VIXW":
		return "VIX"
	}
	return root
}

// hasEuropeanOptions reports whether ticker is an index whose listed options are
// European. OEX is absent because its options are American.
func hasEuropeanOptions(ticker string) bool {
	switch tickerKey(indexOf(ticker)) {
	case "SPX", "NDX", "RUT", "XSP", "VIX", "DJX", "XEO", "XND", "MRUT", "ESTX50", "DAX", "SMI":
		return true
	}
	return false
}

// looksLikeTicker tells a ticker, in any case, from a name or a longer symbol.
func looksLikeTicker(text string) bool {
	return len(text) <= 14 && strings.Count(text, " ") <= 1 && !looksLikeCUSIP(text)
}

// looksLikeCUSIP recognises the nine characters that stand for a bond's symbol.
func looksLikeCUSIP(text string) bool {
	return len(text) == 9 && strings.Trim(text[:3]+text[8:], digits) == "" && !strings.ContainsAny(text, ". ")
}
