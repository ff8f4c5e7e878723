package render

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/latex"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// tabularLines is how many lines of rows fit a page of 12-point type under a
// title and a header.
const tabularLines = 30

// tableTeX writes a table figure as booktabs tabulars, in the document's font
// and size. A long table is several, so that pages can break between them, and
// one that is wider than the line is scaled to it.
func (f *Figure) tableTeX() string {
	font, width := f.sheet.font, f.table[0].width
	heading := slices.Concat(font.Bolded().Wrap(f.description.Title, width), font.Wrap(f.description.SubtitleAndStamp(), width))
	var blocks []string
	for _, part := range f.table {
		for _, tabular := range part.tabulars() {
			if len(blocks) == 0 && len(heading) > 0 {
				tabular = `\begin{tabular}{@{}l@{}}` + stackedTeX(heading, "l", "b") + "\\\\[1ex]\n" + tabular + `\end{tabular}`
			}
			blocks = append(blocks, "\\begingroup\\setbox0\\hbox{%\n"+tabular+"}%\n"+
				`\ifvmode\noindent\fi\ifdim\linewidth<\wd0 \resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\endgroup%`+"\n")
		}
	}
	return strings.Join(blocks, "\\par\\bigskip\n")
}

// tabulars returns the table in pieces of at most a page, each with the header.
func (s *setTable) tabulars() []string {
	var columns []string
	for _, c := range s.table.Columns {
		columns = append(columns, map[bool]string{false: "l", true: "r"}[c.Numeric])
	}
	row := func(cells [][]typeset.Line, anchor, form string) string {
		texts := make([]string, len(cells))
		for i, lines := range cells {
			texts[i] = fmt.Sprintf(form, stackedTeX(lines, columns[i], anchor))
		}
		return strings.Join(texts, " & ") + " \\\\\n"
	}
	head := `\begin{tabular}{@{}` + strings.Join(columns, "") + "@{}}\n\\toprule\n" + row(s.header, "b", "%s")
	if len(slices.Concat(s.units...)) > 0 {
		head += row(s.units, "t", `\footnotesize %s`)
	}
	head += "\\midrule\n"

	pieces, used := []string{""}, 0
	widest := make([][]typeset.Line, len(columns))
	for r, cells := range s.cells {
		height := 1
		for i, lines := range cells {
			height = max(height, len(lines))
			for _, line := range lines {
				if widest[i] == nil || line.Width > widest[i][0].Width {
					widest[i] = []typeset.Line{line}
				}
			}
		}
		if used += height; used > tabularLines {
			pieces, used = append(pieces, ""), height
		} else if s.table.Rows[r].Total && r > 0 {
			pieces[len(pieces)-1] += "\\midrule\n"
		}
		pieces[len(pieces)-1] += row(cells, "t", "%s")
	}
	if len(pieces) > 1 {
		// An unseen row gives every piece the same columns.
		head += row(widest, "t", `\hphantom{%s}`) + "\\noalign{\\vskip-\\arraystretch\\normalbaselineskip}\n"
	}
	for i, rows := range pieces {
		pieces[i] = head + rows + "\\bottomrule\n\\end{tabular}"
	}
	return pieces
}

// stackedTeX writes lines one above another, on the baseline of the top or the bottom one.
func stackedTeX(lines []typeset.Line, align, anchor string) string {
	var texts []string
	for _, line := range lines {
		texts = append(texts, lineTeX(line))
	}
	if len(texts) < 2 {
		return strings.Join(texts, "")
	}
	return `\begin{tabular}[` + anchor + `]{@{}` + align + `@{}}` + strings.Join(texts, `\\`) + `\end{tabular}`
}

// lineTeX gives a line that LaTeX cannot set as a small picture of its outlines.
func lineTeX(line typeset.Line) string {
	if text, ok := latex.Line(line); ok {
		return "{" + text + "}"
	}
	page := &canvas.Page{Width: max(line.Width, 1), Height: line.Height()}
	write(draw.New(page), line, geom.Pt(0, line.Descent), draw.XLeft, rgb(0))
	ems := func(length vg.Length) float64 { return float64(length / line.Size) }
	return fmt.Sprintf("\\raisebox{%.2fem}{\\resizebox{%.2fem}{!}{%%\n%s}}", -ems(line.Descent), ems(page.Width), page.PGF())
}
