package golden

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/output/compare"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/testkit"
)

const packages = `\usepackage{pgf,booktabs,amsmath,amssymb}`

// forPrint renders a scenario in the font of a plain LaTeX document.
func forPrint(t *testing.T, path string, settings ...string) rendering {
	t.Helper()
	r, err := renderScenario(path, run.Options{Formats: []run.Format{run.PNG, "tex", "eps"}, NoReport: true}, append(settings, "style.theme=latex")...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r rendering) input(t *testing.T, name string) string {
	return `\input{` + testkit.Write(t, filepath.Join(t.TempDir(), name+".tex"), r.files[name+".tex"]) + "}"
}

// The gallery has every kind of figure.
func TestPdfLaTeXAndGhostscriptShowWhatThePNGDoes(t *testing.T) {
	const tolerance = 0.13
	agree := func(name, program string, ours, theirs []byte) {
		if difference := blurredDifference(t, bytes.NewReader(ours), bytes.NewReader(theirs)); difference > tolerance {
			t.Errorf("%s through %s differs by %.3f", name, program, difference)
		}
	}
	folder := t.TempDir()
	ghostscript := []string{"-q", "-dSAFER", "-dEPSCrop", "-dAutoRotatePages=/None", "-sDEVICE=pdfwrite", "-o", filepath.Join(folder, "eps.pdf")}
	var names []string
	var pictures [][]byte
	var isTable []bool
	body := `\hoffset-1in\voffset-1in`
	for _, r := range []rendering{forPrint(t, "../docs/gallery.yaml", "style.dpi=100"), forPrint(t, "testdata/print.yaml")} {
		for i, spec := range r.specs {
			name := spec.FileName(spec.Themes[0])
			names, pictures, isTable = append(names, name), append(pictures, r.files[name+".png"]), append(isTable, len(r.Figures[i].Chart.Panels) == 0)
			body += `\setbox2\hbox{` + r.input(t, name) + `\unskip}\pdfpagewidth\wd2 \pdfpageheight\dimexpr\ht2+\dp2\relax\shipout\box2` + "\n"
			ghostscript = append(ghostscript, testkit.Write(t, filepath.Join(folder, r.name, name+".eps"), r.files[name+".eps"]))
		}
	}
	if said := testkit.Run(t, "gs", ghostscript...); len(said) > 0 {
		t.Errorf("Ghostscript says %s", said)
	}
	for program, file := range map[string]string{"gs": filepath.Join(folder, "eps.pdf"), "pdflatex": testkit.LaTeX(t, `\documentclass{article}`+packages, body)} {
		for i, name := range names {
			if page := fmt.Sprint(i + 1); program == "gs" || !isTable[i] { // a tabular has the document's look
				agree(name, program, pictures[i], testkit.Run(t, "pdftoppm", "-r", "100", "-png", "-f", page, "-l", page, file))
			}
		}
	}
}

func TestTeXInADocument(t *testing.T) {
	r := forPrint(t, "testdata/print.yaml")
	// A table that overflowed its page would fail here.
	file := testkit.LaTeX(t, `\documentclass[12pt]{article}`+packages, r.input(t, "long")+`\par`+r.input(t, "band"))
	text := strings.Join(strings.Fields(string(testkit.Run(t, "pdftotext", "-layout", file, "-"))), " ")
	for _, want := range []string{`\input{x} 100% & #1`, "Near the money", "100 14.231 0.62425", "150 55.876 0.95236"} {
		if !strings.Contains(text, want) {
			t.Errorf("the document lacks %q:\n%s", want, text)
		}
	}
	if headers := strings.Count(text, "Delta"); headers != 4 {
		t.Errorf("101 rows have %d headers", headers)
	}
	testkit.LaTeX(t, `\documentclass{beamer}`+packages, `\begin{frame}`+r.input(t, "band")+`\end{frame}`)
}

func TestPrintFormatsAreRepeatableAndChecked(t *testing.T) {
	first, again, changed := forPrint(t, "testdata/print.yaml"), forPrint(t, "testdata/print.yaml"), forPrint(t, "testdata/print.yaml", "base.vol=30.5%")
	header := regexp.MustCompile(`^%!PS-Adobe-3.0 EPSF-3.0\n(%%.*\n)*%%BoundingBox: 0 0 \d+ \d+\n%%HiResBoundingBox: 0 0 [\d.]+ [\d.]+\n`)
	for name, content := range first.files {
		if ending := filepath.Ext(name); ending != ".tex" && ending != ".eps" {
			continue
		} else if ending == ".eps" && (!header.Match(content) || bytes.Contains(content, []byte("findfont"))) {
			t.Errorf("%s needs a font, or has a bad header: %.300s", name, content)
		}
		if !bytes.Equal(content, again.files[name]) {
			t.Errorf("%s varies from run to run", name)
		}
		if compare.Alike(name, content, changed.files[name]) {
			t.Errorf("%s passes for the same at another volatility", name)
		}
		if !bytes.Contains(first.files[run.IndexFile], []byte("("+name+")")) {
			t.Errorf("the index has no link to %s", name)
		}
	}
}
