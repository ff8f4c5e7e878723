package book

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Reason is the word by which a scheduler tells a breach from bad data.
type Reason string

const (
	Breach       Reason = "breach"
	Skipped      Reason = "skipped"
	Stale        Reason = "stale"
	Empty        Reason = "empty"
	Split        Reason = "split"
	Unreconciled Reason = "unreconciled"
	ShortHistory Reason = "history"
)

// Attention is one reason for a person to read a report.
type Attention struct {
	Reason  Reason
	Message string
	Pos     diag.Pos // of the input at fault, if there is one
}

// Problem is the message with its place.
func (a Attention) Problem() diag.Problem { return diag.Problem{Pos: a.Pos, Message: a.Message} }

// AttentionList is in order of raising.
type AttentionList []Attention

// Add raises one, at a place that may be the zero Pos.
func (l *AttentionList) Add(reason Reason, pos diag.Pos, format string, args ...any) {
	*l = append(*l, Attention{reason, fmt.Sprintf(format, args...), pos})
}

// NeedsAttention reports whether the exit status is 3.
func (r *Risk) NeedsAttention() bool { return len(r.Attention) > 0 }

// gatherAttention puts faults of the data before breaches, which may be their effect.
func (b *Book) gatherAttention(r *Risk, ofHistory AttentionList) (all AttentionList) {
	if len(r.Skipped) > 0 {
		all.Add(Skipped, diag.Pos{}, "bad rows skipped: %d; the report leaves them out and names them", len(r.Skipped))
	}
	all = slices.Concat(all, b.attention, ofHistory)
	for _, l := range r.Limits[:r.Breaches()] {
		group := ""
		if l.Per != Total {
			group = fmt.Sprintf(" of %s %s", l.Per, diag.Quote(l.Group))
		}
		if l.Per == PerBook && l.Underlying != "" {
			group += " in " + diag.Quote(l.Underlying)
		}
		if l.Measure.IsTail() {
			group = fmt.Sprintf(" at %.10g%%%s", 100*l.Level, group)
		}
		if l.Unknown != "" {
			all.Add(Breach, diag.Pos{}, "the limit on %s%s cannot be checked: %s", l.Measure, group, l.Unknown)
			continue
		}
		all.Add(Breach, diag.Pos{}, "limit breached: %s%s is %.2f, against %s %s", l.Measure, group, l.Value, l.Kind, quantity.Format(l.Bound))
	}
	return all
}
