package yamldoc

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// faultOf splits an error of the YAML parser, which names a line at best.
func faultOf(err error) (cause string, line int) {
	cause, line = strings.TrimPrefix(err.Error(), "yaml: "), 1
	if rest, ok := strings.CutPrefix(cause, "line "); ok {
		number, message, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(number)
		// Its parser, unlike its scanner, counts lines from 0.
		if cause = message; slices.ContainsFunc([]string{"key", "node content", "'-'", "',' or", "<"}, func(what string) bool {
			return strings.HasPrefix(cause, "did not find expected "+what)
		}) {
			line++
		}
	}
	return cause, line
}

// syntaxProblem locates and explains an error of the YAML parser.
func (b *builder) syntaxProblem(text string, err error) (problems diag.List) {
	if problems = b.unquotedText(text, err); problems != nil {
		return problems
	}
	cause, line := faultOf(err)
	lines := b.lines
	if name, ok := strings.CutPrefix(cause, "unknown anchor '"); ok {
		name, _, _ = strings.Cut(name, "'")
		line = 1 + slices.IndexFunc(lines, func(l string) bool { return strings.Contains(l, "*"+name) })
	}
	line = min(max(line, 1), len(lines))
	tabbed := slices.IndexFunc(lines[line-1:], func(l string) bool { return strings.HasPrefix(strings.TrimLeft(l, " "), "\t") })

	advice := "check the indentation from here on, and put text with : # { or [ in quotes"
	switch {
	case tabbed >= 0 && (tabbed == 0 || strings.Contains(cause, "tab")):
		line, advice = line+tabbed, "indent with spaces, not tabs"
	case strings.HasPrefix(lines[line-1], "```"):
		advice = "remove the lines of ``` that came with it"
	case strings.Contains(cause, "max depth"):
		cause, advice = "nesting is deeper than the limit of 50", "flatten it"
	case strings.Contains(cause, "',' or"):
		advice = "close the bracket that opens here, and put text with , : ? { or [ in quotes"
	case strings.Contains(cause, "escape"), strings.Contains(cause, "hexdecimal"):
		advice = `put text with a backslash in single quotes, as in 'C:\data'`
	case strings.Contains(cause, "end of stream"):
		advice = "close the quote that opens here"
	case strings.Contains(cause, "anchor"):
		advice = "define it first with &, or put text that starts with * in quotes"
	}
	column := 1 + len(lines[line-1]) - len(strings.TrimLeft(lines[line-1], " "))
	problems.Add(diag.Pos{File: b.file, Line: line, Column: column}, "invalid YAML: %s; %s", cause, advice)
	return problems
}

// withOlderDirective lets a document say that it is YAML 1.2, which the parser
// refuses. The versions differ in how they read numbers, which rules do here.
func withOlderDirective(text string) string {
	if !strings.Contains(text, "%YAML") {
		return text
	}
	return regexp.MustCompile(`(?m)^(%YAML[ \t]+1\.)2\b`).ReplaceAllString(text, "${1}1")
}

// withPlainSpaces replaces the no-break spaces that web pages put into
// indentation and after keys. Those within text stay.
func withPlainSpaces(text string) string {
	const noBreak = "\u00a0"
	if !strings.Contains(text, noBreak) {
		return text
	}
	structure := regexp.MustCompile(`(?m)^[- \x{a0}]*(\w+:[ \x{a0}]+)?|[{,][ \x{a0}]*\w+:[ \x{a0}]+`)
	return structure.ReplaceAllStringFunc(text, func(part string) string { return strings.ReplaceAll(part, noBreak, " ") })
}
