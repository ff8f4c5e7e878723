package book

import (
	"math"
	"testing"
)

func TestLimitUse(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	type verdict struct {
		Kind     BoundKind
		Use      float64
		Breached bool
	}
	for name, c := range map[string]struct {
		limit Limit
		value float64
		want  verdict
	}{
		"within":             {Limit{MaxAbs: new(200.0)}, -50, verdict{MaxAbs, 0.25, false}},
		"on the bound":       {Limit{MaxAbs: new(200.0)}, 200, verdict{MaxAbs, 1, false}},
		"past it":            {Limit{Min: new(-200.0)}, -300, verdict{Min, 1.5, true}},
		"on the other side":  {Limit{Min: new(-200.0)}, 300, verdict{Min, 0, false}},
		"nearer the top":     {Limit{Min: new(-10.0), Max: new(100.0)}, 20, verdict{Max, 0.2, false}},
		"above a floor":      {Limit{Min: new(100.0)}, 400, verdict{Min, 0.25, false}},
		"under a floor":      {Limit{Min: new(100.0)}, 50, verdict{Min, 2, true}},
		"far under a floor":  {Limit{Min: new(100.0)}, -50, verdict{Min, inf, true}},
		"negative ceiling":   {Limit{Max: new(-100.0)}, -200, verdict{Max, 0.5, false}},
		"must be long, is":   {Limit{Min: new(0.0)}, 5, verdict{Min, 0, false}},
		"must be long, flat": {Limit{Min: new(0.0)}, 0, verdict{Min, 1, false}},
		"must be long, not":  {Limit{Min: new(0.0)}, -5, verdict{Min, inf, true}},
		"undefined, min":     {Limit{Min: new(-1.0)}, nan, verdict{Min, nan, true}},
		"undefined, max":     {Limit{Max: new(1.0)}, nan, verdict{Max, nan, true}},
		"undefined, max_abs": {Limit{MaxAbs: new(1.0)}, nan, verdict{MaxAbs, nan, true}},
	} {
		r := c.limit.apply("", c.value)
		near(t, name, verdict{r.Kind, r.Use, r.Breached}, c.want)
	}
}

func TestLimitsByGroup(t *testing.T) {
	config := mixedConfig()
	config.Limits = []Limit{
		{Measure: WorstStress, Min: new(-10_000.0)},
		{Measure: Vega, Per: PerUnderlying, MaxAbs: new(1000.0)},
		// The whole book is within this, but North loses in a scenario where South gains.
		{Measure: WorstStress, Per: PerBook, Min: new(-10_000.0)},
	}
	r := analyse(t, config)
	near(t, "headlines", r.HeadlineLimits(), []LimitResult{
		{WorstStress, PerBook, "North", -26176.38077598, Min, -10_000, 2.617638077598, true, true, "", 0, ""},
		{Vega, PerUnderlying, "SPRD", -882.4918745408, MaxAbs, 1000, 0.8824918745408, false, true, "", 0, ""},
		{WorstStress, Total, "", -2595.739705055, Min, -10_000, 0.2595739705055, false, true, "", 0, ""},
	})
	if len(r.Limits) != 1+4+2 || r.Breaches() != 1 || !r.NeedsAttention() {
		t.Errorf("%d results, %d breached, needing attention: %t", len(r.Limits), r.Breaches(), r.NeedsAttention())
	}
}
