package yamldoc

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/greekplot/greekplot/internal/input/diag"
)

var (
	blockValue = pattern(`^\s*(?:- +)*(?:- +|\w[\w -]*: +)`)
	flowValue  = pattern(`[{,] *\w+: +`)
	flowEnd    = pattern(`, *\w+: |[}\]]+\s*$`)
	// textAfterBrackets starts like a collection or a quotation, and goes on after its end.
	textAfterBrackets = pattern(`^(\[[^\]]*\]|\{[^}:]*\}+|"[^"]*"|'[^']*')[^#]*[\pL\pN]`)
	blockHeader       = pattern(`^[|>][-+]?(\s+#.*)?$`)
)

// misread says what YAML makes of text without quotes, if not text.
func misread(text string, inBraces bool) string {
	switch first := text[:1]; {
	case strings.Contains(`[{"'`, first):
		if !textAfterBrackets().MatchString(text) || inBraces && first != "{" && first != "[" && strings.Contains(text, ",") {
			return ""
		}
		return "starts with " + first
	case blockHeader().MatchString(text), first == "*" && !strings.ContainsAny(text[1:], " *"), first == "#":
		return ""
	case strings.Contains(">|*&!%@`,]}", first), strings.HasPrefix(text, "- "), strings.HasPrefix(text, "? "), text == "-":
		return "starts with " + first
	case strings.Contains(text+" ", ": "):
		return "has a colon and a space in it"
	case inBraces && strings.ContainsAny(text, "{}[]?"):
		return "has brackets or a question mark in it"
	}
	return ""
}

func inQuotes(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// unquotedText finds the value whose lack of quotes caused an error, by trying
// them: the parser names the line where it gave up, or where the mapping began.
func (b *builder) unquotedText(text string, original error) (problems diag.List) {
	const mostTrials, mostParsed = 40, 8 << 20
	trials, offset := min(mostTrials, 1+mostParsed/(1+len(text))), 0
	cause, reported := faultOf(original)
	for number, line := range strings.Split(text, "\n") {
		for _, place := range valuesIn(strings.TrimRight(line, " \t\r")) {
			value := line[place.start:place.end]
			why := misread(value, place.inBraces)
			if why == "" || trials == 0 || number+2 < reported {
				continue
			}
			trials--
			err := yaml.Unmarshal([]byte(text[:offset+place.start]+inQuotes(value)+text[offset+place.end:]), new(yaml.Node))
			if err != nil {
				// Another fault may lie further on, but this line must be sound by itself.
				newCause, at := faultOf(err)
				if newCause == cause && at == reported || at != reported && at <= number+1 && at > 1 || parses(line) {
					continue
				}
				if !parses(line[:place.start] + inQuotes(value) + line[place.end:]) {
					continue
				}
			}
			pos := diag.Pos{File: b.file, Line: number + 1, Column: 1 + utf8.RuneCountInString(line[:place.start])}
			problems.Add(pos, "invalid YAML: text that %s needs quotes; write %s", why, inQuotes(diag.Shorten(b.restored(value), 60)))
			return problems
		}
		offset += len(line) + 1
	}
	return nil
}

func parses(text string) bool { return yaml.Unmarshal([]byte(text), new(yaml.Node)) == nil }

type valuePlace struct {
	start, end int
	inBraces   bool
}

// valuesIn finds where a line's values would be if each were text.
func valuesIn(line string) (places []valuePlace) {
	const longest = 5000
	if len(line) > longest {
		return nil
	}
	start := len(blockValue().FindString(line))
	if start > 0 && start < len(line) {
		places = append(places, valuePlace{start, len(line), false})
	}
	if !strings.ContainsAny(line[start:min(start+1, len(line))], "[{") {
		return places
	}
	for _, key := range flowValue().FindAllStringIndex(line, -1) {
		if end := flowEnd().FindStringIndex(line[key[1]:]); end != nil && end[0] > 0 {
			places = append(places, valuePlace{key[1], key[1] + end[0], true})
		}
	}
	if len(places) > 1 && start > 0 {
		return places[1:] // it is a collection
	}
	return places
}

// isUnfinished reports whether text stops within brackets or a formula.
func isUnfinished(text string) bool {
	return strings.Count(text, "(") > strings.Count(text, ")") || strings.Count(text, "$")%2 == 1 && strings.ContainsAny(text, `\_^`)
}

// droppedText advises quotes for a scalar of which YAML silently keeps only a part.
func (b *builder) droppedText(n *yaml.Node) string {
	const longest = 5000
	if n.Line < 1 || n.Line > len(b.lines) || len(b.lines[n.Line-1]) > longest || !strings.ContainsAny(b.lines[n.Line-1], "#&!>|") {
		return ""
	}
	line := []rune(b.lines[n.Line-1])
	written := strings.TrimSpace(string(line[min(n.Column-1, len(line)):]))
	advice := func(what string) string {
		return fmt.Sprintf("YAML takes %s; if it is part of the text, write %s", what, inQuotes(diag.Shorten(written, 60)))
	}
	after, whole := strings.CutPrefix(written, b.restored(n.Value))
	comment, hasComment := strings.CutPrefix(strings.TrimPrefix(after, " "), "#")
	next, _ := utf8.DecodeRuneInString(comment)
	switch {
	case n.Anchor != "" && !b.aliased[n] && n.Style == 0:
		return advice("&" + n.Anchor + " for an anchor")
	case n.Style == 0 && strings.HasPrefix(written, "! "):
		return advice("! for a tag")
	case strings.HasPrefix(written, "!!") && n.Tag != "!!str":
		return advice(n.Tag + " for a tag")
	case n.Style&(yaml.FoldedStyle|yaml.LiteralStyle) != 0 && n.Value == "" && len(written) > 1:
		return advice(written[:1] + " for the start of a block")
	case n.Style == 0 && whole && hasComment && comment != "" && (!unicode.IsSpace(next) || strings.HasPrefix(comment, " of ") || strings.Trim(comment, " 0123456789") == ""):
		return advice("what follows # for a comment")
	}
	return ""
}
