package scenario

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// labelRule reads a line of text that may hold mathematics.
func labelRule() yamldoc.Rule[string] {
	const longest = 2000
	return yamldoc.Then(proseRule(), func(text string) (string, error) {
		if length := utf8.RuneCountInString(text); length > longest {
			return "", fmt.Errorf("the text has %d characters; shorten it to 2,000, and put prose in a caption or a section", length)
		}
		return text, nil
	})
}

// proseRule is labelRule for text of any length.
func proseRule() yamldoc.Rule[string] {
	return yamldoc.Checked(yamldoc.Prose(), func(text string) ([]string, error) {
		// What has dollar signs may not be meant as mathematics, so a fault is no refusal.
		warnings, fault := markup.Check(text)
		if fault != nil {
			warnings = []string{fault.Error() + " (it is drawn as typed)"}
		}
		return warnings, nil
	})
}

func isNameCharacter(r rune) bool {
	return r == '_' || r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// expand replaces each {name} outside mathematics by that term's value in the
// figure's base, or its values in the series; {{name}} stands for the braces
// themselves. If the base is faulty, a name that it lacks is no news.
func (l *loader) expand(text yamldoc.At[string], spec *figure.Spec, faultyBase bool) string {
	option := spec.Base.Point().Option
	valueOf := func(name string) string {
		def := terms.Named(strings.ToLower(name))
		if def == nil {
			l.Problems.Add(text.Pos, "%s ({{%s}} gives the braces themselves)", diag.Unknown("placeholder", name, terms.Names(terms.OfOption)), name)
			return ""
		}
		if values := spec.Values(def, "and") + spec.FrameRange(def); values != "" {
			return values
		}
		term, set := spec.Base.Find(def)
		if term.Def = def; !set && !faultyBase && def.Need != param.ZeroByDefault {
			l.Problems.Add(text.Pos, "{%s} has no value here; write %[1]s in base, or drop the placeholder", def.Name)
		}
		return words.LowerFirst(term.Shown(option))
	}
	return markup.MapProse(text.Value, func(prose string) string {
		var out strings.Builder
		for {
			before, after, found := strings.Cut(prose, "{")
			if out.WriteString(before); !found {
				return out.String()
			}
			inner := strings.TrimPrefix(after, "{")
			rest := strings.TrimLeftFunc(inner, isNameCharacter)
			switch name := inner[:len(inner)-len(rest)]; {
			case inner != after && strings.HasPrefix(rest, "}}"):
				out.WriteString("{" + name + "}")
				prose = rest[2:]
			case inner == after && name != "" && strings.HasPrefix(rest, "}"):
				out.WriteString(spec.Style.Language.Say(valueOf(name)))
				prose = rest[1:]
			default:
				out.WriteString("{")
				prose = after
			}
		}
	}, strings.Clone)
}

// expandForFile is expand with the file's base.
func (l *loader) expandForFile(text yamldoc.At[string]) string {
	return l.expand(text, &figure.Spec{Base: l.Base, Style: l.Style}, l.file.base.Bad())
}
