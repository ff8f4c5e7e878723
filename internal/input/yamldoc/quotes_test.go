package yamldoc

import (
	"strings"
	"testing"
)

func TestFormulasInDoubleQuotesAreReadAsTyped(t *testing.T) {
	for written, want := range map[string]string{
		`"$\Phi$ $S \neq K$ $\sigma\theta\rho\xi\underline{x}\,\ \_$"`: `$\Phi$ $S \neq K$ $\sigma\theta\rho\xi\underline{x}\,\ \_$`,
		`"$\\Phi \\neq \tau$"`: `$\Phi \neq \tau$`, `"a\tb\u00e9 $\tau\u00b2$\n\"c\""`: "a\tbé $\\tau²$\n\"c\"",
		`"$5\nCost $10"`: "$5\nCost $10", `"\$5, \\$6"`: `\$5, \$6`, `'a, "$\tau \\ b$"'`: `a, "$\tau \\ b$"`, "\"$\\alpha +\n  \\beta$\"": `$\alpha + \beta$`,
		`"$\begin{cases} a \\ b \end{cases}$"`: `$\begin{cases} a \\ b \end{cases}$`, `"$\\begin{cases} a \\\\ b \\end{cases}$"`: `$\begin{cases} a \\ b \end{cases}$`,
	} {
		for _, text := range []string{"title: " + written, `{cost: "$5", title: ` + written + "}"} {
			if got := parse(t, text).Get("title").Text; got != want {
				t.Errorf("%s gives %q; want %q", text, got, want)
			}
		}
	}
	if got := parse(t, `equation: "\frac{\nu}{\tau}"`).Get("equation").Text; got != `\frac{\nu}{\tau}` {
		t.Errorf("the equation is %q", got)
	}
	if pos := parse(t, `{a: "$\Phi\Pi$", b: 1}`).Get("b").Pos; pos.Column != 21 {
		t.Errorf("what follows a formula is at %v", pos)
	}
	if root := parse(t, "%YAML 1.2\n---\na: 1"); root.Get("a").Pos.Line != 3 {
		t.Errorf("after a directive comes %+v", root)
	}
}

func TestTextThatNeedsQuotesIsFound(t *testing.T) {
	for _, title := range []string{
		"*Delta* of a call", "> 5 days", ">5% out", "|Delta| by spot", "& more", "% of spot", "@ expiry", "`delta` by spot", "[Draft] Delta", "{strike} call",
		"Delta: the hedge ratio", `"Greeks" of a call`, "'Black's model'", "- Delta", "!important", `$\tau$: time`,
	} {
		for _, layout := range []string{"    title: @\n    x: {from: 1}\n", "    title: @\r\n", "    x: {title: @, from: 1}\n", "    title: @\n    caption: Also: wrong\n"} {
			text := "# A note\nfigures:\n  - name: f\n" + strings.Replace(layout, "@", title, 1)
			_, problems := Parse("s.yaml", text)
			if title == "!important" && strings.Contains(layout, "Also") {
				continue // a tag is looked at only once the syntax is sound
			}
			if len(problems) != 1 || problems[0].Pos.Line != 4 || !strings.Contains(problems[0].Message, "quotes") {
				t.Errorf("%q gives %v", text, problems)
			}
		}
	}
}

func TestCommaInBracesEarnsOneMessage(t *testing.T) {
	for _, value := range []string{"max(spot-strike, 0)", "max(a, min(b, c), 0) + 1", `$d_1, d_2$`} {
		root, problems := Parse("s.yaml", "{expr: "+value+", name: a}")
		if len(problems) != 1 || !strings.Contains(problems[0].Message, "quotes") || root.Get("expr").Text != value {
			t.Errorf("%s gives %v", value, problems)
		}
	}
}

func TestDroppedTextEarnsAWarning(t *testing.T) {
	for written, warned := range map[string]bool{
		"Call #1": true, "Call # 2": true, "By # of days": true, "&Delta rises": true, "! Delta": true, "!!! Delta": true, ">5": true,
		"Call # a note": false, "Call  #1": false, "'Call #1'": false, "C# & more": false, "&t Call\nother: *t": false, ">-\n  Call": false,
	} {
		var r Reader
		if Prose().Read(&r, parse(t, "title: "+written).Get("title")); len(r.Warnings) == 1 != warned {
			t.Errorf("%q earns %v", written, r.Warnings)
		}
	}
}
