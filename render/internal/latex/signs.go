package latex

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// signs reads a list of characters, each followed by its LaTeX.
func signs(list string) map[rune]string {
	table := map[rune]string{}
	for pair := range slices.Chunk(strings.Fields(list), 2) {
		table[[]rune(pair[0])[0]] = pair[1]
	}
	return table
}

// textSigns has every character of ASCII that TeX or a table's row would act
// on. \UseTextSymbol reaches those that OT1 lacks.
var textSigns = func() map[rune]string {
	table := signs(`
		\ \textbackslash{} { \{ } \} $ {\upshape\char36} & \& # \# % \% _ \_ ^ \textasciicircum{} ~ \textasciitilde{}
		< \textless{} > \textgreater{} | \textbar{} " {\ttfamily\char34} [ {[} ] {]} * {*}
		– \textendash{} — \textemdash{} ‐ - ‑ - ‘ \textquoteleft{} ’ \textquoteright{} “ \textquotedblleft{} ” \textquotedblright{}
		… \dots{} ¡ \textexclamdown{} ¿ \textquestiondown{} § \S{} ¶ \P{} © \textcopyright{} ® \textregistered{} ™ \texttrademark{}
		£ \pounds{} € \texteuro{} ¥ \textyen{} ¢ \textcent{} ₩ \textwon{} ‰ \textperthousand{} ½ \textonehalf{} ¼ \textonequarter{} ¾ \textthreequarters{}
		ß \ss{} æ \ae{} Æ \AE{} œ \oe{} Œ \OE{} ø \o{} Ø \O{} ł \l{} Ł \L{} ı \i{} ﬁ fi ﬂ fl
		Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X`)
	for r, name := range signs(`« guillemotleft » guillemotright ‹ guilsinglleft › guilsinglright „ quotedblbase ‚ quotesinglbase ð dh Ð DH þ th Þ TH đ dj Đ DJ`) {
		table[r] = `\UseTextSymbol{T1}{\` + name + "}"
	}
	maps.Copy(table, map[rune]string{
		'`': "\\`{}", '′': `\(^\prime\)`, '″': `\(^{\prime\prime}\)`,
		'\u00a0': `\ `, '\u2002': `\enspace{}`, '\u2003': `\quad{}`, '\u2007': `\enspace{}`, '\u2009': `\,`, '\u200a': `\,`, '\u202f': `\,`,
	})
	return table
}()

var textAccents = signs("\u0300 \\` \u0301 \\' \u0302 \\^ \u0303 \\~ \u0304 \\= \u0306 \\u \u0307 \\. \u0308 \\\" \u030a \\r \u030b \\H \u030c \\v " +
	"\u0323 \\d \u0327 \\c \u0328 \\UseTextAccent{T1}{\\k} \u0331 \\b")

var (
	mathAccents = signs("\u0302 \\hat \u030c \\check \u0303 \\tilde \u0301 \\acute \u0300 \\grave \u0307 \\dot \u0308 \\ddot \u20db \\dddot " +
		"\u0306 \\breve \u0304 \\bar \u20d7 \\vec \u030a \\mathring")
	wideAccents = signs("\u0302 \\widehat \u0303 \\widetilde \u030c \\check \u20d7 \\overrightarrow \u20d6 \\overleftarrow")
)

// mathSigns has a command for each character that markup has one for, with
// those replaced that LaTeX, amsmath and amssymb lack.
var mathSigns = sync.OnceValue(func() map[rune]string {
	table := map[rune]string{}
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(markup.Symbols))) {
		table[markup.Symbols[name]] = `\` + name
	}
	maps.Copy(table, signs(`
		− - · \cdot • \bullet √ \surd µ \mu ∆ \Delta ο o ° {}^\circ < < > > | | ‖ \| [ [ ] ] { \{ } \} … \ldots ⋯ \cdots □ \square
		≔ \mathrel{:=} € \mbox{\texteuro} ¥ \mbox{\textyen} £ \mbox{\pounds} $ \mathdollar`))
	return table
})
