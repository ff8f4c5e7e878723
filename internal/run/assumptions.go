package run

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// assumptions states the model, the base and the units, as far as the report's figures use them.
func (j *Job) assumptions(outcome *Outcome) []report.Block {
	shown := slices.DeleteFunc(slices.Clone(outcome.Figures), func(r *figure.Result) bool { return !j.inReport(r.Spec) })
	say := j.Style.Language.Say
	blocks := []report.Block{report.Heading{Text: say("Assumptions and units"), Unlisted: true}}
	for _, sentences := range [][]string{append(modelSentences(shown), j.baseSentence(shown)...), unitSentences(shown)} {
		if len(sentences) > 0 {
			blocks = append(blocks, report.Paragraph{Text: say(strings.Join(sentences, " "))})
		}
	}
	return blocks
}

func (j *Job) inReport(spec *figure.Spec) bool {
	for _, section := range j.Scenario.Report.Sections {
		if section.Figure == spec {
			return true
		}
	}
	return false
}

func modelSentences(figures []*figure.Result) (sentences []string) {
	models, exercises := map[bsm.Model]bool{}, map[bsm.Exercise]bool{}
	chained, barriers := false, false
	for _, f := range figures {
		if f.Spec.Kind == figure.Smile {
			continue // its caption says how its quotes were read
		}
		chained = chained || f.Spec.Chain != nil
		for _, option := range f.Spec.Options() {
			models[option.Model], exercises[option.Exercise] = models[option.Model] || f.Spec.Chain == nil, true
			barriers = barriers || option.Knock != bsm.NoKnock
		}
	}
	if models[bsm.Lognormal] {
		sentences = append(sentences, "Options are valued under the Black–Scholes–Merton model: the price of the underlying is lognormal, "+
			"and its volatility $σ$, the interest rate $r$ and the yield $q$ are constant.")
	}
	if models[bsm.Bachelier] && models[bsm.Lognormal] {
		sentences = append(sentences, "Where a figure uses the Bachelier model, the price follows arithmetic Brownian motion, and $σ$ is in price units.")
	} else if models[bsm.Bachelier] {
		sentences = append(sentences, "Options are valued under the Bachelier model: the price follows arithmetic Brownian motion, and $σ$ is in price units.")
	}
	if chained {
		sentences = append(sentences, "Where a figure draws on an option chain, each option is valued by formula at the forward of its own expiry "+
			"and, unless one is stated, the implied volatility of its own strike, which Greeks hold fixed.")
	}
	if barriers {
		sentences = append(sentences, "A barrier $H$ is watched continuously, and at or past it the option has been knocked in or out.")
	}
	sentences = append(sentences, "Rates are continuously compounded.")
	switch {
	case exercises[bsm.American] && exercises[bsm.European]:
		sentences = append(sentences, "Exercise is European, except where a figure says American.")
	case exercises[bsm.American]:
		sentences = append(sentences, "Exercise is American.")
	case exercises[bsm.European]:
		sentences = append(sentences, "Exercise is European.")
	}
	return sentences
}

// baseSentence states the base's values that some figure uses, and that none replaces without a word.
func (j *Job) baseSentence(figures []*figure.Result) []string {
	var base []string
	option := j.Base.Point().Option
	for _, d := range terms.OfOption {
		t, set := j.Base.Find(d)
		used, silentlyReplaced := false, false
		for _, f := range figures {
			own, fixed := f.Fixed.Find(d)
			used = used || fixed && own.Number == t.Number
			silentlyReplaced = silentlyReplaced || fixed && own.Number != t.Number && (f.Spec.Bare || f.Spec.Subtitle != nil)
		}
		if set && used && !silentlyReplaced && d.Symbol(option) != "" {
			base = append(base, "the "+strings.ToLower(d.Noun(option))+" is "+t.Label(option))
		}
	}
	if base == nil {
		return nil
	}
	return []string{"Unless a figure states otherwise, " + diag.And(base) + "."}
}

func unitSentences(figures []*figure.Result) (sentences []string) {
	const raw, market = "per year and per change of 1.00 (100 points) in volatility or a rate", "per calendar day and per point (0.01) of volatility or a rate"
	units, calendar, curves := map[sweep.Units]bool{}, false, false
	for _, f := range figures {
		read := f.Spec.Reads()
		units[f.Spec.Units] = units[f.Spec.Units] || slices.ContainsFunc(read, func(d measure.Def) bool { return len(d.By) > 0 })
		calendar, curves = calendar || slices.ContainsFunc(read, func(d measure.Def) bool { return d.Calendar > 0 }), curves || f.Spec.Kind == figure.Line
	}
	switch {
	case units[sweep.Market] && units[sweep.Raw]:
		sentences = append(sentences, "Each axis and table names its unit: sensitivities are either "+raw+", or "+market+".")
	case units[sweep.Market]:
		sentences = append(sentences, "Sensitivities are in market units: "+market+".")
	case units[sweep.Raw]:
		sentences = append(sentences, "Sensitivities are "+raw+".")
	}
	sentences = append(sentences, "A year has 365 days.")
	if calendar {
		sentences = append(sentences, "Theta and its kin measure the passing of calendar time $t$, which shortens the time to expiry $τ$.")
	}
	if curves {
		sentences = append(sentences, "A curve that leaves its frame goes on beyond it, and a gap is a jump or a value that does not exist.")
	}
	return sentences
}
