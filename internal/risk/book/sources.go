package book

import (
	"slices"

	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// Quotes lists those that today's positions are valued on.
func (r *Risk) Quotes() []market.Quote { return r.day.HeldQuotes() }

// Exports has what each of today's position files states.
func (r *Risk) Exports() []holdings.Export { return r.day.Exports }

// reconcile calls attention to each export whose rows do not add up to its own total.
func (b *Book) reconcile() {
	for _, d := range b.days() {
		for _, e := range d.Exports {
			if r := &e.Reconciliation; r.HasValues && r.Unreconciled() {
				b.attention.Add(Unreconciled, r.TotalPos, "the export's total is %s, but its rows add up to %s; check that none is missing, repeated or misread",
					words.Fixed(r.Total, 2), words.Fixed(r.Total-r.Difference(), 2))
			}
		}
	}
}

func (c *Config) reword(r *Risk) {
	r.Warnings = c.reworded(r.Warnings)
	for i := 0; c.Reword != nil && i < len(r.Attention); i++ {
		r.Attention[i].Message = c.Reword(r.Attention[i].Message)
	}
}

// reworded gives messages in the words of whoever named the files.
func (c *Config) reworded(list diag.List) diag.List {
	if c.Reword == nil {
		return list
	}
	list = slices.Clone(list)
	for i := range list {
		list[i].Message = c.Reword(list[i].Message)
	}
	return list
}
