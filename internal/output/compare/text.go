package compare

import (
	"bytes"
	"encoding/base64"
	"math"
	"strconv"
)

// closeResults allows for last-bit differences once root finding and the
// differences behind American Greeks have magnified them.
func closeResults(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9+1e-7*min(math.Abs(a), math.Abs(b))
}

// closeCoordinates allows one step of the hundredths that vector files use.
func closeCoordinates(a, b float64) bool { return math.Abs(a-b) < 0.0101 }

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// numberLength measures the number that text starts with, or returns 0.
func numberLength(text []byte) int {
	digitsFrom := func(i int) int {
		for i < len(text) && isDigit(text[i]) {
			i++
		}
		return i
	}
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	end := digitsFrom(start)
	if end == start {
		return 0
	}
	if end < len(text) && text[end] == '.' {
		end = digitsFrom(end + 1)
	}
	if end+2 < len(text) && (text[end] == 'e' || text[end] == 'E') && (text[end+1] == '-' || text[end+1] == '+') && isDigit(text[end+2]) {
		end = digitsFrom(end + 2)
	}
	return end
}

// alikeText compares numbers by value and everything else exactly.
func alikeText(a, b []byte, near func(a, b float64) bool) bool {
	for len(a) > 0 && len(b) > 0 {
		// A space before a number comes and goes with its minus sign.
		if a[0] == ' ' && b[0] == '-' {
			a = a[1:]
		} else if b[0] == ' ' && a[0] == '-' {
			b = b[1:]
		}
		lengthA, lengthB := numberLength(a), numberLength(b)
		if lengthA == 0 || lengthB == 0 {
			if len(a) == 0 || len(b) == 0 || a[0] != b[0] {
				return false
			}
			a, b = a[1:], b[1:]
			continue
		}
		if x, y := a[:lengthA], b[:lengthB]; !bytes.Equal(x, y) {
			first, _ := strconv.ParseFloat(string(x), 64)
			second, _ := strconv.ParseFloat(string(y), 64)
			// Two whole numbers are names, counts or dates, not measurements.
			if !bytes.ContainsAny(x, ".eE") && !bytes.ContainsAny(y, ".eE") || !near(first, second) {
				return false
			}
		}
		a, b = a[lengthA:], b[lengthB:]
	}
	return len(a) == len(b)
}

// alikeSVG compares coordinates loosely, embedded pictures by their pixels and
// the wording exactly.
func alikeSVG(a, b []byte) bool {
	elementsA, elementsB := bytes.Split(a, []byte("<")), bytes.Split(b, []byte("<"))
	if len(elementsA) != len(elementsB) {
		return false
	}
	for i := range elementsA {
		tagA, wordsA, closedA := bytes.Cut(elementsA[i], []byte(">"))
		tagB, wordsB, closedB := bytes.Cut(elementsB[i], []byte(">"))
		tagA, pictureA, _ := bytes.Cut(tagA, []byte("base64,"))
		tagB, pictureB, _ := bytes.Cut(tagB, []byte("base64,"))
		if closedA != closedB || !bytes.Equal(wordsA, wordsB) || !alikeText(tagA, tagB, closeCoordinates) ||
			!bytes.Equal(pictureA, pictureB) && !alikePNG(fromBase64(pictureA), fromBase64(pictureB)) {
			return false
		}
	}
	return true
}

func fromBase64(attribute []byte) []byte {
	encoded, _, _ := bytes.Cut(attribute, []byte(`"`))
	file, _ := base64.StdEncoding.AppendDecode(nil, encoded) // a bad one fails as a PNG
	return file
}
