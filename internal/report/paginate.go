package report

import (
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
)

// piece is something that takes a band of a page.
type piece struct {
	above  float64 // space before it, except at the top of a page
	height float64
	// give is the part of height that may shrink or stretch: a figure's picture.
	give         float64
	keepWithNext bool
	contentsHere bool
	entry        *entry
	area         canvas.Rect
	draw         func(l *leaf, area canvas.Rect)
	// split cuts off as much as fits into room, if that is worth doing.
	split func(room float64) (head, tail piece, ok bool)
}

func fixed(above, height float64, draw func(*leaf, canvas.Rect)) piece {
	return piece{above: above, height: height, draw: draw}
}

// How far pictures shrink and stretch so that pages come out full.
const (
	usualShrink   = 0.8
	utmostShrink  = 0.58
	usualStretch  = 1.3
	tolerableVoid = 0.22 // of the page's height
)

// extent is the height of pieces whose pictures are scaled.
func extent(pieces []piece, scale float64) (height float64) {
	for i, p := range pieces {
		if height += p.height + (scale-1)*p.give; i > 0 {
			height += p.above
		}
	}
	return height
}

// paginate deals pieces onto pages and gives each its area.
func (s *setter) paginate(pieces []piece) [][]piece {
	var pages [][]piece
	for queue := slices.Clone(pieces); len(queue) > 0; {
		var page []piece
		page, queue = s.fill(queue)
		s.place(page, len(pages), len(queue) == 0)
		pages = append(pages, page)
	}
	return pages
}

// fill takes one page's worth from the front of the queue.
func (s *setter) fill(queue []piece) (page, rest []piece) {
	room := s.text.Height()
	breakBefore := func(i int) int {
		for i > 0 && queue[i-1].keepWithNext {
			i--
		}
		return i
	}
	for i, p := range queue {
		shrink := usualShrink
		if room-extent(queue[:breakBefore(i)], usualStretch) > tolerableVoid*room && p.split == nil {
			shrink = utmostShrink
		}
		if extent(queue[:i+1], shrink) <= room {
			continue
		}
		if p.split != nil {
			if head, tail, ok := p.split(room - extent(queue[:i+1], 1) + p.height); ok {
				head.above, head.entry = p.above, p.entry
				return append(slices.Clone(queue[:i]), head), slices.Concat([]piece{tail}, queue[i+1:])
			}
		}
		end := breakBefore(i)
		if end == 0 {
			end = max(i, 1)
		}
		return queue[:end], queue[end:]
	}
	return queue, nil
}

func (s *setter) place(page []piece, number int, last bool) {
	scale := 1.0
	if give := extent(page, 2) - extent(page, 1); give > 0 {
		scale = min(1+(s.text.Height()-extent(page, 1))/give, usualStretch)
	}
	if last {
		scale = min(scale, 1.15)
	}
	y := s.text.Top
	for i := range page {
		p := &page[i]
		if i > 0 {
			y += p.above
		}
		p.area = canvas.Rect{Left: s.text.Left, Top: y, Right: s.text.Right, Bottom: y + p.height + (scale-1)*p.give}
		if y = p.area.Bottom; p.entry != nil {
			p.entry.place = canvas.Place{Page: number, Y: p.area.Top - s.em()}
		}
	}
}
