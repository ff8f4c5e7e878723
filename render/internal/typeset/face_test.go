package typeset

import (
	"bytes"
	"encoding/binary"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"codeberg.org/go-fonts/latin-modern/lmroman10regular"
	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansbolditalic"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
)

var builtInFiles = [][]byte{
	liberationserifregular.TTF, liberationserifitalic.TTF, liberationserifbold.TTF, liberationserifbolditalic.TTF,
	liberationsansregular.TTF, liberationsansitalic.TTF, liberationsansbold.TTF, liberationsansbolditalic.TTF,
}

// area is the signed area within an outline, in square ems.
func area(s *Shape) (sum float64) {
	cross := func(a, b image.Point) float64 { return float64(a.X*b.Y - a.Y*b.X) }
	var at image.Point
	for _, segment := range s.Outline {
		if segment.Kind != Move {
			sum += cross(at, segment.To) / 2
		}
		if segment.Kind == Curve {
			sum += cross(segment.Control.Sub(at), segment.To.Sub(at)) / 3
		}
		at = segment.To
	}
	return sum / Em / Em
}

func TestBuiltInFacesMatchAFullReading(t *testing.T) {
	for _, file := range builtInFiles {
		quick, full, count := builtInFace(file), must(ReadFile(file)).first, 0
		for characters := full.font.Cmap.Iter(); characters.Next(); count++ {
			r, _ := characters.Char()
			got, want := quick.shape(r), full.shape(r)
			if size := got.Bounds.Size().Sub(want.Bounds.Size()); got.Missing != want.Missing || got.Advance != want.Advance ||
				!size.In(image.Rect(-1, -1, 2, 2)) || math.Abs(area(got)-area(want)) > 2e-3 {
				t.Fatalf("%s draws %U over %v with area %v; want %v and %v", quick.Name, r, got.Bounds, area(got), want.Bounds, area(want))
			}
		}
		if count < 2000 {
			t.Errorf("%s has %d characters", quick.Name, count)
		}
	}
}

func TestMetricsMatchAnotherReader(t *testing.T) {
	for _, file := range builtInFiles {
		face, other, kerned := builtInFace(file), must(sfnt.Parse(file)), 0
		var buffer sfnt.Buffer
		const sample = "ACFLPTVWYafgrvwy1.,-'’éΑΓΔΤΥαστГТУ"
		for _, left := range sample {
			id := must(other.GlyphIndex(&buffer, left))
			box, advance, _ := other.GlyphBounds(&buffer, id, Em, 0)
			if shape := face.shape(left); shape.Advance != int(advance) || shape.Bounds != image.Rect(int(box.Min.X), -int(box.Min.Y), int(box.Max.X), -int(box.Max.Y)) {
				t.Errorf("%s: %c advances %d over %v; want %d and %v", face.Name, left, shape.Advance, shape.Bounds, advance, box)
			}
			for _, right := range sample {
				want, _ := other.Kern(&buffer, id, must(other.GlyphIndex(&buffer, right)), Em, 0)
				if got := face.kern(face.shape(left), face.shape(right)); got != int(want) {
					t.Errorf("%s kerns %c%c by %d; want %d", face.Name, left, right, got, want)
				} else if got != 0 {
					kerned++
				}
			}
		}
		if kerned < 50 {
			t.Errorf("%s kerns %d pairs", face.Name, kerned)
		}
	}
	if ones, zeros := body.Set("1111"), body.Set("0000"); ones.Width != zeros.Width {
		t.Errorf("digits are %v and %v wide", ones.Width, zeros.Width)
	}
}

func TestPostScriptOutlines(t *testing.T) {
	face, other := must(ReadFile(lmroman10regular.TTF)).first, must(sfnt.Parse(lmroman10regular.TTF))
	if kern := face.kern(face.shape('A'), face.shape('V')); face.Name != "LMRoman10-Regular" || kern != -227 { // TeX's -0.111 em
		t.Errorf("%s kerns AV by %d", face.Name, kern)
	}
	for _, r := range "OSag8@" {
		// The reference is the area of the cubic outline, summed in small steps.
		var at complex128
		want := 0.0
		for _, segment := range must(other.LoadGlyph(nil, must(other.GlyphIndex(nil, r)), fixed.I(1000), nil)) {
			points := []complex128{at}
			for _, p := range segment.Args[:max(1, int(segment.Op))] {
				points = append(points, complex(float64(p.X), -float64(p.Y))/64000)
			}
			for step := 1.0; step <= 100 && segment.Op != sfnt.SegmentOpMoveTo; step++ {
				p := slices.Clone(points)
				for ; len(p) > 1; p = p[:len(p)-1] {
					for i := range p[1:] {
						p[i] += (p[i+1] - p[i]) * complex(step/100, 0)
					}
				}
				want, at = want+(real(at)*imag(p[0])-imag(at)*real(p[0]))/2, p[0]
			}
			at = points[len(points)-1]
		}
		if got := area(face.shape(r)); math.Abs(got/want-1) > 0.01 {
			t.Errorf("%c covers %v; want %v", r, got, want)
		}
	}
}

func TestCollectionGivesItsFirstFont(t *testing.T) {
	const header = 16
	file := append([]byte("ttcf\x00\x01\x00\x00\x00\x00\x00\x01\x00\x00\x00\x10"), liberationmonoregular.TTF...)
	for i := range int(binary.BigEndian.Uint16(file[header+4:])) {
		offset := file[header+12+16*i+8:]
		binary.BigEndian.PutUint32(offset, binary.BigEndian.Uint32(offset)+header)
	}
	if face := must(ReadFile(file)).first; face.Name != "LiberationMono" || len(face.shape('g').Outline) == 0 {
		t.Errorf("the font is %s", face.Name)
	}
}

func TestDamagedFontsAreRefusedOrSet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, whole := range [][]byte{lmroman10regular.TTF, liberationserifregular.TTF} {
		if _, err := NewFamily(whole[:len(whole)/2], Serif); err == nil {
			t.Error("half a file is a font")
		}
		for range 20 {
			file := bytes.Clone(whole)
			for range 30 {
				file[random.IntN(len(file)>>random.IntN(8))] = byte(random.Uint32())
			}
			if family, err := NewFamily(file, Serif); err == nil {
				if line := (Font{Family: family, Size: 10}).Set("AVATAR épée 1,234"); !(line.Width >= 0 && line.Width < 3000) {
					t.Errorf("a line is %v wide", line.Width)
				}
			}
		}
	}
}

func TestSetStringAgreesWithGonum(t *testing.T) {
	face := font.NewCache(liberation.Collection()).Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, 12)
	const text = `Wave, $x_1$  twice`
	if line := SetString(face, text); line.Text != text || math.Abs(float64(line.Width-face.Width(text))) > 1e-9 || line.Runs[0].Face.Name != "LiberationSans" {
		t.Errorf("%q is %v wide in %s; want %v", line.Text, line.Width, line.Runs[0].Face.Name, face.Width(text))
	}
}

func BenchmarkFirstUseOfAFace(b *testing.B) {
	for b.Loop() {
		Font{Family: builtIn(builtInFace, liberationserifregular.TTF), Size: 10}.Set("Spot price of the underlying, 0123456789")
	}
}
