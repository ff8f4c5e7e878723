package typeset

import (
	"slices"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// kerning is a font's adjustments to pairs of glyphs: those of its GPOS table
// for Latin text, or else those of the older kern table.
type kerning struct {
	lookups []font.GPOSLookup
	older   font.Kernx
}

func newKerning(f *font.Font) (k kerning) {
	script := f.GPOS.FindScript(opentype.MustNewTag("latn"))
	if script < 0 {
		script = f.GPOS.FindScript(opentype.MustNewTag("DFLT"))
	}
	var used []uint16
	if script >= 0 && f.GPOS.Scripts[script].DefaultLangSys != nil {
		for _, i := range f.GPOS.Scripts[script].DefaultLangSys.FeatureIndices {
			if int(i) < len(f.GPOS.Features) && f.GPOS.Features[i].Tag == opentype.MustNewTag("kern") {
				used = append(used, f.GPOS.Features[i].LookupListIndices...)
			}
		}
	}
	for i, lookup := range f.GPOS.Lookups {
		if slices.Contains(used, uint16(i)) {
			k.lookups = append(k.lookups, lookup)
		}
	}
	if len(k.lookups) == 0 {
		k.older = f.Kern
	}
	return k
}

// between returns the extra advance of the left glyph, in the font's own units.
func (k kerning) between(left, right font.GID) (sum int) {
	for _, lookup := range k.lookups {
		for _, table := range lookup.Subtables {
			if advance, ok := pairAdvance(table, tables.GlyphID(left), tables.GlyphID(right)); ok {
				sum += int(advance)
				break
			}
		}
	}
	for _, table := range k.older {
		if pairs, ok := table.Data.(font.SimpleKerns); ok && table.IsHorizontal() && !table.IsCrossStream() {
			sum += int(pairs.KernPair(left, right))
		}
	}
	return sum
}

func pairAdvance(table tables.GPOSLookup, left, right tables.GlyphID) (advance int16, ok bool) {
	pairs, ok := table.(tables.PairPos)
	if !ok {
		return 0, false
	}
	index, ok := pairs.Cov().Index(left)
	if !ok {
		return 0, false
	}
	switch data := pairs.Data.(type) {
	case tables.PairPosData1:
		record, ok := data.PairSets[index].FindGlyph(right)
		return record.ValueRecord1.XAdvance, ok
	case tables.PairPosData2:
		leftClass, _ := data.ClassDef1.Class(left) // a glyph that is not listed is of class 0
		rightClass, _ := data.ClassDef2.Class(right)
		return data.Record(leftClass, rightClass).ValueRecord1.XAdvance, true
	}
	return 0, false
}
