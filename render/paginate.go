package render

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// piece is something that takes a band of a page and is never split: a line of
// text, a table's row, a picture.
type piece struct {
	above  vg.Length // space before it, except at the top of a page
	height vg.Length
	give   vg.Length // the part of height that may shrink or stretch
	// cling is the cost of ending a page after it.
	cling float64
	draw  func(l *leaf, area vg.Rectangle)
	// opening and closing are added when it starts or ends a page.
	opening, closing *piece

	heading, contentsHere bool
	entry                 *entry
	area                  vg.Rectangle
}

// The costs of a page break; a page that is a quarter empty costs about 1.
const (
	reluctant = 0.3
	never     = 50
)

// How far pictures shrink and stretch so that pages come out full.
const leastScale, mostScale = 0.6, 1.25

func fixed(above, height vg.Length, draw func(*leaf, vg.Rectangle)) piece {
	return piece{above: above, height: height, draw: draw}
}

// filling is the content of a page so far.
type filling struct{ height, give vg.Length }

func (f *filling) add(p piece, first bool) {
	if !first {
		f.height += p.above
	} else if p.opening != nil {
		f.height += p.opening.height
	}
	f.height, f.give = f.height+p.height, f.give+p.give
}

// scale is the size of the pictures that best fills room. The last page is
// left as it falls.
func (f filling) scale(room vg.Length, last bool) vg.Length {
	if f.give == 0 || last && f.height <= room {
		return 1
	}
	return min(1+(room-f.height)/f.give, mostScale)
}

// cost is how ugly the page is: infinite if it overflows.
func (f filling) cost(room vg.Length, last bool) float64 {
	scale := f.scale(room, last)
	void := 1 - float64((f.height+(scale-1)*f.give)/room)
	if scale < leastScale || void < -1e-9 {
		return math.Inf(1)
	}
	if last {
		void = max(void-0.4, 0) / 2
	}
	strain := math.Log(float64(scale))
	if scale < 1 {
		strain *= 1.3
	}
	gaping := max(void-0.3, 0)
	return 0.1 + 16*void*void + 100*gaping*gaping + 10*strain*strain*float64(f.give/room)
}

// paginate chooses the breaks that make the whole report least ugly, and gives
// each piece its area.
func (s *setter) paginate(pieces []piece) (pages [][]piece) {
	s.protectHeadings(pieces)
	// From piece i on, the best is to end the page before next[i], at a cost of rest[i].
	next, rest := make([]int, len(pieces)), make([]float64, len(pieces)+1)
	for start := len(pieces) - 1; start >= 0; start-- {
		next[start], rest[start] = start+1, 10*never+rest[start+1]
		var page filling
		for end := start + 1; end <= len(pieces); end++ {
			page.add(pieces[end-1], end == start+1)
			cost := page.cost(geom.Height(s.text), end == len(pieces))
			if math.IsInf(cost, 1) {
				break
			}
			if end < len(pieces) {
				cost += pieces[end-1].cling + rest[end]
			}
			if cost < rest[start]+1e-9 {
				next[start], rest[start] = end, cost
			}
		}
	}
	for start := 0; start < len(pieces); start = next[start] {
		pages = append(pages, s.place(pieces[start:next[start]], len(pages), next[start] == len(pieces)))
	}
	return pages
}

// protectHeadings discourages a section that starts with only a few lines at
// the foot of a page.
func (s *setter) protectHeadings(pieces []piece) {
	const enough, stranded = 7, 1.5 // font sizes; cost
	since := vg.Length(math.Inf(1))
	for i := range pieces {
		if since += pieces[i].height; pieces[i].heading {
			since = 0
		}
		if endsSection := i+1 < len(pieces) && pieces[i+1].heading; since < enough*s.em() && !endsSection {
			pieces[i].cling = max(pieces[i].cling, stranded)
		}
	}
}

func (s *setter) place(content []piece, number int, last bool) []piece {
	var filled filling
	for i, p := range content {
		filled.add(p, i == 0)
	}
	page := slices.Clone(content)
	if opening := page[0].opening; opening != nil {
		page = slices.Insert(page, 0, *opening)
	}
	if closing := page[len(page)-1].closing; closing != nil {
		page = append(page, *closing)
	}
	scale, y := filled.scale(geom.Height(s.text), last), s.text.Max.Y
	for i := range page {
		p := &page[i]
		if i > 0 {
			y -= p.above
		}
		p.area = geom.Rect(s.text.Min.X, y-p.height-(scale-1)*p.give, s.text.Max.X, y)
		if y = p.area.Min.Y; p.entry != nil {
			p.entry.place = canvas.Place{Page: number, Y: p.area.Max.Y + s.em()}
		}
	}
	return page
}
