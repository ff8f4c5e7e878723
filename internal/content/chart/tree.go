package chart

import (
	"cmp"
	"strings"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Tree is a recombining tree with two lines of text at each node. Its steps
// are at 0, 1, 2… along x, and a move up or down is 1 along y.
type Tree struct {
	Nodes [][]Node // by step, and then from the lowest
	// Key is a node that names the two lines, and Marking says what a marked
	// node means. KeyInWords stands for them where they have no room.
	Key                 Node
	Marking, KeyInWords string
}

// Node is a box of a Tree.
type Node struct {
	Upper, Lower string
	Marked       bool
}

// The room of a tree's node, in font sizes.
const (
	NodePadding = 0.3  // beside its text
	NodeHeight  = 2.4  // of its box
	NodeRow     = 2.75 // from one box to the next in a step
	LeastBranch = 0.8  // from one step's boxes to the next's
)

// LeastFigure estimates the size in points of the smallest figure in which the
// tree can be read, from the widest digits of any theme.
func (t Tree) LeastFigure(style Style, bare bool) (width, height float64) {
	const digit, point, legible = 0.575, 0.32, 7
	for _, step := range t.Nodes {
		for _, n := range step {
			for _, text := range []string{markup.Plain(n.Upper), markup.Plain(n.Lower)} {
				points := strings.Count(text, ".") + strings.Count(text, ",")
				width = max(width, digit*float64(len([]rune(text))-points)+point*float64(points))
			}
		}
	}
	count, em := float64(len(t.Nodes)), min(cmp.Or(style.FontSize, legible), legible)
	width, height = em*count*(width+2*NodePadding+LeastBranch), em*count*NodeRow
	// A column's figure has narrower margins and smaller words.
	margins, words, titles := 36.0, 85.0, 45.0
	if narrow := cmp.Or(style.Width, width+margins); narrow < 4.4*inch && width < 4.1*inch {
		margins, words, titles = 14, 50, 35
	}
	if !bare {
		words += titles
	}
	return width + margins, height + words
}

// Reworded implements Plot.
func (t Tree) Reworded(say func(...*string)) Plot {
	say(&t.Key.Upper, &t.Key.Lower, &t.Marking, &t.KeyInWords)
	for _, step := range t.Nodes {
		for i := range step {
			say(&step[i].Upper, &step[i].Lower)
		}
	}
	return t
}
