package yamldoc

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/quantity"
)

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// continuesNumber reports whether only a comma stands between the digits of
// two bare scalars.
func continuesNumber(left, right *Node) bool {
	return left.bare && right.bare && left.Text != "" && right.Text != "" &&
		isDigit(left.Text[len(left.Text)-1]) && isDigit(right.Text[0]) &&
		left.Pos.Line == right.Pos.Line && left.Pos.Column+utf8.RuneCountInString(left.Text)+1 == right.Pos.Column
}

// items returns a list's values. In brackets a comma with no space after it may
// be part of a number, as in [0,5, 1,5] or [1,000, 2,000], and that is never guessed.
func (r *Reader) items(list *Node) ([]*Node, bool) {
	if !list.flow {
		return list.Items, true
	}
	var joined []*Node
	spaced, grouped, allThousands := false, false, true
	for i, item := range list.Items {
		if i == 0 || !continuesNumber(list.Items[i-1], item) {
			copied := *item
			joined, spaced = append(joined, &copied), i > 0
			continue
		}
		digits := len(item.Text) - len(strings.TrimLeft(item.Text, "0123456789"))
		grouped = grouped || digits > 1 && item.Text[0] == '0'
		allThousands = allThousands && digits == 3
		joined[len(joined)-1].Text += "," + item.Text
	}
	switch mark := r.markFor(list); {
	case len(joined) == len(list.Items), !spaced && !grouped && mark != quantity.Comma:
		return list.Items, true
	case spaced && mark == quantity.Comma, mark == quantity.Point && allThousands && grouped && spaced:
		return joined, true
	}
	first := slices.IndexFunc(joined, func(n *Node) bool { return strings.Contains(n.Text, ",") })
	r.Problems.Add(joined[first].Pos, "%q may be one number or several; put a space after each comma between values, and quotes around a number with a comma in it", joined[first].Text)
	return nil, false
}

// DecimalMark returns the mark that a document's numbers agree on, if any.
func DecimalMark(n *Node) quantity.Decimal {
	var proven [quantity.Comma + 1]bool
	var visit func(*Node)
	visit = func(n *Node) {
		const longestNumber = 40
		if n.Kind == Scalar && len(n.Text) <= longestNumber && !n.override {
			proven[quantity.Evidence(n.Text)] = true
		}
		for _, item := range n.Items {
			visit(item)
		}
		for _, entry := range n.Entries {
			visit(entry.Value)
		}
	}
	switch visit(n); {
	case proven[quantity.Point] == proven[quantity.Comma]:
		return quantity.Undecided
	case proven[quantity.Point]:
		return quantity.Point
	}
	return quantity.Comma
}
