package figure

import (
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure/diffusion"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// Simulation says which random paths a figure follows.
type Simulation struct {
	Seed  uint64
	Paths int
	Drift *float64 // of the price, a year; nil for the risk-neutral one
}

func driftWording(p diffusion.Process) string {
	return "drift\u00a0" + words.Brief(100*p.Drift, terms.Digits) + "%"
}

func whole(count int) string { return words.Fixed(float64(count), 0) }

// counted words a number of things, as "1 path" or "2,000 paths".
func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return whole(count) + "\u00a0" + noun
}
