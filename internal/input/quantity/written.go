package quantity

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// written is a number taken apart, before the decimal mark is known.
type written struct {
	digits   string // with their marks and separators
	exponent int
	unit     string
	negative bool
	currency bool
}

func split(text string) (w written, ok bool) {
	text = Trim(text)
	start := strings.IndexAny(text, "0123456789")
	if start < 0 {
		return w, false
	}
	if start > 0 && (text[start-1] == '.' || text[start-1] == ',') {
		start--
	}
	end := start + digitsLength(text[start:])
	w.digits = text[start:end]
	after := w.takeExponent(text[end:])
	return w, w.takeAffixes(text[:start], after)
}

// digitsLength measures the digits, marks and separators that start text.
func digitsLength(text string) int {
	end := 0
	for i, r := range text {
		switch {
		case '0' <= r && r <= '9', r == '.', r == ',':
			end = i + 1
		case !isGroupSeparator(r):
			return end
		}
	}
	return end
}

// isGroupSeparator reports whether r can only ever separate thousands.
func isGroupSeparator(r rune) bool { return strings.ContainsRune(" \u00a0\u2009\u202f'’_", r) }

func (w *written) takeExponent(text string) (rest string) {
	if text == "" || text[0] != 'e' && text[0] != 'E' {
		return text
	}
	rest = text[1:]
	sign := 1
	if r, size := utf8.DecodeRuneInString(rest); isMinus(r) {
		sign, rest = -1, rest[size:]
	} else if r == '+' {
		rest = rest[size:]
	}
	n := leadingDigits(rest)
	if n == 0 {
		return text
	}
	exponent, _ := strconv.Atoi(rest[:n]) // saturates when out of range
	w.exponent = sign * min(exponent, 1<<30)
	return rest[n:]
}

func isMinus(r rune) bool { return strings.ContainsRune("-−–‐‑‒﹣－", r) }

// takeAffixes reads what stands around the digits: at most one sign or pair of
// parentheses, one currency and one unit.
func (w *written) takeAffixes(before, after string) bool {
	var signs, currencies, opened, closed int
	for side, text := range [...]string{before, after} {
		isAfter := side == 1
		for text = Trim(text); text != ""; {
			r, size := utf8.DecodeRuneInString(text)
			switch {
			case r == '(' && !isAfter:
				opened++
				signs++
				w.negative = true
			case r == ')' && isAfter:
				closed++
			case isMinus(r):
				signs++
				w.negative = true
			case r == '+' && !isAfter:
				signs++
			case unicode.Is(unicode.Sc, r):
				currencies++
			default:
				size = wordLength(text)
				if word := text[:size]; isCurrencyWord(word) {
					currencies++
				} else if isAfter && w.unit == "" && word != "" {
					w.unit = word
				} else {
					return false
				}
			}
			text = Trim(text[size:])
		}
	}
	w.currency = currencies > 0
	return signs <= 1 && currencies <= 1 && opened == closed
}

func wordLength(text string) int {
	for i, r := range text {
		if !unicode.IsLetter(r) && !strings.ContainsRune("%％$", r) {
			return i
		}
	}
	return len(text)
}

func isCurrencyWord(word string) bool {
	switch word {
	case "US$", "C$", "CA$", "A$", "AU$", "NZ$", "HK$", "S$", "R$", "kr", "zł":
		return true
	}
	return IsCurrency(word)
}

// IsCurrency reports whether code names a widely traded currency. It leaves out
// the rare ones, many of which are also words or tickers.
func IsCurrency(code string) bool {
	switch code {
	case "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "HKD", "SGD", "CNY", "CNH",
		"SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "INR", "KRW", "TWD", "BRL", "MXN", "ZAR", "ILS":
		return true
	}
	return false
}
