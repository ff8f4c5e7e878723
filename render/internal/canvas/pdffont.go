package canvas

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"unicode/utf8"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/encoding/charmap"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

// pdfFonts says where in a file's fonts each glyph of its text is.
//
// The fonts are of fpdf's one-byte kind. Its UTF-8 kind costs 5 ms a font,
// panics above U+FFFF and cannot carry a subset tag. A reader learns what a
// code means from the Windows encoding, or else from the glyph's name.
type pdfFonts map[faceGlyph]pdfChar

type faceGlyph struct {
	face  *typeset.Face
	shape *typeset.Shape
	text  string
}

type pdfChar struct {
	font    string
	code    byte
	standIn bool // the code means a private character, and not the glyph's text
}

func (f pdfFonts) find(face *typeset.Face, glyph typeset.Glyph) pdfChar {
	return f[faceGlyph{face, glyph.Shape, glyph.Text}]
}

// addFonts embeds the glyphs that texts use, in as many fonts as it takes.
func addFonts(file *fpdf.Fpdf, texts []Text) pdfFonts {
	const glyphsPerFont = 255 - ' ' // the codes above the space
	fonts, used := pdfFonts{}, map[*typeset.Face][]faceGlyph{}
	var faces []*typeset.Face
	for _, t := range texts {
		for _, run := range t.Line.Runs {
			if !slices.Contains(faces, run.Face) {
				faces = append(faces, run.Face)
			}
			for _, glyph := range run.Glyphs {
				key := faceGlyph{run.Face, glyph.Shape, glyph.Text}
				if _, ok := fonts[key]; !ok {
					fonts[key], used[run.Face] = pdfChar{}, append(used[run.Face], key)
				}
			}
		}
	}
	for _, face := range faces {
		slices.SortStableFunc(used[face], func(a, b faceGlyph) int { return cmp.Compare(a.text, b.text) })
		for glyphs := range slices.Chunk(used[face], glyphsPerFont) {
			fonts.add(file, glyphs)
		}
	}
	return fonts
}

// fontDefinition is the form in which fpdf takes a one-byte font.
type fontDefinition struct {
	Tp, Name     string
	Desc         fpdf.FontDescType
	Cw           [256]int // widths by code
	Diff         string   // codes that depart from the Windows encoding
	File         string
	OriginalSize int
}

func (f pdfFonts) add(file *fpdf.Fpdf, glyphs []faceGlyph) {
	characters := charactersFor(glyphs)
	subset := make([]subsetGlyph, len(glyphs))
	var taken [256]bool
	for i, r := range characters {
		subset[i] = subsetGlyph{Shape: glyphs[i].shape, character: r}
		if code, ok := windowsCode(r); ok {
			taken[code] = true
		} else {
			subset[i].name = glyphName(r)
		}
	}
	program := subsetTrueType(subset)
	// Six capitals and a plus sign mark a font as a subset.
	name := hashName(program, 6, capitals) + "+" + glyphs[0].face.Name
	font := fontDefinition{Tp: "TrueType", Name: name, File: name + ".z", OriginalSize: len(program), Desc: fpdf.FontDescType{
		Ascent: fontAscent, Descent: fontDescent, CapHeight: 1000 * typeset.CapHeight, StemV: 80, Flags: fpdf.FontFlagNonsymbolic,
	}}
	box, bounds := &font.Desc.FontBBox, subsetBounds(subset)
	box.Xmin, box.Ymin, box.Xmax, box.Ymax = thousandths(bounds.Min.X), thousandths(bounds.Min.Y), thousandths(bounds.Max.X), thousandths(bounds.Max.Y)
	spare := byte(255)
	for i, glyph := range subset {
		code, ok := windowsCode(glyph.character)
		if !ok {
			for taken[spare] {
				spare--
			}
			code, taken[spare] = spare, true
			font.Diff += fmt.Sprintf("%d /%s ", code, glyph.name)
		}
		font.Cw[code] = thousandths(glyph.Advance)
		f[glyphs[i]] = pdfChar{name, code, string(glyph.character) != glyphs[i].text}
	}
	definition, _ := json.Marshal(font) // strings and whole numbers cannot fail
	file.AddFontFromBytes(name, "", definition, deflate(func(write func([]byte)) { write(program) }))
}

// charactersFor gives each glyph a 16-bit character of its own: the one that it
// stands for if it can, and otherwise one for private use.
func charactersFor(glyphs []faceGlyph) []rune {
	const firstPrivate, lastPrivate = 0xE000, 0xF8FF
	characters, private := make([]rune, len(glyphs)), rune(firstPrivate)
	for i, glyph := range glyphs {
		text := cmp.Or(ligatures[glyph.text], glyph.text)
		r, size := utf8.DecodeRuneInString(text)
		if size != len(text) || r >= utf8.RuneError || r >= firstPrivate && r <= lastPrivate || slices.Contains(characters[:i], r) {
			r, private = private, private+1
		}
		characters[i] = r
	}
	return characters
}

// ligatures serves the readers that pass over /ActualText.
var ligatures = map[string]string{"ff": "ﬀ", "fi": "ﬁ", "fl": "ﬂ", "ffi": "ﬃ", "ffl": "ﬄ"}

// windowsCode returns a character's code in the encoding that fpdf starts from.
func windowsCode(r rune) (code byte, ok bool) {
	const softHyphen = 0xAD // which that encoding reads as a hyphen
	code, ok = charmap.Windows1252.EncodeRune(r)
	return code, ok && (r >= ' ' && r <= '~' || r > '\u00a0' && r != softHyphen)
}

// glyphName names a character by the rules of the Adobe Glyph List.
func glyphName(r rune) string {
	if name, ok := listedNames[r]; ok {
		return name
	}
	return fmt.Sprintf("uni%04X", r)
}

// listedNames serves the readers that know the list's names but not its rule
// for numbers, at least in formulas and negative amounts.
var listedNames = map[rune]string{
	'−': "minus", '≤': "lessequal", '≥': "greaterequal", '≠': "notequal", '≈': "approxequal", '∂': "partialdiff",
	'∞': "infinity", '∑': "summation", '∫': "integral", '→': "arrowright", '′': "minute",
	'α': "alpha", 'β': "beta", 'γ': "gamma", 'δ': "delta", 'ε': "epsilon", 'ζ': "zeta", 'η': "eta", 'θ': "theta",
	'ι': "iota", 'κ': "kappa", 'λ': "lambda", 'μ': "mugreek", 'ν': "nu", 'ξ': "xi", 'π': "pi", 'ρ': "rho",
	'σ': "sigma", 'τ': "tau", 'υ': "upsilon", 'φ': "phi", 'χ': "chi", 'ψ': "psi", 'ω': "omega",
	'Γ': "Gamma", 'Δ': "Deltagreek", 'Θ': "Theta", 'Λ': "Lambda", 'Ξ': "Xi", 'Π': "Pi", 'Σ': "Sigma",
	'ﬀ': "ff", 'ﬁ': "fi", 'ﬂ': "fl", 'ﬃ': "ffi", 'ﬄ': "ffl", 'Φ': "Phi", 'Ψ': "Psi", 'Ω': "Omegagreek",
}

// thousandths turns glyph units into those of a PDF font.
func thousandths(units int) int { return snap(float64(units) * 1000 / typeset.Em) }
