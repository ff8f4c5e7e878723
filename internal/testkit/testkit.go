// Package testkit holds what the tests of several packages share.
package testkit

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// T is what a helper needs of a test, or of one trial of a property.
type T interface {
	Helper()
	Fatal(args ...any)
}

// Must ends the test at any of the errors.
func Must(t T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// Need returns the path of a program. Without it the test is skipped, except in
// CI, where a skip would hide a missing install step.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}

// Run returns what a program prints, and fails the test if it fails or complains.
func Run(t testing.TB, program string, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	cmd := exec.Command(Need(t, program), args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &complaints)
	}
	return out
}

// Write makes a file, and the folders above it, and returns its path.
func Write(t T, path string, content []byte) string {
	t.Helper()
	Must(t, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, 0o666))
	return path
}

// Read returns a file's content.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	Must(t, err)
	return content
}

// Near fails the test unless got is within tolerance of want. NaN is never near.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.15g; want %.15g ± %.2g", what, got, want, tolerance)
	}
}

// Lines fails the test unless text has one line for each fragment, holding it.
func Lines(t testing.TB, text string, fragments []string) {
	t.Helper()
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
	matches := len(lines) == len(fragments)
	for i := 0; matches && i < len(lines); i++ {
		matches = strings.Contains(lines[i], fragments[i])
	}
	if !matches {
		t.Errorf("got:\n%s\nwant lines with:\n%s", text, strings.Join(fragments, "\n"))
	}
}

// LaTeX compiles a document with pdfLaTeX and returns the path of its PDF. The
// test fails on an error, a character that a font lacks or a page that overflows.
func LaTeX(t testing.TB, preamble, body string) string {
	t.Helper()
	folder := t.TempDir()
	Write(t, filepath.Join(folder, "document.tex"), []byte(preamble+"\n\\begin{document}\n"+body+"\n\\end{document}\n"))
	cmd := exec.Command(Need(t, "pdflatex"), "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "document.tex")
	cmd.Dir = folder
	err := cmd.Run()
	log := Read(t, filepath.Join(folder, "document.log"))
	if fault := regexp.MustCompile(`(?s)(\n! |Missing character|Overfull \\[hv]box|invalid in math mode).{0,600}`).Find(log); err != nil || fault != nil {
		t.Fatalf("pdflatex: %v\n%s", err, fault)
	}
	return filepath.Join(folder, "document.pdf")
}
