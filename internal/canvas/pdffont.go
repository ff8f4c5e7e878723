package canvas

import (
	"fmt"
	"hash/crc32"

	"github.com/greekplot/greekplot/internal/typeset"
)

// pdfFont numbers a face's characters in order of first use. A character that
// the face lacks still gets a code of its own, so it can be searched and copied.
type pdfFont struct {
	face   *typeset.Face
	shapes []*typeset.Shape
	codes  map[*typeset.Shape]int
}

func (f *pdfFont) code(shape *typeset.Shape) int {
	const lastCode = 0xFFFE
	code, ok := f.codes[shape]
	if !ok && len(f.shapes) < lastCode {
		f.shapes = append(f.shapes, shape)
		code = len(f.shapes) // 0 is reserved for "no glyph"
		f.codes[shape] = code
	}
	return code
}

func (f *pdfFont) embed(file *pdfFile) reference {
	program := subsetTrueType(f.face.UnitsPerEm, f.shapes)
	// Six capitals and a plus sign mark a font as a subset.
	tag := make([]byte, 6)
	for i, hash := 0, crc32.ChecksumIEEE(program); i < len(tag); i, hash = i+1, hash/26 {
		tag[i] = 'A' + byte(hash%26)
	}
	name := fmt.Sprintf("/%s+%s", tag, f.face.Name)

	var widths source
	for _, shape := range f.shapes {
		widths.numbers(2, float64(shape.Advance)*1000/float64(f.face.UnitsPerEm))
		widths.put(" ")
	}
	descriptor := file.add("<</Type/FontDescriptor/FontName%s/Flags 4/FontBBox[-600 -400 1400 1100]/ItalicAngle 0"+
		"/Ascent 890/Descent -220/CapHeight 670/StemV 80/FontFile2 %v>>",
		name, file.stream(fmt.Sprintf("/Length1 %d", len(program)), program))
	glyphs := file.add("<</Type/Font/Subtype/CIDFontType2/BaseFont%s/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"+
		"/FontDescriptor %v/CIDToGIDMap/Identity/W[1[%s]]>>", name, descriptor, []byte(widths))
	return file.add("<</Type/Font/Subtype/Type0/BaseFont%s/Encoding/Identity-H/DescendantFonts[%v]/ToUnicode %v>>",
		name, glyphs, file.stream("", f.unicodeMap()))
}

func (f *pdfFont) unicodeMap() []byte {
	const longestBlock = 100 // set by the CMap format
	text := []byte("/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n" +
		"/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def/CMapName/Adobe-Identity-UCS def/CMapType 2 def\n" +
		"1 begincodespacerange\n<0000> <FFFF>\nendcodespacerange\n")
	for start := 0; start < len(f.shapes); start += longestBlock {
		block := f.shapes[start:min(start+longestBlock, len(f.shapes))]
		text = fmt.Appendf(text, "%d beginbfchar\n", len(block))
		for _, shape := range block {
			text = fmt.Appendf(text, "<%04X> <%s>\n", f.codes[shape], utf16Hex(string(shape.Rune)))
		}
		text = append(text, "endbfchar\n"...)
	}
	return append(text, "endcmap CMapName currentdict/CMap defineresource pop end end\n"...)
}
