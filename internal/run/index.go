package run

import (
	"cmp"
	"fmt"
	"html"
	"net/url"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/risk/riskdata"
	"github.com/greekplot/greekplot/internal/scenario"
)

// index writes index.md: the report's prose and every figure, with links that
// are relative to the scenario's folder.
func (j *Job) index(outcome *Outcome) []byte {
	blocks := []string{"# " + markdownText(j.title())}
	sections := slices.Clone(j.Scenario.Report.Sections)
	for _, spec := range j.Figures {
		if !slices.Contains(sections, scenario.Section{Figure: spec}) {
			sections = append(sections, scenario.Section{Figure: spec})
		}
	}
	figureLevel, equations := "## ", 0
	for _, section := range sections {
		switch spec := section.Figure; {
		case spec != nil:
			result := outcome.Figures[slices.Index(j.Figures, spec)]
			blocks = append(blocks, figureLevel+markdownText(cmp.Or(spec.Title, spec.Name)), j.showFigure(result), j.figureLinks(spec), markdownText(result.Caption))
			if source, ok := j.Sources[spec.Name]; ok {
				fence := "```"
				for strings.Contains(source, fence) {
					fence += "`"
				}
				blocks = append(blocks, fence+"yaml\n"+source+"\n"+fence)
			}
		case section.Heading != "":
			blocks, figureLevel = append(blocks, "## "+markdownText(section.Heading)), "### "
		case section.Equation != "":
			equations++
			blocks = append(blocks, markdownEquation(section.Equation, equations))
		case section.Table != nil:
			if title := markdownText(section.Table.Title); title != "" {
				blocks = append(blocks, figureLevel+title)
			}
			blocks = append(blocks, markdownTable(section.Table), markdownText(section.Table.Caption))
		default:
			blocks = append(blocks, markdownText(section.Text))
		}
	}

	var files []string
	if !j.NoReport {
		files = append(files, link(ReportFile))
	}
	if outcome.Risk != nil {
		files = append(files, link(riskdata.SummaryFile), link(riskdata.PositionsFile), link(riskdata.StressFile))
		for _, format := range j.wanted() {
			if format.book != nil {
				files = append(files, link(format.file))
			}
		}
	}
	blocks = append(blocks, strings.Join(files, " · "))
	return []byte(strings.Join(slices.DeleteFunc(blocks, func(b string) bool { return b == "" }), "\n\n") + "\n")
}

func link(file string) string { return "[" + markdownText(file) + "](" + url.PathEscape(file) + ")" }

// figureLinks links to a figure's files: all of them, if the index shows none.
func (j *Job) figureLinks(spec *figure.Spec) string {
	var links []string
	for _, format := range j.wanted() {
		if format.linked || format.book == nil && !j.wants(SVG) && !j.wants(PNG) {
			links = append(links, link(spec.Name+"."+string(format.Format)))
		}
	}
	return strings.Join(links, " · ")
}

// showFigure embeds the picture, if there is one, pairing a dark one with a light one.
func (j *Job) showFigure(result *figure.Result) string {
	spec, format, alt := result.Spec, SVG, result.Chart.Alt
	if !j.wants(SVG) {
		format = PNG
	}
	if j.wants(GIF) && (spec.Frames != nil || !j.wants(format)) {
		format, alt = GIF, result.Chart.WholeAlt()
	}
	if !j.wants(format) {
		return ""
	}
	source := func(theme chart.Theme) string { return url.PathEscape(spec.FileName(theme) + "." + string(format)) }
	light, paired := lightOfPair(spec)
	if !paired {
		return "![" + markdownText(markup.Literal(alt)) + "](" + source(spec.Themes[0]) + ")"
	}
	return fmt.Sprintf("<picture>\n  <source media=\"(prefers-color-scheme: dark)\" srcset=\"%s\">\n  <img src=\"%s\" alt=\"%s\">\n</picture>",
		source(chart.Dark), source(light), strings.ReplaceAll(html.EscapeString(strings.Map(markup.Printable, alt)), "{", "&#123;"))
}

// markdownEquation is a block that GitHub and GitLab set as mathematics, and
// others show as its source. Template languages would take {{ and {% for their own.
func markdownEquation(source report.Equation, number int) string {
	line := strings.Join(strings.Fields(strings.Map(markup.Printable, string(source))), " ")
	line = strings.NewReplacer("{{", "{ { ", "{%", "{ %", "{#", "{ #", "`", "'").Replace(line)
	return fmt.Sprintf("```math\n%s \\tag{%d}\n```", line, number)
}

func markdownTable(t *report.TextTable) string {
	line := func(cells []string) string {
		text := "|"
		for _, cell := range cells {
			text += " " + markdownText(cell) + " |"
		}
		return text
	}
	lines := []string{line(t.Columns), "|"}
	for column := range t.Columns {
		if t.Numeric(column) {
			lines[1] += " --: |"
		} else {
			lines[1] += " --- |"
		}
	}
	for _, row := range t.Rows {
		lines = append(lines, line(row))
	}
	return strings.Join(lines, "\n")
}

// markdownText keeps a label as text in Markdown, HTML and the template
// languages of documentation sites.
func markdownText(label string) string {
	text := markup.Plain(label)
	var out strings.Builder
	for i, r := range text {
		switch startsList := strings.Trim(text[:min(i, 10)], "0123456789") == "" && i < 10; {
		case r == '<', r == '>', r == '&':
			out.WriteString(html.EscapeString(string(r)))
		case r == '{', r == '$':
			fmt.Fprintf(&out, "&#%d;", r)
		case strings.ContainsRune("\\`*_[]#|~", r), i == 0 && strings.ContainsRune("-+=", r), i > 0 && startsList && (r == '.' || r == ')') && (i+1 == len(text) || text[i+1] == ' '):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
