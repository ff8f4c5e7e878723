package market

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// TickerKey is the same for the ways that brokers spell one ticker: BRK.B,
// BRK/B, BRK B and brk-b; $SPX, ^SPX and SPX. The slash of /CL stays, since the
// future is not the stock CL.
func TickerKey(ticker string) string {
	if strings.ContainsFunc(ticker, func(r rune) bool { return r > unicode.MaxASCII }) {
		ticker = width.Fold.String(ticker) // as typed on an East Asian keyboard
	}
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

// RootKey is looser still, as option roots drop the separator: BRKB.
func RootKey(ticker string) string { return strings.ReplaceAll(TickerKey(ticker), ".", "") }

// IndexOf maps the root of weekly or afternoon-settled options to their index.
func IndexOf(root string) string {
	switch TickerKey(root) {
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

// HasEuropeanOptions reports whether ticker is an index whose listed options are
// European. OEX is absent because its options are American.
func HasEuropeanOptions(ticker string) bool {
	switch TickerKey(IndexOf(ticker)) {
	case "SPX", "NDX", "RUT", "XSP", "VIX", "DJX", "XEO", "XND", "MRUT", "ESTX50", "DAX", "SMI":
		return true
	}
	return false
}

// LooksLikeTicker tells a ticker, in any case, from a name or a longer symbol.
func LooksLikeTicker(text string) bool {
	return len(text) <= 14 && strings.Count(text, " ") <= 1 && !looksLikeCUSIP(text)
}

// looksLikeCUSIP recognises the nine characters that stand for a bond's symbol.
func looksLikeCUSIP(text string) bool {
	return len(text) == 9 && strings.Trim(text[:3]+text[8:], "0123456789") == "" && !strings.ContainsAny(text, ". ")
}

// IsUpperTicker reports whether text is a ticker in capitals, as brokers write them.
func IsUpperTicker(text string) bool {
	return LooksLikeTicker(text) && text == strings.ToUpper(text) && text != strings.ToLower(text) && !strings.HasSuffix(text, ":")
}
