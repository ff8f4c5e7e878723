package markup

import (
	"slices"
	"unicode"
)

// unicodeAlphabets has the first Latin letter, digit and Greek letter of each of
// Unicode's mathematical alphabets, and the letters that stand outside its row.
var unicodeAlphabets = [...]struct {
	latin, digits, greek rune
	elsewhere            string
}{
	Italic:       {0x1D434, 0, 0x1D6E2, "hℎı𝚤ȷ𝚥"},
	Bold:         {0x1D400, 0x1D7CE, 0x1D6A8, ""},
	BoldItalic:   {0x1D468, 0x1D7CE, 0x1D71C, ""},
	DoubleStruck: {0x1D538, 0x1D7D8, 0, "CℂHℍNℕPℙQℚRℝZℤ"},
	Calligraphic: {0x1D49C, 0, 0, "BℬEℰFℱHℋIℐLℒMℳRℛ"},
	Fraktur:      {0x1D504, 0, 0, "CℭHℌIℑRℜZℨ"},
	SansSerif:    {0x1D5A0, 0x1D7E2, 0, ""},
	Typewriter:   {0x1D670, 0x1D7F6, 0, ""},
}

var greekRow = []rune("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ")

// Letter returns Unicode's character for r in the alphabet, or r if there is none.
func (a Alphabet) Letter(r rune) rune {
	row := unicodeAlphabets[a]
	for pair := range slices.Chunk([]rune(row.elsewhere), 2) {
		if pair[0] == r {
			return pair[1]
		}
	}
	switch greek := slices.Index(greekRow, r); {
	case row.latin != 0 && r >= 'A' && r <= 'Z':
		return row.latin + r - 'A'
	case row.latin != 0 && r >= 'a' && r <= 'z' && a != Calligraphic: // TeX has only its capitals
		return row.latin + 26 + r - 'a'
	case row.digits != 0 && r >= '0' && r <= '9':
		return row.digits + r - '0'
	case row.greek != 0 && greek >= 0:
		return row.greek + rune(greek)
	}
	return r
}

// For returns the alphabet that r is set in when a is asked for.
func (a Alphabet) For(r rune) Alphabet {
	variable := unicode.Is(unicode.Latin, r) || unicode.Is(unicode.Greek, r) && unicode.IsLower(r) || r == '∂'
	switch {
	case a == Usual && variable:
		return Italic
	case a == Usual, a == Italic && !unicode.IsLetter(r) && !variable:
		return Roman
	case a == BoldItalic && !variable:
		return Bold
	case a > BoldItalic && a.Letter(r) == r:
		return Usual.For(r)
	}
	return a
}
