package yamldoc

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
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
	var runs [][]*Node // of items with no space between them
	grouped, allThousands := false, true
	for i, item := range list.Items {
		if i == 0 || !continuesNumber(list.Items[i-1], item) {
			runs = append(runs, nil)
		} else {
			digits := len(item.Text) - len(strings.TrimLeft(item.Text, "0123456789"))
			grouped, allThousands = grouped || digits > 1 && item.Text[0] == '0', allThousands && digits == 3
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], item)
	}
	mark, spaced := r.markFor(list), len(runs) > 1
	if len(runs) == len(list.Items) || !spaced && !grouped && mark != quantity.Comma {
		return list.Items, true
	}
	var joined []*Node
	for _, run := range runs {
		whole, texts := *run[0], make([]string, len(run))
		for i, item := range run {
			texts[i] = item.Text
		}
		whole.Text = strings.Join(texts, ",")
		joined = append(joined, &whole)
	}
	if spaced && (mark == quantity.Comma || mark == quantity.Point && allThousands && grouped) {
		return joined, true
	}
	first := joined[slices.IndexFunc(runs, func(run []*Node) bool { return len(run) > 1 })]
	r.Problems.Add(first.Pos, "%s may be one number or several; put a space after each comma between values, and quotes around a number with a comma in it", diag.Quote(first.Text))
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
