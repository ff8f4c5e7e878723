package figure

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market/smile"
	"github.com/greekplot/greekplot/internal/option/terms"
)

func smilePanels(s *Spec) int {
	if s.Chain == nil {
		return 1
	}
	return len(s.Chain.Shown)
}

func (b *builder) smile(context.Context) error {
	c := b.Chain
	for _, slice := range c.Shown {
		b.Chart.Panels = append(b.Chart.Panels, smilePanel(slice))
	}
	if b.Subtitle == nil {
		b.Chart.Subtitle = c.subtitle()
	}
	b.Result.Caption = strings.TrimSpace(b.Result.Caption + " " + c.account())
	b.WriteCSV = func(_ context.Context, w io.Writer) error { return writeSmileCSV(w, c.Slices) }
	return nil
}

func volPoints(vol float64) string { return words.Fixed(100*vol, 2) + "\u00a0vol points" }

func (c *Chain) subtitle() string {
	market := terms.Term{Def: terms.Rate, Value: quantity.Value{Number: c.Rate}}.Label(bsm.Option{})
	if !c.SpotImplied {
		market = terms.Term{Def: terms.Spot, Value: quantity.Value{Number: c.Spot}}.Label(bsm.Option{}) + ",\u2009 " + market
	}
	parts := []string{"SVI fitted to " + c.name(), market}
	if len(c.Shown) < len(c.Slices) {
		parts = append(parts, fmt.Sprintf("%d of %d expiries", len(c.Shown), len(c.Slices)))
	}
	if slices.ContainsFunc(c.Shown, func(s *smile.Slice) bool {
		return slices.ContainsFunc(s.Points, func(p smile.Point) bool { return p.Ask > p.Bid })
	}) {
		parts = append(parts, "bars run from bid to ask")
	}
	return strings.Join(parts, "; ")
}

// account says in sentences how the fit went.
func (c *Chain) account() string {
	const mostListed = 3
	text := fmt.Sprintf("The fit to %s has an error of %s.", diag.Count(c.Used(), "quote"), volPoints(c.Error()))
	if c.LeftOut.Total() > 0 {
		text += " Left out: " + c.LeftOut.String() + "."
	}
	if c.Exercise == bsm.American {
		text += " The prices are taken to be American."
	}
	if len(c.Arbitrage) == 0 {
		return text + " No butterfly or calendar arbitrage was found."
	}
	var found []string
	for _, a := range c.Arbitrage[:min(len(c.Arbitrage), mostListed)] {
		found = append(found, a.String())
	}
	if more := len(c.Arbitrage) - mostListed; more > 0 {
		found = append(found, fmt.Sprint(more, " more"))
	}
	return text + " There remains " + diag.And(found) + "."
}

func smilePanel(s *smile.Slice) chart.Panel {
	const steps = 200
	sides := []chart.Points{bsm.Call: {Label: "Calls", Look: chart.Look{Index: 1}}, bsm.Put: {Label: "Puts"}}
	// A lone quote still shows some of its curve.
	reach := math.Exp(s.Vol(s.Forward) * math.Sqrt(s.Time) / 2)
	strikes := chart.Interval{Low: s.Forward / reach, High: s.Forward * reach}
	for _, p := range s.Points {
		side := &sides[p.Type]
		side.X, side.Y, side.Low, side.High = append(side.X, p.Strike), append(side.Y, p.Mid), append(side.Low, p.Bid), append(side.High, p.Ask)
		strikes = strikes.With(p.Strike)
	}
	fit := chart.Curve{Neutral: true}
	for i := range steps + 1 {
		strike := strikes.Low + (strikes.High-strikes.Low)*float64(i)/steps
		fit.X, fit.Y = append(fit.X, strike), append(fit.Y, s.Vol(strike))
	}
	title := diag.Count(int(math.Round(s.Time*365)), "day")
	if s.Time < 1.0/365 {
		title = "Under a day"
	}
	if s.Expiry != 0 {
		title = s.Expiry.String() + ", " + words.LowerFirst(title)
	}
	slices.Reverse(sides) // the legend then runs as the strikes do
	return chart.Panel{
		Title: title, Remarks: []string{"$F$\u00a0=\u00a0" + words.Brief(s.Forward, 5)},
		X: chart.Axis{Label: terms.Strike.Heading(bsm.Option{})}, Y: chart.Axis{Label: "implied volatility", Factor: 100, Suffix: "%", Bounded: true},
		Plot:  chart.Lines{Curves: []chart.Curve{fit}, Points: slices.DeleteFunc(sides, func(p chart.Points) bool { return p.X == nil })},
		Marks: []chart.Mark{{Kind: chart.Guide, At: s.Forward}},
	}
}

func writeSmileCSV(w io.Writer, all []*smile.Slice) error {
	rows := [][]string{{"expiry", "time", "forward", "forward_from", "type", "strike", "bid_vol", "mid_vol", "ask_vol", "fitted_vol", "fit_error"}}
	for _, s := range all {
		expiry := ""
		if s.Expiry != 0 {
			expiry = s.Expiry.String()
		}
		for _, p := range s.Points {
			row := []string{expiry, quantity.Format(s.Time), quantity.Format(s.Forward), string(s.ForwardFrom), p.Type.String(), quantity.Format(p.Strike)}
			// The search settles a vol to about this, and further digits would differ between machines.
			for _, vol := range []float64{p.Bid, p.Mid, p.Ask, s.Vol(p.Strike), s.Error} {
				row = append(row, quantity.Format(math.Round(vol*1e6)/1e6))
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
